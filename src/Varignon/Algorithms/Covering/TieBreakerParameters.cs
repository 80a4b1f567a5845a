namespace Varignon.Algorithms.Covering;

/// <summary>How much the <see cref="DistanceTieBreaker"/> may spend on what is only a second aim.</summary>
internal sealed record TieBreakerParameters
{
    public static TieBreakerParameters Default { get; } = new();

    /// <summary>With more points times candidates for each open site, a discrete solution is left as it is.</summary>
    public double MostPairsPerSite { get; init; } = 3e6;

    /// <summary>The intensity of the discrete search.</summary>
    public double Intensity { get; init; } = 0.3;

    /// <summary>Above this many points, sites anywhere get the fewer rounds.</summary>
    public int LargeDemand { get; init; } = 20_000;

    /// <summary>The most rounds in which sites anywhere move, on a small demand and on a large one.</summary>
    public (int Small, int Large) Rounds { get; init; } = (12, 3);

    /// <summary>Up to this many points, a site's best place within their reach is found exactly.</summary>
    public int LargestExactCluster { get; init; } = 2000;

    /// <summary>
    /// The share of the way to which a move is bisected, and the share of the cost that it must save.
    /// </summary>
    public double Precision { get; init; } = 1e-9;
}
