using System.Globalization;

namespace Varignon.IO.Roads;

/// <summary>Reads the value of OpenStreetMap's tag maxspeed. All speeds are in km/h.</summary>
internal static class SpeedLimit
{
    private const double KmPerMile = 1.609344;
    private const double KmPerNauticalMile = 1.852;

    // A number outside this range, in whichever unit, is taken for a typing error.
    private const double LeastPlausible = 1;
    private const double GreatestPlausible = 300;

    /// <summary>The limits that are given by a word, perhaps after a country as in DE:urban.</summary>
    private static readonly Dictionary<string, double> Implicit = new()
    {
        ["none"] = 140,
        ["urban"] = 50,
        ["zone30"] = 30,
        ["zone:30"] = 30,
        ["living_street"] = 7,
        ["walk"] = 7,
    };

    /// <summary>Null if the text gives no limit. Of several that semicolons separate, the first counts.</summary>
    public static double? Parse(string? value)
    {
        if (value is null)
            return null;

        string text = value.Split(';')[0].Trim();
        int digits = text.TakeWhile(character => character == '.' || char.IsAsciiDigit(character)).Count();
        bool isNumber = double.TryParse(text.AsSpan(0, digits), CultureInfo.InvariantCulture, out double number);
        if (isNumber)
            return number is >= LeastPlausible and <= GreatestPlausible ? number * UnitOf(text) : null;

        string withoutCountry = text[(text.IndexOf(':') + 1)..];
        bool isKnown = Implicit.TryGetValue(withoutCountry, out double limit);
        return isKnown ? limit : null;
    }

    private static double UnitOf(string text)
    {
        if (text.EndsWith("mph", StringComparison.Ordinal))
            return KmPerMile;
        return text.EndsWith("knots", StringComparison.Ordinal) ? KmPerNauticalMile : 1;
    }
}
