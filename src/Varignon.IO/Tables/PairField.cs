using System.Text.RegularExpressions;
using Varignon.IO.Cells;
using Varignon.IO.Geography;

namespace Varignon.IO.Tables;

/// <summary>A column with both coordinates in each cell, as in 48.1, 11.6.</summary>
internal sealed partial class PairField(int column, AxisOrder order, bool radians) : Field(column)
{
    /// <summary>No pair has more characters, so longer text is spared the attempts to split it.</summary>
    private const int LongestText = 120;

    private double _x;
    private double _y;

    /// <summary>Longitudes, unless the order is x and y.</summary>
    public GrowingArray<double> X { get; } = new();

    /// <summary>Latitudes, unless the order is x and y.</summary>
    public GrowingArray<double> Y { get; } = new();

    /// <summary>Whether a cell had no hemisphere letters, so that the order mattered.</summary>
    public bool UsedOrder { get; private set; }

    /// <summary>The two coordinates in the order of the text, or null if it is no pair.</summary>
    public static (WrittenCoordinate First, WrittenCoordinate Second)? Parse(string text)
    {
        text = text.Trim('(', ')', '[', ']', ' ');

        // 48,1 is as likely to be one number with a decimal comma as two whole degrees.
        if (text.Length > LongestText || NumberText.IsNumber(text))
            return null;

        string[][] splits =
        [
            text.Split([';', '/', '|']),
            text.Split(", "),
            text.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            text.Split(','),
            AfterHemisphereLetter().Split(text),
            BeforeHemisphereLetter().Split(text),
        ];
        foreach (string[] parts in splits)
        {
            if (parts.Length == 2 && ParsePart(parts[0]) is { } first && ParsePart(parts[1]) is { } second)
                return (first, second);
        }

        return null;
    }

    public override Fault? Read(RowCursor row)
    {
        string text = row.Text(Column);
        if (text.Length == 0)
            return Fault.EmptyCell;
        if (Parse(text) is not { } pair || AreOnOneAxis(pair.First, pair.Second))
            return new Fault($"{Table.Quote(text)} is not a pair of coordinates. Write it like 48.14, 11.58");

        bool isLatitudeFirst = IsLatitudeFirst(pair.First, pair.Second);
        _x = isLatitudeFirst ? pair.Second.Value : pair.First.Value;
        _y = isLatitudeFirst ? pair.First.Value : pair.Second.Value;
        if (radians)
        {
            _x = double.RadiansToDegrees(_x);
            _y = double.RadiansToDegrees(_y);
        }

        if (order == AxisOrder.XY || (Degrees.IsLatitude(_y) && Degrees.IsLongitude(_x)))
            return null;
        string expected = order == AxisOrder.LatLon ? "a latitude and a longitude" : "a longitude and a latitude";
        return new Fault(
            $"{Table.Quote(text)} is not {expected}. Give the order with {ReadProperty.AxisOrder}; else correct it"
        );
    }

    public override void Keep(RowCursor row)
    {
        X.Add(_x);
        Y.Add(_y);
    }

    private static bool AreOnOneAxis(WrittenCoordinate first, WrittenCoordinate second) =>
        first.IsLatitude is not null && first.IsLatitude == second.IsLatitude;

    private static WrittenCoordinate? ParsePart(string text)
    {
        text = text.Trim(' ', ',');

        // A space here sets degrees apart from minutes, and does not group digits.
        if (!text.Contains(' ') && NumberText.Parse(text, out double value) != Spelling.Invalid)
            return new WrittenCoordinate(value, IsLatitude: null);
        return AngleText.Parse(text);
    }

    [GeneratedRegex(@"(?<=[\d\W][NSEW])\s*(?=\d)")]
    private static partial Regex AfterHemisphereLetter();

    [GeneratedRegex(@"\s+(?=[NSEW]\s*\d)")]
    private static partial Regex BeforeHemisphereLetter();

    /// <summary>A hemisphere letter on either coordinate decides. Without one the column's order is used.</summary>
    private bool IsLatitudeFirst(WrittenCoordinate first, WrittenCoordinate second)
    {
        if (first.IsLatitude is { } firstIsLatitude)
            return firstIsLatitude;
        if (second.IsLatitude is { } secondIsLatitude)
            return !secondIsLatitude;
        UsedOrder = true;
        return order == AxisOrder.LatLon;
    }
}
