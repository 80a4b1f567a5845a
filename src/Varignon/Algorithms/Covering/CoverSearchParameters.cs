namespace Varignon.Algorithms.Covering;

/// <summary>
/// The tuning of <see cref="CoverSearch"/>. Work is in the units of <see cref="RowWeightingSearch"/>.
/// </summary>
internal sealed record CoverSearchParameters
{
    public static CoverSearchParameters Default { get; } = new();

    /// <summary>Points per site up to which all are rows from the start, as most of them would come to be.</summary>
    public double AllPointsPerSite { get; init; } = 30;

    /// <summary>Random uncovered points of a facility that join the subset with its worst. They save rounds.</summary>
    public int RandomNewcomers { get; init; } = 5;

    /// <summary>The work of an epoch as a multiple of that of setting it up. Less renews the places sooner.</summary>
    public double EpochPerSetup { get; init; } = 4;

    /// <summary>The share of a row's gain in weight that it takes into the next epoch.</summary>
    public double KeptWeight { get; init; } = 0.5;

    /// <summary>Work counted for measuring a point against a place.</summary>
    public double WorkPerPair { get; init; } = 15;

    /// <summary>Work counted for drawing a place and indexing it.</summary>
    public double WorkPerPlace { get; init; } = 400;

    /// <summary>Work counted per point for trying a solution on all of them.</summary>
    public double WorkPerPoint { get; init; } = 60;
}
