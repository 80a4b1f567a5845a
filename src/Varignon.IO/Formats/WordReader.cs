using System.Globalization;
using System.Text;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// Lines of words separated by white space, as benchmark formats have them. They are read either line by line, as rows,
/// or word by word. The methods that take a word are told what it should be, for their messages.
/// </summary>
internal sealed class WordReader(InputFile file, ArraySegment<byte> text, ReadContext context) : RowCursor
{
    private readonly StreamReader _reader = new(new MemoryStream(text.Array!, text.Offset, text.Count), Encoding.UTF8);
    private string[] _words = [];
    private int _line;

    /// <summary>How many words of the current line have been taken.</summary>
    private int _taken;

    public override int Line => _line;

    public override int Cells => _words.Length;

    public string WholeLine { get; private set; } = "";

    public override ReadOnlySpan<char> this[int column] => Text(column);

    public override string Text(int column) => column < _words.Length ? _words[column] : "";

    /// <summary>Moves to the next line that has a word.</summary>
    public override bool Next()
    {
        for (string? line = _reader.ReadLine(); line is not null; line = _reader.ReadLine())
        {
            context.ThrowIfCancelled();
            WholeLine = line;
            _words = line.Split(separator: (char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            _taken = 0;
            _line++;
            if (_words.Length > 0)
                return true;
        }

        _words = [];
        return false;
    }

    /// <summary>The next word, on whichever line it is.</summary>
    public string Take(string what)
    {
        if (!MoveToWord())
            throw Error($"the file ends where {what} should be. Is it complete, and {ReadProperty.Format} right?");
        string word = _words[_taken];
        _taken++;
        return word;
    }

    /// <summary>The next word, as a number that is not negative.</summary>
    public double TakeAmount(string what) => AmountIn(Take(what), what);

    /// <summary>The next word, as a number of either sign.</summary>
    public double TakeCoordinate(string what) => NumberIn(Take(what), what, least: -Require.Largest);

    /// <summary>The next word, as a whole number. The benchmark files write some of them like <c>7500.</c></summary>
    public int TakeWhole(string what, int least, int most)
    {
        double value = TakeAmount(what);
        if (double.IsInteger(value) && value >= least && value <= most)
            return (int)value;
        throw Error(
            $"{value} (word {_taken}) should be {what}, a whole number from {least} to {most}. "
                + $"Correct it, or check {ReadProperty.Format}."
        );
    }

    /// <summary>The word that was just taken, as a number that is not negative.</summary>
    public double AmountIn(string word, string what) => NumberIn(word, what, least: 0);

    /// <summary>Refuses a file that has words left.</summary>
    public void ExpectEnd()
    {
        if (MoveToWord())
        {
            throw Error(
                $"there is more here than the first line announces. Correct its counts, or check {ReadProperty.Format}."
            );
        }
    }

    /// <summary>An error at the current line.</summary>
    public InvalidInputException Error(Phrase fault) =>
        new(ErrorCode.UnreadableInput, $"{file.Name}, line {_line}: {fault}");

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    /// <summary>Goes on to the next line if this one is used up. Returns false at the end of the file.</summary>
    private bool MoveToWord() => _taken < _words.Length || Next();

    private double NumberIn(string word, string what, double least)
    {
        bool isNumber = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (isNumber && value >= least && value <= Require.Largest)
            return value;
        throw Error(
            $"{Table.Quote(word)} (word {_taken}) should be {what}. Correct it, or check {ReadProperty.Format}."
        );
    }
}
