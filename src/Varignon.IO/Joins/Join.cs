using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO.Joins;

/// <summary>
/// Adds the columns of a second table to the demand's. That table is read once, row by row, and only a sum for each of
/// the demand's keys is kept, so memory grows with the demand alone.
/// </summary>
internal sealed class Join
{
    /// <summary>Begins the name of a joined column where the demand has one of the same name.</summary>
    public const string Prefix = "join.";

    private const string InputName = "join";

    /// <summary>The most keys that a message names.</summary>
    private const int MostNamed = 5;

    private readonly Table _demand;
    private readonly Table _table;
    private readonly ReadContext _context;
    private readonly int _demandKey;
    private readonly int _key;
    private readonly IdIndex _keys = new();
    private readonly JoinedColumn[] _columns;
    private readonly List<string> _unmatchedKeys = [];
    private readonly bool[] _isMatched;
    private string? _repeatedKey;
    private long _rows;
    private long _unmatchedRows;

    private Join(Table demand, Table table, ReadContext context)
    {
        _demand = demand;
        _table = table;
        _context = context;
        (_demandKey, _key) = JoinKeys.Find(demand, table, context);
        CollectKeys();
        _isMatched = new bool[_keys.Count];

        int[] added = Arrays.Where(table.Header.Length, column => column != _key);
        _columns = Array.ConvertAll(added, column => new JoinedColumn(table, column, _keys.Count, context));
    }

    /// <summary>Reads the other table, and gives the demand's table its columns.</summary>
    public static Join Apply(Table demand, FurtherFile file, ReadContext demandContext)
    {
        ReadContext context = demandContext.For(InputName, file.Own);
        Table joined = TableFormats.Open(file.Open(), format: null, context, JoinKeys.Wanted(demand, context));
        var join = new Join(demand, joined, context);
        join.SumRows();

        string[] names = Array.ConvertAll(join._columns, column => join.NameOf(column.Column));
        demand.Adapt(rows => new JoinedRows(rows, join), names);
        demand.BeforeScan = join.Prepare;
        return join;
    }

    /// <summary>Once the demand has been read, tells what was joined, and counts and names what was not.</summary>
    public void Report(ColumnRoles demandRoles)
    {
        string keys = $"{_table.QuotedHeader(_key)} to {_demand.QuotedHeader(_demandKey)}";
        string selection = _table.Filter is { } filter ? $" where {filter.Description}" : "";
        _context.Note($"{_table.Name}: {_rows - _unmatchedRows:N0} rows{selection}, joined by {keys}.");
        if (_unmatchedRows > 0)
        {
            _context.Warn(
                $"{_table.Name}: {_unmatchedRows:N0} of {_rows:N0} rows match no point of the demand, and were left "
                    + $"out: {Listed(_unmatchedKeys)}."
            );
        }

        List<string> alone = [.. _keys.Ids.Where((_, key) => !_isMatched[key])];
        if (alone.Count > 0)
        {
            _context.Warn(
                $"{_demand.Name}: {alone.Count:N0} of {_keys.Count:N0} keys match no row of {_table.Name}, "
                    + $"so their sums are 0: {Listed(alone)}."
            );
        }

        UsedColumn[] joined = Array.FindAll(demandRoles.Used, used => used.Column >= _demand.ColumnsInFile);
        if (joined.Length == 0)
        {
            _context.Warn(
                $"No column of {_table.Name} is used. It adds {Listed([.. _demand.Header[_demand.ColumnsInFile..]])}. "
                    + $"Name the weights with {ReadProperty.Weight}."
            );
        }

        if (_repeatedKey is not null && joined.Any(used => used.Role is ColumnRole.Weight or ColumnRole.Load))
        {
            _context.Warn(
                $"{_demand.Name}: several rows have the key {Table.Quote(_repeatedKey)}, and each was given its whole "
                    + $"sum. If that counts it twice, keep one row for each key."
            );
        }
    }

    private static string Listed(List<string> keys) => Table.QuoteSome(keys, MostNamed);

