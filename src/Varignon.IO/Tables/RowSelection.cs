namespace Varignon.IO.Tables;

/// <summary>The filters of one input, bound to the columns of its table.</summary>
internal sealed class RowSelection
{
    /// <summary>The most values of a column that a message lists.</summary>
    private const int MostValuesListed = 8;

    private readonly Table _table;
    private readonly Test[] _tests;

    public RowSelection(Table table, IReadOnlyList<RowFilter> filters, ReadContext context)
    {
        bool mayMeanJoin = context.Input is null && context.Options.JoinedFile is not null;
        Phrase purpose = $"{ReadProperty.Where}";
        if (mayMeanJoin)
            purpose += $" (the joined table's rows are chosen with {ReadProperty.JoinFilter})";

        _table = table;
        _tests = [.. filters.Select(filter => new Test(table.Column(filter.Column, purpose), filter))];
    }

    /// <summary>The filters in words, such as "'type' is 'depot'".</summary>
    public string Description => string.Join(" and ", _tests.Select(test => test.Describe(_table)));

    public bool Reads(int column) => _tests.Any(test => test.Column == column);

    /// <exception cref="InvalidInputException">A cell that decides shows an error.</exception>
    public bool Selects(RowCursor row)
    {
        foreach (Test test in _tests)
        {
            if (row.Flaw(test.Column) is { } flaw)
            {
                Phrase text = $"{_table.Place(row.Line, test.Column)}: {flaw.Text}.";
                throw new InvalidInputException(ErrorCode.UnreadableInput, text);
            }
        }

        // Every test is made, so that each learns which of its values occur.
        bool isSelected = true;
        foreach (Test test in _tests)
            isSelected &= test.Passes(row);
        return isSelected;
    }

    /// <summary>
    /// After a pass over all rows, refuses filters that leave none, and warns of a value that none has.
    /// </summary>
    public void Report(long rowsSelected, ReadContext context)
    {
        if (rowsSelected == 0)
        {
            Test blamed = Array.Find(_tests, test => test.Unseen.Any()) ?? _tests[0];
            throw new InvalidInputException(
                ErrorCode.NotFound,
                $"{_table.Name} has no row where {Description}. {ValuesOf(blamed.Column)} "
                    + $"Correct {ReadProperty.Where}."
            );
        }

        foreach (Test test in _tests)
        {
            foreach (string value in test.Unseen)
            {
                context.Warn(
                    $"{_table.Name}: {ReadProperty.Where} names {Table.Quote(value)}, which no row has. "
                        + $"{ValuesOf(test.Column)}"
                );
            }
        }
    }

    private string ValuesOf(int column)
    {
        List<string> values = [];
        using RowCursor row = _table.Open();
        while (values.Count <= MostValuesListed && _table.NextRow(row))
        {
            string value = row.Text(column);
            if (!values.Contains(value))
                values.Add(value);
        }

        return $"Its column {_table.QuotedHeader(column)} has {Table.QuoteSome(values, MostValuesListed)}.";
    }

    private sealed class Test(int column, RowFilter filter)
    {
        private readonly string[] _values = [.. filter.Values.Select(value => value.Trim())];
        private readonly bool[] _isSeen = new bool[filter.Values.Count];

        /// <summary>A cell may itself have commas, as Paris, TX has, which a list of values was split at.</summary>
        private readonly string? _whole = filter.Values.Count > 1 ? string.Join(',', filter.Values).Trim() : null;

        public int Column => column;

        /// <summary>The values that no row has had so far.</summary>
        public IEnumerable<string> Unseen => _values.Where((_, index) => !_isSeen[index]);

        public bool Passes(RowCursor row)
        {
            ReadOnlySpan<char> cell = row.Exact(column);
            bool isListed = _whole is not null && cell.Equals(_whole, StringComparison.OrdinalIgnoreCase);
            if (isListed)
                Array.Fill(_isSeen, true);
            for (int index = 0; index < _values.Length; index++)
            {
                if (cell.Equals(_values[index], StringComparison.OrdinalIgnoreCase))
                {
                    _isSeen[index] = true;
                    isListed = true;
                }
            }

            return isListed != filter.Excludes;
        }

        public string Describe(Table table)
        {
            string verb = filter.Excludes ? "is not" : "is";
            return $"{table.QuotedHeader(column)} {verb} {string.Join(" or ", _values.Select(Table.Quote))}";
        }
    }
}
