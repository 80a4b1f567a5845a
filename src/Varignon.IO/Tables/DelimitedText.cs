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

    public static Table Open(InputFile file, ReadContext context, Wanted wanted)
    {
        ArraySegment<byte> text = file.IsOnDisk ? TextDecoding.StartAsUtf8(file, context) : file.Text(context);
        (char separator, bool isDeclared) = SeparatorDetection.Detect(text, wanted, context.Rules);

        // Where a row ends among blanks and quotes shows only once they have been tidied, so such a file is read whole.
        bool staysOnDisk = file.IsOnDisk && separator != ' ';
        if (separator == ' ')
        {
            text = SpacesToTabs(file.IsOnDisk ? file.Text(context) : text, context);
            separator = '\t';
        }

        byte[]? withoutStrays = staysOnDisk
            ? null
            : HideStrayQuotes(text, (byte)separator, file, context, linesBefore: 0);
        text = withoutStrays ?? text;

        RowCursor OpenRows()
        {
            RowCursor rows = staysOnDisk
                ? new ChunkedRows(file, separator, context)
                : new DelimitedRows(text, separator, hasStrayQuotes: withoutStrays is not null, file);

            // The line that declares the separator is no part of the table.
            if (isDeclared)
                rows.Next();
            return rows;
        }

        return new Table(file.Name, OpenRows, wanted, context.Rules)
        {
            Separator = separator,
            Lines = text.AsSpan().TrimEnd("\r\n"u8).Count(LineFeed) + 1,
        };
    }

    /// <summary>The rows of a piece of a file's text, which comes after so many lines.</summary>
    public static RowCursor RowsOf(
        ArraySegment<byte> text,
        char separator,
        InputFile file,
        ReadContext context,
        int linesBefore
    )
    {
        byte[]? withoutStrays = HideStrayQuotes(text, (byte)separator, file, context, linesBefore);
        return new DelimitedRows(withoutStrays ?? text, separator, hasStrayQuotes: withoutStrays is not null, file);
    }

    /// <summary>The length of the whole rows at the start of a text that goes on; 0 if there is none.</summary>
    public static int EndOfLastRow(ReadOnlySpan<byte> text, byte separator)
    {
        // A carriage return ends a row only in a text that has no line feeds, as one may be about to follow.
        byte lineBreak = text.Contains(LineFeed) ? LineFeed : CarriageReturn;
        int end = text[..^1].LastIndexOf(lineBreak) + 1;
        for (int open = UnclosedQuote(text[..end], separator); open >= 0; open = UnclosedQuote(text[..end], separator))
            end = text[..open].LastIndexOf(lineBreak) + 1;
        return end;
    }

    public static int LineBreaksIn(ReadOnlySpan<byte> text) =>
        Math.Max(text.Count(LineFeed), text.Count(CarriageReturn));

    /// <summary>Where a quoted cell begins that the text does not close; -1 if none does.</summary>
    private static int UnclosedQuote(ReadOnlySpan<byte> text, byte separator)
    {
        int quote = NextQuote(text, from: 0);
        while (quote >= 0)
        {
            int last = StartsCell(text, quote, separator) ? ClosingQuote(text, quote) : quote;
            if (last < 0)
                return quote;
            quote = NextQuote(text, last + 1);
        }

        return -1;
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
    private static byte[]? HideStrayQuotes(
        ReadOnlySpan<byte> text,
        byte separator,
        InputFile file,
        ReadContext context,
        int linesBefore
    )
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
                    throw NotClosed(linesBefore + LineBreaksIn(text[..quote]) + 1, file);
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

    private static InvalidInputException NotClosed(int line, InputFile file) =>
        new(
            ErrorCode.UnreadableInput,
            $"{file.Name}, line {line}: a quote is opened and not closed. Close it, or remove it."
        );
}
