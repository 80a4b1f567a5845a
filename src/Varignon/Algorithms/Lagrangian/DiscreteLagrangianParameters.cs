namespace Varignon.Algorithms.Lagrangian;

/// <summary>The tuning of <see cref="DiscreteLagrangianBound"/>.</summary>
internal sealed record DiscreteLagrangianParameters
{
    public static DiscreteLagrangianParameters Default { get; } = new();

    /// <summary>
    /// The share of the fixed costs that counts towards a site's cost, which is the unit of temperature. Neighbouring
    /// candidates differ mostly in the cost of service.
    /// </summary>
    public double FixedCostShare { get; init; } = 0.2;

    /// <summary>The factor by which a round starts warmer than the last ended, to let new candidates in.</summary>
    public double Reheating { get; init; } = 1.5;

    /// <summary>
    /// How far a row reaches in the first round, as a multiple of its multiplier. A multiplier cannot rise beyond its
    /// row's reach, but longer rows take more time.
    /// </summary>
    public double FirstReach { get; init; } = 1.3;

    /// <summary>The same in later rounds, in which multipliers move less.</summary>
    public double Reach { get; init; } = 1.15;

    /// <summary>The same for a row whose multiplier was held back by its reach in the last round.</summary>
    public double ExtendedReach { get; init; } = 1.5;

    /// <summary>The entries that a row has at least, so that a small multiplier has room to rise.</summary>
    public int MinRowEntries { get; init; } = 6;

    /// <summary>A row may have the working candidates of this number of sites, which limits a round's time.</summary>
    public int MaxRowSites { get; init; } = 8;

    /// <summary>The entries that a row may have on top of those, so that short rows are not cut.</summary>
    public int MaxRowExtraEntries { get; init; } = 64;

    /// <summary>The openness above which a candidate is in the core. A lower one gives a larger search.</summary>
    public double CoreOpenness { get; init; } = 0.01;

    /// <summary>The openness above which a candidate stays in the working set, as it may yet matter.</summary>
    public double WorkingOpenness { get; init; } = 1e-4;

    /// <summary>
    /// A candidate may join the working set if its score is within this number of temperatures of the level. One that
    /// is further behind would have almost no openness.
    /// </summary>
    public double PromisingTemperatures { get; init; } = 15;

    /// <summary>About how many candidates join per site in a round. More make for fewer but slower rounds.</summary>
    public int JoiningPerSite { get; init; } = 12;

    /// <summary>The candidates that join on top of those, so that few sites still get a choice.</summary>
    public int ExtraJoining { get; init; } = 100;
}
