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
}
