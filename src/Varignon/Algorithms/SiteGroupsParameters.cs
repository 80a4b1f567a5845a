namespace Varignon.Algorithms;

/// <summary>The tuning of <see cref="SiteGroups"/>.</summary>
internal sealed record SiteGroupsParameters
{
    public static SiteGroupsParameters Default { get; } = new();

    /// <summary>
    /// The random pairs of sites of which the farthest gives the direction of a cut. More pairs make groups more
    /// compact, and fewer make them more varied.
    /// </summary>
    public int DirectionSamples { get; init; } = 4;

    /// <summary>
    /// The width of the random shift of a cut, as a share of a group's size. It moves the borders from call to call,
    /// but makes the sizes less even.
    /// </summary>
    public double CutJitter { get; init; } = 0.6;

    /// <summary>
    /// The multiple of the wanted size at which a group stops growing. The slack lets groups absorb sites that would
    /// otherwise be left over.
    /// </summary>
    public double MaxGrowth { get; init; } = 1.5;
}
