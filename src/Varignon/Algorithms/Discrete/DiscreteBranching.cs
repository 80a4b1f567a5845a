using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// The branch and bound of <see cref="UncapacitatedSearch"/> from turn to turn. It goes on with an unfinished tree
/// while that can still reach the goal, and otherwise starts one from the relaxation's best multipliers.
/// </summary>
/// <param name="model">What is solved.</param>
/// <param name="offer">Is shown a solution, and returns the best cost known after it.</param>
internal sealed class DiscreteBranching(UncapacitatedModel model, Func<int[], SearchContext, double> offer)
{
    private static readonly UncapacitatedSearchParameters Parameters = UncapacitatedSearchParameters.Default;

    private BranchAndBound? _tree;
    private double _gapAtRoot;
    private double _reach = Parameters.FirstBranchingReach;

    /// <summary>The best lower bound of any tree.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The nodes of the tree that gave it.</summary>
    public long Nodes { get; private set; }

    /// <summary>Takes one turn.</summary>
    /// <param name="root">The best multipliers.</param>
    /// <param name="solution">The number of sites of the best solution, and its cost.</param>
    /// <param name="enough">Gives, for the best solution's cost, the lower bound at which to stop.</param>
    /// <param name="work">The work allowed, in entries visited.</param>
    /// <param name="context">The threads and the stop rule.</param>
    public void Run(
        DiscreteLagrangianBound.ScoredMultipliers root,
        (int Sites, double Cost) solution,
        Func<double, double> enough,
        double work,
        SearchContext context
    )
    {
        double cost = solution.Cost;
        bool isRootStale = cost - root.Bound < Parameters.StaleRootGapShare * _gapAtRoot;
        if (_tree is not null && _tree.CanReach(enough(cost)) && !isRootStale)
            _tree.Resume(cost, work, context);
        else
            Start(root, solution, enough, work, context);

        if (_tree is null)
            return;
        if (_tree.Bound > Bound)
            (Bound, Nodes) = (_tree.Bound, _tree.Nodes);

        // If a tree is finished and still short of its goal, some rows did not reach far enough.
        if (!_tree.WasCutShort && _tree.IsShort)
            _reach *= Parameters.BranchingReachGrowth;
    }

    /// <summary>Fixes candidates by their reduced costs, and branches on the rest unless they are too many.</summary>
    private void Start(
        DiscreteLagrangianBound.ScoredMultipliers root,
        (int Sites, double Cost) solution,
        Func<double, double> enough,
        double work,
        SearchContext context
    )
    {
        _tree = null;
        double cost = solution.Cost;
        var tree = new BranchAndBound(model.IsIntegral, cost, cost, found => offer(found, context), work, context)
        {
            Enough = enough,
        };
        (int[] open, int[] free) = tree.FixByReducedCost(root.Scores, model.Opening, root.Bound);
        int[] candidates = [.. open.Concat(free).Order()];
        if (IsTooLarge(candidates.Length, solution.Sites, work))
            return;

        SparseCostMatrix matrix = Matrix(candidates, root.Multipliers, context);
        SparseCostMatrix undecided = matrix.Part(
            rows: null,
            matrix.ColumnsOf(free),
            model.Opening.After(open.Length),
            matrix.ColumnsOf(open)
        );
        tree.Explore(undecided, root.Multipliers, open, model.FixedCostOf(open), root.Bound);
        _tree = tree;
        _gapAtRoot = cost - root.Bound;
    }

    private bool IsTooLarge(int candidates, int sites, double work)
    {
        double perRow = Parameters.BranchingExtraEntriesPerRow + Parameters.SitesScoredPerRow * candidates / sites;
        double affordable = Math.Min(work / Parameters.MinBranchingWorkPerEntry, Parameters.MaxEntries);
        return model.Rows * perRow > affordable;
    }

    private SparseCostMatrix Matrix(int[] candidates, double[] multipliers, SearchContext context)
    {
        var radii = new double[model.Rows];
        for (int row = 0; row < radii.Length; row++)
            radii[row] = model.RadiusFor(row, _reach * multipliers[row] + double.Epsilon);

        double perRow = Math.Max(Parameters.MinEntriesPerReach * _reach, Parameters.MinBranchingEntries / radii.Length);
        return model.ToMatrix(candidates, radii, (int)Math.Min(perRow, candidates.Length), candidates.Length, context);
    }
}
