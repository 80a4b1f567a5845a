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
    /// The same where the best solution is sought, for which a tree is of use only if it is finished.
    /// </summary>
    public double MostPairsToOptimise { get; init; } = 40_000;

    /// <summary>
    /// With more, a tree is rarely finished at the default effort, and is tried only under a longer one.
    /// </summary>
    public double MostPairsByDefault { get; init; } = 12_000;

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

    /// <summary>Below this pace the bound no longer moves.</summary>
    public double LeastPace { get; init; } = 1e-3;

    /// <summary>Steps aim this share of the best cost above it, so that a bound that can pass it soon does.</summary>
    public double Overshoot { get; init; } = 1e-4;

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

    // The choice of a branch.

    /// <summary>Shifts the greatest doubt from a share of one half towards 1, by half of this.</summary>
    public double YesBias { get; init; } = 0.02;

    /// <summary>Sites in less doubt than this, about 5% of the time open or closed, give way to arcs.</summary>
    public double LeastSiteDoubt { get; init; } = 0.05;

    /// <summary>Added to every arc's doubt, so that among arcs without any the heaviest point wins.</summary>
    public double LeastArcDoubt { get; init; } = 1e-3;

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
