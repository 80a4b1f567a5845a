using System.Globalization;

namespace Varignon.Reports;

/// <summary>Numbers as a person reads them. The plan file has all the digits.</summary>
internal static class Figures
{
    /// <summary>With thousands marks and about so many digits; a whole number has no decimals.</summary>
    public static string Amount(double value, int digits = 7) =>
        Math.Abs(value) is >= 1e15 or (> 0 and < 1e-4)
            ? value.ToString("0.#####e0", CultureInfo.InvariantCulture)
            : value.ToString("#,0." + new string('#', Decimals(value, digits)), CultureInfo.InvariantCulture);

    /// <summary>A format that shows a column of numbers with the same decimals, and about so many digits of the largest.</summary>
    public static Func<double, string> Column(IEnumerable<double> values, int digits)
    {
        double[] all = [.. values];
        double largest = all.Select(Math.Abs).DefaultIfEmpty(0).Max();
        if (largest is >= 1e15 or < 1e-4)
            return value => Amount(value);
        string format = all.All(value => value == Math.Floor(value)) ? "N0" : $"N{Decimals(largest, digits)}";
        return value => value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>Rounded up to two digits, so that it never claims more than is proven.</summary>
    public static string PercentUp(double share)
    {
        int decimals = Decimals(100 * share, 2);
        double unit = Math.Pow(10, decimals);
        return (Math.Ceiling(100 * share * unit) / unit).ToString(
                "0." + new string('#', decimals),
                CultureInfo.InvariantCulture
            ) + "%";
    }

    public static string Percent(double share) => Amount(Math.Round(100 * share, 3), 3) + "%";

    public static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static int Decimals(double value, int digits) =>
        value == 0 ? 0 : Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 12);
}