    private string NameOf(int column)
    {
        string name = _table.Header[column];
        bool isTaken = _demand.Header.Any(own => own.Equals(name, StringComparison.OrdinalIgnoreCase));
        return isTaken || !_table.HasHeader ? Prefix + name : name;
    }

    private void CollectKeys()
    {
        using RowCursor row = _demand.Open();
        while (_demand.NextRow(row))
        {
            _context.ThrowIfCancelled();
            if (!_demand.Selects(row) || row[_demandKey].IsEmpty)
                continue;
            string key = row.Text(_demandKey);
            int known = _keys.Count;
            if (_keys.Add(key) < known)
                _repeatedKey ??= key;
        }
    }

    private void SumRows()
    {
        var faults = new RowFaults(_table, _context);
        CancellationToken cancellation = _context.Options.CancellationToken;
        using RowCursor row = _table.Open();
        while (_table.NextRow(row))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!_table.Selects(row))
                continue;
            if ((faults.OfWidth(row) ?? row.Flaw(_key)?.At(_table.Place(row.Line, _key))) is { } fault)
                faults.Add(fault, row, lastGoodLine: 0);
            else
                AddRow(row);
        }

        _table.Filter?.Report(_rows, _context);
        faults.Report(_rows);
        Require.That(
            _unmatchedRows < _rows,
            ErrorCode.NotFound,
            $"No row of {_table.Name} matches the demand: its {_table.QuotedHeader(_key)} has "
                + $"{Listed(_unmatchedKeys)}, and the demand's {_demand.QuotedHeader(_demandKey)} has "
                + $"{Listed([.. _keys.Ids])}. Name the columns of keys with {ReadProperty.JoinOn}."
        );
    }

    private void AddRow(RowCursor row)
    {
        _rows++;
        int key = _keys.Match(row.Exact(_key));
        if (key == IdIndex.Missing)
        {
            _unmatchedRows++;
            if (_unmatchedKeys.Count <= MostNamed && !_unmatchedKeys.Contains(row.Text(_key)))
                _unmatchedKeys.Add(row.Text(_key));
            return;
        }

        _isMatched[key] = true;
        foreach (JoinedColumn column in _columns)
            column.Add(row, key);
    }

    /// <summary>Settles how the joined columns that a field reads are shown to it.</summary>
    private void Prepare(Field field)
    {
        List<DecimalMark> marks = [.. _columns.Where(column => column.HoldsNumbers).Select(column => column.Mark)];
        bool? othersShowComma = DecimalMark.CommonTo(marks);
        foreach (int index in field.Columns.Where(index => index >= _demand.ColumnsInFile))
        {
            JoinedColumn column = _columns[index - _demand.ColumnsInFile];
            if (field is NumberField { Quantity: Quantity.Amount or Quantity.OptionalAmount } amounts)
                column.UseAsSums(othersShowComma, emptySum: amounts.Quantity == Quantity.Amount ? 0 : null);
            else
                column.UseAsTexts();
        }
    }

    /// <summary>The demand's rows, each followed by the joined cells of its key.</summary>
    private sealed class JoinedRows(RowCursor rows, Join join) : ForwardingRows(rows)
    {
        private readonly int _first = join._demand.ColumnsInFile;
        private int _key;

        public override ReadOnlySpan<char> this[int column] => column < _first ? base[column] : Text(column);

        public override bool Next()
        {
            bool hasRow = base.Next();
            _key = hasRow ? join._keys.Find(base.Text(join._demandKey)) : IdIndex.Missing;
            return hasRow;
        }

        public override string Text(int column) => column < _first ? base.Text(column) : ColumnAt(column).Text(_key);

        public override ReadOnlySpan<char> Exact(int column) => column < _first ? base.Exact(column) : Text(column);

        public override double? Stored(int column) =>
            column < _first ? base.Stored(column) : ColumnAt(column).Sum(_key);

        public override Fault? Flaw(int column) => column < _first ? base.Flaw(column) : null;

        private JoinedColumn ColumnAt(int column) => join._columns[column - _first];
    }
}
