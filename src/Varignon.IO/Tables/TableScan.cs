namespace Varignon.IO.Tables;

/// <summary>Reads chosen columns of a table in one pass.</summary>
internal sealed class TableScan
{
    private const int MostExpectedCells = 200_000_000;

    private readonly Table _table;
    private readonly ReadContext _context;
    private readonly bool? _showsComma;

    // For each dropped row, how many rows were kept before it.
    private readonly List<int> _dropped = [];

    public TableScan(Table table, ReadContext context, params IEnumerable<Field?> wanted)
    {
        (_table, _context) = (table, context);
        Field[] fields = [.. wanted.OfType<Field>().Distinct()];
        foreach (Field field in fields)
            field.Expect(Math.Min(table.LikelyRows, MostExpectedCells / fields.Length));
        string? firstProblem = null;
        using RowCursor row = table.Open();
        while (table.NextRow(row))
        {
            if (Problem(row, fields) is { } problem)
            {
                if (!context.Options.SkipInvalid)
                    throw new InvalidInputException($"{problem}, or drop such rows with --skip-invalid.");
                firstProblem ??= problem;
                _dropped.Add(Rows);
                continue;
            }

            foreach (Field field in fields)
                field.Keep(row);
            Rows++;
        }

        Require.That(
            Rows > 0,
            firstProblem is null
                ? $"{table.Name} has a header but no rows; add one row per item."
                : $"No row is readable. The first: {firstProblem}."
        );
        if (firstProblem is not null)
            context.Warn(
                $"{_dropped.Count:N0} of {Rows + _dropped.Count:N0} rows were skipped. The first: {firstProblem}."
            );
        bool Shows(bool comma) =>
            Array.Exists(fields, field => field is NumberField number && number.ShowsComma == comma);
        _showsComma = Shows(true) == Shows(false) ? null : Shows(true);
    }

    public int Rows { get; }

    public Table Table => _table;

    public double[] Numbers(NumberField field) => field.Finish(_table, _showsComma, _context);

    /// <summary>Goes over the kept rows again.</summary>
    public IEnumerable<RowCursor> Again()
    {
        using RowCursor row = _table.Open();
        for (int kept = 0, dropped = 0; _table.NextRow(row); )
        {
            bool isDropped = dropped < _dropped.Count && _dropped[dropped] == kept;
            (kept, dropped) = isDropped ? (kept, dropped + 1) : (kept + 1, dropped);
            if (!isDropped)
                yield return row;
        }
    }

    /// <summary>Where a kept row stands in its file. It reads the table again, so it is for messages.</summary>
    public int LineOf(int row) => Again().Select(cursor => cursor.Line).ElementAt(row);

    /// <summary>Each kept row's number among the data rows, from 1, so that dropping a row renames no other.</summary>
    public ComputedList<string> RowNumbers()
    {
        int[] dropped = [.. _dropped];
        return new ComputedList<string>(Rows, row =>
        {
            (int low, int high) = (0, dropped.Length);
            while (low < high)
                (low, high) = dropped[(low + high) / 2] <= row ? ((low + high) / 2 + 1, high) : (low, (low + high) / 2);
            return (row + low + 1).ToString(System.Globalization.CultureInfo.InvariantCulture);
        });
    }

    private string? Problem(RowCursor row, Field[] fields)
    {
        if (row.Cells > _table.Header.Length && row.Width() > _table.Header.Length)
        {
            return $"{_table.Name}, {_table.LineWord} {row.Line}: there are {row.Width()} cells but {_table.Header.Length} columns. "
                + "Put quotes around a cell that holds the separator";
        }

        foreach (Field field in fields)
        {
            if (field.Read(row) is { } problem)
                return $"{_table.Place(row.Line, field.Column)}: {problem}";
        }

        return null;
    }
}
