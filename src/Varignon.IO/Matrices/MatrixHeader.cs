using System.Globalization;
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
        new(IsFull) { FindHeader = rows => Find(rows, hasHeader, hasIdColumn, rules) };

    private static TableHeader Find(List<GridRow> rows, bool hasHeader, bool hasIdColumn, ReadingRules rules)
    {
        List<GridRow> full = rows.FindAll(row => row.FilledCells > 1);
        int indent = EmptyColumns(full);
        if (hasHeader && hasIdColumn && StandsBeforeIds(indent, full))
            indent++;
        if (indent > 0 && rules.Apply(Amendment.MatrixMargins))
        {
            // A title may stand further left than the table.
            List<GridRow> inTable = rows.FindAll(row => row.Cells.Length > indent);
            rows = inTable.ConvertAll(row => row with { Cells = row.Cells[indent..] });
        }
        else
        {
            indent = 0;
        }

        TableHeader header = hasHeader ? Header(rows, hasIdColumn, rules) : FirstValues(rows);
        return header with { Names = [.. Arrays.Filled(indent, ""), .. header.Names], Indent = indent };
    }

    /// <summary>The columns on the left in which none of these rows has anything.</summary>
    private static int EmptyColumns(List<GridRow> rows) =>
        rows.Count == 0 ? 0 : rows.Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0));

    /// <summary>
    /// Whether a column without a heading is a data frame's index, or holds one caption for all the rows, and so is not
    /// that of their ids.
    /// </summary>
    private static bool StandsBeforeIds(int column, List<GridRow> rows)
    {
        if (rows is not [var header, _, _, ..] || header[column].Length > 0)
            return false;

        List<GridRow> data = rows[1..];
        bool isIndex = data.Index().All(row => row.Item[column] == row.Index.ToString(CultureInfo.InvariantCulture));
        bool isCaption = data.Select(row => row[column]).Where(cell => cell.Length > 0).Distinct().Count() == 1;
        bool namesFollow = data.TrueForAll(row => row[column + 1].Any(char.IsLetter) && !IsValue(row[column + 1]));
        return (isIndex || isCaption) && (namesFollow || header[column + 1].Length == 0);
    }

    /// <summary>A title or a comment is no full row. Only the corner cell may be empty.</summary>
    private static bool IsFull(string[] row) =>
        row.Length >= 2 && !row[0].StartsWith(TableHeader.CommentMark) && row.Skip(1).All(cell => cell.Length > 0);

    public static bool IsValue(string cell) =>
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
