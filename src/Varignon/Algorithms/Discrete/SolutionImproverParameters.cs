namespace Varignon.Algorithms.Discrete;

/// <summary>The tuning of <see cref="SolutionImprover"/>. An intensity of 1 is the default effort.</summary>
internal sealed record SolutionImproverParameters
{
    public static SolutionImproverParameters Default { get; } = new();

    /// <summary>The candidates tried beside each site in a round of refinement. More allow longer steps.</summary>
    public int RefineCandidatesPerSite { get; init; } = 7;

    /// <summary>The open sites that a row reaches in refinement. Sites move little, so two are enough.</summary>
    public int RefineSitesPerRow { get; init; } = 2;

    /// <summary>The rounds after which refinement ends, which limits its time.</summary>
    public int MaxRefineRounds { get; init; } = 12;

    /// <summary>Refinement ends once a round saves no more than this share of the cost.</summary>
    public double MinRefineSaving { get; init; } = 2e-5;

    /// <summary>The open sites that a row reaches in annealing, during which several near it may close.</summary>
    public int AnnealSitesPerRow { get; init; } = 3;

    /// <summary>The entries that a row has at least, so that it keeps a choice if its radius is small.</summary>
    public int MinRowEntries { get; init; } = 16;

    /// <summary>With few candidates, that minimum is lowered to the candidates of this number of sites.</summary>
    public int MinRowSites { get; init; } = 4;

    /// <summary>
    /// A row may have this multiple of the entries expected within its radius. More make the matrix exact where
    /// candidates are dense, and slower to search.
    /// </summary>
    public double MaxRowFactor { get; init; } = 4;

    /// <summary>The entries that a row may have on top of those, so that short rows are not cut.</summary>
    public int MaxRowExtraEntries { get; init; } = 64;

    /// <summary>The entries that all rows may have on top of their minimum, which limits memory.</summary>
    public double MaxEntries { get; init; } = 4e7;

    /// <summary>The independent roundings of the relaxed solution. Two give recombination a pair.</summary>
    public int Roundings { get; init; } = 2;

    /// <summary>The steps of a rounding at default effort. More round more gently and take longer.</summary>
    public double RoundingSteps { get; init; } = 30;

    /// <summary>The steps grow with this power of the intensity, which leaves most added effort to annealing.</summary>
    public double RoundingStepsExponent { get; init; } = 0.7;

    /// <summary>A matrix with fewer entries than this gets more steps in proportion, as they are cheap.</summary>
    public double RoundingReferenceEntries { get; init; } = 1e5;

    /// <summary>The largest factor by which a small matrix gets more steps.</summary>
    public double MaxRoundingBoost { get; init; } = 2;

    /// <summary>The steps that no rounding exceeds, whatever the intensity.</summary>
    public int MaxRoundingSteps { get; init; } = 3000;

    /// <summary>
    /// The rounds of annealing at default effort, each with new regions. They grow with the square root of the
    /// intensity, and so does the length of each.
    /// </summary>
    public double AnnealRounds { get; init; } = 2;

    /// <summary>The passes over the matrix that all rounds make together at default effort.</summary>
    public double AnnealPasses { get; init; } = 10;

    /// <summary>The entries for which that holds. Other sizes get passes in inverse proportion.</summary>
    public double AnnealReferenceEntries { get; init; } = 4e5;

    /// <summary>The least factor on the passes, so that a large matrix is still searched.</summary>
    public double MinPassFactor { get; init; } = 0.2;

    /// <summary>The greatest factor on the passes, so that a small matrix is finished quickly.</summary>
    public double MaxPassFactor { get; init; } = 10;

    /// <summary>The sites of a region. Larger regions have less border; smaller ones keep more threads busy.</summary>
    public int SitesPerRegion { get; init; } = 100;

    /// <summary>The independent annealing runs on a region, whose results are recombined.</summary>
    public int AnnealRuns { get; init; } = 2;

    /// <summary>The first temperature, as a share of a site's mean cost. A higher one keeps less of a start.</summary>
    public double HotTemperature { get; init; } = 0.06;

    /// <summary>The last temperature, in the same unit. Below it, a descent finishes the work.</summary>
    public double ColdTemperature { get; init; } = 0.002;
}
