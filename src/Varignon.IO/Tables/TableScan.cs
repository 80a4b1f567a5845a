using System.Globalization;

namespace Varignon.IO.Tables;

/// <summary>Reads chosen columns of a table in one pass. A row is kept whole or not at all.</summary>
internal sealed class TableScan
{
    /// <summary>The most cells to reserve room for, as a file's count of lines may far exceed its rows.</summary>
    private const int MostExpectedCells = 200_000_000;

    private readonly ReadContext _context;
    private readonly RowFaults _faults;

    /// <summary>Whether the columns of numbers show the decimal mark to be a comma; null unless they agree.</summary>
    private readonly bool? _showsComma;

    /// <summary>For each row that was dropped or filtered out, how many rows were kept before it.</summary>
    private readonly List<int> _dropped = [];

    private int _rowsFilteredOut;

    /// <summary>Fills the <paramref name="wanted"/> fields. Nulls among them are ignored.</summary>
    public TableScan(Table table, ReadContext context, params IEnumerable<Field?> wanted)
    {
        Table = table;
        _context = context;
        _faults = new RowFaults(table, context);
        Field[] fields = [.. wanted.OfType<Field>().Distinct()];
        foreach (Field field in fields)
        {
            table.BeforeScan?.Invoke(field);
            field.Expect(Math.Min(table.LikelyRows, MostExpectedCells / fields.Length));
        }

        ReadRows(fields);
        table.Filter?.Report(Rows + _dropped.Count - _rowsFilteredOut, context);
        _faults.Report(Rows);
        _showsComma = DecimalMark.CommonTo([.. fields.OfType<NumberField>().Select(field => field.Mark)]);
    }

    /// <summary>The number of rows that were kept.</summary>
    public int Rows { get; private set; }

    public Table Table { get; }

    /// <summary>For the summary, to follow the number of rows: which rows they are. Empty without a filter.</summary>
    public Phrase Selection =>
        Table.Filter is { } filter
            ? Phrase.Of($" (of {Rows + _dropped.Count:N0} rows, those where {filter.Description})")
            : Phrase.Empty;

    /// <summary>Hands over a field's numbers, which can be done once.</summary>
    public double[] Numbers(NumberField field) => field.Finish(Table, _showsComma, _context);

    /// <summary>Goes over the kept rows again. Writers do so after the reading, so it ignores cancellation.</summary>
    public IEnumerable<RowCursor> Again()
    {
        using RowCursor row = Table.Open();
        int kept = 0;
        int dropped = 0;
        while (Table.NextRow(row))
        {
            if (dropped < _dropped.Count && _dropped[dropped] == kept)
            {
                dropped++;
                continue;
            }

            kept++;
            yield return row;
        }
    }

    /// <summary>Where a kept row stands in its file. It reads the table again, so it is only for messages.</summary>
    public int LineOf(int row) => Again().Select(cursor => cursor.Line).ElementAt(row);

    /// <summary>
    /// Each kept row's number among all data rows, from 1, so that dropping a row renames no other. It is null if the
    /// kept rows are simply numbered 1, 2, 3 and so on.
    /// </summary>
    public ComputedList<string>? RowNumbersWithGaps()
    {
        bool hasGaps = _dropped.Count > 0 && _dropped[0] < Rows;
        if (!hasGaps)
            return null;

        int[] dropped = [.. _dropped];
        string NumberOf(int row) => (row + CountUpTo(dropped, row) + 1).ToString(CultureInfo.InvariantCulture);
        return new ComputedList<string>(Rows, NumberOf);
    }

    /// <summary>How many of the sorted values are at most the limit, by binary search.</summary>
    private static int CountUpTo(int[] sorted, int limit)
    {
        int low = 0;
        int high = sorted.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (sorted[middle] <= limit)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    private void ReadRows(Field[] fields)
    {
        Table table = Table;
        CancellationToken cancellation = _context.Options.CancellationToken;
        int lastKeptLine = 0;
        using RowCursor row = table.Open();
        while (table.NextRow(row))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!table.Selects(row))
            {
                _dropped.Add(Rows);
                _rowsFilteredOut++;
            }
            else if (ReadRow(row, fields) is { } fault)
            {
                _faults.Add(fault, row, lastKeptLine);
                _dropped.Add(Rows);
            }
            else
            {
                _faults.NoteGoodRow();
                foreach (Field field in fields)
                    field.Keep(row);
                lastKeptLine = row.Line;
                Rows++;
            }
        }
    }

    /// <summary>Has each field read its cell. Returns the first fault, with its place in the file.</summary>
    private Fault? ReadRow(RowCursor row, Field[] fields)
    {
        if (_faults.OfWidth(row) is { } tooWide)
            return tooWide;
        if (Table.HasFlawedCells && FlawIn(row, fields) is { } flaw)
            return flaw;

        foreach (Field field in fields)
        {
            if (field.Read(row) is { } fault)
                return fault.At(Table.Place(row.Line, fault.Column ?? field.Column));
        }

        return null;
    }

    private Fault? FlawIn(RowCursor row, Field[] fields)
    {
        foreach (int column in fields.SelectMany(field => field.Columns))
        {
            if (row.Flaw(column) is { } flaw)
                return flaw.At(Table.Place(row.Line, column));
        }

        return null;
    }
}
