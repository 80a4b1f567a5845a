namespace Varignon.IO;

/// <summary>
/// A second table, such as one of orders, whose columns are added to the demand's. Its numbers are summed over the rows
/// that match a point. A column whose name the demand has too is called like <c>join.name</c>.
/// </summary>
/// <param name="Path">The file, perhaps with a sheet as in <c>book.xlsx#Orders</c>.</param>
public sealed record TableJoin(string Path)
{
    /// <summary>If set, it is read in place of the file, which then only gives it a name. It is left open.</summary>
    public Stream? Stream { get; init; }

    /// <summary>The demand's column of keys. If null it is the only column that both tables have.</summary>
    public string? On { get; init; }

    /// <summary>This table's column of keys. If null it has the name of the demand's.</summary>
    public string? Column { get; init; }

    /// <summary>Only the rows that pass all these filters count.</summary>
    public IReadOnlyList<RowFilter>? Where { get; init; }

    internal FurtherFile AsFurtherFile(ReadOptions demand)
    {
        var own = new ReadOptions { Where = Where, CancellationToken = demand.CancellationToken };
        return new FurtherFile(
            () => Stream is null ? InputFile.ReadOrLeave(Path) : InputFile.FromStream(Stream, Path, own),
            own
        );
    }
}
