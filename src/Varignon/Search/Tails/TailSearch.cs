using Varignon.Evaluation;
using Varignon.Location;
using Varignon.Running;
using Varignon.Search.Listed;
using Varignon.Search.Loaded;
using Varignon.Spaces;

namespace Varignon.Search.Tails;

/// <summary>
/// Improves several sites under a <see cref="Tail"/> objective. For a fixed threshold it is a median problem in which a point
/// pays for what its value is above that; so swaps are made at one threshold, which then follows the plan.
/// </summary>
internal sealed class TailSearch(Ground ground, Spot[] existing, Tail tail, Rng rng)
{
    private readonly int[] _counted = Arrays.Where(tail.Count, point =>
        tail.Factors[point] > 0 || ground.Instance.Ruler.IsLimited || ground is ListedGround { Space.IsComplete: false }
    );

    /// <summary>The objective of these new sites, infinite if a point reaches none, and where its tail begins.</summary>
    public (double Value, double Threshold) Value(Spot[] plan, Effort effort)
    {
        (Space space, int[] sites) = ground.SpaceTo([.. existing, .. plan]);
        double[] distances = space.Nearest(sites, effort).Distances;
        return distances.Any(double.IsInfinity) ? (double.PositiveInfinity, 0) : tail.Of(distances);
    }

    /// <summary>A plan at least as good.</summary>
    public Spot[] Improve(Spot[] plan, double intensity, Effort effort)
    {
        (double value, double threshold) = Value(plan, effort);
        int tries = (int)Math.Ceiling(intensity * Math.Clamp(30_000.0 / ground.Points, 2, 12));
        for (int attempt = 0; attempt <= tries && plan.Length > 0 && !effort.Stopped; attempt++)
        {
            Spot[] next =
                attempt == 0 ? plan
                : attempt % 2 == 0 && plan.Length < 6 && ground is AnywhereGround free ? Kick(free, plan)
                : Swap(plan, threshold * (attempt % 3 == 1 ? 1 : 0.6 + 0.5 * rng.NextDouble()), effort);
            if (ground is AnywhereGround anywhere)
                next = Recentre(anywhere, next, attempt == tries ? 1e-10 : 1e-4, effort);
            if (Value(next, effort) is var (nextValue, nextThreshold) && nextValue < value)
                (plan, value, threshold) = (next, nextValue, nextThreshold);
        }

        return ground is AnywhereGround last && !effort.Stopped
            ? Recentre(last, plan, ground.Points > 5000 ? 1e-6 : 1e-10, effort)
            : plan;
    }

    /// <summary>With few sites a swap among points seldom leaves the present division of them, and a jump does.</summary>
    private Spot[] Kick(AnywhereGround anywhere, Spot[] plan)
    {
        int moved = rng.Next(plan.Length);
        return
        [
            .. plan.Select(
                (spot, s) =>
                    s == moved || rng.Next(plan.Length) == 0
                        ? anywhere.AtPoint(_counted[rng.Next(_counted.Length)])
                        : spot
            ),
        ];
    }

    private Spot[] Swap(Spot[] plan, double threshold, Effort effort)
    {
        // The columns are the plan's sites, and the sites at or nearest to a sample of the points.
        int[] sample =
        [
            .. Starts
                .Uniform(_counted.Length, Math.Min(_counted.Length, 20 * plan.Length + 100), rng)
                .Select(k => _counted[k]),
        ];
        Spot[] spots =
        [
            .. existing,
            .. plan,
            .. ground is ListedGround listed
                ? Around(listed, sample, plan, effort)
                : sample.Select(((AnywhereGround)ground).AtPoint),
        ];
        (Space space, int[] sites) = ground.SpaceTo(spots);
        int[] points =
            _counted.Length <= 20_000
                ? _counted
                : [.. Starts.Uniform(_counted.Length, 20_000, rng).Select(k => _counted[k])];
        double[] served = space.Nearest(sites[..existing.Length], effort).Distances;
        var problem = new ListedProblem(
            space,
            points,
            Arrays.Filled(points.Length, 1.0),
            Array.ConvertAll(points, i => Math.Min(served[i], 1e6 * space.Longest + 1)),
            sites[existing.Length..],
            new double[sites.Length - existing.Length],
            plan.Length
        );
        NearRows near = problem.Nearest(Arrays.Range(plan.Length), 3, effort);
        Links links = problem.Link(
            Arrays.Range(problem.Candidates),
            [.. Enumerable.Range(0, points.Length).Select(row => near.At(row, 2))],
            10,
            400,
            effort
        );
        for (int row = 0; row < points.Length; row++)
        {
            int i = points[row];
            double Paid(double distance) =>
                tail.Masses[i] * Math.Max(0, tail.Factors[i] * distance - threshold)
                + (tail.Plain[i] + 1e-9 * tail.Masses[i] * tail.Factors[i] + 1e-15) * distance;
            for (int k = links.Start[row]; k < links.Start[row + 1]; k++)
                links.Cost[k] = Paid(links.Cost[k]);
            (links.Beyond[row], links.Fallback[row]) = (Paid(links.Beyond[row]), Paid(links.Fallback[row]));
        }

        int[] found = SwapSearch.Anneal(
            links,
            Arrays.Range(plan.Length),
            new Schedule(Math.Min(3e7, 100.0 * links.Size), 0.3, 0.01),
            rng,
            effort
        );
        return Array.ConvertAll(found, column => spots[existing.Length + column]);
    }

