namespace Varignon.Algorithms.Covering;

/// <summary>The tuning of <see cref="Dominance"/>.</summary>
internal sealed record DominanceParameters
{
    public static DominanceParameters Default { get; } = new();

    /// <summary>Points above which nothing is reduced, because a pass compares all pairs of them.</summary>
    public int MaxPoints { get; init; } = 1500;

    /// <summary>
    /// The share of the points that a pass must get below to be applied. A smaller gain does not repay rebuilding the
    /// sets.
    /// </summary>
    public double MaxKeptShare { get; init; } = 0.97;
}
