using System.Globalization;

namespace Varignon.Reports;

/// <summary>Formats numbers for people to read. The plan file has all the digits.</summary>
internal static class Figures
{
    /// <summary>The significant digits of an objective or a weight, enough to tell two close plans apart.</summary>
    public const int AmountDigits = 7;

    /// <summary>The significant digits of a distance.</summary>
    public const int DistanceDigits = 4;

    private const int GapDigits = 2;
    private const int PercentDigits = 3;
    private const int MaxDecimals = 12;

    // Magnitudes outside this range are written with an exponent.
    private const double SmallestPlain = 1e-4;
    private const double LargestPlain = 1e15;

    /// <summary>A number with thousands marks and about so many digits. A whole number has no decimals.</summary>
    public static string Amount(double value, int digits = AmountDigits)
    {
        bool needsExponent = Math.Abs(value) is >= LargestPlain or (> 0 and < SmallestPlain);
        string format = needsExponent ? "0.#####e0" : "#,0." + new string('#', Decimals(value, digits));
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A distance with its unit, if it has one.</summary>
    public static string Distance(double value, string? unit) => WithUnit(Amount(value, DistanceDigits), unit);

    public static string WithUnit(string text, string? unit) => unit is null ? text : $"{text} {unit}";

    /// <summary>A format that gives all values the same decimals, and the largest about so many digits.</summary>
    public static Func<double, string> Column(IEnumerable<double> values, int digits)
    {
        double[] all = [.. values];
        double largest = all.Select(Math.Abs).DefaultIfEmpty(0).Max();
        if (largest is >= LargestPlain or < SmallestPlain)
            return value => Amount(value);

        bool areWhole = all.All(value => value == Math.Floor(value));
        string format = areWhole ? "N0" : $"N{Decimals(largest, digits)}";
        return value => value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A gap as a percentage. It is rounded up, so that it never claims more than is proven.</summary>
    public static string PercentUp(double share)
    {
        double percent = 100 * share;
        int decimals = Decimals(percent, GapDigits);
        double scale = Math.Pow(10, decimals);
        double rounded = Math.Ceiling(percent * scale) / scale;
        return rounded.ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture) + "%";
    }

    public static string Percent(double share) => Amount(Math.Round(100 * share, PercentDigits), PercentDigits) + "%";

    /// <summary>A number of things, such as "1 site" or "1,200 points".</summary>
    public static string Count(int count, string noun)
    {
        string plural = count == 1 ? "" : "s";
        return string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{plural}");
    }

    /// <summary>The decimals that show so many significant digits of a value.</summary>
    private static int Decimals(double value, int digits)
    {
        if (value == 0)
            return 0;

        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return Math.Clamp(digits - 1 - exponent, 0, MaxDecimals);
    }
}
