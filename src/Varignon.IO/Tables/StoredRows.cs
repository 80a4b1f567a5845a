using System.Globalization;
using NetTopologySuite.Geometries;
using Varignon.IO.Cells;

namespace Varignon.IO.Tables;

/// <summary>A workbook's number whose format shows it with leading zeros, as postcodes and ids are.</summary>
internal sealed record ShownNumber(double Value, string Text)
{
    public override string ToString() => Text;
}

/// <summary>The rows of a file that stores typed values.</summary>
/// <param name="rows">The number of rows.</param>
/// <param name="columns">The number of columns.</param>
/// <param name="cell">Gives the value at a row and a column.</param>
/// <param name="shape">Gives the geometry of a row, if the file has any.</param>
internal sealed class StoredRows(
    int rows,
    int columns,
    Func<int, int, object?> cell,
    Func<int, Geometry?>? shape = null
) : RowCursor
{
    /// <summary>Whole numbers below this are written in full, without an exponent, as they may be ids.</summary>
    private const double LargestWrittenInFull = 1e21;

    private int _row = -1;

    public override int Line => _row + 1;

    public override int Cells => columns;

    public override Geometry? Shape => shape?.Invoke(_row);

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public override ReadOnlySpan<char> this[int column] => Text(column);

    public override bool Next()
    {
        _row++;
        return _row < rows;
    }

    public override double? Stored(int column) =>
        Value(column) switch
        {
            double number => double.IsFinite(number) ? number : null,
            float number => float.IsFinite(number) ? Widen(number) : null,
            ShownNumber shown => shown.Value,
            IConvertible number when IsNumeric(number.GetTypeCode()) => number.ToDouble(provider: null),
            _ => null,
        };

    /// <summary>Opens cursors over rows that may differ in length.</summary>
    public static Func<RowCursor> Opener(IReadOnlyList<object?[]> grid)
    {
        object? CellAt(int row, int column) => column < grid[row].Length ? grid[row][column] : null;

        int widest = grid.Max(row => row.Length);
        return () => new StoredRows(grid.Count, widest, CellAt);
    }

    public override Fault? Flaw(int column) => (Value(column) as FlawedCell)?.Fault;

    public override string Text(int column) =>
        Value(column) switch
        {
            null or DBNull or byte[] or double.NaN or float.NaN => "",
            string text => text.Trim(),
            bool flag => flag ? "true" : "false",
            double number when IsWrittenInFull(number) => number.ToString("F0", Invariant),
            DateTime day when day.TimeOfDay == TimeSpan.Zero => day.ToString("yyyy-MM-dd", Invariant),
            DateTime time => time.ToString("s", Invariant),
            TimeSpan span => DurationText.Write(span),
            DateOnly date => date.ToString("O", Invariant),
            var other => Convert.ToString(other, Invariant) ?? "",
        };

    /// <summary>Goes by way of the shortest digits, so that a single-precision 0.1 stays 0.1.</summary>
    private static double Widen(float number) => double.Parse(number.ToString(Invariant), Invariant);

    private static bool IsNumeric(TypeCode type) => type is >= TypeCode.SByte and <= TypeCode.Decimal;

    private static bool IsWrittenInFull(double number) =>
        double.IsInteger(number) && Math.Abs(number) < LargestWrittenInFull;

    private object? Value(int column) => column < columns ? cell(_row, column) : null;
}
