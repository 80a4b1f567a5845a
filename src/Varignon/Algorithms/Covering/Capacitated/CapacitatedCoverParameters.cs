namespace Varignon.Algorithms.Covering;

/// <summary>
/// The tuning of <see cref="CapacitatedCoverSearch"/>. Work is in shares visited by the <see cref="MulticoverSearch"/>.
/// </summary>
internal sealed record CapacitatedCoverParameters
{
    public static CapacitatedCoverParameters Default { get; } = new();

    /// <summary>The work of a turn for each point, and at most.</summary>
    public (double PerPoint, double Most) Work { get; init; } = (1e6, 1e9);

    /// <summary>The work counted for each point of a transportation problem.</summary>
    public double FlowWorkPerPoint { get; init; } = 300;

    /// <summary>A round of packing whole points, in trials for each site.</summary>
    public AnnealingSchedule Packing { get; init; } = new(Work: 150, Hot: 0.05, Cold: 0.005);

    /// <summary>The rounds after which a packing is given up.</summary>
    public int PackingRounds { get; init; } = 2;

    /// <summary>The sites of one subproblem of a round.</summary>
    public int Subproblem { get; init; } = 30;

    /// <summary>The work counted for one of its trials.</summary>
    public double WorkPerTrial { get; init; } = 300;

    /// <summary>
    /// The shares of capacity kept spare when packing has failed. The least that changes anything is used.
    /// </summary>
    public IReadOnlyList<double> SpareShares { get; init; } = [0.005, 0.02, 0.05, 0.15, 0.3];
}
