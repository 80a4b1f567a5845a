namespace Varignon.Algorithms.Covering;

/// <summary>The tuning of <see cref="Coverage"/> and of the ways in which it finds its sets.</summary>
internal sealed record CoverageParameters
{
    public static CoverageParameters Default { get; } = new();

    /// <summary>
    /// Candidates that are measured against a whole cluster when its facility is recentred. Each costs a pass over the
    /// cluster, and the most promising come first.
    /// </summary>
    public int MaxRecentringTrials { get; init; } = 30;

    /// <summary>
    /// Candidates nearest to a point that are considered for a new facility there. If all are open, any other is taken.
    /// </summary>
    public int NearestCandidates { get; init; } = 4;

    /// <summary>
    /// The relative precision to which a set's facility is placed when its first place is forbidden. It can be rough,
    /// because the facilities of a solution are recentred afterwards.
    /// </summary>
    public double RelocationPrecision { get; init; } = 1e-6;

    /// <summary>
    /// A box is not halved once its extent is at most the blur, as a distance, divided by this. Its set may hold points
    /// up to two extents too far from some place in it, and squared distances double that error.
    /// </summary>
    public double BlurPerExtent { get; init; } = 4;

    /// <summary>
    /// Boxes that are halved for one collection of sets. It limits time and memory; the boxes that are left give sets
    /// that are too large, which weakens a proof but never falsifies it.
    /// </summary>
    public long MaxBoxes { get; init; } = 3_000_000;

    /// <summary>The places of a pool for each facility. More allow finer moves, and slow every step.</summary>
    public int PlacesPerSite { get; init; } = 200;

    /// <summary>The most places of a pool, which limits its memory.</summary>
    public int MostPlaces { get; init; } = 300_000;

    /// <summary>Candidates for each facility up to which a pool holds them all.</summary>
    public int WholePoolPerSite { get; init; } = 600;

    /// <summary>
    /// In a pool that is not whole, the candidates on either side of an open one in the spatial order.
    /// </summary>
    public int NeighboursInOrder { get; init; } = 40;

    /// <summary>
    /// How far places are scattered around a facility, in radii. Beyond 1 no gaps are left between them.
    /// </summary>
    public double ScatterReach { get; init; } = 1.2;

    /// <summary>
    /// The power of a uniform share that gives a place's distance. Above 0.5, more lie near the centre.
    /// </summary>
    public double ScatterPower { get; init; } = 1.2;

    /// <summary>The worth above which a place is priced in, and the factor by which a peak may be overrated.</summary>
    public double PricedWorth { get; init; } = 1.001;

    /// <summary>How many regions, each of which gets one new place in a round, fit along a radius.</summary>
    public double RegionsPerRadius { get; init; } = 5;

    /// <summary>
    /// The size, as a share of the radius, below which pricing halves no box, so that it ends at ties.
    /// </summary>
    public double SmallestPricedBox { get; init; } = 1e-4;

    /// <summary>The effort of a box, in pairs of a point and a place.</summary>
    public double PairsPerBox { get; init; } = 12;

    /// <summary>The effort of a query beyond the places that it finds, in the same unit.</summary>
    public double PairsPerQuery { get; init; } = 20;
}
