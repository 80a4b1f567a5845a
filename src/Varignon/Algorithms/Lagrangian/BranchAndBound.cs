using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Depth-first branch and bound on the columns of a sparse cost matrix, with the Lagrangian lower bound and fixing by
/// reduced cost at every node. Whatever is pruned or left unexplored leaves its bound in <see cref="Bound"/>, so that
/// is valid however the run ends. A large tree expands several nodes at once, in batches that do not depend on the
/// threads.
/// </summary>
/// <param name="whole">Whether every solution's cost is an integer.</param>
/// <param name="upper">The cost of the best solution known.</param>
/// <param name="target">A lower bound that is good enough, if it is below <paramref name="upper"/>.</param>
/// <param name="offer">
/// Is shown the candidates of a solution that seems better, and returns the best cost known after it.
/// </param>
/// <param name="mostWork">The work after which the run stops, in the units of <see cref="DualAscent.Work"/>.</param>
/// <param name="context">The threads. It can stop the run too.</param>
internal sealed class BranchAndBound(
    bool whole,
    double upper,
    double target,
    Func<int[], double> offer,
    double mostWork,
    SearchContext context
)
{
    /// <summary>The work of a node apart from its ascent, in entries visited.</summary>
    private const long WorkPerNode = 2000;

    /// <summary>The share of the upper bound by which a node's bound may be below it and still be pruned.</summary>
    private const double PruningGap = 0.3 * Tolerances.OptimalGap;

    /// <summary>The share of its terms' magnitude that a bound gives away for rounding errors.</summary>
    private const double RoundingMargin = 1e-11;

    /// <summary>A solution that saves less than this share of the upper bound is not worth offering.</summary>
    private const double MinRelativeSaving = 1e-12;

    private static readonly BranchAndBoundParameters Parameters = BranchAndBoundParameters.Default;

    /// <summary>The nodes that wait to be expanded. The last is the next.</summary>
    private readonly List<BranchingNode> _waiting = [];

    private double _upperBound = upper;
    private int _maxBatch = 1;
    private bool _wasTooDeep;

    /// <summary>The least bound of all that was pruned, solved or given up.</summary>
    private double _leastLeafBound = double.PositiveInfinity;

    /// <summary>Gives, for the best solution's cost, a lower bound that is good enough.</summary>
    public Func<double, double> Enough { get; init; } = cost => cost * (1 - PruningGap);

    /// <summary>No solution of the problems explored costs less.</summary>
    public double Bound
    {
        get
        {
            double least = _waiting.Select(node => node.InheritedBound).Append(_leastLeafBound).Min();
            return Math.Min(RoundingAllowance.RoundedUp(least, whole), _upperBound);
        }
    }

    /// <summary>The number of nodes whose bound was computed.</summary>
    public long Nodes { get; private set; }

    /// <summary>The work done, in the units of <see cref="DualAscent.Work"/>.</summary>
    public long Work { get; private set; }

    /// <summary>Whether a limit on work, memory or time has left nodes unexplored.</summary>
    public bool WasCutShort => _waiting.Count > 0 || _wasTooDeep;

    /// <summary>Whether <see cref="Bound"/> is below what is good enough.</summary>
    public bool IsShort => Bound < Cutoff;

    /// <summary>A node with at least this bound cannot hold a solution that is looked for.</summary>
    private double Cutoff => BranchingNode.CutoffFor(Math.Min(target, Enough(_upperBound)), whole);

    /// <summary>
    /// Splits the columns by what forcing each against the relaxation would add to its bound. Returns those that must
    /// be open and those that are still free; the others must be closed.
    /// </summary>
    public (int[] Open, int[] Free) FixByReducedCost(double[] scores, OpeningRule opening, double bound)
    {
        (int[] open, int[] free, double pruned) = Fix(scores, opening, bound, Cutoff);
        _leastLeafBound = Math.Min(_leastLeafBound, pruned);
        return (open, free);
    }

    /// <summary>Explores every solution made of columns of a matrix and some candidates opened before.</summary>
    /// <param name="matrix">The columns that are still free.</param>
    /// <param name="multipliers">The multipliers to start from.</param>
    /// <param name="opened">The candidates opened before.</param>
    /// <param name="paid">Their fixed costs.</param>
    /// <param name="inherited">A lower bound that is known for these solutions.</param>
    public void Explore(SparseCostMatrix matrix, double[] multipliers, int[] opened, double paid, double inherited)
    {
        var root = BranchingNode.Root(matrix, multipliers, opened, paid, inherited);
        _maxBatch = root.MaxBatch;
        _waiting.Add(root);
        Run(mostWork, context);
    }

    /// <summary>Whether more work could still bring <see cref="Bound"/> up to this.</summary>
    public bool CanReach(double bound) =>
        _waiting.Count > 0 && RoundingAllowance.RoundedUp(_leastLeafBound, whole) >= bound;

    /// <summary>Goes on with the nodes that were left unexplored, now that a solution of this cost is known.</summary>
    public void Resume(double cost, double work, SearchContext turn)
    {
        _upperBound = Math.Min(_upperBound, cost);
        Run(Work + work, turn);
    }

    private static double WithRoundingMargin(double bound, double magnitude) =>
        bound - RoundingMargin * (Math.Abs(bound) + magnitude);

    /// <summary>Fixing by reduced cost. It also returns the least bound of the solutions that it rules out.</summary>
    private static (int[] Open, int[] Free, double Pruned) Fix(
        double[] scores,
        OpeningRule opening,
        double bound,
        double cutoff
    )
    {
        (double lastIn, double firstOut) = opening.Margins(scores);
        var open = new List<int>();
        var free = new List<int>(scores.Length);
        double pruned = double.PositiveInfinity;
        for (int column = 0; column < scores.Length; column++)
        {
            double ifClosed = bound + (scores[column] - firstOut);
            double ifOpen = bound + (lastIn - scores[column]);
            if (scores[column] > firstOut && ifClosed >= cutoff)
            {
                open.Add(column);
                pruned = Math.Min(pruned, ifClosed);
            }
            else if (scores[column] < lastIn && ifOpen >= cutoff)
            {
                pruned = Math.Min(pruned, ifOpen);
            }
            else
            {
                free.Add(column);
            }
        }

        return ([.. open], [.. free], pruned);
    }

    private void Run(double untilWork, SearchContext turn)
    {
        while (_waiting.Count > 0 && Work <= untilWork && !turn.Stopped)
        {
            int size = (int)Math.Clamp(Nodes / Parameters.NodesPerBatchPlace, 1, Math.Min(_maxBatch, _waiting.Count));
            int first = _waiting.Count - size;
            double cutoff = Cutoff;
            var outcomes = new Outcome[size];
            turn.For(size, k => outcomes[k] = Expand(_waiting[first + k], Nodes + k, cutoff, turn));

            // The nodes are replaced before anything that may be abandoned, so that the tree is always complete.
            _waiting.RemoveRange(first, size);
            foreach (Outcome outcome in outcomes)
                Record(outcome);
            foreach (Outcome outcome in outcomes)
            {
                if (outcome.Solution is { } solution)
                    _upperBound = offer(solution);
            }
        }
    }

    private void Record(Outcome outcome)
    {
        _waiting.AddRange(outcome.Children);
        _leastLeafBound = Math.Min(_leastLeafBound, outcome.LeafBound);
        _wasTooDeep |= outcome.WasTooDeep;
        Nodes += outcome.Work > 0 ? 1 : 0;
        Work += outcome.Work;
    }

    /// <summary>Bounds one node and divides it. It changes nothing, so several calls may run at once.</summary>
    private Outcome Expand(BranchingNode node, long number, double cutoff, SearchContext turn)
    {
        if (node.InheritedBound >= cutoff)
            return new Outcome(node.InheritedBound);

        SparseCostMatrix matrix = node.Matrix;
        if (!matrix.Opening.CanBeMetBy(matrix.Columns))
            return new Outcome(double.PositiveInfinity);
        if (matrix.Columns == 0 || matrix.Opening.ForcesAllOrNone(matrix.Columns))
            return SolveLeaf(node);
        if (node.IsTooDeep)
            return new Outcome(node.InheritedBound) { WasTooDeep = true };

        DualAscent ascent = node.Ascend(cutoff, turn);
        long work = ascent.Work + WorkPerNode;
        double ownBound = WithRoundingMargin(node.FixedCost + ascent.BestBound, Sum.Of(ascent.BestMultipliers));
        if (ownBound >= cutoff)
            return new Outcome(ownBound) { Work = work };

        (int[] open, int[] free, double pruned) = Fix(ascent.BestScores, matrix.Opening, ownBound, cutoff);
        return new Outcome(pruned)
        {
            Work = work,
            Solution = Rounded(node, ascent, number, turn),
            Children = Children(node, ascent, Math.Max(node.InheritedBound, ownBound), open, free),
        };
    }

    /// <summary>The child that opens the branching column is the last, and so is explored first.</summary>
    private static BranchingNode[] Children(BranchingNode node, DualAscent ascent, double bound, int[] open, int[] free)
    {
        if (node.BranchingColumn(ascent, free) is not { } branch)
            return [node.Child(open, free, ascent, bound)];

        int[] rest = Array.FindAll(free, column => column != branch);
        return [node.Child(open, rest, ascent, bound), node.Child([.. open, branch], rest, ascent, bound)];
    }

    /// <summary>Evaluates the only solution of a node that leaves no choice.</summary>
    private Outcome SolveLeaf(BranchingNode node)
    {
        SparseCostMatrix matrix = node.Matrix;
        int[] open = matrix.Opening.Allows(matrix.Columns) ? Arrays.Range(matrix.Columns) : [];

        // With no column left free, each row's Beyond is the least that it can pay.
        SparseCostMatrix decided = matrix.Part(rows: null, columns: [], matrix.Opening.After(open.Length), open);
        double least = node.FixedCost + Sum.Of(decided.Beyond) + matrix.FixedCostOf(open);
        return new Outcome(WithRoundingMargin(least, magnitude: 0)) { Solution = IfBetter(node, open, least) };
    }

    /// <summary>Tries the most open columns as a solution. The first node and some later ones improve it.</summary>
    private int[]? Rounded(BranchingNode node, DualAscent ascent, long number, SearchContext turn)
    {
        int[] columns = ascent.MostOpen();
        if (number % Parameters.NodesPerDescent == 0)
            columns = InterchangeSearch.Descend(node.Matrix, columns, turn);
        return IfBetter(node, columns, node.FixedCost + node.Matrix.Total(columns));
    }

    private int[]? IfBetter(BranchingNode node, int[] columns, double cost) =>
        cost < _upperBound * (1 - MinRelativeSaving) ? node.CandidatesWith(columns) : null;

    /// <summary>What has become of a node.</summary>
    /// <param name="LeafBound">A lower bound on its solutions that are in none of its children.</param>
    private sealed record Outcome(double LeafBound)
    {
        public BranchingNode[] Children { get; init; } = [];

        /// <summary>The candidates of a solution that seems better than the best.</summary>
        public int[]? Solution { get; init; }

        /// <summary>It is 0 if the node needed no ascent.</summary>
        public long Work { get; init; }

        public bool WasTooDeep { get; init; }
    }
}
