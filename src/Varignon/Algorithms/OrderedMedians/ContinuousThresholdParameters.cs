namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The tuning of <see cref="ContinuousThresholdRelaxation"/>. It decides how fast and how tight the bound is, never
/// whether it is valid. A <em>site's share</em> is the best objective over the number of sites.
/// </summary>
internal sealed record ContinuousThresholdParameters
{
    public static ContinuousThresholdParameters Default { get; } = new();

    /// <summary>The gap of a first pass, and that for a large demand, where each interval takes a second.</summary>
    public (double Usual, double Large) FirstGap { get; init; } = (0.014, 0.028);

    /// <summary>With more points than this, a demand is large.</summary>
    public int LargeAbove { get; init; } = 30_000;

    /// <summary>No smaller gap is aimed for, as the boxes at the limit would become too many.</summary>
    public double LeastGap { get; init; } = 2e-4;

    /// <summary>The work of a default turn at most, in entries of a matrix visited: some seconds.</summary>
    public double MostWork { get; init; } = 4e9;

    /// <summary>That work for each point, so that a small problem stays quick.</summary>
    public double WorkPerPoint { get; init; } = 2e6;

    /// <summary>The work of finding and sorting one entry of a matrix.</summary>
    public double WorkPerEntry { get; init; } = 50;

    /// <summary>The work of bounding the gain of one block of points over a box.</summary>
    public double WorkPerBlock { get; init; } = 15;

    /// <summary>The work of setting up one box, in blocks.</summary>
    public int BlocksPerBox { get; init; } = 12;

    /// <summary>With more points than this, the multipliers are found on a coarse copy.</summary>
    public int CoarseAbove { get; init; } = 4000;

    /// <summary>The cells of that copy at least, and for each site. Fewer give noisier multipliers.</summary>
    public (int Least, int PerSite) Cells { get; init; } = (2000, 100);

    /// <summary>How much a point on a site matters to the size of the cells, against one at the threshold.</summary>
    public double InnerImportance { get; init; } = 0.1;

    /// <summary>The power of a point's mass in that importance. Below 1, as the light outliers matter too.</summary>
    public double MassImportance { get; init; } = 0.5;

    /// <summary>In a blend, a point from this share of the longest distance on may come to decide it.</summary>
    public double OutlierShare { get; init; } = 0.4;

    /// <summary>The places per site that the first working set spreads over the points.</summary>
    public int FirstPlacesPerSite { get; init; } = 12;

    /// <summary>The places per site that a round may add. More need fewer rounds, and slow each.</summary>
    public int NewPlacesPerSite { get; init; } = 8;

    /// <summary>The places that both have beyond those, which matters when there are few sites.</summary>
    public int ExtraPlaces { get; init; } = 20;

    /// <summary>A place stays in the working set while its gain is behind by fewer temperatures than this.</summary>
    public double KeptTemperatures { get; init; } = 10;

    /// <summary>The first temperature, as a share of a site's share. A higher one converges sooner.</summary>
    public double Hottest { get; init; } = 0.015;

    /// <summary>The last temperature times the sites, as a multiple of the tolerance.</summary>
    public double Coldest { get; init; } = 1;

    /// <summary>The temperature from which another interval's multipliers start, as a multiple of the last.</summary>
    public double Reheating { get; init; } = 4;

    /// <summary>
    /// A round begins at no less than this share of the best place's lead, so that it can take that away.
    /// </summary>
    public double HeatPerLead { get; init; } = 0.2;

    /// <summary>That lead is over this many places for each site.</summary>
    public int LeadingPlacesPerSite { get; init; } = 3;

    /// <summary>The factor on the temperature in each round.</summary>
    public double Cooling { get; init; } = 0.5;

    /// <summary>The steps of ascent in a round.</summary>
    public int Steps { get; init; } = 40;

    /// <summary>The most rounds of a first attempt at one problem.</summary>
    public int Rounds { get; init; } = 12;

    /// <summary>How far a point's row of costs reaches, as a multiple of the distance at which it gains.</summary>
    public double RowReach { get; init; } = 1.15;

    /// <summary>The fewest places in a row, so that a small multiplier has room to grow.</summary>
    public int LeastRowLength { get; init; } = 6;

    /// <summary>In a round, a multiplier may grow by this factor, and then leap.</summary>
    public double MultiplierGrowth { get; init; } = 2;

    /// <summary>That leap, as a share of a site's share.</summary>
    public double Leap { get; init; } = 0.05;

    /// <summary>The size of a region of the peak search, as a share of the mean distance to a site.</summary>
    public double RegionSize { get; init; } = 0.25;

    /// <summary>The most regions per site along each side of the demand, if that distance is short.</summary>
    public double MostRegionsAcross { get; init; } = 32;

    /// <summary>The precision of a peak above the floor, as a share of how far it is above.</summary>
    public double ExcessTolerance { get; init; } = 0.25;

    /// <summary>
    /// A round's tolerance, as a share of how far its working set is from what is enough, either way.
    /// </summary>
    public double SlackShare { get; init; } = 0.2;

    /// <summary>The share of a coarse copy's lead over what is enough that the points may give away.</summary>
    public double FinalSlackShare { get; init; } = 0.9;

    /// <summary>The steps in which the relaxed solution is rounded to sites.</summary>
    public int RoundingSteps { get; init; } = 25;
}
