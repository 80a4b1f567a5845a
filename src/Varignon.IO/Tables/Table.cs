using System.Globalization;

namespace Varignon.IO.Tables;

/// <summary>A grid with its header found. Title, comment and empty rows are passed over.</summary>
internal sealed class Table
{
    private const int RowsSearched = 100;

    private readonly Func<RowCursor> _open;
    private readonly int _rowsBeforeData;
    private readonly bool _isAllData;

    /// <summary>A grid that is all data, under these names.</summary>
    public Table(string name, Func<RowCursor> open, string[] header) =>
        (Name, _open, Header, HasHeader, _isAllData) = (name, open, header, true, true);

    /// <summary>The header is the first row that <paramref name="isHeader"/> accepts; failing that, the first full row, unless it is data.</summary>
    public Table(string name, Func<RowCursor> open, Func<string[], bool> isHeader)
    {
        (Name, _open) = (name, open);
        var rows = new List<(int Index, string[] Cells)>();
        using (RowCursor cursor = open())
        {
            for (int index = 0; rows.Count < RowsSearched && cursor.Next(); index++)
            {
                if (cursor.Width() > 0)
                    rows.Add((index, [.. Enumerable.Range(0, cursor.Width()).Select(cursor.Text)]));
            }
        }

        Require.That(rows.Count > 0, $"{name} is empty; it needs a header and one row per item.");
        static bool IsComment(string[] cells) => cells[0].StartsWith('#');
        int header = rows.FindIndex(row => isHeader(row.Cells));
        if (header >= 0 && IsComment(rows[header].Cells))
            header = Math.Max(header, rows.FindIndex(row => !IsComment(row.Cells) && isHeader(row.Cells)));
        HasHeader = IsWanted = header >= 0;
        if (header < 0)
        {
            int widest = rows.Where(row => !IsComment(row.Cells))
                .Select(row => row.Cells.Length)
                .DefaultIfEmpty(0)
                .Max();
            header = Math.Max(
                0,
                rows.FindIndex(row =>
                    !IsComment(row.Cells) && row.Cells.Count(cell => cell.Length > 0) >= Math.Min(2, widest)
                )
            );
            HasHeader = !rows[header]
                .Cells.Any(cell =>
                    NumberText.IsNumber(cell)
                    || ShapeField.IsShape(cell)
                    || AngleText.Parse(cell) is not null
                    || PairField.Parse(cell) is not null
                );
            if (!HasHeader)
                rows[header] = (
                    rows[header].Index,
                    [.. Enumerable.Range(1, widest).Select(n => n.ToString(CultureInfo.InvariantCulture))]
                );
        }

        Header = rows[header].Cells;
        _rowsBeforeData = rows[header].Index + (HasHeader ? 1 : 0);
    }

    public string Name { get; }

    /// <summary>Without a header row, the columns' numbers.</summary>
    public string[] Header { get; }

    public bool HasHeader { get; }

    /// <summary>Whether its header is the kind that was looked for.</summary>
    public bool IsWanted { get; }

    /// <summary>Whether its rows have a geometry beside their cells.</summary>
    public bool HasShapes { get; init; }

    /// <summary>The system that the file declares for its geometry, as a code or WKT.</summary>
    public string? Crs { get; init; }

    /// <summary>Whether its format says that geometry is in degrees unless declared otherwise.</summary>
    public bool IsGeoJson { get; init; }

    /// <summary>For each column, its first cell that is not empty among the first rows of data.</summary>
    public string[] FirstRow => field ??= ReadFirstRow();

    /// <summary>What a place in the file is called: a line, a row or a feature.</summary>
    public string LineWord { get; init; } = "line";

    /// <summary>Set if the file's form settles the decimal mark.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The number of lines of a text file.</summary>
    public int Lines { get; init; }

    /// <summary>The number of data rows if the file is clean; 0 if there is no telling.</summary>
    public int LikelyRows => Math.Max(0, Lines - _rowsBeforeData);

    /// <summary>The separator of a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>A cursor before the first data row; step it with <see cref="NextRow"/>.</summary>
    public RowCursor Open()
    {
        RowCursor cursor = _open();
        for (int row = 0; row < _rowsBeforeData; row++)
            cursor.Next();
        return cursor;
    }

    public bool NextRow(RowCursor cursor)
    {
        while (cursor.Next())
        {
            if (_isAllData || (cursor[0] is [not '#', ..]) || (cursor.Width() > 0 && !IsComment(cursor)))
                return true;
        }

        return false;
    }

    /// <summary>The column with this header or number, or -1.</summary>
    public int IndexOf(string column)
    {
        int[] found = Arrays.Where(Header.Length, c => Header[c] == column);
        if (found.Length == 0)
            found = Arrays.Where(Header.Length, c =>
                Header[c].Equals(column.Trim(), StringComparison.OrdinalIgnoreCase)
            );
        if (found.Length == 0 && ColumnNames.Plain(column) is { Length: > 0 } plain)
            found = Arrays.Where(Header.Length, c => ColumnNames.Plain(Header[c]) == plain);
        Require.That(
            found.Length < 2,
            $"{Name}: the columns {string.Join(" and ", found.Select(c => c + 1))} are both named '{column}'; give the number of the one you mean."
        );
        return found.Length == 1 ? found[0]
            : int.TryParse(column, CultureInfo.InvariantCulture, out int number)
            && number >= 1
            && number <= Header.Length
                ? number - 1
            : -1;
    }

    public int Column(string column, string option) =>
        IndexOf(column) is >= 0 and var index
            ? index
            : throw new InvalidInputException($"{Name} has no column '{column}' for {option}. {ListColumns()}");

    public string ListColumns() =>
        HasHeader
            ? $"Its columns are: {string.Join(", ", Header.Take(30).Select(Quote))}{(Header.Length > 30 ? ", ..." : "")}."
            : $"It has no header, so its columns are called 1 to {Header.Length}.";

    public string Place(int line, int column) =>
        column < 0
            ? $"{Name}, {LineWord} {line}"
            : $"{Name}, {LineWord} {line}, column {(HasHeader && Header[column].Length > 0 ? Quote(Header[column]) : column + 1)}";

    /// <summary>A user's text for a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 60 ? "..." : "")}'";

    private string[] ReadFirstRow()
    {
        string[] cells = Arrays.Filled(Header.Length, "");
        using RowCursor cursor = Open();
        for (int row = 0; row < RowsSearched && cells.Contains("") && NextRow(cursor); row++)
            cells = [.. cells.Select((cell, column) => cell.Length > 0 ? cell : cursor.Text(column))];
        return cells;
    }

    /// <summary>A row that starts with # is a comment unless it is full and has a number, as one with the id #12 would.</summary>
    private bool IsComment(RowCursor cursor) =>
        cursor[0] is ['#', ..]
        && (
            cursor.Cells != Header.Length
            || !Enumerable.Range(1, cursor.Cells - 1).Any(c => NumberText.IsNumber(cursor.Text(c)))
        );
}
