namespace Varignon.Algorithms.Exact;

/// <summary>The course of one subgradient ascent.</summary>
/// <param name="Steps">The most steps.</param>
/// <param name="Pace">The first steps' length, as a multiple of the one that would reach the target.</param>
/// <param name="Patience">The pace is halved after this many steps without a better bound.</param>
internal sealed record AscentSchedule(int Steps, double Pace, int Patience);

/// <summary>
/// The tuning of the exact methods. Work is counted in arcs visited, of which a core does about 500 million a second.
/// </summary>
internal sealed record ExactParameters
{
    public static ExactParameters Default { get; } = new();

    // Where and how long to branch.

    /// <summary>With more pairs of a point and a site, not even the root of a tree can be afforded.</summary>
    public double MostPairs { get; init; } = 250_000;

    /// <summary>
    /// With no more, a first tree asks for the best solution. Otherwise the gap is narrowed step by step.
    /// </summary>
    public double MostPairsAtOnce { get; init; } = 5000;

    /// <summary>Each such step, as a share of the first gap.</summary>
    public double Stride { get; init; } = 0.23;

    /// <summary>
    /// With more new sites, the gaps of distant regions multiply a tree. The default effort then narrows only up to so
    /// many pairs.
    /// </summary>
    public (int Sites, double Pairs) MostByDefault { get; init; } = (15, 12_000);

    /// <summary>At the default effort, only cheap steps are taken below this gap.</summary>
    public double GoodGap { get; init; } = 0.0048;

    /// <summary>The factor on a turn's work for narrowing, most of which is spent only if it goes well.</summary>
    public double NarrowingWork { get; init; } = 3;

    /// <summary>
    /// The share of that work for such a step, and for the first, which tells whether the gap will close.
    /// </summary>
    public double TrialShare { get; init; } = 0.16;

    /// <summary>A step is taken only if this multiple of the last one's work is left.</summary>
    public double TreeGrowth { get; init; } = 2;

    /// <summary>
    /// With no more pairs than this, branching is usually quicker than any heuristic, and comes first.
    /// </summary>
    public double TinyPairs { get; init; } = 500;

    /// <summary>The work of that first attempt.</summary>
    public double TinyWork { get; init; } = 1e7;

    /// <summary>The work of a turn at the default effort.</summary>
    public double Work { get; init; } = 8e8;

    /// <summary>
    /// The share of a turn's work for the question that would close the gap, and for each easier one.
    /// </summary>
    public (double First, double Later) QuestionShare { get; init; } = (0.5, 0.1);

    /// <summary>The factor on a turn's work after which no further question is asked.</summary>
    public double QuestionsWork { get; init; } = 2.5;

    /// <summary>The work of shortening the total distance, where the objective leaves slack.</summary>
    public double TieBreakWork { get; init; } = 1e8;

    /// <summary>
    /// Every choice of sites is evaluated if their number times the points, and this many more for each one's overhead,
    /// is within a limit. That takes up to a second.
    /// </summary>
    public (double Limit, int Overhead) Enumeration { get; init; } = (8e6, 60);

    // The ascent.

    /// <summary>The root starts far from the best multipliers, and all other nodes inherit its work.</summary>
    public AscentSchedule Root { get; init; } = new(Steps: 1500, Pace: 1, Patience: 25);

    /// <summary>A node that a few steps do not prune is cheaper to branch on.</summary>
    public AscentSchedule Node { get; init; } = new(Steps: 40, Pace: 1, Patience: 6);

    /// <summary>
    /// In a larger problem the ascent takes longer to settle, and a branch chosen before then is a poor one.
    /// </summary>
    public AscentSchedule LargeNode { get; init; } = new(Steps: 160, Pace: 1, Patience: 15);

    /// <summary>With more arcs than this, a problem is larger.</summary>
    public int LargeArcs { get; init; } = 2000;

