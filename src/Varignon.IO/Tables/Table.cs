using System.Globalization;

namespace Varignon.IO.Tables;

/// <summary>A grid of cells with its header found. Titles, comments and empty rows are passed over.</summary>
internal sealed class Table
{
    /// <summary>How many rows at the top are looked at to learn a table's form, so that size costs no time.</summary>
    public const int RowsSearched = 100;

    /// <summary>The most columns that a message lists.</summary>
    private const int MostColumnsListed = 30;

    /// <summary>The most characters of a user's text that a message repeats.</summary>
    private const int LongestQuote = 60;

    private readonly Func<RowCursor> _open;
    private readonly int _rowsBeforeData;
    private readonly bool _isAllData;

    /// <summary>A grid that is all data, under these names.</summary>
    public Table(string name, Func<RowCursor> open, string[] header)
    {
        Name = name;
        Header = header;
        HasHeader = true;
        _open = open;
        _isAllData = true;
    }

    /// <summary>
    /// A grid whose header is the first row that <paramref name="isHeader"/> accepts. Failing that it is the first full
    /// row, unless that is data.
    /// </summary>
    public Table(string name, Func<RowCursor> open, Func<string[], bool> isHeader)
    {
        var header = TableHeader.Find(name, open, isHeader);
        Name = name;
        Header = header.Names;
        HasHeader = header.IsInFile;
        IsWanted = header.IsWanted;
        _open = open;
        _rowsBeforeData = header.RowsBeforeData;
    }

    public string Name { get; }

    /// <summary>The columns' names or, without a header row, their numbers.</summary>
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

    /// <summary>What a position in the file is called: a line, a row or a feature.</summary>
    public string LineWord { get; init; } = "line";

    /// <summary>Set if the file's format settles the decimal mark.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The number of lines of a text file.</summary>
    public int Lines { get; init; }

    /// <summary>The number of data rows if the file is clean, or 0 if that is unknown.</summary>
    public int LikelyRows => Math.Max(0, Lines - _rowsBeforeData);

    /// <summary>The separator of a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>A user's text for a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        string shown = string.Concat(text.Take(LongestQuote).Select(c => char.IsControl(c) ? ' ' : c));
        return text.Length > LongestQuote ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>A cursor before the first data row. Step it with <see cref="NextRow"/>.</summary>
    public RowCursor Open()
    {
        RowCursor cursor = _open();
        for (int row = 0; row < _rowsBeforeData; row++)
            cursor.Next();
        return cursor;
    }

    /// <summary>Moves to the next row that is neither empty nor a comment. Returns false at the end.</summary>
    public bool NextRow(RowCursor cursor)
    {
        while (cursor.Next())
        {
            // The first cell settles nearly every row, which spares looking at the others.
            if (_isAllData || cursor[0] is [not TableHeader.CommentMark, ..])
                return true;
            if (cursor.Width() > 0 && !IsComment(cursor))
                return true;
        }

        return false;
    }

    /// <summary>The index of the column with this header, or with this number from 1. It is -1 if none has.</summary>
    public int IndexOf(string column)
    {
        int[] found = ColumnsNamed(column);
        Require.That(
            found.Length < 2,
            ErrorCode.Ambiguous,
            $"{Name}: the columns {string.Join(" and ", found.Select(index => index + 1))} are both named '{column}'; "
                + $"give the number of the one you mean."
        );
        if (found.Length == 1)
            return found[0];

        bool isNumber = int.TryParse(column, CultureInfo.InvariantCulture, out int number);
        return isNumber && number >= 1 && number <= Header.Length ? number - 1 : -1;
    }

    /// <summary>The index of the column that a setting names. The table must have it.</summary>
    public int Column(string column, Property setting) => Column(column, purpose: $"{setting}");

    /// <summary>The index of a column that the table must have. A refusal says what it was wanted for.</summary>
    public int Column(string column, Phrase purpose)
    {
        int index = IndexOf(column);
        Require.That(index >= 0, ErrorCode.NotFound, $"{Name} has no column '{column}' for {purpose}. {ListColumns()}");
        return index;
    }

    /// <summary>A sentence that tells the user what the columns are called.</summary>
    public string ListColumns()
    {
        if (!HasHeader)
            return $"It has no header, so its columns are called 1 to {Header.Length}.";
        string names = string.Join(", ", Header.Take(MostColumnsListed).Select(Quote));
        string more = Header.Length > MostColumnsListed ? ", ..." : "";
        return $"Its columns are: {names}{more}.";
    }

    /// <summary>A column's header, for a message.</summary>
    public string QuotedHeader(int column) => Quote(Header[column]);

    /// <summary>Where a row is, for a message.</summary>
    public string Place(int line) => $"{Name}, {LineWord} {line}";

    /// <summary>Where a cell is, for a message. A negative column stands for the row's geometry.</summary>
    public string Place(int line, int column)
    {
        if (column < 0)
            return Place(line);
        bool isNamed = HasHeader && Header[column].Length > 0;
        return $"{Place(line)}, column {(isNamed ? QuotedHeader(column) : column + 1)}";
    }

    /// <summary>Tries the exact name, then any letter case, then the letters and digits alone.</summary>
    private int[] ColumnsNamed(string name)
    {
        int[] ColumnsWhere(Func<string, bool> fits) => Arrays.Where(Header.Length, column => fits(Header[column]));

        int[] found = ColumnsWhere(header => header == name);
        if (found.Length == 0)
            found = ColumnsWhere(header => header.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        if (found.Length == 0 && ColumnNames.Plain(name) is { Length: > 0 } plain)
            found = ColumnsWhere(header => ColumnNames.Plain(header) == plain);
        return found;
    }

    private string[] ReadFirstRow()
    {
        string[] cells = Arrays.Filled(Header.Length, "");
        using RowCursor cursor = Open();
        for (int row = 0; row < RowsSearched; row++)
        {
            if (!cells.Contains("") || !NextRow(cursor))
                break;
            for (int column = 0; column < cells.Length; column++)
            {
                if (cells[column].Length == 0)
                    cells[column] = cursor.Text(column);
            }
        }

        return cells;
    }

    /// <summary>A row that starts with # is a comment unless it is full and has a number: #12 may be an id.</summary>
    private bool IsComment(RowCursor cursor)
    {
        if (cursor[0] is not [TableHeader.CommentMark, ..])
            return false;
        if (cursor.Cells != Header.Length)
            return true;
        return !Enumerable.Range(1, cursor.Cells - 1).Select(cursor.Text).Any(NumberText.IsNumber);
    }
}
