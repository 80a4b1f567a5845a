using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// Improves several sites under a <see cref="OrderedMedian"/> objective. For a fixed threshold it is a median problem in which a point
/// pays for what its value is above that; so swaps are made at one threshold, which then follows the plan.
/// </summary>
internal sealed class OrderedMedianSearch(DemandLevel ground, Facility[] existing, OrderedMedian tail, Rng rng)
{
    private readonly int[] _counted = Arrays.Where(tail.Count, point =>
        tail.Factors[point] > 0
        || ground.Instance.Ruler.IsLimited
        || ground is DiscreteLevel { Space.IsComplete: false }
    );

    /// <summary>The objective of these new sites, infinite if a point reaches none, and where its tail begins.</summary>
    public (double Value, double Threshold) Value(Facility[] plan, SearchContext context)
    {
        (Space space, int[] sites) = ground.SpaceTo([.. existing, .. plan]);
        double[] distances = space.Nearest(sites, context).Distances;
        return distances.Any(double.IsInfinity) ? (double.PositiveInfinity, 0) : tail.Of(distances);
    }

    /// <summary>A plan at least as good.</summary>
    public Facility[] Improve(Facility[] plan, double intensity, SearchContext context)
    {
        (double value, double threshold) = Value(plan, context);
        int tries = (int)Math.Ceiling(intensity * Math.Clamp(30_000.0 / ground.Points, 2, 12));
        for (int attempt = 0; attempt <= tries && plan.Length > 0 && !context.Stopped; attempt++)
        {
            Facility[] next =
                attempt == 0 ? plan
                : attempt % 2 == 0 && plan.Length < 6 && ground is ContinuousLevel free ? Kick(free, plan)
                : Swap(plan, threshold * (attempt % 3 == 1 ? 1 : 0.6 + 0.5 * rng.NextDouble()), context);
            if (ground is ContinuousLevel anywhere)
                next = Recentre(anywhere, next, attempt == tries ? 1e-10 : 1e-4, context);
            if (Value(next, context) is var (nextValue, nextThreshold) && nextValue < value)
                (plan, value, threshold) = (next, nextValue, nextThreshold);
        }

        return ground is ContinuousLevel last && !context.Stopped
            ? Recentre(last, plan, ground.Points > 5000 ? 1e-6 : 1e-10, context)
            : plan;
    }

    /// <summary>With few sites a swap among points seldom leaves the present division of them, and a jump does.</summary>
    private Facility[] Kick(ContinuousLevel anywhere, Facility[] plan)
    {
        int moved = rng.Next(plan.Length);
        return
        [
            .. plan.Select(
                (facility, s) =>
                    s == moved || rng.Next(plan.Length) == 0
                        ? anywhere.AtPoint(_counted[rng.Next(_counted.Length)])
                        : facility
            ),
        ];
    }

    private Facility[] Swap(Facility[] plan, double threshold, SearchContext context)
    {
        // The columns are the plan's sites, and the sites at or nearest to a sample of the points.
        int[] sample =
        [
            .. ContinuousStarts
                .Uniform(_counted.Length, Math.Min(_counted.Length, 20 * plan.Length + 100), rng)
                .Select(k => _counted[k]),
        ];
        Facility[] facilities =
        [
            .. existing,
            .. plan,
            .. ground is DiscreteLevel listed
                ? Around(listed, sample, plan, context)
                : sample.Select(((ContinuousLevel)ground).AtPoint),
        ];
        (Space space, int[] sites) = ground.SpaceTo(facilities);
        int[] points =
            _counted.Length <= 20_000
                ? _counted
                : [.. ContinuousStarts.Uniform(_counted.Length, 20_000, rng).Select(k => _counted[k])];
        double[] served = space.Nearest(sites[..existing.Length], context).Distances;
        var problem = new UncapacitatedModel(
            space,
            points,
            Arrays.Filled(points.Length, 1.0),
            Array.ConvertAll(points, i => Math.Min(served[i], 1e6 * space.Longest + 1)),
            sites[existing.Length..],
            new double[sites.Length - existing.Length],
            plan.Length
        );
        NearRows near = problem.Nearest(Arrays.Range(plan.Length), 3, context);
        SparseCostMatrix matrix = problem.ToMatrix(
            Arrays.Range(problem.Candidates),
            [.. Enumerable.Range(0, points.Length).Select(row => near.At(row, 2))],
            10,
            400,
            context
        );
        for (int row = 0; row < points.Length; row++)
        {
            int i = points[row];
            double Paid(double distance) =>
                tail.Masses[i] * Math.Max(0, tail.Factors[i] * distance - threshold)
                + (tail.Plain[i] + 1e-9 * tail.Masses[i] * tail.Factors[i] + 1e-15) * distance;
            for (int k = matrix.Start[row]; k < matrix.Start[row + 1]; k++)
                matrix.Cost[k] = Paid(matrix.Cost[k]);
            (matrix.Beyond[row], matrix.Fallback[row]) = (Paid(matrix.Beyond[row]), Paid(matrix.Fallback[row]));
        }

        int[] found = InterchangeSearch.Anneal(
            matrix,
            Arrays.Range(plan.Length),
            new AnnealingSchedule(Math.Min(3e7, 100.0 * matrix.Size), 0.3, 0.01),
            rng,
            context
        );
        return Array.ConvertAll(found, column => facilities[existing.Length + column]);
    }

