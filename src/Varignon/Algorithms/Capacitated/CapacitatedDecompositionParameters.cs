namespace Varignon.Algorithms.Capacitated;

/// <summary>The tuning of <see cref="CapacitatedDecomposition"/>.</summary>
internal sealed record CapacitatedDecompositionParameters
{
    public static CapacitatedDecompositionParameters Default { get; } = new();

    /// <summary>
    /// A layout of up to this multiple of the subproblem size stays in one subproblem, as its parts would be too small.
    /// </summary>
    public double UndividedSizeFactor { get; init; } = 1.4;

    /// <summary>
    /// The number of points per site that are sampled to find neighbouring sites. More miss fewer neighbours, and take
    /// longer.
    /// </summary>
    public int SampledPointsPerSite { get; init; } = 30;

    /// <summary>
    /// The number of nearest sites that are looked up for a sampled point. The nearest becomes a neighbour of the
    /// others, so a small number keeps the groups compact.
    /// </summary>
    public int SitesPerSampledPoint { get; init; } = 3;
}
