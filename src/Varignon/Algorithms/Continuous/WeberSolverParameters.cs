namespace Varignon.Algorithms.Continuous;

/// <summary>How the <see cref="MultiSourceWeberSolver"/> polishes its solutions and cools its lower bound.</summary>
internal sealed record WeberSolverParameters
{
    public static WeberSolverParameters Default { get; } = new();

    /// <summary>
    /// Below this many points, polishing gets <see cref="PolishRounds"/> exact rounds; from there on, one.
    /// </summary>
    public int LargestPolished { get; init; } = 20_000;

    /// <summary>The search has settled to single precision, so these rounds matter only for the last digits.</summary>
    public int PolishRounds { get; init; } = 50;

    /// <summary>Polishing ends when a round saves less than this share of the cost.</summary>
    public double PolishTolerance { get; init; } = 1e-12;

    /// <summary>
    /// A solution from the relaxation is settled from a level with this many cells per site, and some more.
    /// </summary>
    public (double PerSite, double Extra) SuggestionCells { get; init; } = (4, 100);

    /// <summary>
    /// The share of the time left for the first ascent. The rest is kept for a peak search on the points.
    /// </summary>
    public double FirstAscentShare { get; init; } = 0.5;

    /// <summary>
    /// The rounds on the coarsest level, which are cheap and take the temperature down a hundredfold.
    /// </summary>
    public CoolingRounds Coarse { get; init; } = new(Rounds: 10, Cooling: 0.63, Steps: 20);

    /// <summary>
    /// The rounds on each finer level, which only adapt the radii. The points themselves get one fewer.
    /// </summary>
    public CoolingRounds Refined { get; init; } = new(Rounds: 3, Cooling: 0.85, Steps: 10);

    /// <summary>The most further rounds that level single high peaks, at a nearly steady temperature.</summary>
    public CoolingRounds Levelling { get; init; } = new(Rounds: 4, Cooling: 0.95, Steps: 10);

    /// <summary>The most points that the levelling rounds may visit together, which keeps large runs short.</summary>
    public int LevellingPoints { get; init; } = 1_000_000;

    /// <summary>
    /// Peaks that cost the bound less than this share of the solution's cost are not worth levelling.
    /// </summary>
    public double NegligiblePeaks { get; init; } = 1e-3;

    /// <summary>
    /// In later turns, peaks are level if they cost less than this many temperatures, as shares of the cost.
    /// </summary>
    public double LevelPeaks { get; init; } = 1.5;

    /// <summary>The cooling of a later round once the peaks are level. Until then it is that of levelling.</summary>
    public double LaterCooling { get; init; } = 0.6;

    /// <summary>The steps of a later round, on a small level and on a large one.</summary>
    public (int Small, int Large) LaterSteps { get; init; } = (50, 15);

    /// <summary>The lowest temperature, as a share of one site's cost: below the gap of optimality.</summary>
    public double Coldest { get; init; } = 1e-7;

    /// <summary>A turn that closes less than this share of the gap has stalled, if it is also cold.</summary>
    public double LeastProgress { get; init; } = 0.002;

    /// <summary>Above this temperature no turn counts as stalled, as cooling will still gain.</summary>
    public double StallTemperature { get; init; } = 1e-6;

    /// <summary>The bound is given up after this many stalled turns in a row.</summary>
    public int MostStalls { get; init; } = 2;
}

/// <summary>Rounds of ascent, each of some steps, that each multiply the temperature by a factor.</summary>
internal readonly record struct CoolingRounds(int Rounds, double Cooling, int Steps);
