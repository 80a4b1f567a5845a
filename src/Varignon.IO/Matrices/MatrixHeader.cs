using Varignon.IO.Cells;
using Varignon.IO.Tables;

namespace Varignon.IO.Matrices;

/// <summary>Finds where a wide matrix begins. Its ids may be numbers, so no heading can be looked for.</summary>
internal static class MatrixHeader
{
    /// <summary>What a reader of a wide matrix looks for.</summary>
    /// <param name="hasHeader">Whether its first row has the ids of the columns.</param>
    /// <param name="hasIdColumn">Whether its first column has the ids of the rows.</param>
    /// <param name="rules">The rules that it is read by.</param>
    public static Wanted Wanted(bool hasHeader, bool hasIdColumn, ReadingRules rules) =>
        new(IsFull) { FindHeader = rows => hasHeader ? Header(rows, hasIdColumn, rules) : FirstValues(rows) };

    /// <summary>A title or a comment is no full row. Only the corner cell may be empty.</summary>
    private static bool IsFull(string[] row) =>
        row.Length >= 2 && !row[0].StartsWith(TableHeader.CommentMark) && row.Skip(1).All(cell => cell.Length > 0);

    private static bool IsValue(string cell) =>
        NumberText.IsNumber(cell)
        || CellWords.IsMissing(cell)
        || CellWords.IsDash(cell)
        || CellWords.IsInfinity(cell)
        || DurationText.Parse(cell) is not null
        || AmountText.Parse(cell) is not null;

    private static TableHeader FirstValues(List<GridRow> rows)
    {
        List<GridRow> data = [.. rows.SkipWhile(row => row.IsComment || !row.Cells.Any(IsValue))];
        int widest = data.Select(row => row.Cells.Length).DefaultIfEmpty(1).Max();
        return TableHeader.Numbered(data.Count > 0 ? data[0] : rows[0], widest);
    }

    private static TableHeader Header(List<GridRow> rows, bool hasIdColumn, ReadingRules rules)
    {
        for (int index = 0; index < rows.Count; index++)
        {
            GridRow? next = rows.ElementAtOrDefault(index + 1);
            GridRow row = WithoutRemark(rows[index], next, rules);
            if (!IsFull(row.Cells))
                continue;
            if (next is not null && IsAboveHeader(row, next) && rules.Apply(Amendment.MatrixMargins))
                continue;

            // R leaves out the cell above the ids of the rows.
            List<GridRow> data = rows[(index + 1)..];
            bool lacksCorner =
                hasIdColumn
                && row[0].Length > 0
                && data.Count > 1
                && data.TrueForAll(each => each.Cells.Length == row.Cells.Length + 1);
            if (lacksCorner && rules.Apply(Amendment.MatrixMargins))
                row = row with { Cells = ["", .. row.Cells] };
            return TableHeader.At(row, HeaderFit.Sure);
        }

        return TableHeader.FromFirstFullRow(rows);
    }

    /// <summary>Whether a row is a caption over the real header, as a pivot table has one.</summary>
    private static bool IsAboveHeader(GridRow row, GridRow next)
    {
        int wider = next.Cells.Length - row.Cells.Length;
        return IsFull(next.Cells) && (wider > 1 || (wider == 1 && !next.Cells.Skip(1).Any(IsValue)));
    }

    /// <summary>
    /// A row of names without the text that an empty cell sets apart from them, if the next row ends there.
    /// </summary>
    private static GridRow WithoutRemark(GridRow row, GridRow? next, ReadingRules rules)
    {
        int gap = Array.IndexOf(row.Cells, "", startIndex: 1);
        bool hasRemark =
            gap > 1 && next is not null && next[gap].Length == 0 && IsValue(next[gap - 1]) && !IsValue(row.Cells[^1]);
        return hasRemark && rules.Apply(Amendment.Remarks) ? row with { Cells = row.Cells[..gap] } : row;
    }
}
