using System.Runtime.CompilerServices;

namespace Varignon.IO.Tables;

/// <summary>CSV and its relatives. The text is brought to a form that the Sep library can parse.</summary>
internal static class DelimitedText
{
    /// <summary>
    /// Stands in for a quote inside an unquoted cell, as in 5" pipe, which Sep would take to open a quoted cell.
    /// </summary>
    public const char StrayQuote = '\u001A';

    private const byte Quote = (byte)'"';
    private const byte Space = (byte)' ';
    private const byte Tab = (byte)'\t';
    private const byte LineFeed = (byte)'\n';
    private const byte CarriageReturn = (byte)'\r';

    public static Table Open(InputFile file, ReadContext context, Func<string[], bool> isHeader)
    {
        ArraySegment<byte> text = file.Text(context);
        (char separator, bool isDeclared) = SeparatorDetection.Detect(text, isHeader);
        if (separator == ' ')
        {
            text = SpacesToTabs(text, context);
            separator = '\t';
        }

        byte[]? withoutStrays = HideStrayQuotes(text, (byte)separator, file, context);
        bool hasStrays = withoutStrays is not null;
        text = withoutStrays ?? text;

        RowCursor OpenRows()
        {
            var rows = new DelimitedRows(text, separator, hasStrays, file);

            // The line that declares the separator is no part of the table.
            if (isDeclared)
                rows.Next();
            return rows;
        }

        return new Table(file.Name, OpenRows, isHeader)
        {
            Separator = separator,
            Lines = text.AsSpan().TrimEnd("\r\n"u8).Count(LineFeed) + 1,
        };
    }

    /// <summary>Turns each run of blanks between cells into one tab, and drops those at a line's ends.</summary>
    private static ArraySegment<byte> SpacesToTabs(ArraySegment<byte> text, ReadContext context)
    {
        var result = new byte[text.Count];
        int length = 0;
        byte lastWritten = LineFeed;
        bool isQuoted = false;
        bool isAfterGap = false;
        foreach (byte next in text.AsSpan())
        {
            if (!isQuoted && next is Space or Tab)
            {
                isAfterGap = !IsLineBreak(lastWritten);
                continue;
            }

            if (IsLineBreak(next))
            {
                context.ThrowIfCancelled();
            }
            else if (isAfterGap)
            {
                result[length] = Tab;
                length++;
                lastWritten = Tab;
            }

            // A quote counts if it closes a cell, opens one, or is the second of a doubled pair.
            if (next == Quote && (isQuoted || lastWritten is Tab or LineFeed or CarriageReturn or Quote))
                isQuoted = !isQuoted;
            result[length] = next;
            length++;
            lastWritten = next;
            isAfterGap = false;
        }

        return new ArraySegment<byte>(result, 0, length);
    }

    /// <summary>
    /// A copy of the text with <see cref="StrayQuote"/> for each quote inside an unquoted cell, or null if there is no
    /// such quote. A quoted cell that is never closed is refused.
    /// </summary>
    private static byte[]? HideStrayQuotes(ReadOnlySpan<byte> text, byte separator, InputFile file, ReadContext context)
    {
        byte[]? copy = null;
        int quote = NextQuote(text, from: 0);
        while (quote >= 0)
        {
            context.ThrowIfCancelled();
            if (StartsCell(text, quote, separator))
            {
                int closing = ClosingQuote(text, quote);
                if (closing < 0 || RunsIntoLaterRow(text, quote, closing, separator))
                    throw NotClosed(text, quote, file);
                quote = NextQuote(text, closing + 1);
            }
            else
            {
                copy ??= text.ToArray();
                copy[quote] = (byte)StrayQuote;
                quote = NextQuote(text, quote + 1);
            }
        }

        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextQuote(ReadOnlySpan<byte> text, int from)
    {
        int offset = text[from..].IndexOf(Quote);
        return offset < 0 ? -1 : from + offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StartsCell(ReadOnlySpan<byte> text, int quote, byte separator)
    {
        int before = quote - 1;
        while (before >= 0 && text[before] == Space)
            before--;
        return before < 0 || text[before] == separator || IsLineBreak(text[before]);
    }

    /// <summary>Passes over doubled quotes. Returns -1 if the text ends first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ClosingQuote(ReadOnlySpan<byte> text, int opening)
    {
        int quote = NextQuote(text, opening + 1);
        while (quote >= 0 && quote + 1 < text.Length && text[quote + 1] == Quote)
            quote = NextQuote(text, quote + 2);
        return quote;
    }

    /// <summary>A closing quote that is on a later line and does not end a cell belongs to another cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool RunsIntoLaterRow(ReadOnlySpan<byte> text, int opening, int closing, byte separator)
    {
        ReadOnlySpan<byte> after = text[(closing + 1)..].TrimStart(Space);
        bool endsCell = after.IsEmpty || after[0] == separator || IsLineBreak(after[0]);
        return !endsCell && text[opening..closing].ContainsAny(LineFeed, CarriageReturn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLineBreak(byte character) => character is LineFeed or CarriageReturn;

    private static InvalidInputException NotClosed(ReadOnlySpan<byte> text, int quote, InputFile file)
    {
        ReadOnlySpan<byte> before = text[..quote];
        int line = 1 + Math.Max(before.Count(LineFeed), before.Count(CarriageReturn));
        return new InvalidInputException(
            ErrorCode.UnreadableInput,
            $"{file.Name}, line {line}: a quote is opened and not closed. Close it, or remove it."
        );
    }
}
