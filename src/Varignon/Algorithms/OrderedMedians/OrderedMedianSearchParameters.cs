namespace Varignon.Algorithms.OrderedMedians;

/// <summary>The tuning of <see cref="OrderedMedianSearch"/> and its moves. Precisions are relative.</summary>
internal sealed record OrderedMedianSearchParameters
{
    public static OrderedMedianSearchParameters Default { get; } = new();

    /// <summary>Attempts times points at intensity 1, so that larger models get fewer attempts.</summary>
    public double AttemptsTimesPoints { get; init; } = 30_000;

    /// <summary>The fewest attempts at intensity 1, so that more than one kind of move is tried.</summary>
    public double MinAttempts { get; init; } = 2;

    /// <summary>The most attempts at intensity 1, so that a small model stays quick.</summary>
    public double MaxAttempts { get; init; } = 12;

    /// <summary>One attempt in this many is a kick, where kicks are used. The others are swaps.</summary>
    public int KickPeriod { get; init; } = 2;

    /// <summary>
    /// Facilities below which kicks are used. With few, swaps seldom leave the present division of the points.
    /// </summary>
    public int KickBelow { get; init; } = 6;

    /// <summary>
    /// One attempt in this many swaps at the solution's own threshold, and the others at a random one.
    /// </summary>
    public int OwnThresholdPeriod { get; init; } = 3;

    /// <summary>The lowest random threshold, as a share of the solution's. Better solutions tend to lower it.</summary>
    public double MinThresholdShare { get; init; } = 0.6;

    /// <summary>The width of the range of those shares. A wider one explores more, and succeeds less often.</summary>
    public double ThresholdShareRange { get; init; } = 0.5;

    /// <summary>Random points per facility at which swaps may open one. More give better swaps, slowly.</summary>
    public int SamplesPerFacility { get; init; } = 20;

    /// <summary>Such points beyond those, so that a few facilities still have a wide choice.</summary>
    public int ExtraSamples { get; init; } = 100;

    /// <summary>
    /// Discrete candidates per sampled point up to which all are used, as sampling would save little.
    /// </summary>
    public int AllCandidatesPerSample { get; init; } = 2;

    /// <summary>Candidates beyond those up to which all are used.</summary>
    public int AllCandidatesExtra { get; init; } = 200;

    /// <summary>Discrete candidates around each facility that join the sampled ones, to allow short moves.</summary>
    public int NeighbouringCandidates { get; init; } = 10;

    /// <summary>The most points that swaps are judged on. Of more, a random sample is taken to limit time.</summary>
    public int MaxRows { get; init; } = 20_000;

    /// <summary>
    /// A point's row holds all candidates as far as this many of its nearest facilities, so that it keeps a choice
    /// when one closes.
    /// </summary>
    public int FacilitiesPerRow { get; init; } = 3;

    /// <summary>The fewest candidates in a row, for points that have several facilities close by.</summary>
    public int MinRowLength { get; init; } = 10;

    /// <summary>The most candidates in a row, which limits the size of the sparse cost matrix.</summary>
    public int MaxRowLength { get; init; } = 400;

    /// <summary>Work of annealing per entry of the matrix. It trades time for quality.</summary>
    public double AnnealingWorkPerEntry { get; init; } = 100;

    /// <summary>The most work of annealing in one attempt.</summary>
    public double MaxAnnealingWork { get; init; } = 1.2e7;

    /// <summary>The first temperature, as a share of one facility's mean cost. Hotter strays farther.</summary>
    public double AnnealingHot { get; init; } = 0.3;

    /// <summary>The last temperature, at which little but improvements is accepted.</summary>
    public double AnnealingCold { get; init; } = 0.01;

    /// <summary>Points above which a model is large, and is recentred only briefly.</summary>
    public int LargeAbove { get; init; } = 5000;

    /// <summary>The precision of recentring that suffices to compare attempts.</summary>
    public double RoughPrecision { get; init; } = 1e-4;

    /// <summary>The precision for the last attempt and for the result, well within the optimality gap.</summary>
    public double FinePrecision { get; init; } = 1e-10;

    /// <summary>
    /// The precision for the result of a large model, where each digit costs passes over many points.
    /// </summary>
    public double LargePrecision { get; init; } = 1e-6;

    /// <summary>The fewest rounds of recentring in a large model.</summary>
    public int LargeRounds { get; init; } = 2;

    /// <summary>It has this over its points if that is more, as each round takes time in proportion.</summary>
    public int RoundsTimesPoints { get; init; } = 80_000;

    /// <summary>Rounds of recentring at a rough precision, which few rounds reach.</summary>
    public int RoughRounds { get; init; } = 6;

    /// <summary>Rounds of recentring at a fine precision, which takes more.</summary>
    public int FineRounds { get; init; } = 30;

    /// <summary>A precision below this counts as fine.</summary>
    public double FineBelow { get; init; } = 1e-6;

    /// <summary>
    /// Points above which facilities are always moved for a fixed threshold. Each then needs only its own points, while
    /// the exact objective needs all.
    /// </summary>
    public int FixedThresholdAbove { get; init; } = 2000;

    /// <summary>The share by which the threshold is first lowered, and then raised, when recentring stalls.</summary>
    public double FirstShift { get; init; } = 0.1;

    /// <summary>What the shift is divided by when neither direction helped. More ends sooner, and tries less.</summary>
    public double ShiftDivisor { get; init; } = 3;

    /// <summary>The shift below which recentring ends.</summary>
    public double MinShift { get; init; } = 1e-3;

    /// <summary>
    /// The multiples of a solution's threshold at which better ones are sought under load limits, the likeliest first.
    /// </summary>
    public IReadOnlyList<double> ThresholdShares { get; init; } = [1, 0.9, 0.97, 0.7, 1.1, 0.4, 1.5];

    /// <summary>
    /// What a unit of distance beyond reach costs, as a multiple of the most that it can save its site.
    /// </summary>
    public double ReachPenalty { get; init; } = 1e3;

    /// <summary>Points are allocated to given sites for this over their number of thresholds, within a range.</summary>
    public (int TimesPoints, int Least, int Most) Allocations { get; init; } = (20_000, 2, 14);

    public int AllocationTries(int points) =>
        Math.Clamp(Allocations.TimesPoints / points, Allocations.Least, Allocations.Most);
}
