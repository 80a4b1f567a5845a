using System.Text;
using nietras.SeparatedValues;

namespace Varignon.IO.Tables;

/// <summary>CSV and its relatives: finds the separator, and leaves the parsing to Sep.</summary>
internal static class DelimitedText
{
    /// <summary>Stands in for a quote inside an unquoted cell, as in 5" pipe, which Sep would take to open a quoted one.</summary>
    private const char StrayQuote = '\u001A';

    private const int LongestRow = 8 << 20;

    public static Table Open(InputFile file, ReadContext context, Func<string[], bool> isHeader)
    {
        ArraySegment<byte> text = file.Text(context);
        string[] lines = Encoding
            .UTF8.GetString(text.AsSpan(0, Math.Min(text.Count, 1 << 16)))
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        char? declared =
            lines.FirstOrDefault()?.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var c, ..]
            && "\t;,| :".Contains(c)
                ? c
                : null;
        char separator = declared ?? Sniff(lines, isHeader);
        if (separator == ' ')
            (text, separator) = (SpacesToTabs(text), '\t');
        (text, bool hasStrays) = HideStrayQuotes(text, (byte)separator, file);
        return new Table(
            file.Name,
            () => new Cursor(text, separator, hasStrays, skipFirst: declared is not null, file),
            isHeader
        )
        {
            Separator = separator,
            Lines = text.AsSpan().TrimEnd("\r\n"u8).Count((byte)'\n') + 1,
        };
    }

    /// <summary>The separator that yields the wanted header, or else the most rows of one width. The comma is tried late, as it may be a decimal mark.</summary>
    private static char Sniff(string[] lines, Func<string[], bool> isHeader)
    {
        const string Separators = "\t;|, ";
        bool Heads(string line, char separator) => Split(line, separator) is { Length: > 1 } row && isHeader(row);
        string? header = lines.Take(100).FirstOrDefault(line => Separators.Any(separator => Heads(line, separator)));
        (char best, double bestScore) = (',', 0);
        foreach (char separator in Separators)
        {
            string[][] rows = [.. lines.Take(100).Select(line => Split(line, separator))];
            int regular = 0;
            foreach (string[] row in rows)
                regular = Math.Max(regular, rows.Count(other => other.Length == row.Length && row.Length > 1));
            double score =
                (regular / (rows.Length + 1.0) + (header is not null && Heads(header, separator) ? 1 : 0))
                * (separator == ' ' ? 0.6 : 1);
            if (score > bestScore * 1.05)
                (best, bestScore) = (separator, score);
        }

        // A table of one column, such as WKT, whose cells only seem to be several.
        bool isOneColumn =
            header is null && lines.Take(100).Any(line => !line.Contains(best) && isHeader([line.Trim('"')]));
        return isOneColumn ? '\t' : best;
    }

    private static string[] Split(string line, char separator)
    {
        var cells = new List<string>();
        bool quoted = false;
        for (int i = 0, start = 0; i <= line.Length; i++)
        {
            if (i < line.Length && line[i] == '"' && (quoted || i == start || line[i - 1] == '"'))
                quoted = !quoted;
            if (i < line.Length && (quoted || line[i] != separator))
                continue;
            if (separator != ' ' || i > start)
                cells.Add(line[start..i].Trim().Trim('"'));
            start = i + 1;
        }

        return [.. cells];
    }

    private static ArraySegment<byte> SpacesToTabs(ArraySegment<byte> text)
    {
        var result = new byte[text.Count];
        int length = 0;
        bool quoted = false,
            gap = false;
        foreach (byte b in text.AsSpan())
        {
            if (!quoted && b is (byte)' ' or (byte)'\t')
            {
                gap = length > 0 && result[length - 1] is not ((byte)'\n' or (byte)'\r');
                continue;
            }

            if (gap && b is not ((byte)'\n' or (byte)'\r'))
                result[length++] = (byte)'\t';
            if (
                b == '"'
                && (quoted || length == 0 || result[length - 1] is (byte)'\t' or (byte)'\n' or (byte)'\r' or (byte)'"')
            )
                quoted = !quoted;
            (result[length++], gap) = (b, false);
        }

        return new(result, 0, length);
    }

    private static (ArraySegment<byte> Text, bool HasStrays) HideStrayQuotes(
        ArraySegment<byte> text,
        byte separator,
        InputFile file
    )
    {
        byte[]? copy = null;
        ReadOnlySpan<byte> span = text;
        for (int at = 0, found; (found = span[at..].IndexOf((byte)'"')) >= 0; at++)
        {
            at += found;
            int before = at - 1,
                opened = at;
            while (before >= 0 && span[before] == ' ')
                before--;
            if (before >= 0 && span[before] != separator && span[before] is not ((byte)'\n' or (byte)'\r'))
            {
                (copy ??= text.ToArray())[at] = (byte)StrayQuote;
                continue;
            }

            // To the closing quote, past doubled ones.
            do
            {
                found = span[(at + 1)..].IndexOf((byte)'"');
                at += found + 1;
            } while (found >= 0 && at + 1 < span.Length && span[at + 1] == '"' && ++at > 0);
            ReadOnlySpan<byte> after = span[(at + 1)..].TrimStart((byte)' ');
            bool endsCell = after.IsEmpty || after[0] == separator || after[0] is (byte)'\n' or (byte)'\r';
            if (found < 0 || (!endsCell && span[opened..at].ContainsAny((byte)'\n', (byte)'\r')))
                throw new InvalidInputException(
                    $"{file.Name}, line {LineAt(span, opened)}: a quote is opened and not closed. Close it, or remove it."
                );
        }

        return (copy ?? text, copy is not null);
    }

    private static int LineAt(ReadOnlySpan<byte> text, int offset) =>
        1 + Math.Max(text[..offset].Count((byte)'\n'), text[..offset].Count((byte)'\r'));

    private sealed class Cursor : RowCursor
    {
        private readonly SepReader _reader;
        private readonly bool _hasStrays;
        private readonly InputFile _file;
        private int _line,
            _cells;

        public Cursor(ArraySegment<byte> text, char separator, bool hasStrays, bool skipFirst, InputFile file)
        {
            (_hasStrays, _file) = (hasStrays, file);

            // Without quotes Sep has nothing to do for a cell but to find it, which is much quicker.
            bool hasQuotes = text.AsSpan().Contains((byte)'"');
            var options = new SepReaderOptions(new Sep(separator))
            {
                HasHeader = false,
                Unescape = hasQuotes,
                Trim = hasQuotes ? SepTrim.Outer : SepTrim.None,
                DisableColCountCheck = true,
            };
            var stream = new StreamReader(
                new MemoryStream(text.Array!, text.Offset, text.Count),
                Encoding.UTF8,
                false,
                1 << 16
            );
            try
            {
                _reader = options.From(stream);
            }
            catch (NotSupportedException)
            {
                throw TooLong();
            }

            if (skipFirst)
                Next();
        }

        public override int Line => _line;

        public override int Cells => _cells;

        public override ReadOnlySpan<char> this[int column] =>
            column < _cells ? _reader.Current[column].Span.Trim() : default;

        public override string Text(int column) =>
            _hasStrays ? base.Text(column).Replace(StrayQuote, '"') : base.Text(column);

        public override ReadOnlySpan<char> Exact(int column) => _hasStrays ? Text(column) : this[column];

        public override bool Next()
        {
            try
            {
                if (!_reader.MoveNext())
                    return false;
            }
            catch (NotSupportedException)
            {
                throw TooLong();
            }

            SepReader.Row row = _reader.Current;
            if (row.Span.Length > LongestRow)
                throw TooLong();
            (_line, _cells) = (row.LineNumberFrom, row.ColCount);
            return true;
        }

        public override void Dispose()
        {
            _reader.Dispose();
            base.Dispose();
        }

        private InvalidInputException TooLong() =>
            _file.Error(
                $"the row after line {_line} is longer than the limit of 8 million characters. Is this a table with one row per line?"
            );
    }
}
