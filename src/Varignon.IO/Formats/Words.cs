using System.Globalization;
using System.Text;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>Lines of words separated by white space, as benchmark formats have them.</summary>
internal sealed class Words(InputFile file, ArraySegment<byte> text) : RowCursor
{
    private readonly StreamReader _reader = new(new MemoryStream(text.Array!, text.Offset, text.Count), Encoding.UTF8);
    private string[] _words = [];
    private int _line,
        _taken;

    public override int Line => _line;

    public override int Cells => _words.Length;

    public string WholeLine { get; private set; } = "";

    public override ReadOnlySpan<char> this[int column] => column < _words.Length ? _words[column] : default;

    public override string Text(int column) => column < _words.Length ? _words[column] : "";

    /// <summary>Moves to the next line that has a word.</summary>
    public override bool Next()
    {
        while (_reader.ReadLine() is { } line)
        {
            (WholeLine, _words, _taken) = (line, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), 0);
            _line++;
            if (_words.Length > 0)
                return true;
        }

        _words = [];
        return false;
    }

    /// <summary>The next word, on whichever line it is.</summary>
    public string Take(string what) =>
        _taken < _words.Length || Next()
            ? _words[_taken++]
            : throw Error($"the file ends where {what} should be. Is it complete, and --format right?");

    public double Number(string what, double least = 0) => Number(Take(what), what, least);

    public double Number(string word, string what, double least = 0) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= least
        && value <= Require.Largest
            ? value
            : throw Error($"{Table.Quote(word)} (word {_taken}) should be {what}. Correct it, or check --format.");

    public int Whole(string what, int least, int most)
    {
        double value = Number(what);
        return value == Math.Floor(value) && value >= least && value <= most
            ? (int)value
            : throw Error(
                $"{value} (word {_taken}) should be {what}, a whole number from {least} to {most}. Correct it, or check --format."
            );
    }

    public void ExpectEnd()
    {
        if (_taken < _words.Length || Next())
            throw Error("there is more here than the first line announces. Correct its counts, or check --format.");
    }

    public InvalidInputException Error(string problem) => new($"{file.Name}, line {_line}: {problem}");

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }
}
