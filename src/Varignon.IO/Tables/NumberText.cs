using System.Globalization;

namespace Varignon.IO.Tables;

/// <summary>What a number's spelling says about the decimal mark.</summary>
internal enum Spelling
{
    Invalid,

    /// <summary>Nothing: it reads the same either way.</summary>
    Neutral,

    /// <summary>Such as 1.5 or 1,200,000.</summary>
    DecimalPoint,

    /// <summary>Such as 1,5 or 1.200.000.</summary>
    DecimalComma,

    /// <summary>Such as 1.200, given as 1.2, and a thousand times that if the point groups digits.</summary>
    PointOrThousands,

    /// <summary>Such as 1,200, likewise.</summary>
    CommaOrThousands,
}

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static class NumberText
{
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool IsNumber(string text) => Parse(text, out _) != Spelling.Invalid;

    public static Spelling Parse(ReadOnlySpan<char> text, out double value)
    {
        // Up to 15 digits and one mark: both operands of the division are exact, so its result is correctly rounded.
        long mantissa = 0;
        int start = text is ['-', ..] ? 1 : 0,
            mark = -1,
            at = start;
        for (; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
                mantissa = 10 * mantissa + digit;
            else if (mark < 0 && text[at] is '.' or ',')
                mark = at;
            else
                break;
        }

        if (at < text.Length || at - start - (mark < 0 ? 0 : 1) is < 1 or > 15)
            return ParseAnyForm(text, out value);
        value = mantissa / PowersOfTen[mark < 0 ? 0 : at - mark - 1];
        if (start == 1)
            value = 0 - value;
        if (mark < 0)
            return Spelling.Neutral;
        bool couldGroup = at - mark == 4 && mark - start is >= 1 and <= 3 && text[start] != '0';
        return text[mark] == '.'
            ? couldGroup
                ? Spelling.PointOrThousands
                : Spelling.DecimalPoint
            : couldGroup
                ? Spelling.CommaOrThousands
                : Spelling.DecimalComma;
    }

    private static Spelling ParseAnyForm(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > 400)
            return Spelling.Invalid;
        if (
            text[0] is '+' or '\u2212' or '\u2013'
            && text.Length > 1
            && text[1] is not ('+' or '-' or '\u2212' or '\u2013')
        )
        {
            Spelling unsigned = Parse(text[1..], out value);
            if (text[0] != '+')
                value = 0 - value;
            return unsigned;
        }

        int end = text.IndexOfAny('e', 'E') is >= 0 and var e ? e : text.Length,
            last = text[..end].LastIndexOfAny('.', ',');
        int decimalAt = last >= 0 && text[..end].Count(text[last]) == 1 ? last : -1,
            digitsInGroup = 0,
            length = 0;
        char grouping = '\0';
        Span<char> plain = stackalloc char[text.Length];
        int wholeEnd = decimalAt >= 0 ? decimalAt : end;
        for (int i = 0; i < text.Length; i++)
        {
            if (i < wholeEnd && text[i] is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019')
            {
                // Groups are of three digits; in India, of two before the last.
                if (
                    grouping == '\0'
                        ? digitsInGroup is < 1 or > 3
                        : text[i] != grouping || digitsInGroup is not (2 or 3)
                )
                    return Spelling.Invalid;
                (grouping, digitsInGroup) = (text[i], 0);
                continue;
            }

            if (i < wholeEnd && char.IsAsciiDigit(text[i]))
                digitsInGroup++;
            plain[length++] = i == decimalAt ? '.' : text[i];
        }

        if (grouping != '\0' && digitsInGroup != 3)
            return Spelling.Invalid;
        if (
            !double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            || !double.IsFinite(value)
        )
            return Spelling.Invalid;
        return decimalAt >= 0
            ? text[decimalAt] == '.'
                ? Spelling.DecimalPoint
                : Spelling.DecimalComma
            : grouping == ','
                ? Spelling.DecimalPoint
                : grouping == '.'
                    ? Spelling.DecimalComma
                    : Spelling.Neutral;
    }
}
