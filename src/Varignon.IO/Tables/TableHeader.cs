using System.Globalization;

namespace Varignon.IO.Tables;

/// <summary>The header of a grid, which may stand below titles and comments, or be missing.</summary>
/// <param name="Names">The columns' names or, without a header row, their numbers from 1.</param>
/// <param name="RowsBeforeData">How many rows of the grid come before its data, empty ones included.</param>
/// <param name="IsInFile">Whether the grid has a header row.</param>
/// <param name="IsWanted">Whether that row is the kind that was looked for.</param>
internal sealed record TableHeader(string[] Names, int RowsBeforeData, bool IsInFile, bool IsWanted)
{
    /// <summary>The first character of a comment.</summary>
    public const char CommentMark = '#';

    /// <summary>A title fills one cell, so a row with this many filled cells belongs to the table.</summary>
    private const int FewestCellsOfFullRow = 2;

    /// <summary>
    /// Takes the first row that <paramref name="isHeader"/> accepts, and a comment only if it accepts no other. Failing
    /// that it takes the first full row, unless that is data.
    /// </summary>
    public static TableHeader Find(string tableName, Func<RowCursor> open, Func<string[], bool> isHeader)
    {
        List<Row> rows = ReadTop(open);
        Require.That(
            rows.Count > 0,
            ErrorCode.UnreadableInput,
            $"{tableName} is empty; it needs a header and one row per item."
        );

        Row? wanted = rows.Find(row => !row.IsComment && isHeader(row.Cells))
            ?? rows.Find(row => row.IsComment && isHeader(row.Cells));
        return wanted is null ? FromFirstFullRow(rows) : At(wanted, isWanted: true);
    }

    private static TableHeader At(Row row, bool isWanted) => new(row.Cells, row.Index + 1, IsInFile: true, isWanted);

    private static TableHeader FromFirstFullRow(List<Row> rows)
    {
        List<Row> uncommented = rows.FindAll(row => !row.IsComment);
        int widest = uncommented.Count == 0 ? 0 : uncommented.Max(row => row.Cells.Length);
        int cellsNeeded = Math.Min(FewestCellsOfFullRow, widest);
        Row first = uncommented.Find(row => row.FilledCells >= cellsNeeded) ?? rows[0];
        if (!first.Cells.Any(IsData))
            return At(first, isWanted: false);

        string[] numbers = [.. Enumerable.Range(1, widest).Select(n => n.ToString(CultureInfo.InvariantCulture))];
        return new TableHeader(numbers, first.Index, IsInFile: false, IsWanted: false);
    }

    private static bool IsData(string cell) =>
        NumberText.IsNumber(cell)
        || ShapeField.IsShape(cell)
        || AngleText.Parse(cell) is not null
        || PairField.Parse(cell) is not null;

    /// <summary>The first rows that are not empty.</summary>
    private static List<Row> ReadTop(Func<RowCursor> open)
    {
        var rows = new List<Row>();
        using RowCursor cursor = open();
        int index = 0;
        while (rows.Count < Table.RowsSearched && cursor.Next())
        {
            int width = cursor.Width();
            if (width > 0)
                rows.Add(new Row(index, [.. Enumerable.Range(0, width).Select(cursor.Text)]));
            index++;
        }

        return rows;
    }

    private sealed record Row(int Index, string[] Cells)
    {
        public bool IsComment => Cells[0].StartsWith(CommentMark);

        public int FilledCells => Cells.Count(cell => cell.Length > 0);
    }
}
