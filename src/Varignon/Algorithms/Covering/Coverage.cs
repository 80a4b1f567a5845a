using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>A possible site with the points of a subset that it covers, as ascending places in that subset.</summary>
internal sealed record CoverSet(Facility Facility, int[] Members);

/// <summary>
/// What the search for a center or a cover needs to know of a problem, whether its sites are listed or anywhere. A point
/// is covered at a <em>limit</em> if its factor times its distance is at most that. Plans here hold only the new sites.
/// </summary>
internal abstract class Coverage(DemandLevel ground, Facility[] existing, double[] factors)
{
    public DemandLevel Ground => ground;

    public double[] Factors => factors;

    /// <summary>Each point's value at its nearest existing site.</summary>
    public double[] Served => field ??= Values([], SearchContext.Serial).Values;

    /// <summary>Whether the sets are all there are, so that a failure to cover with them is a proof.</summary>
    public abstract bool CanRefute { get; }

    public static Coverage Of(DemandLevel ground, double[] factors) =>
        ground is DiscreteLevel listed
            ? new ListedCoverage(listed, factors)
            : new ContinuousCoverage((ContinuousLevel)ground, factors);

    /// <summary>Each point's nearest site of a plan (negative for an existing one or none) and its value there, which is 0 if its factor is.</summary>
    public (int[] Nearest, double[] Values) Values(Facility[] plan, SearchContext context)
    {
        (Space space, int[] sites) = SpaceTo([.. existing, .. plan]);
        (int[] nearest, double[] values) = space.Nearest(sites, context);
        for (int i = 0; i < values.Length; i++)
            (nearest[i], values[i]) = (nearest[i] - existing.Length, factors[i] > 0 ? factors[i] * values[i] : 0);
        return (nearest, values);
    }

    /// <summary>
    /// Sets such that whatever one site can cover of these points at the limit is within one of them. With sites anywhere
    /// they may hold points up to the share <paramref name="blur"/> farther.
    /// </summary>
    public abstract List<CoverSet> Sets(int[] subset, double limit, double blur, SearchContext context);

    /// <summary>The sets for finding a plan, whose sites are all allowed.</summary>
    public virtual List<CoverSet> AllowedSets(int[] subset, double limit, double blur, SearchContext context) =>
        Sets(subset, limit, blur, context);

    /// <summary>Moves each site to where its own points' largest value is least.</summary>
    public abstract Facility[] Recentre(Facility[] plan, int[] subset, double precision, SearchContext context);

    /// <summary>A new site at or near a point that is not in the plan; null if there is none.</summary>
    public abstract Facility? Near(int point, IEnumerable<Facility> plan);

    /// <summary>Adds sites at the worst-served points until there are so many, or all are covered at the limit.</summary>
    public Facility[] Extend(Facility[] plan, int count, double limit, SearchContext context)
    {
        List<Facility> sites = [.. plan];
        (double[] values, int[] all) = (Values(plan, context).Values, Arrays.Range(factors.Length));
        var column = new double[all.Length];
        while (
            sites.Count < count
            && values.Max() is var worst
            && worst > limit
            && Array.IndexOf(values, worst) is var point
            && Near(point, sites) is { } facility
        )
        {
            sites.Add(facility);
            (Space space, int[] site) = SpaceTo([facility]);
            space.Column(site[0], all, column);
            for (int i = 0; i < values.Length; i++)
                values[i] = factors[i] > 0 ? double.MinNative(values[i], factors[i] * column[i]) : 0;

            // A point that its nearest site does not cover must not draw all the rest.
            values[point] = Math.Min(values[point], Math.Max(limit, 0));
        }

        return [.. sites];
    }

    /// <summary>Distances here know no limit on reach, so that the search can tell how far off it is.</summary>
    protected abstract (Space Space, int[] Sites) SpaceTo(Facility[] facilities);

