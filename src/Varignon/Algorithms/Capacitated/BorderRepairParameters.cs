namespace Varignon.Algorithms.Capacitated;

/// <summary>The tuning of <see cref="BorderRepair"/>.</summary>
internal sealed record BorderRepairParameters
{
    public static BorderRepairParameters Default { get; } = new();

    /// <summary>
    /// The number of each site's points that may change sites. More allow more repairs, but spread the trials thinner.
    /// </summary>
    public int FreePointsPerSite { get; init; } = 60;

    /// <summary>
    /// Each regret is multiplied by a random factor between this and one more, so that rounds free different points.
    /// </summary>
    public double MinRegretFactor { get; init; } = 0.5;
}
