using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Depth-first branch and bound on the columns of a sparse cost matrix, with the Lagrangian lower bound and fixing by
/// reduced cost at every node. Whatever is pruned or left unexplored leaves its bound in <see cref="Bound"/>, so that
/// is valid however the run ends.
/// </summary>
/// <param name="whole">Whether every solution's cost is an integer.</param>
/// <param name="upper">The cost of the best solution known.</param>
/// <param name="target">A lower bound that is good enough, if it is below <paramref name="upper"/>.</param>
/// <param name="offer">
/// Is shown the candidates of a solution that seems better, and returns the best cost known after it.
/// </param>
/// <param name="mostWork">The work after which the run stops, in the units of <see cref="DualAscent.Work"/>.</param>
/// <param name="context">Can stop the run too.</param>
internal sealed class BranchAndBound(
    bool whole,
    double upper,
    double target,
    Func<int[], double> offer,
    double mostWork,
    SearchContext context
)
{
    /// <summary>Every node on the way down keeps its own matrix. This limits their memory, in entries.</summary>
    private const long MaxEntriesHeld = 15_000_000;

    /// <summary>The memory of a node's arrays for each row, in entries.</summary>
    private const long EntriesHeldPerRow = 4;

    /// <summary>What every node counts on top of its arrays, which also limits the depth of the recursion.</summary>
    private const long EntriesHeldPerNode = 20_000;

    /// <summary>The work of a node apart from its ascent, in entries visited.</summary>
    private const long WorkPerNode = 2000;

    /// <summary>The share of the upper bound by which a node's bound may be below it and still be pruned.</summary>
    private const double PruningGap = 0.3 * Tolerances.OptimalGap;

    /// <summary>A bound must pass an integer by this much before it is rounded up to the next.</summary>
    private const double IntegerMargin = 1e-7;

    /// <summary>That margin is multiplied by this share of the upper bound, where the share is above 1.</summary>
    private const double IntegerMarginGrowth = 1e-5;

    /// <summary>The share of the upper bound by which an ascent aims past the cutoff, to outlast rounding.</summary>
    private const double AscentMargin = 1e-9;

    /// <summary>The share of its terms' magnitude that a bound gives away for rounding errors.</summary>
    private const double RoundingMargin = 1e-11;

    /// <summary>A solution that saves less than this share of the upper bound is not worth offering.</summary>
    private const double MinRelativeSaving = 1e-12;

    private static readonly BranchAndBoundParameters Parameters = BranchAndBoundParameters.Default;

    private double _upperBound = upper;

    /// <summary>The least bound of all that was pruned, solved or left unexplored.</summary>
    private double _leastLeafBound = double.PositiveInfinity;

    /// <summary>No solution of the problems explored costs less.</summary>
    public double Bound => Math.Min(_leastLeafBound, _upperBound);

    /// <summary>The number of nodes whose bound was computed.</summary>
    public long Nodes { get; private set; }

    /// <summary>The work done, in the units of <see cref="DualAscent.Work"/>.</summary>
    public long Work { get; private set; }

    /// <summary>Whether a limit on work, memory or time has left nodes unexplored.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>A node with at least this bound cannot hold a solution that is looked for.</summary>
    private double Cutoff
    {
        get
        {
            if (!whole)
                return Math.Min(target, _upperBound * (1 - PruningGap));

            double highestWanted = Math.Min(Math.Ceiling(target), _upperBound) - 1;
            return highestWanted + IntegerMargin * Math.Max(1, IntegerMarginGrowth * _upperBound);
        }
    }

    /// <summary>
    /// Splits the columns by what forcing each against the relaxation would add to its bound. Returns those that must
    /// be open and those that are still free; the others must be closed.
    /// </summary>
    public (int[] Open, int[] Free) FixByReducedCost(double[] scores, OpeningRule opening, double bound)
    {
        (double lastIn, double firstOut) = opening.Margins(scores);
        var open = new List<int>();
        var free = new List<int>();
        for (int column = 0; column < scores.Length; column++)
        {
            double score = scores[column];
            bool mustOpen = score > firstOut && TryPrune(bound + (score - firstOut));
            if (mustOpen)
            {
                open.Add(column);
                continue;
            }

            bool mustClose = score < lastIn && TryPrune(bound + (lastIn - score));
            if (!mustClose)
                free.Add(column);
        }

        return ([.. open], [.. free]);
    }

    /// <summary>Explores every solution made of columns of a matrix and some candidates opened before.</summary>
    /// <param name="matrix">The columns that are still free.</param>
    /// <param name="multipliers">The multipliers to start from.</param>
    /// <param name="opened">The candidates opened before.</param>
    /// <param name="paid">Their fixed costs.</param>
    /// <param name="inherited">A lower bound that is known for these solutions.</param>
    public void Explore(SparseCostMatrix matrix, double[] multipliers, int[] opened, double paid, double inherited) =>
        Explore(new Node(matrix, multipliers, opened, paid, inherited, EntriesHeldAbove: 0));

    private static double WithRoundingMargin(double bound, double magnitude) =>
        bound - RoundingMargin * (Math.Abs(bound) + magnitude);

    private void Explore(Node node)
    {
        SparseCostMatrix matrix = node.Matrix;
        if (!matrix.Opening.CanBeMetBy(matrix.Columns) || TryPrune(node.InheritedBound))
            return;

        if (matrix.Columns == 0 || matrix.Opening.ForcesAllOrNone(matrix.Columns))
        {
            SolveLeaf(node);
            return;
        }

        if (Work > mostWork || node.EntriesHeldAbove > MaxEntriesHeld || context.Stopped)
            WasCutShort = true;
        if (WasCutShort)
        {
            RecordLeaf(node.InheritedBound);
            return;
        }

        Nodes++;
        DualAscent ascent = Ascend(node);
        double ownBound = WithRoundingMargin(node.FixedCost + ascent.BestBound, Sum.Of(ascent.BestMultipliers));
        double bound = Math.Max(node.InheritedBound, ownBound);
        if (TryPrune(bound))
            return;

        // A better solution lowers the cutoff, so the node gets a second chance to be pruned.
        OfferRounded(node, ascent);
        if (TryPrune(bound))
            return;

        (int[] open, int[] free) = FixByReducedCost(ascent.BestScores, matrix.Opening, ownBound);
        ExploreChildren(node, ascent, bound, open, free);
    }

    /// <summary>Evaluates the only solution of a node that leaves no choice.</summary>
    private void SolveLeaf(Node node)
    {
        SparseCostMatrix matrix = node.Matrix;
        int[] open = matrix.Opening.Allows(matrix.Columns) ? Arrays.Range(matrix.Columns) : [];
        OfferIfBetter(node, open);

        // With no column left free, each row's Beyond is the least that it can pay.
        SparseCostMatrix decided = matrix.Part(rows: null, columns: [], matrix.Opening.After(open.Length), open);
        double bound = node.FixedCost + Sum.Of(decided.Beyond) + matrix.FixedCostOf(open);
        RecordLeaf(WithRoundingMargin(bound, magnitude: 0));
    }

    /// <summary>Raises a node's bound towards the cutoff, at temperatures that suit the distance to it.</summary>
    private DualAscent Ascend(Node node)
    {
        double margin = AscentMargin * _upperBound;
        double shortfall = Math.Max(Cutoff - node.InheritedBound, margin);
        double unit = shortfall / Math.Sqrt(node.Matrix.Opening.Count ?? Parameters.AssumedSites);
        double hot = Parameters.HotTemperature * unit;
        double cold = Parameters.ColdTemperature * unit;
        double enough = Cutoff - node.FixedCost + margin;

        var ascent = new DualAscent(node.Matrix, node.Multipliers, onceEach: true);
        ascent.Run(hot, cold, Parameters.AscentSteps, enough, context);
        Work += ascent.Work + WorkPerNode;
        return ascent;
    }

    private void ExploreChildren(Node node, DualAscent ascent, double bound, int[] open, int[] free)
    {
        if (free.Length == 0 || free.Length < Parameters.MinFreeShareToBranch * node.Matrix.Columns)
        {
            Explore(node.Child(open, free, ascent.Multipliers, bound));
            return;
        }

        double wantedOpenness = Parameters.BranchingOpenness;
        int branch = free.MinBy(column => Math.Abs(ascent.FractionalOpen[column] - wantedOpenness));
        int[] rest = Array.FindAll(free, column => column != branch);
        Explore(node.Child([.. open, branch], rest, ascent.Multipliers, bound));
        if (WasCutShort)
            RecordLeaf(bound);
        else
            Explore(node.Child(open, rest, ascent.Multipliers, bound));
    }

    /// <summary>Tries the most open columns as a solution. The first node and some later ones improve it.</summary>
    private void OfferRounded(Node node, DualAscent ascent)
    {
        int[] columns = ascent.MostOpen();
        if ((Nodes - 1) % Parameters.NodesPerDescent == 0)
            columns = InterchangeSearch.Descend(node.Matrix, columns, context);
        OfferIfBetter(node, columns);
    }

    private void OfferIfBetter(Node node, int[] columns)
    {
        double cost = node.FixedCost + node.Matrix.Total(columns);
        if (cost < _upperBound * (1 - MinRelativeSaving))
            _upperBound = offer(node.CandidatesWith(columns));
    }

    /// <summary>Returns whether solutions with this lower bound can be discarded, and if so records it.</summary>
    private bool TryPrune(double bound)
    {
        bool canPrune = bound >= Cutoff;
        if (canPrune)
            RecordLeaf(bound);
        return canPrune;
    }

    private void RecordLeaf(double bound) =>
        _leastLeafBound = Math.Min(_leastLeafBound, RoundingAllowance.RoundedUp(bound, whole));

    /// <summary>A subproblem in which some candidates are open for good and others are closed for good.</summary>
    /// <param name="Matrix">The columns that are still free.</param>
    /// <param name="Multipliers">The multipliers to start from.</param>
    /// <param name="Opened">The candidates that are open for good.</param>
    /// <param name="FixedCost">What those cost to open.</param>
    /// <param name="InheritedBound">The lower bound of the parent.</param>
    /// <param name="EntriesHeldAbove">The memory that the ancestors hold, in entries.</param>
    private sealed record Node(
        SparseCostMatrix Matrix,
        double[] Multipliers,
        int[] Opened,
        double FixedCost,
        double InheritedBound,
        long EntriesHeldAbove
    )
    {
        /// <summary>The candidates that are open for good, and those of these columns.</summary>
        public int[] CandidatesWith(int[] columns) => [.. Opened, .. Arrays.Pick(Matrix.Candidate, columns)];

        /// <summary>The subproblem in which some columns are open, some stay free, and the rest are closed.</summary>
        public Node Child(int[] open, int[] free, double[] multipliers, double bound) =>
            new(
                Matrix.Part(rows: null, free, Matrix.Opening.After(open.Length), open),
                multipliers,
                CandidatesWith(open),
                FixedCost + Matrix.FixedCostOf(open),
                bound,
                EntriesHeldAbove + Matrix.Size + EntriesHeldPerRow * Matrix.Rows + EntriesHeldPerNode
            );
    }
}
