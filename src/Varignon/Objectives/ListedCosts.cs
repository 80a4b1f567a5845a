using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// A choice of sites from a list as the rechecks see it. A solution pays for its candidates and, for each point, the
/// lesser of the point's cap and its weight times its distance to the nearest.
/// </summary>
/// <param name="Table">The candidates, with their distances.</param>
/// <param name="Weights">Each point's cost per unit of distance.</param>
/// <param name="Caps">What each point pays at most; it may be infinite.</param>
/// <param name="FixedCosts">What each site of the table costs to open.</param>
/// <param name="Opening">Which sets of candidates may open.</param>
internal sealed record ListedCosts(
    FacilityTable Table,
    double[] Weights,
    double[] Caps,
    double[] FixedCosts,
    OpeningRule Opening
)
{
    /// <summary>
    /// The share by which a claimed bound is lowered to give the goal, which leaves room for rounding.
    /// </summary>
    public const double ClaimMargin = 1e-10;

    /// <summary>Widens a search radius by more than the error of the division that gives it.</summary>
    private const double RadiusMargin = 1 + 1e-12;

    /// <summary>How far the rows of a branching reach at first, as a multiple of their multipliers.</summary>
    private const double FirstReach = 2;

    /// <summary>The factor on the reach, and on the rows' least length, when the rows prove too short.</summary>
    private const int ReachGrowth = 4;

    private const int MinRowEntries = 16;

    /// <summary>The entries that all rows have on top of that, so that a small problem has whole rows.</summary>
    private const int MinEntries = 20_000;

    /// <summary>The entries that all rows may have, which limits memory.</summary>
    private const int MaxEntries = 40_000_000;

    private int[] Candidates => field ??= Table.Candidates();

    private bool IsIntegral =>
        Candidates.All(site => double.IsInteger(FixedCosts[site]))
        && Weights.All(weight => weight == 0 || (Table.Space.IsIntegral && double.IsInteger(weight)))
        && Caps.All(cap => double.IsInfinity(cap) || double.IsInteger(cap));

    /// <summary>
    /// The lower bound that any multipliers give, raised towards a goal by branching if one is given.
    /// </summary>
    /// <param name="values">A multiplier for each point.</param>
    /// <param name="branching">The goal, and the nodes that the solver took to reach it.</param>
    /// <param name="context">The threads and the stop rule.</param>
    /// <exception cref="FalseClaimException">
    /// The branching has met a solution that costs less than the goal.
    /// </exception>
    public double Bound(double[] values, (double Goal, long Nodes)? branching, SearchContext context)
    {
        double[] multipliers = [.. values.Select((value, point) => Math.Clamp(value, 0, Caps[point]))];
        double[] fixedCosts = Arrays.Pick(FixedCosts, Candidates);
        var root = new PlainRelaxation(multipliers, Gains(multipliers, context), fixedCosts, Opening.Count, paid: 0);
        double bound = RoundingAllowance.RoundedUp(root.Bound, IsIntegral);
        if (branching is not { } claim || !double.IsFinite(claim.Goal + bound) || claim.Goal <= Math.Max(0, bound))
            return bound;
        return Math.Max(bound, ByBranching(root, multipliers, claim.Goal, claim.Nodes, context));
    }

    /// <summary>Branches on the candidates that the root does not rule out, with ever longer rows if need be.</summary>
    private double ByBranching(
        PlainRelaxation root,
        double[] multipliers,
        double goal,
        long nodes,
        SearchContext context
    )
    {
        bool whole = IsIntegral;
        double IfOpen(int candidate) => RoundingAllowance.RoundedUp(root.IfOpen(candidate), whole);
        ILookup<bool, int> byFate = Arrays.Range(Candidates.Length).ToLookup(candidate => IfOpen(candidate) < goal);
        int[] kept = Arrays.Pick(Candidates, [.. byFate[true]]);
        double ruledOut = byFate[false].Select(IfOpen).Append(double.PositiveInfinity).Min();

        // A point that pays more than the goal settles the matter alone, so it need not be charged more.
        double ceiling = whole ? Math.Ceiling(2 * goal) : 2 * goal;
        double[] caps = Array.ConvertAll(Caps, cap => Math.Min(cap, ceiling));
        int[] points = Table.Space.OrderPoints(Arrays.Where(caps.Length, point => caps[point] > 0));
        double[] start = Arrays.Pick(multipliers, points);
        int most = Math.Min(kept.Length, MinRowEntries + MaxEntries / Math.Max(1, points.Length));
        long least = MinRowEntries + MinEntries / Math.Max(1, points.Length);
        for (double reach = FirstReach; ; reach *= ReachGrowth)
        {
            double[] radii = Array.ConvertAll(points, point => RadiusFor(point, reach * multipliers[point]));
            NearRows near = Table.Space.Near(points, kept, radii, (int)Math.Min(least, most), most, context);
            var check = new ListedTreeCheck(MatrixOf(near, points, kept, caps), whole, goal);
            double bound = Math.Min(ruledOut, check.Confirm(start, Math.Max(0, root.Bound), nodes, context));
            if (check.Counterexample is not { } columns)
                return bound;

            FalseClaimException.Unless(
                Total(Arrays.Pick(kept, columns), context) >= goal,
                "The bound that is claimed from branching is false: some choice of sites beats it."
            );
            if (least >= most)
                return bound;
            least *= ReachGrowth;
        }
    }

    /// <summary>The distance within which a point pays no more than this.</summary>
    private double RadiusFor(int point, double cost) =>
        Weights[point] > 0 ? cost / Weights[point] * RadiusMargin : double.PositiveInfinity;

    private double CostAt(int point, double distance) =>
        double.IsFinite(distance) ? Math.Min(Caps[point], Weights[point] * distance) : Caps[point];

    private double Total(int[] sites, SearchContext context)
    {
        double[] distances = Table.Space.Nearest(sites, context).Distances;
        double service = Sum.Of([.. distances.Select((distance, point) => CostAt(point, distance))]);
        return service + Sum.Of(Arrays.Pick(FixedCosts, sites));
    }

    /// <summary>What each candidate collects from the points whose multiplier exceeds their cost there.</summary>
    private double[] Gains(double[] multipliers, SearchContext context)
    {
        var gains = new double[Candidates.Length];
        NearFinder finder = Table.Space.Finders(Candidates)();
        var near = new NearList();
        foreach (int point in Arrays.Where(Weights.Length, point => multipliers[point] > 0))
        {
            context.ThrowIfOverdue();
            finder.Within(point, RadiusFor(point, multipliers[point]), near);
            for (int k = 0; k < near.Count; k++)
            {
                if (double.IsFinite(near.Distances[k]))
                    gains[near.Sites[k]] += Math.Max(0, multipliers[point] - Weights[point] * near.Distances[k]);
            }
        }

        return gains;
    }

    /// <summary>A row pays for the sites that it leaves out as if all were as near as the first of them.</summary>
    private SparseCostMatrix MatrixOf(NearRows near, int[] points, int[] sites, double[] caps)
    {
        var start = new int[points.Length + 1];
        var columns = new List<int>();
        var costs = new List<double>();
        var beyond = new double[points.Length];
        foreach ((int row, int point) in points.Index())
        {
            beyond[row] = Math.Min(caps[point], CostAt(point, near.Beyond[row]));
            for (int k = near.Start[row]; k < near.Start[row + 1]; k++)
            {
                double cost = CostAt(point, near.Distance[k]);
                if (cost >= beyond[row])
                    continue;
                columns.Add(near.Site[k]);
                costs.Add(cost);
            }

            start[row + 1] = columns.Count;
        }

        return new SparseCostMatrix
        {
            Start = start,
            Column = [.. columns],
            Cost = [.. costs],
            Beyond = beyond,
            Fallback = beyond,
            FixedCost = Arrays.Pick(FixedCosts, sites),
            Candidate = sites,
            Opening = Opening,
        };
    }
}
