using Varignon.IO.Cells;

namespace Varignon.IO.Tables;

/// <summary>
/// A header of two rows. The upper one has headings that span both rows, and titles that span several columns, such as
/// Demand over 2023 and 2024. The lower one has the rest, or units.
/// </summary>
internal static class TwoRowHeader
{
    /// <summary>The header with the row above or below it, if that belongs to it.</summary>
    public static TableHeader Complete(TableHeader header, List<GridRow> rows, Wanted wanted, ReadingRules rules)
    {
        GridRow? RowAt(int index) => rows.Find(row => row.Index == index);

        GridRow found = RowAt(header.RowsBeforeData - 1)!;
        GridRow? above = RowAt(found.Index - 1);
        GridRow? below = RowAt(found.Index + 1);
        GridRow? data = rows.Find(row => row.Index > found.Index + 1);
        if (below is not null && data is not null && IsLowerRow(below, found, data))
            return rules.Apply(Amendment.TwoRowHeaders) ? Merge(found, below, header, wanted) : header;
        if (above is not null && IsUpperRow(above, found) && rules.Apply(Amendment.TwoRowHeaders))
            return Merge(above, found, header, wanted);
        return header;
    }

    /// <summary>Whether a heading spans both rows, so that the lower cell is empty or repeats it.</summary>
    private static bool SpansBoth(GridRow upper, GridRow lower, int column) =>
        upper[column].Length > 0 && (lower[column].Length == 0 || lower[column] == upper[column]);

    /// <summary>
    /// A title fills one cell, and a line such as "Printed: Monday" neither spans rows nor leaves gaps.
    /// </summary>
    private static bool IsUpperRow(GridRow upper, GridRow lower)
    {
        if (upper.IsComment || upper.Cells.Any(TableHeader.IsNoHeading))
            return false;

        bool hasGaps = upper.FilledCells < upper.Cells.Length;
        bool spansRows = upper.Cells.Where((_, column) => SpansBoth(upper, lower, column)).Any();
        return upper.FilledCells > 1 && (hasGaps || spansRows);
    }

    /// <summary>
    /// A faulty first row of data must not pass for it. So the lower row has nothing of its own in the first column,
    /// and has words or years only where the data has numbers.
    /// </summary>
    private static bool IsLowerRow(GridRow lower, GridRow upper, GridRow data)
    {
        bool hasSubheading = false;
        for (int column = 0; column < lower.Cells.Length; column++)
        {
            string cell = lower[column];
            if (cell.Length == 0 || cell == upper[column])
                continue;

            bool isUnderTitle = upper[column].Length == 0 || upper[column + 1].Length == 0;
            bool isYear = TableHeader.IsYear(cell) && isUnderTitle && lower.Cells.Count(TableHeader.IsYear) > 1;
            bool isWord = !cell.Any(char.IsAsciiDigit) && !IsInPlaceOfNumber(cell);
            bool mayBeFirst = column > 0 || cell is ['(' or '[', ..];
            if (!(isWord || isYear) || !mayBeFirst || !data[column].Any(char.IsAsciiDigit))
                return false;
            hasSubheading = true;
        }

        return hasSubheading;
    }

    private static bool IsInPlaceOfNumber(string cell) =>
        CellWords.IsMissing(cell) || CellWords.IsDash(cell) || CellWords.IsError(cell) || cell.Contains('?');

    private static TableHeader Merge(GridRow upper, GridRow lower, TableHeader found, Wanted wanted)
    {
        bool upperWasFound = found.RowsBeforeData == upper.Index + 1;
        var names = new string[Math.Max(upper.Cells.Length, lower.Cells.Length)];
        string title = "";
        for (int column = 0; column < names.Length; column++)
        {
            // A title reaches to the right until the next heading of the upper row.
            string own = lower[column];
            bool isTitle = upper[column + 1].Length == 0 && lower[column + 1].Length > 0;
            if (upper[column].Length > 0)
                title = SpansBoth(upper, lower, column) ? "" : upper[column];

            if (own.Length == 0 || own == upper[column])
                names[column] = upper[column];
            else if (upperWasFound && upper[column].Length > 0 && !isTitle)
                names[column] = $"{title} ({own.Trim('(', ')', '[', ']')})";
            else
                names[column] = NeedsTitle(own, title, lower, wanted) ? $"{title} {own}" : own;
        }

        return found with
        {
            Names = names,
            RowsBeforeData = lower.Index + 1,
            LowerNames = lower.Cells,
        };
    }

    /// <summary>
    /// Whether a heading says too little by itself: it is a year, repeats, or has a role only with its title.
    /// </summary>
    private static bool NeedsTitle(string own, string title, GridRow lower, Wanted wanted)
    {
        if (title.Length == 0)
            return false;
        bool gainsRole = wanted.KnownHeadings([own]) == 0 && wanted.KnownHeadings([$"{title} {own}"]) > 0;
        return gainsRole || TableHeader.IsYear(own) || lower.Cells.Count(cell => cell == own) > 1;
    }
}
