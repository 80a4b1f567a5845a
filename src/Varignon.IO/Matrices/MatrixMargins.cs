using Varignon.IO.Columns;
using Varignon.IO.Tables;

namespace Varignon.IO.Matrices;

/// <summary>
/// The rows and columns of a wide matrix that are no places: totals, minima, and the supplies and demands around a
/// transport table. A real place may be called Total or Max, so such a line is left out only if its numbers bear that
/// out.
/// </summary>
internal static class MatrixMargins
{
    /// <summary>A mean may have been saved with few digits, so it need only agree to within this share.</summary>
    private const double MeanTolerance = 0.005;

    private const double SumTolerance = 1e-9;

    /// <summary>Among fewer rows, a column may be the least of each by chance.</summary>
    private const int FewestRowsOfPattern = 3;

    private static readonly string[] FigureWords =
        "min minimum max maximum average avg mean nearest closest best shortest mittelwert".Split(' ');

    private static readonly string[] TextHeadings =
    [
        "name",
        "label",
        "nearest",
        "closest",
        "best",
        "nearestsite",
        "note",
        "notes",
        "comment",
        "comments",
        "remark",
        "remarks",
        "city",
        "town",
        "address",
    ];

    /// <summary>The columns from the first with distances on, without those that hold names or notes.</summary>
    public static int[] ColumnsToRead(Table table, int first, ReadContext context)
    {
        bool IsText(int column) =>
            TextHeadings.Contains(ColumnNames.Plain(table.Header[column]))
            && table.Sample[column].Count > 0
            && !table.Sample.IsNumeric(column);

        int[] all = [.. Enumerable.Range(first, table.Header.Length - first)];
        int[] texts = Array.FindAll(all, IsText);
        if (texts.Length == 0 || texts.Length == all.Length || !context.Rules.Apply(Amendment.MatrixMargins))
            return all;
        WarnOfRemoved(table, "column", Arrays.Pick(table.Header, texts), context);
        return [.. all.Except(texts)];
    }

    /// <summary>The rows and columns that are places. It warns of the others, and of those that are in doubt.</summary>
    public static (int[] Rows, int[] Columns) PlacesIn(MatrixGrid grid, Table table, ReadContext context)
    {
        int[] plainRows = PlainLines(grid.RowIds, grid.ColumnIds);
        int[] plainColumns = PlainLines(grid.ColumnIds, grid.RowIds);
        double Cell(int column, int row) => grid.Columns[column][row];

        int[] columns = Keep(grid.ColumnIds, plainColumns, plainRows, Cell, "column");
        int[] rows = Keep(grid.RowIds, plainRows, plainColumns, (row, column) => Cell(column, row), "row");
        WarnOfUnnamedMinimum(grid, rows, columns, table, context);
        return (rows, columns);

        int[] Keep(string[] ids, int[] plain, int[] across, Func<int, int, double> cell, string noun)
        {
            if (plain.Length == ids.Length)
                return plain;

            int[] suspects = [.. Arrays.Range(ids.Length).Except(plain)];
            int[] margins = Array.FindAll(suspects, line =>
                IsData(ids[line]) || IsPivotTotal(ids[line]) || IsFigureOf(plain, line, across, cell)
            );
            if (margins.Length > 0 && !context.Rules.Apply(Amendment.MatrixMargins))
                margins = [];

            WarnOfRemoved(table, noun, Arrays.Pick(ids, margins), context);
            foreach (int line in suspects.Except(margins))
            {
                context.Warn(
                    $"{table.Name}: the {noun} {Table.Quote(ids[line])} was read like the others. If it is a sum or "
                        + $"the like, delete it."
                );
            }

            return [.. Arrays.Range(ids.Length).Except(margins)];
        }
    }

    /// <summary>
    /// The lines whose ids are not words for margins. Only those at the ends are looked at, as margins are.
    /// </summary>
    private static int[] PlainLines(string[] ids, string[] otherIds)
    {
        bool IsSuspect(string id) => IsFigureName(id) || (IsData(id) && !otherIds.Contains(id));

        int start = ids.TakeWhile(IsSuspect).Count();
        int end = ids.Length - ids.Reverse().TakeWhile(IsSuspect).Count();
        return start < end ? [.. Enumerable.Range(start, end - start)] : Arrays.Range(ids.Length);
    }

    private static bool IsFigureName(string id) => Totals.IsName(id) || ColumnNames.Loose([id], FigureWords).Length > 0;

    private static bool IsPivotTotal(string id) =>
        Totals.IsName(id) && ColumnNames.Plain(id) is not ("total" or "sum" or "summe" or "totals" or "gesamt");

    /// <summary>
    /// Whether an id is the heading of data about the places, such as their demand or their latitude.
    /// </summary>
    private static bool IsData(string id) =>
        ColumnNames.Plain(id) is "supply" or "lat" or "latitude" or "lon" or "lng" or "longitude"
        || RoleHeadings.IsAmount(RoleHeadings.RoleOf(id));

    /// <summary>Whether a line is everywhere the least, the greatest, the sum or the mean of the plain ones.</summary>
    private static bool IsFigureOf(int[] plain, int line, int[] across, Func<int, int, double> cell)
    {
        bool Is(Func<double[], double> figure, double tolerance) =>
            across.All(position =>
            {
                double[] values = [.. plain.Select(each => cell(each, position)).Where(double.IsFinite)];
                return values.Length == 0
                    || Math.Abs(figure(values) - cell(line, position)) <= tolerance * figure(values);
            });

        if (plain.Length < 2)
            return false;
        return Is(values => values.Min(), tolerance: 0)
            || Is(values => values.Max(), tolerance: 0)
            || Is(values => values.Sum(), SumTolerance)
            || Is(values => values.Average(), MeanTolerance);
    }

    /// <summary>A last column that is the least of each row would win as a site, whatever it is called.</summary>
    private static void WarnOfUnnamedMinimum(
        MatrixGrid grid,
        int[] rows,
        int[] columns,
        Table table,
        ReadContext context
    )
    {
        if (rows.Length < FewestRowsOfPattern || columns.Length < FewestRowsOfPattern)
            return;

        double[] last = grid.Columns[columns[^1]];
        double[][] others = Arrays.Pick(grid.Columns, columns.AsSpan(..^1));
        bool IsLeast(int row) =>
            others.Any(other => other[row] == last[row]) && !others.Any(other => other[row] < last[row]);
        if (rows.All(IsLeast) && !others.Any(other => other.SequenceEqual(last)))
        {
            context.Warn(
                $"{table.Name}: the last column, {Table.Quote(grid.ColumnIds[columns[^1]])}, is the least of every "
                    + $"row. If it is no place, delete it."
            );
        }
    }

    private static void WarnOfRemoved(Table table, string noun, string[] ids, ReadContext context)
    {
        if (ids.Length == 0)
            return;
        string names = string.Join(" and ", ids.Select(Table.Quote));
        string subject =
            ids.Length == 1
                ? $"the {noun} {names} is no place, and was"
                : $"the {noun}s {names} are no places, and were";
        context.Warn($"{table.Name}: {subject} left out.");
    }
}
