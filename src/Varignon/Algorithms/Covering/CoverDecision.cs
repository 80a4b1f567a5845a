using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>What is known of whether so many new sites can cover all points at a limit.</summary>
/// <param name="Cover">A plan that does; null if none was found.</param>
/// <param name="Needed">At least so many are needed.</param>
/// <param name="Multipliers">If a proof was tried: one per point, from the relaxation.</param>
/// <param name="Nodes">The nodes of branching that it took.</param>
internal sealed record Verdict(Facility[]? Cover, double Needed = 0, double[]? Multipliers = null, long Nodes = 0);

/// <summary>
/// Decides covering questions on a subset of the points. A plan for the subset is tried on all, and the worst served
/// join it; if the subset cannot be covered, neither can all. The subset carries over from one question to the next.
/// </summary>
internal sealed class CoverDecision(Coverage coverage, Rng rng)
{
    private readonly int[] _counted = Arrays.Where(coverage.Factors.Length, point => coverage.Factors[point] > 0);
    private readonly SortedSet<int> _subset = [];

    /// <summary>Is shown every plan that comes up, with its largest value.</summary>
    public Action<Facility[], double>? OnSolution { get; init; }

    /// <summary>Starts from the sites of a plan. Without <paramref name="refute"/> most of the work goes into searching.</summary>
    public Verdict Decide(
        double limit,
        int count,
        double blur,
        Facility[] plan,
        double work,
        bool refute,
        SearchContext context
    )
    {
        for (int stalls = 0, rounds = 0; work > 0 && !context.Stopped && stalls < 3; )
        {
            (int[] nearest, double[] values) = coverage.Values(plan, context);
            double worst = values.Max();
            OnSolution?.Invoke(plan, worst);
            if (worst <= limit && plan.Length <= count)
                return new Verdict(plan);
            int added = AddWorst(nearest, values, worst > limit ? limit : -1);
            (stalls, blur) = added == 0 ? (stalls + 1, stalls == 0 ? blur : blur / 30) : (0, blur);
            int[] all = [.. _subset.Where(point => coverage.Served[point] > limit)];
            (int[] subset, List<CoverSet> sets) = Dominance.Reduce(
                all,
                coverage.AllowedSets(all, limit, blur, context)
            );
            if (rounds++ == 0 && coverage.Ground is ContinuousLevel && all.Length > 150)
                _subset.IntersectWith(subset);
            double size = sets.Sum(set => set.Members.Length + 5.0);
            var search = new RowWeightingSearch(sets, subset.Length, rng);
            int[][] clusters = Arrays.Group(Arrays.Pick(nearest, subset), plan.Length);
            int[]? found = search.Find(count, clusters, Math.Min(work / 4, 300 * size + 1e5), context);
            if (found is null && coverage.CanRefute && !context.Stopped)
            {
                bool isRelaxed = coverage.Ground is ContinuousLevel { Border: not null };
                (Verdict verdict, int[]? branched, long spent) = Refute(
                    isRelaxed ? coverage.Sets(subset, limit, blur, context) : sets,
                    subset,
                    count,
                    refute ? work : work / 8,
                    context
                );
                found = isRelaxed ? null : branched;
                if (found is null && (refute || verdict.Needed > count))
                    return verdict;
                work -= spent;
            }

            if (!refute)
                found ??= search.Find(count, [], work, context);
            if (found is null)
                break;
            work -= search.Work + 200 * size + 10.0 * values.Length;
            plan = coverage.Recentre([.. found.Select(set => sets[set].Facility)], all, 1e-13, context);
            if (OnSolution is not null && coverage.Ground is ContinuousLevel { Points: < 2000 })
                Show(coverage.Recentre(plan, _counted, 1e-9, context), context);
        }

        return new Verdict(plan.Length <= count && coverage.Values(plan, context).Values.Max() <= limit ? plan : null);
    }

    /// <summary>Makes all points the subset, which saves rounds where the search can afford them all.</summary>
    public void TakeAll() => _subset.UnionWith(_counted);

    private void Show(Facility[] plan, SearchContext context) =>
        OnSolution?.Invoke(plan, coverage.Values(plan, context).Values.Max());

    /// <summary>Adds each site's worst point beyond the limit. Returns how many are new.</summary>
    private int AddWorst(int[] nearest, double[] values, double limit)
    {
        int[] beyond = Arrays.Where(values.Length, point => values[point] > limit && coverage.Factors[point] > 0);
        int before = _subset.Count;
        foreach (
            IGrouping<int, int> cluster in beyond
                .Where(point => !_subset.Contains(point))
                .GroupBy(point => nearest[point])
        )
        {
            _subset.Add(cluster.MaxBy(point => values[point]));
            if (cluster.Count() > 20)
                _subset.Add(
                    cluster
                        .Where(_ => rng.Next(4) == 0)
                        .Append(cluster.First())
                        .MaxBy(point => values[point] * (0.8 + 0.2 * rng.NextDouble()))
                );
        }

        return _subset.Count - before;
    }

    /// <summary>Set cover as a listed problem: a set costs 1, and a point left out 2.</summary>
    private (Verdict Verdict, int[]? Found, long Work) Refute(
        List<CoverSet> sets,
        int[] subset,
        int count,
        double work,
        SearchContext context
    )
    {
        var matrix = SparseCostMatrix.OfSets(
            [.. sets.Select(set => set.Members)],
            Arrays.Filled(subset.Length, 2.0),
            1,
            null
        );
        var multipliers = new double[coverage.Factors.Length];
        if (
            Enumerable.Range(0, subset.Length).FirstOrDefault(row => matrix.Start[row] == matrix.Start[row + 1], -1)
            is >= 0
                and var bare
        )
        {
            multipliers[subset[bare]] = 1;
            return (new Verdict(null, double.PositiveInfinity, multipliers), null, 0);
        }

        var ascent = new DualAscent(matrix, new double[subset.Length], onceEach: false);
        ascent.Run(
            0.2,
            0.001,
            (int)Math.Clamp(work / 20 / (matrix.Size + 1), 20, 150),
            double.PositiveInfinity,
            context
        );
        for (int row = 0; row < subset.Length; row++)
            multipliers[subset[row]] = ascent.BestMultipliers[row];
        double root = ascent.BestBound - 1e-6;
        if (root > count)
            return (new Verdict(null, Math.Ceiling(root), multipliers), null, ascent.Work);

        int[]? found = null;
        double Offer(int[] chosen) =>
            (found = matrix.Assign(chosen).Columns.Contains(-1) || chosen.Length > count ? found : chosen) is null
                ? count + 1
                : 0;
        var tree = new BranchAndBound(true, count + 1, count + 1, Offer, work, context);
        tree.Explore(matrix, ascent.Multipliers, [], 0, root);
        return (
            new Verdict(null, found is null ? Math.Max(Math.Ceiling(root), tree.Bound) : 0, multipliers, tree.Nodes),
            found,
            ascent.Work + tree.Work
        );
    }
}
