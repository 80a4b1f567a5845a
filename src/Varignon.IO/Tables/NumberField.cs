using Varignon.IO.Cells;

namespace Varignon.IO.Tables;

/// <summary>A column of numbers. Its decimal mark is decided once all of it has been seen.</summary>
/// <param name="column">Its index.</param>
/// <param name="quantity">What it holds.</param>
/// <param name="rules">The rules that it is read by.</param>
/// <param name="adviceIfNotANumber">The <see cref="Fault.Advice"/> for a cell that holds text.</param>
internal sealed class NumberField(int column, Quantity quantity, ReadingRules rules, Phrase? adviceIfNotANumber = null)
    : Field(column)
{
    private readonly NumberReader _reader = new(column, quantity, rules) { AdviceIfNotANumber = adviceIfNotANumber };
    private readonly GrowingArray<double> _values = new();

    /// <summary>The rows written like 1.200, which are stored as if the point were a decimal mark.</summary>
    private readonly List<int> _ambiguousPointRows = [];

    /// <summary>The rows written like 1,200, likewise.</summary>
    private readonly List<int> _ambiguousCommaRows = [];

    public Quantity Quantity => quantity;

    public DecimalMark Mark { get; } = new(column);

    /// <summary>Columns that must be in one unit share it.</summary>
    public UnitTally Units { get; init; } = new();

    public override void Expect(int rows) => _values.Expect(rows);

    public override Fault? Read(RowCursor row) => _reader.Read(row);

    public override void Keep(RowCursor row)
    {
        Spelling spelling = _reader.Spelling;
        Mark.Note(row, spelling);
        Units.Note(row, Column, _reader);

        // An angle is never in the thousands, so its mark is a decimal mark.
        if (spelling == Spelling.PointOrThousands && !_reader.IsAngle)
            _ambiguousPointRows.Add(_values.Count);
        else if (spelling == Spelling.CommaOrThousands && !_reader.IsAngle)
            _ambiguousCommaRows.Add(_values.Count);
        _values.Add(_reader.Value);
    }

    /// <summary>
    /// Hands over the numbers. Where neither the file, the options nor the column itself settles the decimal mark,
    /// <paramref name="othersShowComma"/> may.
    /// </summary>
    public double[] Finish(Table table, bool? othersShowComma, ReadContext context)
    {
        Units.Check(table, context);
        WarnOfCellsWithoutValue(table, context);
        bool isComma = Mark.IsComma(table, othersShowComma, mayGroup: !_reader.IsAngle, context);

        double[] values = _values.Take();
        List<int> groupedRows = isComma ? _ambiguousPointRows : _ambiguousCommaRows;
        foreach (int row in groupedRows)
            values[row] = Math.Round(values[row] * NumberText.Thousand);
        return values;
    }

    /// <summary>In a matrix such cells are the usual way to say unreachable, and need no warning.</summary>
    private void WarnOfCellsWithoutValue(Table table, ReadContext context)
    {
        if (Units.FirstWithoutValue is not { } first || quantity == Quantity.Distance)
            return;

        string meaning =
            quantity == Quantity.OptionalAmount ? "no value, so the site takes the request's own, if any" : "0";
        context.Warn(
            $"{first.PlaceIn(table)}: {Table.Quote(first.Text)}{Advice.LikeOthers(Units.CellsWithoutValue)} "
                + $"was read as {meaning}."
        );
    }
}
