namespace Varignon.Algorithms.Continuous;

/// <summary>How precisely <see cref="ConstrainedWeberPoint"/> works.</summary>
internal sealed record ConstrainedWeberPointParameters
{
    /// <summary>For the final position of a site.</summary>
    public static ConstrainedWeberPointParameters Exact { get; } =
        new()
        {
            PenaltyFactor = 1e7,
            ReachMargin = 0,
            ReachPrecision = 1e-13,
            BorderPrecision = 1e-14,
        };

    /// <summary>For a search that places the same site many times, where speed matters more.</summary>
    public static ConstrainedWeberPointParameters Rough { get; } =
        new()
        {
            PenaltyFactor = 1e3,
            ReachMargin = 1e-6,
            ReachPrecision = 1e-6,
            BorderPrecision = 1e-3,
        };

    /// <summary>
    /// The penalty per unit of length beyond the reach, as a multiple of the total weight. It must outweigh the pull
    /// of all points together.
    /// </summary>
    public required double PenaltyFactor { get; init; }

    /// <summary>The share by which to aim inside the reach, so that an imprecise result is still within it.</summary>
    public required double ReachMargin { get; init; }

    /// <summary>The relative precision of the search for a position within reach. Each digit costs time.</summary>
    public required double ReachPrecision { get; init; }

    /// <summary>
    /// The precision of the search along the border, as a share of one segment. Each digit costs time.
    /// </summary>
    public required double BorderPrecision { get; init; }
}
