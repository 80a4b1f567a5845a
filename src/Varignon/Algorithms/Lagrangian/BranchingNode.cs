using Varignon.Algorithms.Discrete;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// A subproblem of branch and bound, in which some candidates are open for good and others are closed for good. It
/// finds its multipliers and the column to branch on. For one thread at a time.
/// </summary>
internal sealed class BranchingNode
{
    /// <summary>Every node on the way down keeps its own matrix. This limits their memory, in entries.</summary>
    private const long MaxEntriesHeld = 15_000_000;

    /// <summary>The memory of a node's arrays for each row, in entries.</summary>
    private const long EntriesHeldPerRow = 4;

    /// <summary>A bound must pass an integer by this much before it is rounded up to the next.</summary>
    private const double IntegerMargin = 1e-7;

    /// <summary>That margin is multiplied by this share of the bound, where the share is above 1.</summary>
    private const double IntegerMarginGrowth = 1e-5;

    /// <summary>The share of the cutoff by which an ascent aims past it, to outlast rounding.</summary>
    private const double AscentMargin = 1e-9;

    private static readonly BranchAndBoundParameters Parameters = BranchAndBoundParameters.Default;

    private readonly Func<SparseCostMatrix> _buildMatrix;

    private BranchingNode(Func<SparseCostMatrix> buildMatrix) => _buildMatrix = buildMatrix;

    /// <summary>The columns that are still free. It is built on first use, as many nodes never need it.</summary>
    public SparseCostMatrix Matrix => field ??= _buildMatrix();

    /// <summary>What the candidates that are open for good cost to open.</summary>
    public double FixedCost { get; private init; }

    /// <summary>The lower bound of the parent.</summary>
    public double InheritedBound { get; private init; }

    /// <summary>Whether the ancestors hold so much memory that this node must not be expanded.</summary>
    public bool IsTooDeep => EntriesHeldAbove > MaxEntriesHeld;

    /// <summary>How many nodes of this size may be expanded side by side.</summary>
    public int MaxBatch => (int)Math.Clamp(Parameters.BatchEntries / (EntriesHeld + 1), 1, Parameters.MaxBatch);

    private double[] Multipliers { get; init; } = [];

    private int[] Opened { get; init; } = [];

    private long EntriesHeldAbove { get; init; }

    private long EntriesHeld => Matrix.Size + EntriesHeldPerRow * Matrix.Rows + Matrix.Columns;

    /// <summary>The root of a tree.</summary>
    /// <param name="matrix">The columns that are free.</param>
    /// <param name="multipliers">The multipliers to start from.</param>
    /// <param name="opened">The candidates that are open for good.</param>
    /// <param name="paid">Their fixed costs.</param>
    /// <param name="bound">A lower bound that is known.</param>
    public static BranchingNode Root(
        SparseCostMatrix matrix,
        double[] multipliers,
        int[] opened,
        double paid,
        double bound
    ) =>
        new(() => matrix.WithoutDominatedEntries())
        {
            Multipliers = multipliers,
            Opened = opened,
            FixedCost = paid,
            InheritedBound = bound,
        };

    /// <summary>The least bound that proves <paramref name="wanted"/>, once it is rounded up if it may be.</summary>
    public static double CutoffFor(double wanted, bool whole) =>
        whole ? Math.Ceiling(wanted) - 1 + IntegerMargin * Math.Max(1, IntegerMarginGrowth * wanted) : wanted;

    /// <summary>The candidates that are open for good, and those of these columns.</summary>
    public int[] CandidatesWith(int[] columns) => [.. Opened, .. Arrays.Pick(Matrix.Candidate, columns)];

    /// <summary>Raises the bound towards the cutoff, at temperatures that suit the distance to it.</summary>
    public DualAscent Ascend(double cutoff, SearchContext context)
    {
        double margin = AscentMargin * Math.Abs(cutoff);
        double shortfall = Math.Max(cutoff - InheritedBound, margin);
        double unit = shortfall / Math.Sqrt(Matrix.Opening.Count ?? Parameters.AssumedSites);
        double hot = Parameters.HotTemperature * unit;
        double cold = Parameters.ColdTemperature * unit;

        var ascent = new DualAscent(Matrix, Multipliers, onceEach: true);
        ascent.Run(hot, cold, Parameters.AscentSteps, enough: cutoff - FixedCost + margin, context);
        return ascent;
    }

    /// <summary>
    /// The one of the free columns to branch on. Null if fixing has left so few that the smaller problem should be
    /// bounded again first.
    /// </summary>
    public int? BranchingColumn(DualAscent ascent, int[] free)
    {
        if (free.Length == 0 || free.Length < Parameters.MinFreeShareToBranch * Matrix.Columns)
            return null;

        double wantedOpenness = Parameters.BranchingOpenness;
        return free.MinBy(column => Math.Abs(ascent.FractionalOpen[column] - wantedOpenness));
    }

    /// <summary>
    /// The subproblem in which some columns are open, some stay free in the order given, and the rest are closed.
    /// </summary>
    public BranchingNode Child(int[] open, int[] free, DualAscent ascent, double bound)
    {
        SparseCostMatrix matrix = Matrix;
        return new(() => matrix.Part(rows: null, free, matrix.Opening.After(open.Length), open))
        {
            Multipliers = ascent.Multipliers,
            Opened = CandidatesWith(open),
            FixedCost = FixedCost + matrix.FixedCostOf(open),
            InheritedBound = bound,
            EntriesHeldAbove = EntriesHeldAbove + EntriesHeld,
        };
    }
}
