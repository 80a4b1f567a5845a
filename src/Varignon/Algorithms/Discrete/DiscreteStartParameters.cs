namespace Varignon.Algorithms.Discrete;

/// <summary>The tuning of <see cref="DiscreteStarts"/> and <see cref="ContinuousStart"/>.</summary>
internal sealed record DiscreteStartParameters
{
    public static DiscreteStartParameters Default { get; } = new();

    /// <summary>
    /// A batch has stalled if at most one in this number of its draws adds a site. The costly rows then mostly have
    /// their nearest candidate open already.
    /// </summary>
    public int DrawsPerSiteWhenStalled { get; init; } = 8;

    /// <summary>The stalled batches after which random candidates fill the solution, which ends the growth.</summary>
    public int MaxStalledBatches { get; init; } = 3;

    /// <summary>The candidates that a sample has on top of those per site, so that few sites get a choice.</summary>
    public int ExtraSampledCandidates { get; init; } = 200;

    /// <summary>Up to this multiple of a sample's size all candidates are taken, as sampling saves little.</summary>
    public double TakeAllFactor { get; init; } = 1.5;

    /// <summary>
    /// The rows, and the candidates, that a continuous start needs for each site. With fewer, the nearest candidate
    /// is too far from where the continuous search puts a site.
    /// </summary>
    public double ContinuousMinPerSite { get; init; } = 60;

    /// <summary>The rows and candidates that it needs on top of those. A small model is solved directly.</summary>
    public int ContinuousMinExtra { get; init; } = 500;
}
