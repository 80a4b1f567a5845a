namespace Varignon.IO;

/// <summary>Keeps the rows whose cell is one of some values. Letter case and outer spaces do not count.</summary>
/// <param name="Column">The column's header, or its number from 1.</param>
/// <param name="Values">The values. An empty one stands for an empty cell.</param>
public sealed record RowFilter(string Column, params IReadOnlyList<string> Values)
{
    /// <summary>Whether it keeps the other rows instead.</summary>
    public bool Excludes { get; init; }
}
