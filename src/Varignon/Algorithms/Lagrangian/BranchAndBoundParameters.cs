namespace Varignon.Algorithms.Lagrangian;

/// <summary>The tuning of <see cref="BranchAndBound"/>.</summary>
internal sealed record BranchAndBoundParameters
{
    public static BranchAndBoundParameters Default { get; } = new();

    /// <summary>The steps of ascent at a node. More give tighter bounds, and so fewer but slower nodes.</summary>
    public int AscentSteps { get; init; } = 15;

    /// <summary>
    /// A node's first temperature, as a share of what its bound lacks over the square root of the number of sites. The
    /// smoothing must not hide the gap that is to be closed.
    /// </summary>
    public double HotTemperature { get; init; } = 0.5;

    /// <summary>A node's last temperature, in the same unit. A lower one needs more steps.</summary>
    public double ColdTemperature { get; init; } = 0.05;

    /// <summary>The number of sites assumed for that unit if the opening rule does not fix it.</summary>
    public int AssumedSites { get; init; } = 10;

    /// <summary>One in this number of nodes improves its rounded solution by swaps, which take time.</summary>
    public int NodesPerDescent { get; init; } = 16;

    /// <summary>
    /// If fixing leaves less than this share of a node's columns free, the smaller problem is bounded again before any
    /// branching.
    /// </summary>
    public double MinFreeShareToBranch { get; init; } = 0.7;

    /// <summary>
    /// The column whose openness is nearest to this is branched on. Near a half both branches raise the bound, and
    /// above it the open branch, which comes first, is the likelier to hold a good solution.
    /// </summary>
    public double BranchingOpenness { get; init; } = 0.6;

    /// <summary>The nodes that are expanded side by side at most. More keep more threads busy.</summary>
    public int MaxBatch { get; init; } = 32;

    /// <summary>The entries that the matrices of a batch may have, which limits memory.</summary>
    public long BatchEntries { get; init; } = 500_000;

    /// <summary>A batch grows by one for this number of nodes done, so that a small tree is depth-first.</summary>
    public int NodesPerBatchPlace { get; init; } = 100;
}
