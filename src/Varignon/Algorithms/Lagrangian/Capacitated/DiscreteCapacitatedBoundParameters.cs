namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The tuning of <see cref="DiscreteCapacitatedBound"/>. It decides how fast and how tight the bound is, never whether
/// it is valid. Work is counted in entries of the cost matrix visited.
/// </summary>
internal sealed record DiscreteCapacitatedBoundParameters
{
    public static DiscreteCapacitatedBoundParameters Default { get; } = new();

    /// <summary>The most rounds of one call at an intensity of 1. This limits small models.</summary>
    public double Rounds { get; init; } = 15;

    /// <summary>The work after which one call at an intensity of 1 begins no round. This limits large models.</summary>
    public double Work { get; init; } = 2e9;

    /// <summary>The work that the steps of one round aim for, before the cost matrix is built anew.</summary>
    public double WorkPerRound { get; init; } = 1e8;

    /// <summary>The fewest steps of a round, so that building the matrix is worth its time.</summary>
    public int MinimumSteps { get; init; } = 10;

    /// <summary>The most steps of a round, so that the matrix keeps up with the multipliers.</summary>
    public int MaximumSteps { get; init; } = 100;

    /// <summary>The work charged per site, for one selection of sites.</summary>
    public int WorkPerSite { get; init; } = 15;

    /// <summary>The work charged per point and step, for the ascent's own loops.</summary>
    public int WorkPerPoint { get; init; } = 8;

    /// <summary>The work charged per item of a knapsack that has to choose, mostly for sorting.</summary>
    public int WorkPerItem { get; init; } = 30;

    /// <summary>The same if all its items fit.</summary>
    public int WorkPerFittingItem { get; init; } = 10;

    /// <summary>The same under a minimum load or a concave cost.</summary>
    public int WorkPerGeneralItem { get; init; } = 60;

    /// <summary>The work charged per state of a knapsack's dynamic program.</summary>
    public int WorkPerState { get; init; } = 12;

    /// <summary>The work charged per entry for building the columns.</summary>
    public int WorkPerNewEntry { get; init; } = 60;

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

    /// <summary>The same in states, for a site that has only a capacity.</summary>
    public int KnapsackStates { get; init; } = 600;

    /// <summary>If more than this share of the knapsacks run out of states, the ascent splits points in all.</summary>
    public double ErraticShare { get; init; } = 0.2;

    /// <summary>The columns that a thread estimates at a time. Fewer would not repay a task.</summary>
    public int ColumnsPerTask { get; init; } = 1000;

    /// <summary>The states for selecting sites with room for the load, which is done once or twice a step.</summary>
    public int SelectionStates { get; init; } = 5000;

    /// <summary>
    /// A site that is opened more than this is likely to be selected, so its score is not estimated first.
    /// </summary>
    public double LikelyOpened { get; init; } = 0.1;

    /// <summary>From this selection of a step on, the knapsacks of the sites next in line are solved as well.</summary>
    public int PatientPasses { get; init; } = 2;

    /// <summary>A selection stands if no estimate was too high by more than this share of its sum.</summary>
    public double NegligibleDrop { get; init; } = 1e-12;

    /// <summary>A round that closes less than this share of the gap has stalled.</summary>
    public double StalledShare { get; init; } = 0.005;

    /// <summary>Above this gap, a stalled ascent starts again from its best multipliers.</summary>
    public double RestartGap { get; init; } = 0.05;

    /// <summary>It does so at most this often, as the gap may be the relaxation's own.</summary>
    public int Restarts { get; init; } = 3;
}
