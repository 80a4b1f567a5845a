using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using Varignon.IO.Cells;
using Varignon.IO.Columns;
using Varignon.IO.Joins;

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
    private readonly ReadingRules? _rules;

    /// <inheritdoc cref="TableHeader.LowerNames"/>
    private readonly string[]? _lowerNames;

    /// <summary>Puts the rows of the file into the form in which they are read.</summary>
    private Func<RowCursor, RowCursor> _adapt = rows => rows;

    private TableSample? _sample;

    /// <summary>A table that is all data, under these names.</summary>
    public Table(string name, Func<RowCursor> open, string[] header)
    {
        Name = name;
        Header = header;
        ColumnsInFile = header.Length;
        HasHeader = true;
        _open = open;
    }

    /// <summary>A grid, whose header is yet to be found.</summary>
    public Table(string name, Func<RowCursor> open, Wanted wanted, ReadingRules rules)
    {
        var header = TableHeader.Find(name, open, wanted, rules);
        Name = name;
        Header = header.Names;
        ColumnsInFile = Header.Length;
        HasHeader = header.IsInFile;
        Fit = header.Fit;
        Indent = header.Indent;
        _open = open;
        _rowsBeforeData = header.RowsBeforeData;
        _rules = rules;
        _lowerNames = header.LowerNames;
    }

    public string Name { get; }

    /// <summary>The columns' names or, without a header row, their numbers.</summary>
    public string[] Header { get; private set; }

    /// <summary>How many of the columns are the file's own. Those of a joined table follow them.</summary>
    public int ColumnsInFile { get; }

    public bool HasHeader { get; }

    /// <inheritdoc cref="TableHeader.Indent"/>
    public int Indent { get; }

    /// <summary>Whether its header is the kind that was looked for.</summary>
    public HeaderFit Fit { get; }

    /// <summary>Whether it is a text or a sheet, in which other things than data may stand.</summary>
    [MemberNotNullWhen(true, nameof(_rules))]
    public bool IsGrid => _rules is not null;

    /// <summary>Chooses the rows to read; null for all.</summary>
    public RowSelection? Filter { get; set; }

    /// <summary>Whether a refusal may suggest dropping rows, which would lose a site or its distances.</summary>
    public bool AdvisesSkipping { get; set; } = true;

    /// <summary>Is told of each field before its column is read.</summary>
    public Action<Field>? BeforeScan { get; set; }

    /// <summary>Whether some cell has a <see cref="RowCursor.Flaw"/>.</summary>
    public bool HasFlawedCells { get; init; }

    /// <summary>Whether its latitudes and longitudes are degrees and minutes, as 38.24 is 38° 24' in TSPLIB.</summary>
    public bool HasMinutesAsDecimals { get; init; }

    /// <summary>Whether its rows have a geometry beside their cells.</summary>
    public bool HasShapes { get; init; }

    /// <summary>The system that the file declares for its geometry, as a code or WKT.</summary>
    public string? Crs { get; init; }

    /// <summary>Whether its format says that geometry is in degrees unless declared otherwise.</summary>
    public bool IsGeoJson { get; init; }

    /// <summary>Its first rows. The <see cref="Filter"/> must have been set.</summary>
    public TableSample Sample => _sample ??= new TableSample(this);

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
        return _adapt(cursor);
    }

    /// <summary>From now on its rows are read through another cursor, which may add columns.</summary>
    public void Adapt(Func<RowCursor, RowCursor> adapt, params string[] addedColumns)
    {
        Func<RowCursor, RowCursor> earlier = _adapt;
        _adapt = rows => adapt(earlier(rows));
        Header = [.. Header, .. addedColumns];
        _sample = null;
    }

    /// <summary>
    /// Some texts in quotes, with commas between them, and "and more" in place of any beyond the most.
    /// </summary>
    public static string QuoteSome(IReadOnlyCollection<string> texts, int most) =>
        string.Join(", ", texts.Take(most).Select(Quote)) + (texts.Count > most ? " and more" : "");

    /// <summary>Whether a row passes the <see cref="Filter"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Selects(RowCursor row) => Filter is null || Filter.Selects(row);

    /// <summary>Moves to the next row that is neither empty nor a comment. Returns false at the end.</summary>
    public bool NextRow(RowCursor cursor)
    {
        while (cursor.Next())
        {
            // The first cell settles nearly every row, which spares looking at the others.
            if (!IsGrid || cursor[0] is [not TableHeader.CommentMark, ..])
                return true;
            if (!IsBlank(cursor.InFile, _rules) && !IsComment(cursor.InFile, _rules))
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

    /// <summary>
    /// Tries the exact name, any letter case, the letters and digits alone, and then the lower row of a header of two.
    /// </summary>
    private int[] ColumnsNamed(string name)
    {
        int[] ColumnsWhere(Func<string, bool> fits) => Arrays.Where(Header.Length, column => fits(Header[column]));

        int[] found = ColumnsWhere(header => header == name);
        if (found.Length == 0)
            found = ColumnsWhere(header => header.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        if (found.Length == 0 && ColumnNames.Plain(name) is { Length: > 0 } plain)
            found = ColumnsWhere(header => ColumnNames.Plain(header) == plain);
        if (found.Length == 0 && _lowerNames is not null)
            found = Arrays.Where(_lowerNames.Length, column => IsLowerName(column, name));

        // A joined column may always be named with the prefix, though it has one only where its name is taken.
        if (found.Length == 0 && name.StartsWith(Join.Prefix, StringComparison.OrdinalIgnoreCase))
            found = Array.FindAll(ColumnsNamed(name[Join.Prefix.Length..]), column => column >= ColumnsInFile);
        return found;
    }

    private bool IsLowerName(int column, string name) =>
        name.Equals(_lowerNames?[column], StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a row is empty, but perhaps for a remark beside the table.</summary>
    private bool IsBlank(RowCursor row, ReadingRules rules)
    {
        int width = row.Width();
        if (width <= ColumnsInFile)
            return width == 0;
        return Enumerable.Range(0, ColumnsInFile).All(column => row[column].IsEmpty) && rules.Apply(Amendment.Remarks);
    }

    /// <summary>A row that starts with # is a comment unless it is full and has a number: #12 may be an id.</summary>
    private bool IsComment(RowCursor row, ReadingRules rules)
    {
        if (row[0] is not [TableHeader.CommentMark, ..])
            return false;
        if (CellWords.IsError(row[0]) && rules.Apply(Amendment.ErrorCells))
            return false;

        bool hasNumber = Enumerable.Range(1, row.Cells - 1).Select(row.Text).Any(NumberText.IsNumber);
        if (!hasNumber || row.Cells == ColumnsInFile)
            return !hasNumber;

        // A remark anywhere beside a sheet's table makes all of its rows wider.
        return row.Cells < ColumnsInFile || !rules.Apply(Amendment.Remarks);
    }
}
