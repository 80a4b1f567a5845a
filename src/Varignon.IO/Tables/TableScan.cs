using System.Globalization;

namespace Varignon.IO.Tables;

/// <summary>Reads chosen columns of a table in one pass. A row is kept whole or not at all.</summary>
internal sealed class TableScan
{
    /// <summary>The most cells to reserve room for, as a file's count of lines may far exceed its rows.</summary>
    private const int MostExpectedCells = 200_000_000;

    private readonly ReadContext _context;

    /// <summary>Whether the columns of numbers show the decimal mark to be a comma; null unless they agree.</summary>
    private readonly bool? _showsComma;

    /// <summary>For each dropped row, how many rows were kept before it.</summary>
    private readonly List<int> _dropped = [];

    /// <summary>Fills the <paramref name="wanted"/> fields. Nulls among them are ignored.</summary>
    public TableScan(Table table, ReadContext context, params IEnumerable<Field?> wanted)
    {
        Table = table;
        _context = context;
        Field[] fields = [.. wanted.OfType<Field>().Distinct()];
        foreach (Field field in fields)
            field.Expect(Math.Min(table.LikelyRows, MostExpectedCells / fields.Length));

        Fault? firstFault = ReadRows(fields);
        ReportDroppedRows(firstFault);
        _showsComma = ShowsComma(fields);
    }

    /// <summary>The number of rows that were kept.</summary>
    public int Rows { get; private set; }

    public Table Table { get; }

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

    private static bool? ShowsComma(Field[] fields)
    {
        bool someShowComma = fields.Any(field => field is NumberField { ShowsComma: true });
        bool someShowPoint = fields.Any(field => field is NumberField { ShowsComma: false });
        return someShowComma == someShowPoint ? null : someShowComma;
    }

    /// <summary>Returns what was wrong with the first row that was dropped, if any was.</summary>
    private Fault? ReadRows(Field[] fields)
    {
        Table table = Table;
        CancellationToken cancellation = _context.Options.CancellationToken;
        Fault? firstFault = null;
        using RowCursor row = table.Open();
        while (table.NextRow(row))
        {
            cancellation.ThrowIfCancellationRequested();
            if (ReadRow(row, fields) is { } fault)
            {
                DropOrRefuse(fault);
                firstFault ??= fault;
                continue;
            }

            foreach (Field field in fields)
                field.Keep(row);
            Rows++;
        }

        return firstFault;
    }

    /// <summary>Has each field read its cell. Returns the first fault, with its place in the file.</summary>
    private Fault? ReadRow(RowCursor row, Field[] fields)
    {
        int columns = Table.Header.Length;
        if (row.Cells > columns && row.Width() > columns)
            return TooManyCells(row);

        foreach (Field field in fields)
        {
            if (field.Read(row) is { } fault)
                return fault.At(Table.Place(row.Line, field.Column));
        }

        return null;
    }

    private Fault TooManyCells(RowCursor row)
    {
        var fault = new Fault(
            $"there are {row.Width()} cells but {Table.Header.Length} columns. "
                + $"Put quotes around a cell that holds the separator"
        );
        return fault.At(Table.Place(row.Line));
    }

    private void DropOrRefuse(Fault fault)
    {
        Require.That(
            _context.Options.SkipInvalid,
            ErrorCode.UnreadableInput,
            $"{fault.Text}, or drop such rows with {ReadProperty.SkipInvalid}.{fault.Advice}"
        );
        _dropped.Add(Rows);
    }

    private void ReportDroppedRows(Fault? first)
    {
        if (first is null)
        {
            Require.That(
                Rows > 0,
                ErrorCode.UnreadableInput,
                $"{Table.Name} has a header but no rows; add one row per item."
            );
            return;
        }

        Require.That(
            Rows > 0,
            ErrorCode.UnreadableInput,
            $"No row is readable. The first: {first.Text}.{first.Advice}"
        );
        _context.Warn($"{_dropped.Count:N0} of {Rows + _dropped.Count:N0} rows were skipped. The first: {first.Text}.");
    }
}
