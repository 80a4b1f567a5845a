namespace Varignon.Algorithms.Covering;

/// <summary>
/// The tuning of <see cref="CoverDecision"/>. Work is counted in visits to a pair of
/// a set and a point. The size of a restricted model is its number of such pairs, plus an overhead for each set.
/// </summary>
internal sealed record CoverDecisionParameters
{
    public static CoverDecisionParameters Default { get; } = new();

    /// <summary>Rounds in a row that add no point to the subset, after which the question is left open.</summary>
    public int MaxStalls { get; init; } = 3;

    /// <summary>
    /// What the blur is divided by at each stall after the first. A solution that fails only on points of the subset
    /// was made of sets that were too blurred.
    /// </summary>
    public double BlurDivisor { get; init; } = 30;

    /// <summary>
    /// Points in the subset above which, with continuous sites, a question begins by forgetting the dominated ones. The
    /// cost of constructing the sets grows quickly with the subset.
    /// </summary>
    public int PruneSubsetAbove { get; init; } = 150;

    /// <summary>
    /// Uncovered points of one facility above which a second, random one joins the subset with the worst. That saves
    /// rounds at the price of a larger subset.
    /// </summary>
    public int SecondPointAbove { get; init; } = 20;

    /// <summary>One in this many of those points competes to be the second, so that it is seldom the worst.</summary>
    public int SecondPointOdds { get; init; } = 4;

    /// <summary>The share by which their values are lowered at most, at random, to vary the winner.</summary>
    public double SecondPointNoise { get; init; } = 0.2;

    /// <summary>The pairs that a set adds to the size beyond its members, for the cost of handling it.</summary>
    public double SizePerSet { get; init; } = 5;

    /// <summary>The largest share of the remaining work for the short search that precedes a proof.</summary>
    public double ShortSearchShare { get; init; } = 0.25;

    /// <summary>Work of the short search per unit of size. More finds harder covers, and delays the proof.</summary>
    public double ShortSearchWorkPerSize { get; init; } = 300;

    /// <summary>Work of the short search beyond that, so that a tiny model still gets a fair number of steps.</summary>
    public double ShortSearchBaseWork { get; init; } = 1e5;

    /// <summary>
    /// The share of the remaining work for a proof when the aim is a solution. It is there to end hopeless searches.
    /// </summary>
    public double ProofShareWhenSearching { get; init; } = 0.125;

    /// <summary>Work counted per unit of size for building a round's restricted model.</summary>
    public double RoundWorkPerSize { get; init; } = 200;

    /// <summary>Work counted per point for trying a round's solution on all of them.</summary>
    public double RoundWorkPerPoint { get; init; } = 10;

    /// <summary>
    /// The relative precision of recentring on the subset. It is near that of the arithmetic, since the result is
    /// compared with the limit.
    /// </summary>
    public double SubsetPrecision { get; init; } = 1e-13;

    /// <summary>Points below which it is cheap enough to recentre each continuous solution on all of them.</summary>
    public int RecentreOnAllBelow { get; init; } = 2000;

    /// <summary>The relative precision of that. It can be lower, since the result is only reported.</summary>
    public double AllPointsPrecision { get; init; } = 1e-9;
}
