namespace Varignon.Algorithms.OrderedMedians;

/// <summary>The tuning of <see cref="OrderedMedianPoint"/>.</summary>
internal sealed record OrderedMedianPointParameters
{
    public static OrderedMedianPointParameters Default { get; } = new();

    /// <summary>
    /// The radius in the tangent plane, where 1 is 45 degrees, above which points on the sphere count as widely spread.
    /// The plane then distorts so much that one run may miss the optimum.
    /// </summary>
    public double WideRadius { get; init; } = 1;

    /// <summary>The most runs of the ellipsoid method for such points, each around the end of the last.</summary>
    public int MaxRunsWhenWide { get; init; } = 3;

    /// <summary>
    /// How many of the latest subgradients are kept, for each of the dimensions plus one that can be needed to cancel.
    /// More are likelier to surround 0, but the older ones come from farther off the optimum.
    /// </summary>
    public int CutsPerDimension { get; init; } = 10;

    /// <summary>The most steps in which they are balanced. Any blend gives a valid bound, if a weaker one.</summary>
    public int MaxBalancingSteps { get; init; } = 300;
}
