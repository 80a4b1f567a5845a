namespace Varignon.Distances;

/// <summary>The tuning of <see cref="CurveOrder"/>.</summary>
internal sealed record CurveOrderParameters
{
    public static CurveOrderParameters Default { get; } = new();

    /// <summary>The number of rows from which they are reordered. Fewer fit the cache in any order.</summary>
    public int MinRows { get; init; } = 20_000;

    /// <summary>
    /// The number n of passes along the curve, each of which takes every nth place. With a single pass, a dual ascent
    /// meets all of a site's points in a row, leaves their whole correction to the first few, and ends with several
    /// times the gap.
    /// </summary>
    public int Laps { get; init; } = 89;

    /// <summary>
    /// The number of places from the start of one pass to the start of the next, modulo <see cref="Laps"/>. The two
    /// must have no common divisor, or places would be lost. Consecutive Fibonacci numbers spread the starts evenly.
    /// </summary>
    public int LapOffset { get; init; } = 55;
}
