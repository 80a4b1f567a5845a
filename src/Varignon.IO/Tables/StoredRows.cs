using System.Globalization;
using NetTopologySuite.Geometries;

namespace Varignon.IO.Tables;

/// <summary>Rows of a file that stores typed values. <paramref name="cell"/> takes a row and a column, and <paramref name="shape"/> a row.</summary>
internal sealed class StoredRows(
    int rows,
    int columns,
    Func<int, int, object?> cell,
    Func<int, Geometry?>? shape = null
) : RowCursor
{
    private int _row = -1;

    public override int Line => _row + 1;

    public override int Cells => columns;

    public override Geometry? Shape => shape?.Invoke(_row);

    public override ReadOnlySpan<char> this[int column] => Text(column);

    public override bool Next() => ++_row < rows;

    public override double? Stored(int column) =>
        (column < columns ? cell(_row, column) : null) switch
        {
            double number => double.IsFinite(number) ? number : null,

            // By way of its shortest digits, so that a single-precision 0.1 stays 0.1.
            float number => float.IsFinite(number)
                ? double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                : null,
            IConvertible number when number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal =>
                number.ToDouble(null),
            _ => null,
        };

    public override string Text(int column) =>
        (column < columns ? cell(_row, column) : null) switch
        {
            null or DBNull or byte[] or double.NaN or float.NaN => "",
            string text => text.Trim(),
            bool flag => flag ? "true" : "false",
            double number when double.IsInteger(number) && Math.Abs(number) < 1e21 => number.ToString(
                "F0",
                CultureInfo.InvariantCulture
            ),
            DateTime time => time.ToString(
                time.TimeOfDay == default ? "yyyy-MM-dd" : "s",
                CultureInfo.InvariantCulture
            ),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };
}
