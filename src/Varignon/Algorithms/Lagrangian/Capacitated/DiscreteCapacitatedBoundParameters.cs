namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The tuning of <see cref="DiscreteCapacitatedBound"/>. It decides how fast and how tight the bound is, never whether
/// it is valid. Work is counted in entries of the cost matrix visited.
/// </summary>
internal sealed record DiscreteCapacitatedBoundParameters
{
    public static DiscreteCapacitatedBoundParameters Default { get; } = new();

    /// <summary>The most rounds of one call at an intensity of 1. This limits small models.</summary>
    public double Rounds { get; init; } = 12;

    /// <summary>The work after which one call at an intensity of 1 begins no round. This limits large models.</summary>
    public double Work { get; init; } = 4e8;

    /// <summary>The work that the steps of one round aim for, before the cost matrix is built anew.</summary>
    public double WorkPerRound { get; init; } = 1e8;

    /// <summary>The fewest steps of a round, so that building the matrix is worth its time.</summary>
    public int MinimumSteps { get; init; } = 10;

    /// <summary>The most steps of a round, so that the matrix keeps up with the multipliers.</summary>
    public int MaximumSteps { get; init; } = 100;

    /// <summary>The work charged per site and step, for ranking the sites.</summary>
    public int WorkPerSite { get; init; } = 30;

    /// <summary>The work charged per item of a knapsack, for solving it.</summary>
    public int WorkPerItem { get; init; } = 20;

    /// <summary>
    /// The costs that a point's row holds, as a multiple of its multiplier, which needs room to grow.
    /// </summary>
    public double RowReach { get; init; } = 1.3;

    /// <summary>The fewest sites in a point's row, so that a small multiplier has room to grow too.</summary>
    public int MinimumRowLength { get; init; } = 6;

    /// <summary>The same under minimum loads, for which a site may want points at a loss.</summary>
    public int MinLoadRowLength { get; init; } = 8;

    /// <summary>Under minimum loads, a row also holds this many times the candidates per open site.</summary>
    public int MinLoadRowTerritories { get; init; } = 4;

    /// <summary>The entries that all rows share equally, which limits the memory used.</summary>
    public int MaximumEntries { get; init; } = 20_000_000;

    /// <summary>
    /// The entries that a row may hold beyond its share, so that very many points still have a choice.
    /// </summary>
    public int ExtraEntriesPerRow { get; init; } = 16;

    /// <summary>
    /// The steps of branching per knapsack during the ascent. They are fewer than for the bound itself, since the
    /// ascent solves many knapsacks and needs only a direction.
    /// </summary>
    public int BranchingSteps { get; init; } = 300;

    /// <summary>
    /// The factor per step on the count of how often a site was opened, so that late steps count most.
    /// </summary>
    public double OpeningDecay { get; init; } = 0.98;
}
