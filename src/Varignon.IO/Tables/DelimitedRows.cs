using System.Text;
using nietras.SeparatedValues;

namespace Varignon.IO.Tables;

/// <summary>The rows of text that <see cref="DelimitedText"/> has prepared, as the Sep library parses them.</summary>
internal sealed class DelimitedRows : RowCursor
{
    /// <summary>The most characters of a row. A longer one suggests that the file is no table.</summary>
    private const int LongestRow = 8 << 20;

    /// <summary>The bytes decoded at a time: enough to make the calls cheap, and few enough for the cache.</summary>
    private const int BufferSize = 1 << 16;

    private readonly SepReader _reader;
    private readonly bool _hasStrayQuotes;
    private readonly InputFile _file;
    private int _line;
    private int _cells;

    public DelimitedRows(ArraySegment<byte> text, char separator, bool hasStrayQuotes, InputFile file)
    {
        _hasStrayQuotes = hasStrayQuotes;
        _file = file;

        // Without quotes Sep has nothing to do for a cell but to find it, which is much quicker.
        bool hasQuotes = text.AsSpan().Contains((byte)'"');
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = hasQuotes,
            Trim = hasQuotes ? SepTrim.Outer : SepTrim.None,
            DisableColCountCheck = true,
        };
        var bytes = new MemoryStream(text.Array!, text.Offset, text.Count);
        var characters = new StreamReader(bytes, Encoding.UTF8, detectEncodingFromByteOrderMarks: false, BufferSize);
        try
        {
            _reader = options.From(characters);
        }
        catch (NotSupportedException)
        {
            // That is how Sep reports a row that outgrows its buffer.
            throw RowTooLong();
        }
    }

    public override int Line => _line;

    public override int Cells => _cells;

    public override ReadOnlySpan<char> this[int column] =>
        column < _cells ? _reader.Current[column].Span.Trim() : default;

    public override string Text(int column)
    {
        string text = base.Text(column);
        return _hasStrayQuotes ? text.Replace(DelimitedText.StrayQuote, '"') : text;
    }

    public override ReadOnlySpan<char> Exact(int column) => _hasStrayQuotes ? Text(column) : this[column];

    public override bool Next()
    {
        try
        {
            if (!_reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            throw RowTooLong();
        }

        SepReader.Row row = _reader.Current;
        if (row.Span.Length > LongestRow)
            throw RowTooLong();
        _line = row.LineNumberFrom;
        _cells = row.ColCount;
        return true;
    }

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    private InvalidInputException RowTooLong() =>
        _file.Error(
            $"the row after line {_line} is longer than the limit of 8 million characters. "
                + $"Is this a table with one row per line?",
            ErrorCode.TooLarge
        );
}
