using System.Buffers;
using System.Globalization;

namespace Varignon.IO.Cells;

/// <summary>A number that was typed with a currency, a unit or a percent sign.</summary>
/// <param name="Value">The number. A percentage is a share.</param>
/// <param name="Spelling">What its digits say about the decimal mark.</param>
/// <param name="Unit">What stood beside it, in small letters.</param>
internal sealed record TypedAmount(double Value, Spelling Spelling, string Unit);

/// <summary>Reads amounts such as $9,000, 1.200,- €, 12 km and 25%.</summary>
internal static class AmountText
{
    public const string Percent = "%";

    /// <summary>The most letters of a country before its currency's sign, as in US$.</summary>
    private const int LongestCountryPrefix = 2;

    private const double Hundred = 100;

    private static readonly SearchValues<char> StartsOfNumber = SearchValues.Create("0123456789-");

    private static readonly string[] CurrencyCodes =
        "usd eur euro gbp chf cad aud nzd jpy cny rmb inr rs brl mxn sek nok dkk kr pln zł czk kč huf zar".Split(' ');

    /// <summary>No multiplier such as k or M is among them, so that 2M is refused and not read as 2.</summary>
    private static readonly string[] Units =
        "km mi mile miles kg t ton tons tonne tonnes lb lbs unit units pcs pallets m2 m² m3 m³ sqft sqm".Split(' ');

    /// <summary>The amount, or null if the text is none.</summary>
    public static TypedAmount? Parse(string text)
    {
        // Accounts put a negative amount in brackets.
        bool isNegative = text is ['(', .., ')'] or ['-', not (>= '0' and <= '9'), ..];
        if (isNegative)
            text = text[0] == '(' ? text[1..^1] : text[1..];

        (string digits, string unit) = Split(text);
        bool isMoney = IsCurrency(unit);
        bool isKnown = isMoney || unit == Percent || Units.Contains(unit) || (isNegative && unit.Length == 0);
        if (!isKnown)
            return null;

        Spelling spelling = NumberText.Parse(digits, out double value);
        if (spelling == Spelling.Invalid)
            return null;
        if (isNegative)
            value = NumberText.Negated(value);
        if (unit == Percent)
            return new TypedAmount(value / Hundred, AsDecimal(spelling), unit);
        return isMoney ? Money(value, spelling, unit) : new TypedAmount(value, spelling, unit);
    }

    /// <summary>
    /// The number, and what stands before or after it. If something stands on both sides, there is none.
    /// </summary>
    private static (string Digits, string Unit) Split(string text)
    {
        int start = text.AsSpan().IndexOfAny(StartsOfNumber);
        if (start < 0)
            return ("", "");
        int end = start;
        while (end < text.Length && !char.IsLetter(text[end]) && text[end] != '%' && !IsCurrencySign(text[end]))
            end++;

        string before = text[..start].Trim();
        string after = text[end..].Trim();
        if (before.Length > 0 && after.Length > 0)
            return ("", "");

        // A dash may stand for the cents, as in 100,- €.
        string digits = text[start..end].Trim();
        if (digits is [.., '.' or ',', '-' or '–'])
            digits = digits[..^2];

        // A point after the sign begins the number, and one after letters ends an abbreviation.
        if (before is [.., var sign, '.'] && IsCurrencySign(sign))
            digits = "." + digits;
        return (digits, (before + after).TrimEnd('.').ToLowerInvariant());
    }

    private static bool IsCurrencySign(char character) =>
        char.GetUnicodeCategory(character) == UnicodeCategory.CurrencySymbol;

    /// <summary>Letters before a sign name a country only if it is a dollar: k€ and M$ are multiples.</summary>
    private static bool IsCurrency(string unit) =>
        unit switch
        {
            [var sign] => IsCurrencySign(sign),
            "k$" or "m$" => false,
            [.. var country, '$'] => country.Length <= LongestCountryPrefix,
            _ => CurrencyCodes.Contains(unit),
        };

    private static Spelling AsDecimal(Spelling spelling) =>
        spelling switch
        {
            Spelling.PointOrThousands => Spelling.DecimalPoint,
            Spelling.CommaOrThousands => Spelling.DecimalComma,
            _ => spelling,
        };

    /// <summary>
    /// Money has two decimals, so three digits after a mark are thousands. Only where dollars and pounds are counted is
    /// a point hardly ever anything but a decimal mark.
    /// </summary>
    private static TypedAmount Money(double value, Spelling spelling, string unit)
    {
        double grouped = Math.Round(value * NumberText.Thousand);
        bool mayHaveThreeDecimals = unit is "$" or "£" or "us$" or "usd" or "gbp";
        return spelling switch
        {
            Spelling.CommaOrThousands => new(grouped, Spelling.DecimalPoint, unit),
            Spelling.PointOrThousands when !mayHaveThreeDecimals => new(grouped, Spelling.DecimalComma, unit),
            _ => new(value, spelling, unit),
        };
    }
}
