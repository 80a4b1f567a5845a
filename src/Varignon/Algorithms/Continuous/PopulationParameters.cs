namespace Varignon.Algorithms.Continuous;

/// <summary>The tuning of <see cref="Population"/>.</summary>
internal sealed record PopulationParameters
{
    public static PopulationParameters Default { get; } = new();

    /// <summary>
    /// The share of the epochs, rounded down, before the chains begin to copy from each other. It lets each find a
    /// solution of its own first.
    /// </summary>
    public double IsolatedShare { get; init; } = 0.25;

    /// <summary>
    /// The gain, as a share of a site's mean cost, down to which a start is settled. It is moderate, as the sites are
    /// about to move again.
    /// </summary>
    public double StartTolerance { get; init; } = 1e-5;

    /// <summary>The same for a chain's result. It is tight, as the chains are then ranked by their costs.</summary>
    public double FinalTolerance { get; init; } = 1e-7;
}