    /// <summary>The sets of these sites of a space, but for those within another.</summary>
    protected List<CoverSet> SetsOf(
        Space space,
        int[] sites,
        Func<int, Facility> spotOf,
        int[] subset,
        double limit,
        SearchContext context
    )
    {
        NearRows near = space.Near(
            subset,
            sites,
            Array.ConvertAll(subset, point => limit / factors[point] * (1 + 1e-14)),
            0,
            int.MaxValue - 1,
            context
        );
        var members = new List<int>?[sites.Length];
        for (int row = 0; row < subset.Length; row++)
        {
            for (
                int k = near.Start[row];
                k < near.Start[row + 1] && factors[subset[row]] * near.Distance[k] <= limit;
                k++
            )
                (members[near.Site[k]] ??= []).Add(row);
        }

        var sets = new MaximalSets(subset.Length);
        foreach (int k in Arrays.Where(sites.Length, k => members[k] is not null).OrderBy(k => -members[k]!.Count))
        {
            if (!sets.Covers([.. members[k]!]))
                sets.Add(new CoverSet(spotOf(sites[k]), [.. members[k]!]));
        }

        return sets.All;
    }

    /// <summary>Each site's points among these.</summary>
    protected int[][] Clusters(Facility[] plan, int[] subset, SearchContext context)
    {
        (Space space, int[] sites) = SpaceTo([.. existing, .. plan]);
        NearRows near = space.Near(subset, sites, null, 1, 1, context);
        int[] nearest =
        [
            .. Enumerable
                .Range(0, subset.Length)
                .Select(row =>
                    near.Start[row] < near.Start[row + 1] ? near.Site[near.Start[row]] - existing.Length : -1
                ),
        ];
        return Array.ConvertAll(Arrays.Group(nearest, plan.Length), places => Arrays.Pick(subset, places));
    }

    private sealed class ListedCoverage(DiscreteLevel listed, double[] factors)
        : Coverage(listed, listed.Existing, factors)
    {
        private readonly int[] _candidates = Arrays.Range(listed.Table.Count)[listed.Table.Existing..];
        private readonly Space _space = listed.Instance.Ruler.IsLimited ? listed.Table.Unlimited() : listed.Space;

        public override bool CanRefute => true;

        private NearFinder Finder => field ??= _space.Finders(_candidates)();

        public override List<CoverSet> Sets(int[] subset, double limit, double blur, SearchContext context) =>
            SetsOf(_space, _candidates, listed.At, subset, limit, context);

        public override Facility[] Recentre(Facility[] plan, int[] subset, double precision, SearchContext context)
        {
            // The best site is no farther from the worst-served point than the present one, and only the rim can rule one out.
            (Facility[] moved, NearList near) = ([.. plan], new());
            HashSet<int> taken = [.. plan.Select(facility => facility.Site)];
            foreach (
                (int s, int[] members) in Clusters(plan, subset, context)
                    .Index()
                    .Where(cluster => cluster.Item.Length > 0 && !context.Stopped)
            )
            {
                (int point, double worst) = Worst(plan[s].Site, members);
                Finder.Within(point, worst / Factors[point], near);
                var floors = new PriorityQueue<int, double>(
                    near.Sites.ToArray()
                        .Zip(near.Distances.ToArray(), (site, distance) =>
                            (_candidates[site], Factors[point] * distance)
                        )
                );
                List<int> rim = [point];
                for (int tries = 0; tries < 30 && floors.TryDequeue(out int site, out double floor) && floor < worst; )
                {
                    if (taken.Contains(site))
                        continue;
                    if (_space.PairCost <= 1 && Worst(site, [.. rim]).Value is var higher && higher > floor)
                    {
                        floors.Enqueue(site, higher);
                        continue;
                    }

                    (int farthest, double value) = Worst(site, members);
                    (rim, tries) = ([.. rim, farthest], tries + 1);
                    if (value >= worst)
                        continue;
                    taken.Remove(moved[s].Site);
                    taken.Add(site);
                    (moved[s], worst) = (listed.At(site), value);
                }
            }

            return moved;
        }

        public override Facility? Near(int point, IEnumerable<Facility> plan)
        {
            (HashSet<int> taken, NearList near) = ([.. plan.Select(facility => facility.Site)], new());
            Finder.Nearest(point, 4, near);
            return near
                .Sites.ToArray()
                .Select(place => _candidates[place])
                .Concat(_candidates)
                .Where(site => !taken.Contains(site))
                .Select(listed.At)
                .FirstOrDefault();
        }

        protected override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
            (_space, Array.ConvertAll(facilities, facility => facility.Site));

        private (int Point, double Value) Worst(int site, int[] points)
        {
            var values = new double[points.Length];
            _space.Column(site, points, values);
            for (int k = 0; k < values.Length; k++)
                values[k] *= Factors[points[k]];
            return (points[Array.IndexOf(values, values.Max())], values.Max());
        }
    }
}
