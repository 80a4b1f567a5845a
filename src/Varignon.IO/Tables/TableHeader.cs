using System.Globalization;
using Varignon.IO.Cells;

namespace Varignon.IO.Tables;

/// <summary>How well a header fits what a reader is looking for.</summary>
internal enum HeaderFit
{
    /// <summary>It is merely the first full row, or there is none.</summary>
    Unknown,

    /// <summary>Some of its headings are known.</summary>
    Likely,

    Sure,
}

/// <summary>The header of a grid, which may stand below titles and comments, or be missing.</summary>
/// <param name="Names">The columns' names or, without a header row, their numbers from 1.</param>
/// <param name="RowsBeforeData">How many rows of the grid come before its data, empty ones included.</param>
/// <param name="IsInFile">Whether the grid has a header row.</param>
/// <param name="Fit">Whether that row is the kind that was looked for.</param>
internal sealed record TableHeader(string[] Names, int RowsBeforeData, bool IsInFile, HeaderFit Fit)
{
    /// <summary>The first character of a comment.</summary>
    public const char CommentMark = '#';

    /// <summary>A title fills one cell, so a row with this many filled cells belongs to the table.</summary>
    private const int FewestCellsOfFullRow = 2;

    /// <summary>A header that is known only by some of its headings is among so many first rows.</summary>
    private const int RowsAboveLikelyHeader = 12;

    /// <summary>How many columns on the left are no part of the table.</summary>
    public int Indent { get; init; }

    /// <summary>For a header of two rows, the cells of the lower one, by which columns can be named too.</summary>
    public string[]? LowerNames { get; init; }

    /// <summary>
    /// Takes the first row that is surely the header, and a comment only if no other is. Failing that it takes the row
    /// with most known headings, and else the first full row, unless that is data.
    /// </summary>
    public static TableHeader Find(string tableName, Func<RowCursor> open, Wanted wanted, ReadingRules rules)
    {
        List<GridRow> rows = GridRow.ReadTop(open);
        Require.That(
            rows.Count > 0,
            ErrorCode.UnreadableInput,
            $"{tableName} is empty; it needs a header and one row per item."
        );
        if (wanted.FindHeader?.Invoke(rows) is { } special)
            return special;

        GridRow? sure = rows.Find(row => !row.IsComment && wanted.IsHeader(row.Cells))
            ?? rows.Find(row => row.IsComment && wanted.IsHeader(row.Cells));
        TableHeader header = sure is null ? WithoutSureRow(rows, wanted, rules) : At(sure, HeaderFit.Sure);
        return header.IsInFile ? TwoRowHeader.Complete(header, rows, wanted, rules) : header;
    }

    public static TableHeader At(GridRow row, HeaderFit fit) => new(row.Cells, row.Index + 1, IsInFile: true, fit);

    /// <summary>No header: the data starts at this row, and the columns are called by their numbers.</summary>
    public static TableHeader Numbered(GridRow first, int columns)
    {
        string[] numbers = [.. Enumerable.Range(1, columns).Select(n => n.ToString(CultureInfo.InvariantCulture))];
        return new TableHeader(numbers, first.Index, IsInFile: false, HeaderFit.Unknown);
    }

    /// <summary>The first row that is no title, as the header unless it is data.</summary>
    public static TableHeader FromFirstFullRow(List<GridRow> rows)
    {
        List<GridRow> full = FullRows(rows);
        GridRow first = full.Count > 0 ? full[0] : rows[0];
        if (!first.Cells.Any(IsData))
            return At(first, HeaderFit.Unknown);
        return Numbered(first, Widest(rows));
    }

    public static bool IsData(string cell) =>
        NumberText.IsNumber(cell)
        || ShapeField.IsShape(cell)
        || AngleText.Parse(cell) is not null
        || PairField.Parse(cell) is not null;

    /// <summary>
    /// Data that no header would hold. A year is none, and W1 is a warehouse far more often than an angle.
    /// </summary>
    public static bool IsNoHeading(string cell)
    {
        bool isLikeId = cell is [>= 'A' and <= 'z', ..] && cell.All(char.IsAsciiLetterOrDigit);
        return IsData(cell) && !IsYear(cell) && !isLikeId;
    }

    /// <summary>A number that may well be a heading.</summary>
    public static bool IsYear(string cell) =>
        cell is ['1', '9', _, _] or ['2', '0', _, _] && cell.All(char.IsAsciiDigit);

    private static int Widest(List<GridRow> rows)
    {
        int widest = 0;
        foreach (GridRow row in rows.FindAll(row => !row.IsComment))
            widest = Math.Max(widest, row.Cells.Length);
        return widest;
    }

    private static List<GridRow> FullRows(List<GridRow> rows)
    {
        int cellsNeeded = Math.Min(FewestCellsOfFullRow, Widest(rows));
        return rows.FindAll(row => !row.IsComment && row.FilledCells >= cellsNeeded);
    }

    private static TableHeader WithoutSureRow(List<GridRow> rows, Wanted wanted, ReadingRules rules)
    {
        TableHeader plain = FromFirstFullRow(rows);
        List<GridRow> full = FullRows(rows);
        GridRow? likely = full.Take(RowsAboveLikelyHeader).MaxBy(row => wanted.KnownHeadings(row.Cells));
        HeaderFit fit = HeaderFit.Likely;
        if (likely is null || wanted.KnownHeadings(likely.Cells) == 0)
        {
            likely = full is [var first, var second, ..] && HasYearsAsHeadings(first, second) ? first : null;
            fit = HeaderFit.Unknown;
        }

        if (likely is null)
            return plain;
        bool isSameRow = plain.IsInFile && plain.RowsBeforeData == likely.Index + 1;
        return isSameRow || rules.Apply(Amendment.HeaderByHeadings) ? At(likely, fit) : plain;
    }

    /// <summary>Whether a row has words and years but no other numbers, over a row that has other numbers.</summary>
    private static bool HasYearsAsHeadings(GridRow first, GridRow second)
    {
        string[] numbers = Array.FindAll(first.Cells, IsData);
        bool hasOnlyYears = numbers.Length > 0 && numbers.Length < first.FilledCells && numbers.All(IsYear);
        bool areUnlikeData =
            numbers.Distinct().Count() > 1 || Array.FindAll(second.Cells, IsData).Length > numbers.Length;
        return hasOnlyYears && areUnlikeData && !second.Cells.Where(IsData).All(IsYear);
    }
}
