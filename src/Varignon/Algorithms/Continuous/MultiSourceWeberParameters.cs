namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The tuning of <see cref="MultiSourceWeberSearch"/>. Work is in the units of
/// <see cref="VoronoiPartition{TMetric}.Work"/>, and temperatures are shares of a site's mean cost.
/// </summary>
internal sealed record MultiSourceWeberParameters
{
    public static MultiSourceWeberParameters Default { get; } = new();

    // Annealing in general

    /// <summary>The work per site at intensity 1, which takes about 15 ms.</summary>
    public double WorkPerSite { get; init; } = 2e6;

    /// <summary>The first temperature: a move that adds this share of a site's cost is then often accepted.</summary>
    public double Hot { get; init; } = 0.015;

    /// <summary>The temperature at the end of the main search, when only much smaller rises are accepted.</summary>
    public double Cold { get; init; } = 0.003;

    /// <summary>The cells per site of the level that is annealed. More are more faithful, but slow each move.</summary>
    public int CellsPerSite { get; init; } = 32;

    /// <summary>The cells grow as this power of the intensity, so most extra work goes into more trials.</summary>
    public double CellsIntensityExponent { get; init; } = 0.3;

    /// <summary>The fewest cells of that level, so that it stays faithful when there are few sites.</summary>
    public int MinCells { get; init; } = 1000;

    // Annealing a population

    /// <summary>
    /// The most sites that are annealed as a population of whole solutions. More are annealed region by region, as one
    /// chain is meant for a few hundred sites at most.
    /// </summary>
    public int MaxPopulationSites { get; init; } = 160;

    /// <summary>
    /// The chains of a short search. They share the work, so more chains are more varied but shorter.
    /// </summary>
    public int Chains { get; init; } = 4;

    /// <summary>The chains of a long search, which has enough work for more.</summary>
    public int LongSearchChains { get; init; } = 8;

    /// <summary>The intensity from which a search counts as long.</summary>
    public double LongSearchIntensity { get; init; } = 4;

    /// <summary>Sites added to the count when the work is set, so that few sites still get a useful amount.</summary>
    public int WorkSiteAllowance { get; init; } = 5;

    /// <summary>
    /// The points below which the work is reduced, because a tiny instance has few solutions to visit.
    /// </summary>
    public double TinyInstancePoints { get; init; } = 300;

    /// <summary>The work on a tiny instance falls as this power of its number of points.</summary>
    public double TinyInstanceExponent { get; init; } = 1.5;

    /// <summary>The share of the work that explores from new starts. The rest refines the results and hints.</summary>
    public double ExplorationShare { get; init; } = 0.75;

    /// <summary>The epochs of exploration. More spread good patches sooner, but make the chains alike sooner.</summary>
    public int ExplorationEpochs { get; init; } = 8;

    /// <summary>The epochs of refinement, which has less work to divide.</summary>
    public int RefinementEpochs { get; init; } = 3;

    /// <summary>Refinement has this many times the cells, to tell apart solutions that are nearly equal.</summary>
    public double RefinementCellFactor { get; init; } = 5;

    /// <summary>Refinement cools from <see cref="Cold"/> by this factor, so that it ends almost as a descent.</summary>
    public double RefinementCooling { get; init; } = 10;

    // Annealing region by region

    /// <summary>The sites of a region. Larger regions have fewer borders, but fewer can run in parallel.</summary>
    public int RegionSize { get; init; } = 48;

    /// <summary>
    /// The rounds at intensity 1; they grow as its square root. Each round draws new borders, but has to allocate all
    /// points again.
    /// </summary>
    public int RegionRounds { get; init; } = 12;

    /// <summary>
    /// One round in this many has compact regions, which have the shortest borders. The others pair two patches, which
    /// lets sites move between areas.
    /// </summary>
    public int CompactRoundPeriod { get; init; } = 3;

    /// <summary>The work per site falls as this power of the number of sites, to keep the default run short.</summary>
    public double RegionWorkExponent { get; init; } = 0.7;

    /// <summary>The last temperature is <see cref="Cold"/> divided by this, as no refinement follows.</summary>
    public double RegionCooling { get; init; } = 2;

    // Settling on finer levels

    /// <summary>Each level has this many times the cells of the last. Larger steps mean fewer, slower levels.</summary>
    public double SettlingCellFactor { get; init; } = 16;

    /// <summary>A level with fewer points per cell saves too little, and is replaced by the points.</summary>
    public double MinPointsPerCell { get; init; } = 4;

    /// <summary>The sites of a region that only settles. It can be large, as that takes little work per site.</summary>
    public int SettlingRegionSize { get; init; } = 200;

    /// <summary>The rounds per level if there are several regions, so that sites at a border also settle.</summary>
    public int SettlingRounds { get; init; } = 3;

    // Guessing the number of sites

    /// <summary>The steps of the fixed-point iteration. Each builds a solution and evaluates it.</summary>
    public int GuessSteps { get; init; } = 6;

    /// <summary>The steps that are taken in full. Later ones go half way, which damps oscillation.</summary>
    public int UndampedGuessSteps { get; init; } = 3;

    /// <summary>The cells per site of the level on which a guess is evaluated. A rough cost is enough.</summary>
    public double GuessCellsPerSite { get; init; } = 20;

    /// <summary>The cells added to that level, so that it stays faithful when there are few sites.</summary>
    public double GuessExtraCells { get; init; } = 500;

    /// <summary>The share of a constructed solution's cost that is assumed to remain after the search.</summary>
    public double ImprovedCostShare { get; init; } = 0.9;
}
