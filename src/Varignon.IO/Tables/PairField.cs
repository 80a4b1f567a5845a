using System.Text.RegularExpressions;

namespace Varignon.IO.Tables;

/// <summary>A column with both coordinates in each cell, as in 48.1, 11.6.</summary>
internal sealed partial class PairField(int column, AxisOrder order, bool radians) : Field(column)
{
    private (double X, double Y) _place;

    /// <summary>Longitudes, unless the order is x and y.</summary>
    public GrowingArray<double> X { get; } = new();

    public GrowingArray<double> Y { get; } = new();

    /// <summary>Whether a cell had no hemisphere letters, so that the order mattered.</summary>
    public bool UsedOrder { get; private set; }

    public static ((double Value, bool? IsLatitude) First, (double Value, bool? IsLatitude) Second)? Parse(string text)
    {
        text = text.Trim('(', ')', '[', ']', ' ');
        if (text.Length > 120)
            return null;
        string[][] splits =
        [
            text.Split([';', '/', '|']),
            text.Split(", "),
            text.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            text.Split(','),
            AfterLetter().Split(text),
            BeforeLetter().Split(text),
        ];
        foreach (string[] parts in splits)
        {
            // 48,1 is one number with a decimal comma as likely as two whole degrees.
            if (
                parts.Length == 2
                && !NumberText.IsNumber(text)
                && Part(parts[0]) is { } first
                && Part(parts[1]) is { } second
            )
                return (first, second);
        }

        return null;
    }

    public override string? Read(RowCursor row)
    {
        string text = row.Text(Column);
        if (text.Length == 0)
            return "the cell is empty. Fill it in";
        if (
            Parse(text) is not var (first, second)
            || (first.IsLatitude is not null && first.IsLatitude == second.IsLatitude)
        )
            return $"{Table.Quote(text)} is not a pair of coordinates. Write it like 48.14, 11.58";
        bool? lettered = first.IsLatitude ?? !second.IsLatitude;
        UsedOrder |= lettered is null;
        _place = lettered ?? order == AxisOrder.LatLon ? (second.Value, first.Value) : (first.Value, second.Value);
        if (radians)
            _place = (double.RadiansToDegrees(_place.X), double.RadiansToDegrees(_place.Y));
        return order == AxisOrder.XY || (Math.Abs(_place.Y) <= 90 && _place.X is >= -180 and <= 360)
            ? null
            : $"{Table.Quote(text)} is not a {(order == AxisOrder.LatLon ? "latitude and a longitude" : "longitude and a latitude")}. Give the order with --axis-order; else correct it";
    }

    public override void Keep(RowCursor row)
    {
        X.Add(_place.X);
        Y.Add(_place.Y);
    }

    private static (double, bool?)? Part(string text)
    {
        text = text.Trim(' ', ',');
        return !text.Contains(' ') && NumberText.Parse(text, out double value) != Spelling.Invalid
            ? (value, null)
            : AngleText.Parse(text);
    }

    [GeneratedRegex(@"(?<=[\d\W][NSEW])\s*(?=\d)")]
    private static partial Regex AfterLetter();

    [GeneratedRegex(@"\s+(?=[NSEW]\s*\d)")]
    private static partial Regex BeforeLetter();
}