    private static IEnumerable<Facility> Around(
        DiscreteLevel listed,
        int[] sample,
        Facility[] plan,
        SearchContext context
    )
    {
        int[] candidates = Arrays.Range(listed.Table.Count)[listed.Table.Existing..];
        IEnumerable<int> near =
            candidates.Length <= 2 * sample.Length + 200
                ? candidates
                : listed
                    .Space.Near(sample, candidates, null, 1, 1, context)
                    .AllSites.Concat(
                        listed
                            .Space.Near(
                                [.. plan.Select(facility => listed.Homes[facility.Site]).Where(home => home >= 0)],
                                candidates,
                                null,
                                10,
                                10,
                                context
                            )
                            .AllSites
                    )
                    .Select(place => candidates[place]);
        return near.Except(plan.Select(facility => facility.Site)).Select(listed.At);
    }

    /// <summary>
    /// Moves the sites to their best places. One site alone cannot lower a threshold that several hold up, so when that
    /// stalls all are moved for a lower or a higher one.
    /// </summary>
    private Facility[] Recentre(ContinuousLevel anywhere, Facility[] plan, double precision, SearchContext context)
    {
        (double value, double threshold) = Value(plan, context);
        double shift = 0;
        for (
            int round = 0;
            round
                < (
                    ground.Points > 5000 ? 2
                    : precision < 1e-6 ? 30
                    : 6
                )
                && !context.Stopped;
            round++
        )
        {
            Facility[] moved = Move(
                anywhere,
                plan,
                shift != 0 || ground.Points > 2000 ? threshold * (1 + shift) : null,
                precision,
                context
            );
            (double next, double nextThreshold) = Value(moved, context);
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
    private Facility[] Move(
        ContinuousLevel anywhere,
        Facility[] plan,
        double? threshold,
        double precision,
        SearchContext context
    )
    {
        var all = new PointSet(anywhere.Geometry, anywhere.Positions, tail.Factors);
        (int[] nearest, double[] lengths) = new KdTree(
            all.Geometry,
            ContinuousLevel.PositionsOf([.. existing, .. plan])
        ).Assign(all.Positions, context);
        int[][] clusters = Arrays.Group(
            [.. nearest.Select((site, i) => tail.Factors[i] > 0 ? site - existing.Length : -1)],
            plan.Length
        );
        Facility[] moved = [.. plan];
        for (int s = 0; s < plan.Length && !context.Stopped; s++)
        {
            // A threshold is held where it is by one heavy point, which stands for the other sites' points.
            if (clusters[s].Length == 0)
                continue;
            int[] others = threshold is not null ? [] : Arrays.Where(all.Count, i => nearest[i] != existing.Length + s);
            OrderedMedian own = tail.Subset([.. clusters[s], .. others]);
            if (threshold is not null)
                own = new OrderedMedian(
                    [.. own.Factors, 1],
                    [.. own.Masses, own.Masses.Sum()],
                    own.Masses.Sum(),
                    [.. own.Plain, 0]
                );
            var site = new OrderedMedianPoint(
                all.Subset(clusters[s]),
                own,
                threshold is { } held ? [held / ground.Instance.Ruler.Scale] : Arrays.Pick(lengths, others),
                context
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
