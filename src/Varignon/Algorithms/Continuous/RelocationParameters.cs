namespace Varignon.Algorithms.Continuous;

/// <summary>The tuning of <see cref="RelocationMoves{TMetric}"/>.</summary>
internal sealed record RelocationParameters
{
    public static RelocationParameters Default { get; } = new();

    /// <summary>
    /// One move in this many imports a patch, if there are donors. More imports spread good patches faster, but make
    /// the chains alike.
    /// </summary>
    public int ImportOneIn { get; init; } = 4;

    /// <summary>
    /// One of this many other moves opens or closes a site, if their number is free. The rest improve the positions.
    /// </summary>
    public int CountChangeOneIn { get; init; } = 3;

    /// <summary>The share of those moves that close a site. A half favours neither direction.</summary>
    public double CloseShare { get; init; } = 0.5;

    /// <summary>
    /// The share of relocations that stay nearby and rearrange a neighbourhood. The others shift sites between areas.
    /// </summary>
    public double NearbyShare { get; init; } = 0.5;

    /// <summary>
    /// The share of relocations, nearby ones included, that move one site. The rest move two, which can leave a local
    /// optimum of single moves but disturbs the solution more.
    /// </summary>
    public double SingleSiteShare { get; init; } = 0.93;

    /// <summary>The most sites that an import replaces. A larger patch takes longer to settle.</summary>
    public int MaxPatchSize { get; init; } = 32;

    /// <summary>One import in this many takes one site more, as the donor may have more sites in that area.</summary>
    public int ExtraSiteOneIn { get; init; } = 3;

    /// <summary>
    /// An import leaves a site alone if the squared distance to the donor's is at most this share of its cluster's
    /// squared radius. That saves settling the parts in which the two solutions agree.
    /// </summary>
    public double SamePositionShare { get; init; } = 1e-4;

    /// <summary>
    /// The tournament for a site to remove has up to one more entrant per this many open sites. A larger tournament is
    /// greedier, and takes longer.
    /// </summary>
    public int SitesPerRemovalEntrant { get; init; } = 4;

    /// <summary>The same for the tournament for a cluster to insert a site into.</summary>
    public int SitesPerInsertionEntrant { get; init; } = 8;
}
