namespace Varignon.Algorithms.Lagrangian;

/// <summary>The tuning that both kinds of <see cref="CapacitatedLagrangianBound"/> share.</summary>
internal sealed record CapacitatedLagrangianBoundParameters
{
    public static CapacitatedLagrangianBoundParameters Default { get; } = new();

    /// <summary>
    /// The most pairs of a point and a candidate. The discrete bound visits all, so more take too long.
    /// </summary>
    public double MaximumPairs { get; init; } = 5e8;

    /// <summary>From this many pairs on, the ascent on a list may not converge within its work.</summary>
    public double LargeListPairs { get; init; } = 4e6;

    /// <summary>With this many candidates for each open site, a list costs little more than sites anywhere.</summary>
    public int DenseListCandidates { get; init; } = 100;

    /// <summary>
    /// The nearest sites of the layout that a point's first multiplier is worked out from. With the duals included, its
    /// two cheapest sites need not be its two nearest.
    /// </summary>
    public int StartingNeighbours { get; init; } = 8;

    /// <summary>
    /// The scale that all points share equally, where the weights and the loads each add up to 1. It lets the
    /// multiplier of a point with neither weight nor load move.
    /// </summary>
    public double EqualScale { get; init; } = 0.01;

    /// <summary>The same for a list under a reach, where the lightest point may need a site of its own.</summary>
    public double EqualScaleWithReach { get; init; } = 4;
}
