namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The tuning of <see cref="ContinuousLagrangianBound"/>. It decides how fast and how tight the bound is, never whether
/// it is valid. A <em>site's cost</em> is the mean cost per site of the starting solution, and temperatures are shares
/// of it.
/// </summary>
internal sealed record ContinuousLagrangianBoundParameters
{
    public static ContinuousLagrangianBoundParameters Default { get; } = new();

    /// <summary>A site's cost is at least this share of its fixed cost, as travel may be nearly nothing.</summary>
    public double FixedCostShare { get; init; } = 0.2;

    /// <summary>
    /// The limit on a point's cost, as a multiple of the cost of all sites. No multiplier needs to be above the cost
    /// of a whole solution, and this is safely more.
    /// </summary>
    public double CostLimitFactor { get; init; } = 4;

    /// <summary>The fixed costs added to that limit, so that any point can pay for a site of its own.</summary>
    public double CostLimitFixedCosts { get; init; } = 2;

    /// <summary>The fewest cells of the first level. More give better radii, and slower first rounds.</summary>
    public double MinimumCells { get; init; } = 2000;

    /// <summary>The cells of the first level per site, so that each site's territory keeps its shape.</summary>
    public double CellsPerSite { get; init; } = 50;

    /// <summary>
    /// The factor on the cells from level to level. A larger one saves levels, but carries radii worse.
    /// </summary>
    public double Refinement { get; init; } = 8;

    /// <summary>With fewer points per cell than this, another coarse level would save too little.</summary>
    public double MinimumPointsPerCell { get; init; } = 20;

    /// <summary>The fewest places spread over the demand for the first working set.</summary>
    public int MinimumPlaces { get; init; } = 200;

    /// <summary>Such places per site. More leave fewer peaks to be found, and slow the ascent.</summary>
    public int PlacesPerSite { get; init; } = 12;

    /// <summary>A large level has more points than this, which makes its rounds expensive.</summary>
    public int LargeLevelPoints { get; init; } = 10_000;

    /// <summary>It also has more points per site than this, which puts many points within reach of a place.</summary>
    public int LargeLevelPointsPerSite { get; init; } = 100;

    /// <summary>
    /// How far a point's row of costs reaches, as a multiple of its radius, which needs room to grow.
    /// </summary>
    public double RowReach { get; init; } = 1.25;

    /// <summary>The same on a large level, where the cost matrix must stay small.</summary>
    public double LargeRowReach { get; init; } = 1.1;

    /// <summary>The fewest places in a point's row, so that a short radius has room to grow too.</summary>
    public int MinimumRowLength { get; init; } = 8;

    /// <summary>The same on a large level.</summary>
    public int LargeMinimumRowLength { get; init; } = 3;

    /// <summary>
    /// The factor on the temperature at the start of a round, so that new places can take their share.
    /// </summary>
    public double Reheating { get; init; } = 2;

    /// <summary>
    /// How far below the best score the peak search looks, in temperatures, to find the places that the smoothed
    /// choice would also open. On a large level it looks only above the best score.
    /// </summary>
    public double PeakDepth { get; init; } = 2;

    /// <summary>The peaks per site that a round may add. More need fewer rounds, and slow each ascent.</summary>
    public int PeaksPerSite { get; init; } = 12;

    /// <summary>The peaks that a round may add beyond those, which matters when there are few sites.</summary>
    public int ExtraPeaks { get; init; } = 100;

    /// <summary>
    /// A place stays in the working set while its score is behind by less than this many temperatures plus a margin.
    /// Places that are kept slow the ascent, and places that are dropped may have to be found again.
    /// </summary>
    public double KeptTemperatures { get; init; } = 8;

    /// <summary>That margin at a temperature of 0, as a share of a site's cost.</summary>
    public double MinimumMargin { get; init; } = 0.002;

    /// <summary>How much the margin grows per unit of temperature, as scores move more while it is high.</summary>
    public double MarginPerTemperature { get; init; } = 100;

    /// <summary>The largest margin, as a share of a site's cost.</summary>
    public double MaximumMargin { get; init; } = 0.03;

    /// <summary>The margin on a large level, as a share of a site's cost. It keeps the working set small.</summary>
    public double LargeMargin { get; init; } = 0.006;

    /// <summary>The degree to which a place must be open to take part in rounding. The others would slow it.</summary>
    public double CoreOpenness { get; init; } = 2e-3;

    /// <summary>The steps in which the relaxed solution is rounded. More steps round more gently.</summary>
    public int RoundingSteps { get; init; } = 40;
}