    private static IEnumerable<Spot> Around(ListedGround listed, int[] sample, Spot[] plan, Effort effort)
    {
        int[] candidates = Arrays.Range(listed.Table.Count)[listed.Table.Existing..];
        IEnumerable<int> near =
            candidates.Length <= 2 * sample.Length + 200
                ? candidates
                : listed
                    .Space.Near(sample, candidates, null, 1, 1, effort)
                    .AllSites.Concat(
                        listed
                            .Space.Near(
                                [.. plan.Select(spot => listed.Homes[spot.Site]).Where(home => home >= 0)],
                                candidates,
                                null,
                                10,
                                10,
                                effort
                            )
                            .AllSites
                    )
                    .Select(place => candidates[place]);
        return near.Except(plan.Select(spot => spot.Site)).Select(listed.At);
    }

    /// <summary>
    /// Moves the sites to their best places. One site alone cannot lower a threshold that several hold up, so when that
    /// stalls all are moved for a lower or a higher one.
    /// </summary>
    private Spot[] Recentre(AnywhereGround anywhere, Spot[] plan, double precision, Effort effort)
    {
        (double value, double threshold) = Value(plan, effort);
        double shift = 0;
        for (
            int round = 0;
            round
                < (
                    ground.Points > 5000 ? 2
                    : precision < 1e-6 ? 30
                    : 6
                )
                && !effort.Stopped;
            round++
        )
        {
            Spot[] moved = Move(
                anywhere,
                plan,
                shift != 0 || ground.Points > 2000 ? threshold * (1 + shift) : null,
                precision,
                effort
            );
            (double next, double nextThreshold) = Value(moved, effort);
            if (!(next < value * (1 - precision)))
                shift =
                    shift == 0 ? -0.1
                    : shift < 0 ? -shift
                    : -shift / 3;
            if (next < value)
                (plan, value, threshold) = (moved, next, nextThreshold);
            if (shift != 0 && Math.Abs(shift) < 1e-3)
                break;
        }

        return plan;
    }

    /// <summary>Moves one site at a time to its best place: for this threshold, or if it is null with all else as it is.</summary>
    private Spot[] Move(AnywhereGround anywhere, Spot[] plan, double? threshold, double precision, Effort effort)
    {
        var all = new PointSet(anywhere.Geometry, anywhere.Positions, tail.Factors);
        (int[] nearest, double[] lengths) = new KdTree(
            all.Geometry,
            AnywhereGround.PositionsOf([.. existing, .. plan])
        ).Assign(all.Positions, effort);
        int[][] clusters = Arrays.Group(
            [.. nearest.Select((site, i) => tail.Factors[i] > 0 ? site - existing.Length : -1)],
            plan.Length
        );
        Spot[] moved = [.. plan];
        for (int s = 0; s < plan.Length && !effort.Stopped; s++)
        {
            // A threshold is held where it is by one heavy point, which stands for the other sites' points.
            if (clusters[s].Length == 0)
                continue;
            int[] others = threshold is not null ? [] : Arrays.Where(all.Count, i => nearest[i] != existing.Length + s);
            Tail own = tail.Subset([.. clusters[s], .. others]);
            if (threshold is not null)
                own = new Tail(
                    [.. own.Factors, 1],
                    [.. own.Masses, own.Masses.Sum()],
                    own.Masses.Sum(),
                    [.. own.Plain, 0]
                );
            var site = new TailSite(
                all.Subset(clusters[s]),
                own,
                threshold is { } held ? [held / ground.Instance.Ruler.Scale] : Arrays.Pick(lengths, others),
                effort
            );
            if (site.Best(plan[s].Place!.Position, anywhere.Border, precision) is not { } place)
                continue;
            moved[s] = anywhere.New(place);
            foreach (int i in clusters[s])
                lengths[i] = all.Geometry.Length(place.Position, all[i]);
        }

        return moved;
    }
}
