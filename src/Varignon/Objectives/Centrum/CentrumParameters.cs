namespace Varignon.Objectives;

/// <summary>How the solvers of ordered medians spend their effort. An intensity of 1 is a default solve.</summary>
internal sealed record CentrumParameters
{
    public static CentrumParameters Default { get; } = new();

    /// <summary>The median problems of one turn are this over the points, as each takes time in proportion.</summary>
    public double PlaysTimesPoints { get; init; } = 50_000;

    /// <summary>Fewer do not move the masses, and more no longer change the solution.</summary>
    public (double Least, double Most) Plays { get; init; } = (3, 12);

    /// <summary>The intensity of each, which only has to show who is served worst.</summary>
    public double PlayIntensity { get; init; } = 0.05;

    /// <summary>The share of the time left that one of them may take.</summary>
    public double PlayTimeShare { get; init; } = 0.3;

    /// <summary>The intensity of the local search from any solution but the incumbent.</summary>
    public double SideIntensity { get; init; } = 0.2;

    /// <summary>The intensity of the p-center search that gives one more start.</summary>
    public double CenterIntensity { get; init; } = 0.02;

    /// <summary>The share of the time left for that search.</summary>
    public double CenterTimeShare { get; init; } = 0.2;

    /// <summary>With more points than this, a single site is placed with less precision.</summary>
    public int LargeSingle { get; init; } = 20_000;

    /// <summary>The relative precision of a single site, and that of a first guess on a sample.</summary>
    public (double Small, double Large, double Sample) Precision { get; init; } = (1e-13, 1e-9, 1e-4);

    /// <summary>
    /// With more points than this on the whole globe, the local optima are first compared on a sample.
    /// </summary>
    public int SampledAbove { get; init; } = 5000;

    /// <summary>The points of that sample.</summary>
    public int SampleSize { get; init; } = 2000;

    /// <summary>
    /// With more points than this, the local search works on cells, and only its last step on the points.
    /// </summary>
    public int CoarseAbove { get; init; } = 20_000;

    /// <summary>Those cells at least, and for each site.</summary>
    public (int Least, int PerSite) Cells { get; init; } = (6000, 100);

    /// <summary>
    /// The intensity of the center's proof, from which a blend's thresholds start, and the gap that will do.
    /// </summary>
    public (double Intensity, double Gap) CenterProof { get; init; } = (0.3, 0.005);

    // The search by thresholds.

    /// <summary>Its median problems in one turn are this over the points, as each takes time in proportion.</summary>
    public double StepsTimesPoints { get; init; } = 3000;

    /// <summary>Fewer try no other threshold than the best solution's, and more seldom find anything new.</summary>
    public (double Least, double Most) Steps { get; init; } = (2, 16);

    /// <summary>The intensity of the search in the median problem of a threshold, which has a good start.</summary>
    public double SubproblemIntensity { get; init; } = 0.1;

    /// <summary>With sites anywhere and no load limits, the most points for which it is worth its time.</summary>
    public int PooledUpTo { get; init; } = 200;

    /// <summary>The points in a pool of places at least, and for each site. As many places between them join.</summary>
    public (int Least, int PerSite) PoolPlaces { get; init; } = (40, 4);

    /// <summary>With many points, sites are moved for this share of the threshold only, which leads it down.</summary>
    public double LargeThresholdShare { get; init; } = 0.97;

    // The bound by thresholds. A pair is a point and a listed site.

    /// <summary>The gap of a first pass over the thresholds of a list.</summary>
    public double FirstGap { get; init; } = 0.016;

    /// <summary>
    /// Up to this many pairs, every median problem is solved in full, and the first pass aims at optimality.
    /// </summary>
    public double SmallPairs { get; init; } = 1000;

    /// <summary>The most median problems of a turn for such a list. It has few more distinct values.</summary>
    public double SmallSolves { get; init; } = 500;

    /// <summary>The work of a default turn for a larger list, in pairs: some seconds.</summary>
    public double PairsPerTurn { get; init; } = 1.3e7;

    /// <summary>The work of a median problem beyond its pairs, which is mostly its branching.</summary>
    public double PairsPerSolve { get; init; } = 2e5;

    /// <summary>How many times as much work a median problem is under load limits.</summary>
    public double LoadLimitsWork { get; init; } = 4;

    /// <summary>
    /// With fewer median problems in a turn, a pass would not end: if sites anywhere cannot stand in for the list, and
    /// if they can.
    /// </summary>
    public (double Alone, double Otherwise) LeastSolves { get; init; } = (6, 12);

    /// <summary>The intensity of a median problem's proof, which is mostly that of the annealing in it.</summary>
    public double ProofIntensity { get; init; } = 0.1;

    /// <summary>What is added to that when the problem is solved a second time.</summary>
    public double RepeatIntensity { get; init; } = 0.4;

    /// <summary>The work that this adds, in first solves.</summary>
    public double RepeatWork { get; init; } = 3;

    /// <summary>
    /// The share of a known solution's lead over the bound wanted that a median problem may leave open.
    /// </summary>
    public double SlackShare { get; init; } = 0.5;

    /// <summary>The share of the time left for the first turn of the thresholds.</summary>
    public double FirstProofShare { get; init; } = 0.75;

    /// <summary>The bound of the masses is tried too if that by thresholds leaves a larger gap than this.</summary>
    public double MassesAbove { get; init; } = 0.05;
}
