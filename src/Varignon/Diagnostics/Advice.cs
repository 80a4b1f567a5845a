using System.Globalization;

namespace Varignon;

/// <summary>Values that a message recommends, rounded to the side on which the advice still holds.</summary>
internal static class Advice
{
    private const int SignificantDigits = 6;

    public static string AtLeast(double value) => Rounded(value, Math.Ceiling);

    public static string AtMost(double value) => Rounded(value, Math.Floor);

    public static PropertyValue AtLeast(Property property, double value) =>
        property.SetTo(Keyword.Verbatim(AtLeast(value)));

    public static PropertyValue AtMost(Property property, double value) =>
        property.SetTo(Keyword.Verbatim(AtMost(value)));

    /// <summary>Goes after the name of one culprit among this many.</summary>
    public static string LikeOthers(int culprits) =>
        culprits > 1 ? string.Create(CultureInfo.InvariantCulture, $", like {culprits - 1:N0} more,") : "";

    private static string Rounded(double value, Func<double, double> round)
    {
        if (double.IsInteger(value))
            return value.ToString("G15", CultureInfo.InvariantCulture);
        double unit = Math.Min(1, Math.Pow(10, Math.Floor(Math.Log10(value)) - (SignificantDigits - 1)));
        return (round(value / unit) * unit).ToString("G12", CultureInfo.InvariantCulture);
    }
}
