namespace Varignon.Algorithms;

/// <summary>How the <see cref="Scheduler"/> divides time between the search and the bound.</summary>
internal sealed record SchedulerParameters
{
    public static SchedulerParameters Default { get; } = new();

    /// <summary>
    /// The share of a time limit that the first search may take. A good plan comes first, and the rest only lets even a
    /// short limit end with some bound.
    /// </summary>
    public double FirstSearchShare { get; init; } = 0.85;

    /// <summary>The share of the time left that a turn aims to take, so that it ends before the limit.</summary>
    public double TurnShare { get; init; } = 0.7;

    /// <summary>
    /// The least and the greatest factor from one turn's intensity to the next. Doubling wastes at most half.
    /// </summary>
    public (double Least, double Most) Growth { get; init; } = (0.25, 2);

    /// <summary>The range of intensities, in multiples of the default effort, for which solvers are made.</summary>
    public (double Least, double Most) Intensity { get; init; } = (0.05, 1e6);

    /// <summary>The range of the search's share of the time. Neither side starves, as its luck may turn.</summary>
    public (double Least, double Most) SearchShare { get; init; } = (0.2, 0.8);

    /// <summary>The search's share of the time while neither side closes the gap.</summary>
    public double IdleSearchShare { get; init; } = 0.4;

    /// <summary>A turn that closes no more than this share of the gap is idle.</summary>
    public double LeastProgress { get; init; } = 0.01;

    /// <summary>Without a time limit, a side is given up after this many idle turns in a row.</summary>
    public int IdleTurns { get; init; } = 4;

    /// <summary>The weight of a side's earlier rate of progress against its last turn's, which has 1.</summary>
    public double RateMemory { get; init; } = 0.5;

    /// <summary>In seconds: a turn counts as at least this long, so that rates stay finite.</summary>
    public double ShortestTurn { get; init; } = 1e-4;
}
