namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The tuning of <see cref="RuinAndRecreate"/>. The unit penalty is the mean cost of a point over its mean load.
/// </summary>
internal sealed record RuinAndRecreateParameters
{
    public static RuinAndRecreateParameters Default { get; } = new();

    /// <summary>
    /// Trials between updates of the temperature and the penalties, which take a pass over all slots.
    /// </summary>
    public int TrialsPerBatch { get; init; } = 64;

    /// <summary>Batches between looks at the clock, which trade time lost against how late the search stops.</summary>
    public int BatchesPerStopCheck { get; init; } = 16;

    /// <summary>Batches between refreshes of the candidate slots, which go stale as the sites move.</summary>
    public int BatchesPerRefresh { get; init; } = 32;

    /// <summary>With a free count, one slot is spare for each this many sites. It limits how many can open.</summary>
    public int SitesPerSpareSlot { get; init; } = 4;

    /// <summary>Spare slots on top of those, so that a small subproblem can grow too.</summary>
    public int ExtraSpareSlots { get; init; } = 3;

    /// <summary>Unit penalties by which a slot's first penalty exceeds its dual, which it must outweigh.</summary>
    public double InitialPenalty { get; init; } = 2;

    /// <summary>The least penalty in unit penalties, so that it can rise again in a few batches.</summary>
    public double MinPenalty { get; init; } = 0.05;

    /// <summary>The largest penalty in unit penalties, so that it does not overflow.</summary>
    public double MaxPenalty { get; init; } = 1e10;

    /// <summary>The factor per batch for the penalty of a slot that breaks its limits, to push it back.</summary>
    public double PenaltyRise { get; init; } = 1.2;

    /// <summary>The factor per batch for the penalty of a slot within its limits, so that it may leave them.</summary>
    public double PenaltyDecay { get; init; } = 0.99;

    /// <summary>
    /// The factor that replaces <see cref="PenaltyRise"/> while no solution has kept the limits, as the only way to
    /// keep them may be very expensive.
    /// </summary>
    public double UrgentPenaltyRise { get; init; } = 8;

    /// <summary>The share of the trials before that factor applies, in which a cheap repair may be found.</summary>
    public double PatientShare { get; init; } = 0.2;

    /// <summary>The share of the trials that move a site. These change more, but take longer.</summary>
    public double SiteMoveProbability { get; init; } = 0.2;

    /// <summary>
    /// When a site arrives at the seed, the seed's site gives up each point that costs less than this multiple of its
    /// present cost there. It is above 1 because the sites have yet to be recentred.
    /// </summary>
    public double TakeoverCostRatio { get; init; } = 1.5;

    /// <summary>
    /// The most steps that a ruin takes from cluster to cluster. Longer walks pass load farther, but are kept less
    /// often.
    /// </summary>
    public int MaxHops { get; init; } = 4;

    /// <summary>
    /// The most points that a ruin takes from one cluster. More allow wider exchanges, and take longer.
    /// </summary>
    public int MaxRemovalsPerCluster { get; init; } = 3;

    /// <summary>
    /// The most members that are drawn to find one near a border. Larger samples find nearer ones, with less variety.
    /// </summary>
    public int MaxBorderSample { get; init; } = 13;

    /// <summary>The most candidate slots that the draw of a neighbour passes over, which keeps it close.</summary>
    public int MaxSkippedNeighbours { get; init; } = 3;

    /// <summary>An insertion overlooks each slot once in this many times, so that it is not purely greedy.</summary>
    public int BlinkPeriod { get; init; } = 32;

    /// <summary>
    /// The share of the touched slots' score that recentring is hoped to save. A trial that would fail even so is
    /// undone without that expense.
    /// </summary>
    public double RecentringGainShare { get; init; } = 0.3;

    /// <summary>The number of closed slots that a search with a free count starts with.</summary>
    public int SpareSlotsFor(int sites) => sites / SitesPerSpareSlot + ExtraSpareSlots;
}
