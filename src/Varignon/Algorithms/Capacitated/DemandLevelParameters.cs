namespace Varignon.Algorithms.Capacitated;

/// <summary>How demand levels are coarsened and allocated, and how many candidates their placers look at.</summary>
internal sealed record DemandLevelParameters
{
    public static DemandLevelParameters Default { get; } = new();

    /// <summary>A coarse level with more than this share of the points would save too little to be made.</summary>
    public double LargestCoarseShare { get; init; } = 0.4;

    /// <summary>
    /// What every point adds to its cell's importance, as a share of the mean, so that none is without.
    /// </summary>
    public double LeastImportance { get; init; } = 1e-9;

    /// <summary>The same under a limit on reach, where even a light point can decide where a site must stand.</summary>
    public double LeastImportanceWithReach { get; init; } = 0.2;

    /// <summary>The most times that concave costs are linearised again at the loads of the last allocation.</summary>
    public int LinearisationRounds { get; init; } = 8;

    /// <summary>Linearising ends when a round saves less than this share of the score.</summary>
    public double LinearisationTolerance { get; init; } = 1e-9;

    /// <summary>A subproblem is offered at least this many closed candidates for each of its sites.</summary>
    public int CandidatesPerSite { get; init; } = 4;

    /// <summary>It is offered up to this many, if their costs fit into <see cref="MostCosts"/>.</summary>
    public int MostCandidates { get; init; } = 1000;

    /// <summary>The pairs of a point and a candidate that one placer's table should hold, which is 16 MB.</summary>
    public int MostCosts { get; init; } = 2_000_000;

    /// <summary>
    /// Candidates are ranked by distance times a random number to this power, so that far ones get a turn.
    /// </summary>
    public double CandidateNoise { get; init; } = 1.5;

    /// <summary>
    /// A site with more points than this tries only the nearest candidate of each, as those are many already.
    /// </summary>
    public int LargeCluster { get; init; } = 8;

    /// <summary>How often a free candidate near a point is looked for before giving up.</summary>
    public int NearTries { get; init; } = 8;

    /// <summary>One in this many of those tries takes any candidate, and not one of the point's nearest.</summary>
    public int RandomCandidateOdds { get; init; } = 4;
}
