using System.Text;

namespace Varignon.IO.Tables;

/// <summary>
/// The rows of delimited text that is too large to hold. It is read in pieces that end with a row, and each piece is
/// parsed as a small file would be.
/// </summary>
internal sealed class ChunkedRows : RowCursor
{
    /// <summary>The bytes of a piece, and so of the longest row.</summary>
    private const int ChunkLength = 1 << 21;

    private readonly InputFile _file;
    private readonly char _separator;
    private readonly ReadContext _context;
    private readonly Stream _text;
    private readonly byte[] _buffer = new byte[ChunkLength];

    /// <summary>The bytes in the buffer, and how many of them the current piece has.</summary>
    private int _filled;
    private int _taken;

    private int _linesBefore;
    private RowCursor _rows = new StoredRows(rows: 0, columns: 0, (_, _) => null);

    public ChunkedRows(InputFile file, char separator, ReadContext context)
    {
        _file = file;
        _separator = separator;
        _context = context;
        _text = TextDecoding.OpenAsUtf8(file, context);
    }

    public override int Line => _linesBefore + _rows.Line;

    public override int Cells => _rows.Cells;

    public override ReadOnlySpan<char> this[int column] => _rows[column];

    public override string Text(int column) => _rows.Text(column);

    public override ReadOnlySpan<char> Exact(int column) => _rows.Exact(column);

    public override bool Next()
    {
        while (!_rows.Next())
        {
            if (!MoveToNextChunk())
                return false;
        }

        return true;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
        base.Dispose();
    }

    private bool MoveToNextChunk()
    {
        _linesBefore += DelimitedText.LineBreaksIn(_buffer.AsSpan(0, _taken));
        _buffer.AsSpan(_taken.._filled).CopyTo(_buffer);
        _filled -= _taken;
        _filled += _text.ReadAtLeast(_buffer.AsSpan(_filled), ChunkLength - _filled, throwOnEndOfStream: false);
        _taken = _filled < ChunkLength ? _filled : DelimitedText.EndOfLastRow(_buffer, (byte)_separator);
        if (_filled == 0)
            return false;
        if (_taken == 0)
        {
            throw _file.Error(
                $"the row at line {_linesBefore + 1} does not end within 2 MB. Is a quote opened there and not closed?"
            );
        }

        _rows.Dispose();
        ArraySegment<byte> chunk = AsUtf8(new ArraySegment<byte>(_buffer, 0, _taken));
        _rows = DelimitedText.RowsOf(chunk, _separator, _file, _context, _linesBefore);
        return true;
    }

    /// <summary>A file in Windows-1252 may begin with nothing but ASCII, and so pass for UTF-8 until here.</summary>
    private static ArraySegment<byte> AsUtf8(ArraySegment<byte> chunk) =>
        System.Text.Unicode.Utf8.IsValid(chunk)
            ? chunk
            : Encoding.Convert(TextDecoding.Western, Encoding.UTF8, chunk.Array!, chunk.Offset, chunk.Count);
}
