using Varignon.Modeling;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// How the solvers of set covering, maximal covering and reach spend their effort. Work is in the units of
/// <see cref="CoverDecision"/>, for an intensity of 1. A <em>blur</em> is the share by which a set may overreach.
/// </summary>
internal sealed record CoveringSolverParameters
{
    public static CoveringSolverParameters Default { get; } = new();

    /// <summary>The first stride down from a greedy cover is one in this many of its sites.</summary>
    public int StridesPerCover { get; init; } = 8;

    /// <summary>The work for a long stride, which may fail without loss, and for a single site fewer.</summary>
    public (double Long, double Single) SearchWork { get; init; } = (1e8, 3e8);

    /// <summary>The work of searches on pools after which a turn asks no further question.</summary>
    public double TurnWork { get; init; } = 2e9;

    /// <summary>The work for one attempt at a proof, and for one where branching has failed before.</summary>
    public (double Usual, double Hard) ProofWork { get; init; } = (1e9, 2e8);

    /// <summary>The gap, in sites, up to which branching is tried on a problem that has been beyond it.</summary>
    public double BranchedGap { get; init; } = 3;

    /// <summary>The work for one turn of the linear relaxation.</summary>
    public double RelaxationWork { get; init; } = 2e9;

    /// <summary>The sites and the points above which a question goes to a search on a pool first.</summary>
    public (int Sites, int Points) PoolAbove { get; init; } = (11, 150);

    /// <summary>
    /// The sites and the points above which no proof is tried in a search, as it would seldom succeed.
    /// </summary>
    public ((int Sites, int Points) Discrete, (int Sites, int Points) Continuous) HardAbove { get; init; } =
        ((25, 2000), (15, 1000));

    /// <summary>That search's work before a proof is tried, and after, as multiples of the question's.</summary>
    public (double Short, double Long) PoolWork { get; init; } = (0.3, 3);

    /// <summary>
    /// Small models have few covers, so their work is a base share plus the points over this, if below 1.
    /// </summary>
    public (double Share, double Points) SmallModel { get; init; } = (0.002, 500);

    /// <summary>The blur of a search, where fewer and rougher sets are quicker.</summary>
    public double SearchBlur { get; init; } = 1e-3;

    /// <summary>The blur of a proof, which a set that overreaches can spoil.</summary>
    public double FineBlur { get; init; } = 1e-4;

    /// <summary>The blur of a proof on which "impossible" rests.</summary>
    public double FinestBlur { get; init; } = 1e-5;

    /// <summary>A first proof asks whether one in this many of the incumbent's sites would do.</summary>
    public int FirstProofDivisor { get; init; } = 4;

    /// <summary>
    /// A later proof asks for one in this many parts of the gap, or for all of it once those are single sites.
    /// </summary>
    public int ProofDivisor { get; init; } = 3;

    /// <summary>
    /// Up to this many points, passes over all of them are cheap enough to decide on all.
    /// </summary>
    public int SmallDemand { get; init; } = 20_000;

    /// <summary>
    /// With fewer points times candidates for each pair of sites, questions are asked of all points at once.
    /// </summary>
    public double SmallNeighbourhood { get; init; } = 1500;

    /// <summary>
    /// A greedy cover anywhere with more sites than this is shrunk by dropping some and re-centring the rest.
    /// </summary>
    public int FewestShrunk { get; init; } = 10;

    /// <summary>With more points than this, the rounds of that would take many seconds.</summary>
    public int MostShrunkPoints { get; init; } = 300_000;

    /// <summary>The share of the sites that each such step keeps.</summary>
    public double KeptShare { get; init; } = 0.95;

    /// <summary>
    /// The rounds of re-centring in which the rest must cover all, and the relative precision of each.
    /// </summary>
    public (int Rounds, double Precision) Shrinking { get; init; } = (10, 1e-3);

    /// <summary>
    /// With fewer points to cover, maximal covering anywhere lists every set that one site can cover.
    /// </summary>
    public int MostEnumerated { get; init; } = 300;

    /// <summary>The work of the branching on those sets.</summary>
    public double EnumerationWork { get; init; } = 1e8;

    /// <summary>The relative precision of a site's last move to the centre of its points.</summary>
    public double ExactPrecision { get; init; } = 1e-13;

    /// <summary>The proofs in one turn of maximal covering anywhere, if its points are not merged.</summary>
    public int ProofsOnPoints { get; init; } = 5;

    /// <summary>They end early at this gap.</summary>
    public double GoodGap { get; init; } = 0.01;

    /// <summary>
    /// A turn of the bound for sites anywhere that closes less than this share of the gap is the last.
    /// </summary>
    public double LeastProgress { get; init; } = 0.005;

    /// <summary>
    /// The work of one stride towards a count that reaches all. It grows with the points up to a limit.
    /// </summary>
    public (double Base, double PerPoint, int MostPoints) ReachWork { get; init; } = (1e7, 2e5, 1000);

    /// <summary>The work of deciding that count for good. A deadline ends it in any case.</summary>
    public (double WithDeadline, double Without) ReachProofWork { get; init; } = (1e13, 3e9);

    /// <summary>The intensity of a search whose result is only advice in a message.</summary>
    public double AdviceIntensity { get; init; } = 0.3;

    public double SizeFactor(int points) => Math.Min(1, SmallModel.Share + points / SmallModel.Points);

    /// <summary>Whether covering questions for this many sites can be afforded on all points at once.</summary>
    public bool AffordsAllPoints(SiteDomain domain, int sites) =>
        domain is DiscreteDomain discrete
        && domain.Points < SmallDemand
        && (double)domain.Points * discrete.Table.Count / Math.Pow(sites + 1, 2) < SmallNeighbourhood;
}
