namespace Varignon.Algorithms.Covering;

/// <summary>The tuning of <see cref="Dominance"/>.</summary>
internal sealed record DominanceParameters
{
    public static DominanceParameters Default { get; } = new();

    /// <summary>Rows times sets above which nothing is reduced, because a pass takes a bit for each pair.</summary>
    public double MostBits { get; init; } = 4e8;

    /// <summary>
    /// The share of the rows that a pass must get below for another to follow. Less does not repay it.
    /// </summary>
    public double MaxKeptShare { get; init; } = 0.97;
}
