namespace Varignon.Algorithms.Lagrangian;

/// <summary>The tuning that both kinds of <see cref="CapacitatedLagrangianBound"/> share.</summary>
internal sealed record CapacitatedLagrangianBoundParameters
{
    public static CapacitatedLagrangianBoundParameters Default { get; } = new();

    /// <summary>
    /// The most pairs of a point and a candidate. The discrete bound visits all, so more take too long.
    /// </summary>
    public double MaximumPairs { get; init; } = 5e8;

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
}