    /// <summary>Below this pace the bound no longer moves.</summary>
    public double LeastPace { get; init; } = 1e-3;

    /// <summary>
    /// Steps aim above the best cost, so that a bound that can pass it soon does: by a share of that cost or of the
    /// root's gap.
    /// </summary>
    public (double OfCost, double OfGap) Overshoot { get; init; } = (1e-4, 0.7);

    /// <summary>
    /// How much of the last direction is added where the subgradient opposes it. 1 makes them orthogonal.
    /// </summary>
    public double Deflection { get; init; } = 1.5;

    /// <summary>A direction's squared length counts as at least this share of the subgradient's.</summary>
    public double LeastDirection { get; init; } = 0.25;

    /// <summary>Every point counts as if it had at least this share of the mean cost or load.</summary>
    public double EqualScale { get; init; } = 0.02;

    /// <summary>The same under a reach, where the lightest point may need a site of its own.</summary>
    public double EqualScaleWithReach { get; init; } = 5;

    /// <summary>
    /// The steps of branching for one knapsack, after which its points are split. The recheck relies on it.
    /// </summary>
    public int KnapsackSteps { get; init; } = 1000;

    /// <summary>The same in states, for a site that has only a capacity.</summary>
    public int KnapsackStates { get; init; } = 3000;

    /// <summary>
    /// With more points, a cover's knapsacks split them. Profits in proportion to loads defeat branching.
    /// </summary>
    public int MostWholeCoveredPoints { get; init; } = 100;

    // The choice of a branch.

    /// <summary>
    /// A node is bounded again before any branch if more than this share of its free sites has been fixed.
    /// </summary>
    public double FixedShare { get; init; } = 0.25;

    /// <summary>Shifts the greatest doubt from a share of one half towards 1, by half of this.</summary>
    public double YesBias { get; init; } = 0.02;

    /// <summary>Sites in less doubt than this, about 5% of the time open or closed, give way to arcs.</summary>
    public double LeastSiteDoubt { get; init; } = 0.05;

    /// <summary>Added to every arc's doubt, so that among arcs without any the heaviest point wins.</summary>
    public double LeastArcDoubt { get; init; } = 1e-3;

    /// <summary>With fewer sites still free, single sites are branched on and no quotas.</summary>
    public int LeastFreeForQuota { get; init; } = 15;

    /// <summary>A quota is branched on only if its sites are open by at least this much off a whole number.</summary>
    public double LeastQuotaDoubt { get; init; } = 0.15;

    /// <summary>The most quotas on the way to a node, so that branching comes to sites in the end.</summary>
    public int MostQuotas { get; init; } = 25;

    /// <summary>Sites that are open less than this do not count in the choice of a quota.</summary>
    public double LeastOpenness { get; init; } = 0.02;

    /// <summary>
    /// Added to the load shared across a quota's border, in mean loads of a site, so that doubt counts too.
    /// </summary>
    public double BaseSharing { get; init; } = 0.1;

    /// <summary>A quota's multiplier moves like that of a point with this share of a site's cost and load.</summary>
    public double QuotaScale { get; init; } = 3;

    // What counts as work, beside each arc in each evaluation.

    /// <summary>For setting a node up.</summary>
    public int WorkPerNode { get; init; } = 2000;

    /// <summary>For each point in each step.</summary>
    public int WorkPerPoint { get; init; } = 5;

    /// <summary>For each item of a knapsack, which may be sorted.</summary>
    public int WorkPerItem { get; init; } = 12;

    /// <summary>For each step of a knapsack's branching.</summary>
    public int WorkPerKnapsackStep { get; init; } = 10;

    /// <summary>For each arc, when a relaxed solution is completed.</summary>
    public int WorkPerCompletedArc { get; init; } = 4;

    /// <summary>For each pair of a point and an open site in a transportation problem.</summary>
    public int WorkPerTransportPair { get; init; } = 200;
}
