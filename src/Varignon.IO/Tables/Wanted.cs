namespace Varignon.IO.Tables;

/// <summary>What a reader is looking for in a file.</summary>
/// <param name="IsHeader">Whether a row is surely the header of such a table.</param>
/// <param name="Part">The sheet or layer to prefer, as Varignon's own outputs name it.</param>
internal sealed record Wanted(Func<string[], bool> IsHeader, string? Part = null)
{
    /// <summary>How many cells of a row are known headings. It decides where no row is surely the header.</summary>
    public Func<string[], int> KnownHeadings { get; init; } = _ => 0;

    /// <summary>
    /// Finds a header of a special kind among a grid's first rows. Null leaves it to the usual search.
    /// </summary>
    public Func<List<GridRow>, TableHeader?>? FindHeader { get; init; }
}
