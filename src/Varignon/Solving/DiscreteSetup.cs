using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>An instance with sites from a list, as a <see cref="UncapacitatedModel"/> whose costs are the objective less the unavoidable part.</summary>
internal sealed class DiscreteSetup
{
    public DiscreteSetup(Instance instance, SearchContext context)
    {
        (Instance, Table) = (instance, SiteTables.Candidates(instance, context));
        (Problem problem, Space space) = (instance.Problem, Table.Space);
        if (Table.Count == 0 && instance.Region is not null)
            throw new ImpossibleException(
                "--forbidden and --within leave no candidate. Widen the allowed area, or add candidates in it."
            );
        Require.That(Table.Count > 0, "--candidates has no site; give at least one.");
        Existing = Arrays.Range(Table.Existing);
        int[] sites = space.OrderSites(Arrays.Range(Table.Count)[Table.Existing..]);
        int? count = problem.Count is { } asked ? Math.Min(asked, Table.Count) - Table.Existing : null;
        if (Table.Count < problem.Count)
            instance.Warnings.Add(
                $"There are only {Table.Count} distinct places to choose from, so that many sites are open, not {problem.Count}."
            );

        // A point without weight matters only if it might be left with no site to reach.
        double[] served = space.Nearest(Existing, context).Distances,
            prices = Arrays.Pick(Table.FixedCosts, sites);
        int[] points = space.OrderPoints(
            Arrays.Where(space.Points, i =>
                instance.Weights[i] > 0 || (!space.IsComplete && double.IsInfinity(served[i]))
            )
        );
        double[] weights = Array.ConvertAll(points, i => problem.DistanceCost * instance.Weights[i]);

        // Where all reach all, a cap that no distance attains will do; otherwise it must exceed the cost of any feasible plan.
        double longest = space.Longest,
            penalty = Math.Ceiling(2 * (longest * Sum.Of(weights) + Sum.Of(prices))) + 1,
            dearest = prices.DefaultIfEmpty(0).Max();
        Penalty = penalty;
        double Cap(int row) =>
            double.IsFinite(served[points[row]]) ? weights[row] * served[points[row]]
            : space.IsComplete ? Math.Ceiling(2 * (weights[row] * longest + dearest)) + 1
            : penalty;
        Uncapacitated = new UncapacitatedModel(
            space,
            points,
            weights,
            [.. Enumerable.Range(0, points.Length).Select(Cap)],
            sites,
            prices,
            count
        );
        Unserved = Arrays.Where(space.Points, i => double.IsInfinity(served[i]));
    }

    public Instance Instance { get; }

    public FacilityTable Table { get; }

    public UncapacitatedModel Uncapacitated { get; }

    /// <summary>The table's existing sites.</summary>
    public int[] Existing { get; }

    /// <summary>A plan costs at least this if, and only if, it leaves a point without a site.</summary>
    public double Penalty { get; }

    /// <summary>The points that reach no existing site.</summary>
    public int[] Unserved { get; }

    /// <summary>For each site of the table, the point nearest to it, the first among equals; -1 if none reaches it.</summary>
    public int[] Homes => field ??= Table.Space.Homes();

    /// <summary>The candidates of the problem that are these sites of the table.</summary>
    public int[] CandidatesOf(int[] sites) =>
        Arrays.Pick(MatrixSpace.PlacesOf(Uncapacitated.Sites, Table.Count), sites);

    /// <summary>The table's new sites for a start.</summary>
    public int[] Start(SiteList? start, SearchContext context)
    {
        int[] sites = start is null
            ? []
            : SiteTables.Locate(Instance, Table, start, "--start", exactly: false, context);
        Require.That(
            !(sites.Length > Uncapacitated.Count),
            $"--start has {sites.Length} new sites, but --count {Instance.Problem.Count} leaves room for {Uncapacitated.Count}; remove some or raise the count."
        );
        return sites;
    }

    /// <summary>The existing sites and these of the table.</summary>
    public Solution Choose(IEnumerable<int> sites) => new(Table, [.. Existing, .. sites.Order()]);
}
