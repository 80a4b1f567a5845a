namespace Varignon.Algorithms.Covering;

/// <summary>
/// The tuning of <see cref="RowWeightingSearch"/>. A unit of work is one vector operation on a block.
/// </summary>
internal sealed record RowWeightingParameters
{
    public static RowWeightingParameters Default { get; } = new();

    /// <summary>
    /// Steps for which a slot keeps its new set and the old one stays out, so that no swap is undone.
    /// </summary>
    public int TabuTenure { get; init; } = 1;

    /// <summary>
    /// Neighbouring sets are alike if an entry of the matrix stands for this many of them, on average.
    /// </summary>
    public double AlikePairsPerEntry { get; init; } = 1.5;

    /// <summary>Work counted for a step beyond the entries that it visits, so that tiny steps are not free.</summary>
    public int WorkPerStep { get; init; } = 100;

    /// <summary>Work counted for finding a slot in a block's list and changing what is kept of it.</summary>
    public int WorkPerKept { get; init; } = 3;
}
