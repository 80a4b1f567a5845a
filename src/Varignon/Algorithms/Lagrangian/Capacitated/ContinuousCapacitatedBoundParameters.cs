namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The tuning of <see cref="ContinuousCapacitatedBound"/>. It decides how fast and how tight the bound is, never
/// whether it is valid. A <em>site's cost</em> is the mean cost per site of the starting layout, and temperatures are
/// shares of it. A point's <em>typical cost</em> is its part of the layout's cost, by weight and load.
/// </summary>
internal sealed record ContinuousCapacitatedBoundParameters
{
    public static ContinuousCapacitatedBoundParameters Default { get; } = new();

    /// <summary>The fewest cells of the first level. More give better multipliers, and slower rounds.</summary>
    public int MinimumCells { get; init; } = 1500;

    /// <summary>The cells of the first level per site, so that a cell is a small part of a site's load.</summary>
    public int CellsPerSite { get; init; } = 100;

    /// <summary>The factor on the cells for the second level, which trades time for a tighter bound.</summary>
    public double Refinement { get; init; } = 8;

    /// <summary>The fewest places spread over the demand for the first working set.</summary>
    public int MinimumPlaces { get; init; } = 100;

    /// <summary>Such places per new site. More leave fewer peaks to be found, and slow the ascent.</summary>
    public int PlacesPerSite { get; init; } = 8;

    /// <summary>
    /// The share of a call's time for rounds. The rest is kept for the bound on the points themselves.
    /// </summary>
    public double RoundsTimeShare { get; init; } = 0.6;

    /// <summary>The rounds under load limits, each of which takes long.</summary>
    public RoundSchedule Capacitated { get; init; } =
        new(10, 0.7, 5, 0.8, RoundTolerance: 1, LargeLevelTolerance: 0.001, FinalTolerance: 0.3);

    /// <summary>The rounds without load limits, whose ascent converges at lower temperatures.</summary>
    public RoundSchedule Uncapacitated { get; init; } =
        new(10, 0.65, 7, 0.85, RoundTolerance: 1.5, LargeLevelTolerance: 0, FinalTolerance: 0.2);

    /// <summary>The rounds of each later call, at an intensity of 1.</summary>
    public double LaterRounds { get; init; } = 2;

    /// <summary>The lowest temperature. A colder function is closer to the bound, but harder to ascend.</summary>
    public double Coldest { get; init; } = 1e-5;

    /// <summary>A call that closes no more than this share of the gap has stalled.</summary>
    public double MinimumProgress { get; init; } = 0.01;

    /// <summary>The stalled calls in a row after which more are not worth their time.</summary>
    public int MaximumStalls { get; init; } = 3;

    /// <summary>
    /// A point's blur, in typical costs per square root of the temperature. More is smoother, and farther from the true
    /// knapsack.
    /// </summary>
    public double Blur { get; init; } = 1.3;

    /// <summary>
    /// The strength of the proximal term per square root of the temperature. More keeps the multipliers where the
    /// working set is a fair sample of all places, and slows them.
    /// </summary>
    public double Pull { get; init; } = 3;

    /// <summary>The work that one ascent aims for, in items of knapsacks visited.</summary>
    public double WorkPerAscent { get; init; } = 1e7;

    /// <summary>The work charged for a knapsack apart from its items.</summary>
    public double WorkPerKnapsack { get; init; } = 20;

    /// <summary>The fewest evaluations of an ascent, so that it learns the curvature.</summary>
    public int MinimumEvaluations { get; init; } = 60;

    /// <summary>
    /// The most evaluations of an ascent, after which renewing the working set is the better use of time.
    /// </summary>
    public int MaximumEvaluations { get; init; } = 100;

    /// <summary>
    /// The load offered to a smoothed knapsack, as a multiple of what it would take now. More leaves the multipliers
    /// room to move, and slows each evaluation.
    /// </summary>
    public double OfferedLoadFactor { get; init; } = 1.7;

    /// <summary>
    /// The further load offered, as a share of a site's mean load, for places that would take little.
    /// </summary>
    public double OfferedExtraLoad { get; init; } = 0.3;

    /// <summary>The fewest points offered, since a few heavy points may make up all of that load.</summary>
    public int MinimumOfferedPoints { get; init; } = 16;

    /// <summary>A point without load is offered if its cost is below this multiple of its multiplier.</summary>
    public double LoadlessReach { get; init; } = 2;

    /// <summary>
    /// A place stays in the working set while its gain is behind by less than this many temperatures plus a margin.
    /// Places that are kept slow the ascent, and places that are dropped may have to be found again.
    /// </summary>
    public double KeptTemperatures { get; init; } = 8;

    /// <summary>That margin, as a share of a site's cost.</summary>
    public double KeptMargin { get; init; } = 0.03;

