namespace Varignon.Algorithms.Discrete;

/// <summary>The tuning of <see cref="InterchangeSearch"/>.</summary>
internal sealed record InterchangeParameters
{
    public static InterchangeParameters Default { get; } = new();

    /// <summary>
    /// The share of the fixed costs that is left out of a site's mean cost, which is the unit of temperature. A swap
    /// trades one fixed cost for another, so fixed costs say little about the size of its change.
    /// </summary>
    public double IgnoredFixedCostShare { get; init; } = 0.8;

    /// <summary>The columns tried at one temperature. More make its updates and the stop tests rarer.</summary>
    public int MovesPerTemperature { get; init; } = 64;

    /// <summary>
    /// A move that adds more than this multiple of the temperature is rejected without a random draw, as it would
    /// almost never be accepted.
    /// </summary>
    public double MaxUphillTemperatures { get; init; } = 12;

    /// <summary>Up to this number of sites, annealing can afford to copy each best solution that it leaves.</summary>
    public int MaxSitesRemembered { get; init; } = 500;

    /// <summary>The passes over all columns after which a descent ends, in case rounding makes it cycle.</summary>
    public int MaxDescentPasses { get; init; } = 100;
}
