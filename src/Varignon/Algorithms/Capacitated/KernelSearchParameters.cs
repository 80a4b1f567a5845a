using Varignon.Algorithms.Lagrangian;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The tuning of <see cref="KernelSearch"/> and <see cref="DivingTree"/>, for an intensity of 1. Work is in the units
/// of <see cref="KnapsackRelaxation.Work"/>.
/// </summary>
internal sealed record KernelSearchParameters
{
    public static KernelSearchParameters Default { get; } = new();

    /// <summary>The work after which no dive begins.</summary>
    public double Work { get; init; } = 1.5e9;

    /// <summary>The same per pair of a point and a candidate, as a small model has few selections to try.</summary>
    public double WorkPerPair { get; init; } = 1.5e5;

    /// <summary>A dive is given up at this multiple of the work.</summary>
    public double Overdraft { get; init; } = 3;

    /// <summary>The work charged for one trial of ruin and recreate.</summary>
    public int WorkPerTrial { get; init; } = 500;

    /// <summary>The kernel holds this many candidates for each open site, and so many more.</summary>
    public (int PerSite, int Extra) Kernel { get; init; } = (4, 30);

    /// <summary>
    /// The kernel grows as the intensity to this power, so that most of a longer run goes into dives.
    /// </summary>
    public double KernelGrowth { get; init; } = 0.2;

    /// <summary>
    /// A candidate that the relaxation opens more than this is in the kernel whatever its reduced cost.
    /// </summary>
    public double KernelOpening { get; init; } = 0.02;

    /// <summary>
    /// The costs that a point's row holds, as a multiple of its multiplier, which rises as sites close.
    /// </summary>
    public double RowReach { get; init; } = 1.5;

    /// <summary>The steps of the ascent at each node.</summary>
    public int Steps { get; init; } = 80;

    /// <summary>The same at a leaf, whose fractional allocation is rounded.</summary>
    public int LeafSteps { get; init; } = 100;

    /// <summary>A node's ascent is short, so it adapts its pace and forgets its parent's direction quickly.</summary>
    public VolumeAlgorithmParameters Ascent { get; init; } =
        new()
        {
            InitialPace = 0.1,
            FailuresPerDecay = 6,
            InitialBlendLimit = 0.1,
            BlendRange = 2,
        };

    /// <summary>The steps aim this share of the root's gap above the best cost, lest they vanish near it.</summary>
    public double Overshoot { get; init; } = 0.3;

    /// <summary>A site counts as decided if the relaxation's opening of it is this near to 0 or 1.</summary>
    public double Decided { get; init; } = 0.1;

    /// <summary>
    /// One node opens this share of the undecided opening, so that a dive's length grows slowly with size.
    /// </summary>
    public double BatchShare { get; init; } = 0.08;

    /// <summary>
    /// With more sites, the errors of a dive add up to more than it gains, and all work goes to annealing.
    /// </summary>
    public int MostDivedSites { get; init; } = 150;

    /// <summary>Openings are ranked with up to this much added at random, so that runs dive differently.</summary>
    public double Noise { get; init; } = 0.1;

    /// <summary>The multipliers that all waiting nodes may hold, which limits the memory used.</summary>
    public int MostWaitingMultipliers { get; init; } = 5_000_000;

    /// <summary>The repair of a leaf's rounded allocation, in trials for each site.</summary>
    public AnnealingSchedule Repair { get; init; } = new(400, 0.05, 0.005);

    /// <summary>
    /// The best leaves, this many, are annealed for longer. Just one is if annealing hardly helps, as in a cover.
    /// </summary>
    public int Finalists { get; init; } = 6;

    /// <summary>That annealing, in trials for each site.</summary>
    public AnnealingSchedule Final { get; init; } = new(3000, 0.1, 0.01);

    /// <summary>The last annealing of the best layout, in trials for each site and round.</summary>
    public AnnealingSchedule Polish { get; init; } = new(4000, 0.1, 0.01);

    /// <summary>The same where there is no dive. It is hotter, as it has to move the sites.</summary>
    public AnnealingSchedule PolishAlone { get; init; } = new(7000, 0.22, 0.025);

    /// <summary>The most rounds of that annealing: after a dive, and in its place.</summary>
    public (int AfterDive, int Alone) PolishRounds { get; init; } = (4, 12);

    /// <summary>A later round that saves less than this share of the cost is the last.</summary>
    public double LeastPolishGain { get; init; } = 2e-5;

    /// <summary>Beyond this many sites, the trials for each site fall by this power, to keep runs short.</summary>
    public (double Sites, double Power) TrialDecay { get; init; } = (30, 0.6);

    /// <summary>Below this many points, the trials fall in proportion.</summary>
    public double FullPoints { get; init; } = 200;

    /// <summary>The sites of one subproblem of the annealing.</summary>
    public int Subproblem { get; init; } = 30;
}
