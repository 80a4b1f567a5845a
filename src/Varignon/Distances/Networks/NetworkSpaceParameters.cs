namespace Varignon.Distances;

/// <summary>The thresholds by which <see cref="NetworkSpace"/> chooses how to find distances.</summary>
internal sealed record NetworkSpaceParameters
{
    public static NetworkSpaceParameters Default { get; } = new();

    /// <summary>In pairs of a point and a site. Up to this size, a table is quicker than repeated searches.</summary>
    public long MaxTablePairs { get; init; } = 4_000_000;

    /// <summary>In searches times nodes. It limits the time that filling a table may take.</summary>
    public long MaxTableWork { get; init; } = 100_000_000;

    /// <summary>The effort of settling one node, in the unit of <see cref="Space.PairCost"/>.</summary>
    public double CostPerNode { get; init; } = 10;

    /// <summary>In points per site. From this ratio on, searches from the sites beat one from each point.</summary>
    public int MinPointsPerSite { get; init; } = 4;

    /// <summary>
    /// In sites per row. Longer rows are searched from the points, because a search from the sites must keep and scan
    /// a whole row at every node.
    /// </summary>
    public int MaxLabelledRowLength { get; init; } = 24;

    /// <summary>
    /// In points times nodes. Below this, rows with a radius are searched from the points, which is quick enough and
    /// needs no passes over the whole graph.
    /// </summary>
    public long MinWorkForRadiusSearchFromSites { get; init; } = 30_000_000;

    /// <summary>
    /// The number of sites that a row with a radius holds at least, if it is searched from the sites. Each one more
    /// adds a label to every node, and makes the sites' searches run farther.
    /// </summary>
    public int MinRadiusRowLength { get; init; } = 3;
}
