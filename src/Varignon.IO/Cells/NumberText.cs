using System.Globalization;
using System.Runtime.CompilerServices;

namespace Varignon.IO.Cells;

/// <summary>What a number's spelling says about the decimal mark.</summary>
internal enum Spelling
{
    /// <summary>The text is no number.</summary>
    Invalid,

    /// <summary>It reads the same with either mark.</summary>
    Neutral,

    /// <summary>Such as 1.5 or 1,200,000.</summary>
    DecimalPoint,

    /// <summary>Such as 1,5 or 1.200.000.</summary>
    DecimalComma,

    /// <summary>Such as 1.200. It is parsed as 1.2, and is a thousand times that if the point groups digits.</summary>
    PointOrThousands,

    /// <summary>Such as 1,200, likewise.</summary>
    CommaOrThousands,
}

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static class NumberText
{
    /// <summary>How much larger 1.200 is if its mark groups digits than if it is a decimal mark.</summary>
    public const double Thousand = 1000;

    /// <summary>A double holds every whole number of this many digits exactly.</summary>
    private const int MostExactDigits = 15;

    /// <summary>The most characters of a number. It leaves room for 1e308 in full, and bounds a stack buffer.</summary>
    private const int LongestText = 400;

    /// <summary>The digits between two marks that group them.</summary>
    private const int GroupDigits = 3;

    /// <summary>In India the groups before the last have this many digits.</summary>
    private const int IndianGroupDigits = 2;

    private const char NoMark = '\0';
    private const char MinusSign = '\u2212';
    private const char EnDash = '\u2013';
    private const char NoBreakSpace = '\u00A0';
    private const char NarrowNoBreakSpace = '\u202F';
    private const char ThinSpace = '\u2009';
    private const char CurlyApostrophe = '\u2019';

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool IsNumber(string text) => Parse(text, out _) != Spelling.Invalid;

    /// <summary>Changes the sign without ever giving a negative zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Negated(double value) => 0 - value;

    /// <summary>Reads a finite number. A single point or comma is taken for a decimal mark.</summary>
    public static Spelling Parse(ReadOnlySpan<char> text, out double value)
    {
        // The usual number has a few digits and at most one mark, and is read right here.
        bool isNegative = text is ['-', ..];
        int start = isNegative ? 1 : 0;
        int mark = -1;
        long mantissa = 0;
        for (int i = start; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
                mantissa = 10 * mantissa + digit;
            else if (mark < 0 && text[i] is '.' or ',')
                mark = i;
            else
                return ParseAnyForm(text, out value);
        }

        int digits = text.Length - start - (mark < 0 ? 0 : 1);
        if (digits is < 1 or > MostExactDigits)
            return ParseAnyForm(text, out value);

        // Both operands of the division are exact, so its result is correctly rounded.
        int decimals = mark < 0 ? 0 : text.Length - mark - 1;
        value = mantissa / PowersOfTen[decimals];
        if (isNegative)
            value = Negated(value);
        if (mark < 0)
            return Spelling.Neutral;

        int wholeDigits = mark - start;
        bool couldGroup = decimals == GroupDigits && wholeDigits is >= 1 and <= GroupDigits && text[start] != '0';
        if (text[mark] == '.')
            return couldGroup ? Spelling.PointOrThousands : Spelling.DecimalPoint;
        return couldGroup ? Spelling.CommaOrThousands : Spelling.DecimalComma;
    }

    /// <summary>Reads the rest: other signs, exponents, grouped digits and long numbers.</summary>
    private static Spelling ParseAnyForm(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > LongestText)
            return Spelling.Invalid;

        bool hasOtherSign = text.Length > 1 && IsOtherSign(text[0]) && !IsSign(text[1]);
        if (!hasOtherSign)
            return ParseGrouped(text, out value);

        Spelling spelling = Parse(text[1..], out value);
        if (text[0] != '+')
            value = Negated(value);
        return spelling;
    }

    private static Spelling ParseGrouped(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        int exponent = text.IndexOfAny('e', 'E');
        ReadOnlySpan<char> mantissa = exponent < 0 ? text : text[..exponent];
        int decimalMark = IndexOfDecimalMark(mantissa);
        int wholeEnd = decimalMark < 0 ? mantissa.Length : decimalMark;

        // The framework parses a copy that has no groups and has a decimal point.
        Span<char> plain = stackalloc char[text.Length];
        if (!TryCopyUngrouped(text[..wholeEnd], plain, out int wholeLength, out char groupMark))
            return Spelling.Invalid;
        ReadOnlySpan<char> rest = text[wholeEnd..];
        rest.CopyTo(plain[wholeLength..]);
        if (decimalMark >= 0)
            plain[wholeLength] = '.';
        plain = plain[..(wholeLength + rest.Length)];

        bool isParsed = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        if (!isParsed || !double.IsFinite(value))
            return Spelling.Invalid;
        if (decimalMark >= 0)
            return text[decimalMark] == '.' ? Spelling.DecimalPoint : Spelling.DecimalComma;
        return groupMark switch
        {
            ',' => Spelling.DecimalPoint,
            '.' => Spelling.DecimalComma,
            _ => Spelling.Neutral,
        };
    }

    /// <summary>The last point or comma, unless it occurs twice and so groups digits. It is -1 without one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOfDecimalMark(ReadOnlySpan<char> mantissa)
    {
        int last = mantissa.LastIndexOfAny('.', ',');
        return last >= 0 && mantissa.Count(mantissa[last]) == 1 ? last : -1;
    }

    /// <summary>Copies a number's whole part without its group marks. It fails if the groups are irregular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryCopyUngrouped(ReadOnlySpan<char> whole, Span<char> copy, out int length, out char groupMark)
    {
        length = 0;
        groupMark = NoMark;
        int digitsInGroup = 0;
        foreach (char character in whole)
        {
            if (IsGroupMark(character))
            {
                bool isRegular =
                    groupMark == NoMark
                        ? digitsInGroup is >= 1 and <= GroupDigits
                        : character == groupMark && digitsInGroup is GroupDigits or IndianGroupDigits;
                if (!isRegular)
                    return false;
                groupMark = character;
                digitsInGroup = 0;
                continue;
            }

            if (char.IsAsciiDigit(character))
                digitsInGroup++;
            copy[length] = character;
            length++;
        }

        return groupMark == NoMark || digitsInGroup == GroupDigits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsGroupMark(char character) =>
        character is '.' or ',' or ' ' or NoBreakSpace or NarrowNoBreakSpace or ThinSpace or '\'' or CurlyApostrophe;

    /// <summary>Whether it is a sign other than the hyphen.</summary>
    private static bool IsOtherSign(char character) => character is '+' or MinusSign or EnDash;

    private static bool IsSign(char character) => character == '-' || IsOtherSign(character);
}
