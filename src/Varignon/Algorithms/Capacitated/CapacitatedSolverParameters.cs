namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// How the <see cref="CapacitatedSolver"/> spends its effort. Work is for an intensity of 1, and temperatures are
/// shares of a site's cost when points are split and of a point's when they are not.
/// </summary>
internal sealed record CapacitatedSolverParameters
{
    public static CapacitatedSolverParameters Default { get; } = new();

    /// <summary>
    /// With fewer points for each site, packing decides where sites stand, and splitting would mislead.
    /// </summary>
    public int SmallCluster { get; init; } = 30;

    /// <summary>
    /// The share of the effort for a search that only gives a start: the uncapacitated, or the split one.
    /// </summary>
    public double StartIntensity { get; init; } = 0.15;

    /// <summary>The share of the time left for the uncapacitated search.</summary>
    public double UncapacitatedTimeShare { get; init; } = 0.3;

    /// <summary>
    /// The share of the time left for a turn's main work. The rest is for settling it, or for the other bound.
    /// </summary>
    public double MainTimeShare { get; init; } = 0.7;

    /// <summary>
    /// The share of that time for the first ascent on a list. The rest is for the search that it guides.
    /// </summary>
    public double AscentTimeShare { get; init; } = 0.5;

    /// <summary>If the bound for sites anywhere leaves no more than this gap, that for a list waits a turn.</summary>
    public double GoodGapAnywhere { get; init; } = 0.01;

    /// <summary>Boxes of equal load are cut from a coarse copy with this many cells for each site.</summary>
    public int EqualLoadCellsPerSite { get; init; } = 50;

    /// <summary>
    /// The split search anneals on a level with this many cells for each site, but at least so many in all.
    /// </summary>
    public (int PerSite, int Fewest) Cells { get; init; } = (20, 600);

    /// <summary>
    /// The cells grow as the intensity to this power, so that most of a longer run goes into more moves.
    /// </summary>
    public double CellGrowth { get; init; } = 0.3;

    /// <summary>Each finer level has this many times the cells.</summary>
    public double Refinement { get; init; } = 12;

    /// <summary>The sites of one subproblem of the split search, whose cost grows with their square.</summary>
    public int SplitSubproblem { get; init; } = 12;

    /// <summary>The sites of one subproblem of the single-source search, whose moves are local.</summary>
    public int SingleSourceSubproblem { get; init; } = 30;

    /// <summary>A layout of up to this many subproblems is searched as one.</summary>
    public double UndividedSize { get; init; } = 1.4;

    /// <summary>
    /// The rounds over a divided layout, each with new borders: with split points, and with single sources.
    /// </summary>
    public (int Split, int SingleSource) Rounds { get; init; } = (5, 8);

    /// <summary>In one of this many rounds, subproblems are two distant halves, so that sites can move far.</summary>
    public (int Split, int SingleSource) PairingPeriod { get; init; } = (3, 4);

    /// <summary>The split search's schedule, in pairs of a point and a site for each site.</summary>
    public AnnealingSchedule Split { get; init; } = new(1.5e7, 0.02, 0.002);

    /// <summary>
    /// Beyond this many sites, the split search's work per site falls by this power, to keep runs short.
    /// </summary>
    public (double Sites, double Power) SplitDecay { get; init; } = (14, 0.9);

    /// <summary>
    /// Small levels have few solutions, so their work is a base share plus the points over this, if below 1.
    /// </summary>
    public (double Share, double Points) SmallSplitLevel { get; init; } = (0.05, 300);

    /// <summary>Below this many points the work falls with their square as well.</summary>
    public double TinySplitLevel { get; init; } = 80;

    /// <summary>The single-source search's schedule, in trials for each site.</summary>
    public AnnealingSchedule SingleSource { get; init; } = new(15000, 0.5, 0.03);

    /// <summary>As <see cref="SplitDecay"/>, for the single-source search.</summary>
    public (double Sites, double Power) SingleSourceDecay { get; init; } = (40, 0.6);

    /// <summary>As <see cref="SmallSplitLevel"/>, for the single-source search.</summary>
    public (double Share, double Points) SmallSingleSourceLevel { get; init; } = (0.1, 100);

    /// <summary>The share of the trials for sites anywhere, where each costs a search for the site's place.</summary>
    public double ContinuousTrials { get; init; } = 0.2;

    /// <summary>A short, hot run of the split search that leads a later turn out of its local optimum.</summary>
    public AnnealingSchedule Restart { get; init; } = new(3e6, 0.1, 0.002);

    /// <summary>The most rounds in which sites settle between searches.</summary>
    public int SettlingRounds { get; init; } = 3;

    /// <summary>
    /// Above this many points, sites settle for one round only, as the last coarse level leaves little to gain.
    /// </summary>
    public int LargeLevel { get; init; } = 20_000;

    /// <summary>Up to this many points for each site, sites settle at their exact best places.</summary>
    public int ExactCluster { get; init; } = 100;

    /// <summary>
    /// Settling ends at a saving below this share: for comparing starts, after a search, and after a rescue.
    /// </summary>
    public (double Start, double Search, double Rescue) SettlingTolerance { get; init; } = (1e-3, 1e-5, 1e-6);

    /// <summary>
    /// The first turn leaves out the bound without limits if that cannot close this share of the gap.
    /// </summary>
    public double WorthwhileShareOfGap { get; init; } = 0.25;
}
