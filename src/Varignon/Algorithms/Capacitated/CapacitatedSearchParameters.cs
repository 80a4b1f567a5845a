namespace Varignon.Algorithms.Capacitated;

/// <summary>The tuning of <see cref="CapacitatedSearch"/>.</summary>
internal sealed record CapacitatedSearchParameters
{
    public static CapacitatedSearchParameters Default { get; } = new();

    /// <summary>
    /// The number of annealing chains for a layout that is a single subproblem, so that it too can use threads. It is
    /// fixed, so that results do not depend on the number of threads.
    /// </summary>
    public int ChainsForSingleSubproblem { get; init; } = 2;

    /// <summary>A subproblem gets the work of this many sites more than it has, which favours small ones.</summary>
    public int ExtraSitesOfWork { get; init; } = 2;

    /// <summary>
    /// Sites per subproblem when the sites only settle or are recentred. Larger subproblems have fewer borders, but
    /// take longer per site.
    /// </summary>
    public int SettlingSubproblemSize { get; init; } = 24;

    /// <summary>
    /// Sites per subproblem when loads are repaired after rounding. Larger subproblems can pass load farther, but take
    /// longer per site.
    /// </summary>
    public int RepairSubproblemSize { get; init; } = 30;

    /// <summary>Rounds of repair that always run. A second one can mend what lay across the first's borders.</summary>
    public int MinRepairRounds { get; init; } = 2;

    /// <summary>Rounds after which a repair gives up, as it may pass the time limit while it is infeasible.</summary>
    public int MaxRepairRounds { get; init; } = 12;

    /// <summary>
    /// The first round of repair, in trials per site; the nth round has n times as many. It is cool, as the rounded
    /// solution is close to a good one.
    /// </summary>
    public AnnealingSchedule RepairSchedule { get; init; } = new(Work: 1500, Hot: 0.05, Cold: 0.0005);
}