    /// <summary>
    /// The most places kept under load limits. With many sites, thousands would be within that margin.
    /// </summary>
    public (int PerSite, int Extra) MostKept { get; init; } = (10, 800);

    /// <summary>The peaks per new site that a round may add. More need fewer rounds, and slow each ascent.</summary>
    public int PeaksPerSite { get; init; } = 4;

    /// <summary>The peaks that a round may add beyond those, which matters when there are few sites.</summary>
    public int ExtraPeaks { get; init; } = 20;

    /// <summary>How far below the best score a round looks for columns, in temperatures.</summary>
    public double PeakDepth { get; init; } = 1;

    /// <summary>A level with more points than this is large, and its peak searches are expensive.</summary>
    public int LargeLevelPoints { get; init; } = 5000;

    /// <summary>
    /// The least tolerance of the bound's own peak search, as a share of a site's cost, if the multipliers come from a
    /// coarse level. They are then too rough to repay a finer search.
    /// </summary>
    public double CarriedTolerance { get; init; } = 0.001;

    /// <summary>
    /// A box's tolerance, as a share of its centre's rise above the floor. A high peak will be seen again with better
    /// multipliers, so it is not worth pinning down.
    /// </summary>
    public double RiseTolerance { get; init; } = 0.3;

    /// <summary>The best places that are scored on the points themselves, to give the last search a floor.</summary>
    public int FloorPlaces { get; init; } = 10;

    /// <summary>
    /// The width plus height at which a box is left, in widths of a site's territory per unit of temperature. It limits
    /// the work on a plateau, a border or a rim.
    /// </summary>
    public double BoxPerTemperature { get; init; } = 4;

    /// <summary>The most that this may be, in such widths. Coarser boxes would blur the reach and the areas.</summary>
    public double CoarsestBox { get; init; } = 0.02;

    /// <summary>
    /// How far apart a round's new columns are, in such widths per square root of the temperature. A smooth peak falls
    /// by a temperature over about one of these units.
    /// </summary>
    public double Spacing { get; init; } = 0.4;

    /// <summary>The widest territory in reaches, which matters where the demand is scattered.</summary>
    public double TerritoryPerReach { get; init; } = 3;

    /// <summary>The least share of its width that a short reach leaves a territory.</summary>
    public double LeastTerritory { get; init; } = 0.01;

    /// <summary>
    /// With a free count, a site that costs less than this share of the mean is searched more finely.
    /// </summary>
    public double CheapSite { get; init; } = 0.3;

    /// <summary>The chords among which an existing site chooses in one ascent. Its load changes little.</summary>
    public int ExistingChords { get; init; } = 5;

    /// <summary>
    /// The steps of an ascent without load limits, after which new columns are the better use of time.
    /// </summary>
    public int AscentSteps { get; init; } = 20;

    /// <summary>The steps in which its fractional solution is rounded to sites.</summary>
    public int RoundingSteps { get; init; } = 30;

    /// <summary>The factor on its temperature at the start, so that new columns can take their share.</summary>
    public double Reheating { get; init; } = 2;

    /// <summary>The share by which a multiplier may rise in such an ascent. More makes the rows longer.</summary>
    public double RowGrowth { get; init; } = 0.15;

    /// <summary>What it may rise by beyond that, in typical costs, so that one near 0 can rise too.</summary>
    public double RowRoom { get; init; } = 0.05;

    /// <summary>
    /// What it may rise by further, in temperatures, if its row is short or holds all columns in reach. An outlying
    /// point's multiplier must become many times its cost before a site comes to it.
    /// </summary>
    public double Leap { get; init; } = 3;

    /// <summary>A row with fewer columns than this is short.</summary>
    public int ShortRow { get; init; } = 2;

    /// <summary>A level with fewer points than this is small, and its boxes are cheap.</summary>
    public int SmallLevelPoints { get; init; } = 200;

    /// <summary>How many times smaller the boxes of a small level may become.</summary>
    public double SmallLevelRefinement { get; init; } = 4;
}

/// <summary>The rounds before the first bound, and the tolerances of their peak searches.</summary>
/// <param name="FirstRounds">The rounds on the first level.</param>
/// <param name="FirstCooling">The factor on the temperature in each. They cool fast, to give a bound soon.</param>
/// <param name="RefinedRounds">The rounds on the second level. They are few, as each takes longer.</param>
/// <param name="Cooling">The factor in those and all later rounds. The working set must keep up with it.</param>
/// <param name="RoundTolerance">Of a round's search, in temperatures. Smoothing hides smaller differences.</param>
/// <param name="LargeLevelTolerance">The least that this is on a large level, as a share of a site's cost.</param>
/// <param name="FinalTolerance">Of the search that ends a turn, in temperatures.</param>
internal sealed record RoundSchedule(
    int FirstRounds,
    double FirstCooling,
    int RefinedRounds,
    double Cooling,
    double RoundTolerance,
    double LargeLevelTolerance,
    double FinalTolerance
);
