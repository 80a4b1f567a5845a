namespace Varignon.IO.Tables;

/// <summary>One of the first rows of a grid, without the empty cells at its end.</summary>
/// <param name="Index">How many rows come before it, empty ones included.</param>
/// <param name="Cells">Its texts.</param>
internal sealed record GridRow(int Index, string[] Cells)
{
    public bool IsComment => Cells[0].StartsWith(TableHeader.CommentMark);

    public int FilledCells => Cells.Count(cell => cell.Length > 0);

    /// <summary>A cell's text, which is empty past the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The first rows of a grid that are not empty.</summary>
    public static List<GridRow> ReadTop(Func<RowCursor> open)
    {
        var rows = new List<GridRow>();
        using RowCursor cursor = open();
        int index = 0;
        while (rows.Count < Table.RowsSearched && cursor.Next())
        {
            int width = cursor.Width();
            if (width > 0)
                rows.Add(new GridRow(index, [.. Enumerable.Range(0, width).Select(cursor.Text)]));
            index++;
        }

        return rows;
    }
}
