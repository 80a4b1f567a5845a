namespace Varignon.Algorithms.Covering;

/// <summary>The tuning of <see cref="RowWeightingSearch"/>.</summary>
internal sealed record RowWeightingParameters
{
    public static RowWeightingParameters Default { get; } = new();

    /// <summary>
    /// Steps for which a set that was added or removed must stay so, or a swap could be undone at once.
    /// </summary>
    public int TabuTenure { get; init; } = 1;

    /// <summary>Work counted for a step beyond the pairs that it visits, so that tiny steps are not free.</summary>
    public int WorkPerStep { get; init; } = 20;
}
