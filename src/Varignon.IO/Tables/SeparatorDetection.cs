using System.Text;

namespace Varignon.IO.Tables;

/// <summary>Finds the character that separates the cells of delimited text, from its first lines.</summary>
internal static class SeparatorDetection
{
    /// <summary>In order of preference. The comma comes late, as it may be a decimal mark.</summary>
    private const string Detectable = "\t;|, ";

    /// <summary>How a first line declares the separator, as Excel writes it.</summary>
    private const string Declaration = "sep=";

    private const string Declarable = "\t;,| :";

    /// <summary>How many bytes at the start are looked at, so that a large file takes no longer.</summary>
    private const int SampleLength = 1 << 16;

    /// <summary>The factor on the score of the space, which also occurs inside cells.</summary>
    private const double SpaceDiscount = 0.6;

    /// <summary>The factor by which a separator must outscore a preferred one, so that a near tie does not.</summary>
    private const double WinningMargin = 1.05;

    /// <summary>The separator, and whether the first line declares it.</summary>
    public static (char Separator, bool IsDeclared) Detect(ReadOnlySpan<byte> text, Wanted wanted, ReadingRules rules)
    {
        string sample = Encoding.UTF8.GetString(text[..Math.Min(text.Length, SampleLength)]);
        string[] lines = sample.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        if (lines.Length > 0 && DeclaredIn(lines[0]) is { } declared)
            return (declared, IsDeclared: true);

        lines = [.. lines.Take(Table.RowsSearched)];
        char guess = Guess(lines, wanted.IsHeader);
        bool isOneColumn = IsOneColumn(lines, guess, wanted) && rules.Apply(Amendment.HeaderByHeadings);
        return (isOneColumn ? '\t' : guess, IsDeclared: false);
    }

    /// <summary>Whether a list such as one of towns would be split at the spaces or commas within its names.</summary>
    private static bool IsOneColumn(string[] lines, char separator, Wanted wanted)
    {
        bool IsHeader(string line) =>
            Split(line, separator) is { Length: > 1 } cells
            && (wanted.IsHeader(cells) || wanted.KnownHeadings(cells) > 1);

        if (lines.Length == 0 || (separator != ' ' && lines[0].Contains(separator)))
            return false;
        if (wanted.IsHeader(Split(lines[0], separator)))
            return false;
        return wanted.KnownHeadings([lines[0].Trim('"')]) > 0
            && lines.Any(line => Split(line, separator).Length > 1)
            && !lines.Skip(1).Any(IsHeader);
    }

    private static char? DeclaredIn(string line)
    {
        line = line.Trim('"');
        if (line.Length <= Declaration.Length || !line.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase))
            return null;
        char separator = line[Declaration.Length];
        return Declarable.Contains(separator) ? separator : null;
    }

    /// <summary>The separator that yields the wanted header, or else the most rows of one width.</summary>
    private static char Guess(string[] lines, Func<string[], bool> isHeader)
    {
        bool YieldsHeader(string line, char separator)
        {
            string[] cells = Split(line, separator);
            return cells.Length > 1 && isHeader(cells);
        }

        string? header = Array.Find(lines, line => Detectable.Any(separator => YieldsHeader(line, separator)));
        char best = ',';
        double bestScore = 0;
        foreach (char separator in Detectable)
        {
            double score = Regularity(lines, separator);
            if (header is not null && YieldsHeader(header, separator))
                score += 1;
            if (separator == ' ')
                score *= SpaceDiscount;
            if (score > bestScore * WinningMargin)
            {
                best = separator;
                bestScore = score;
            }
        }

        // A table of one column, such as WKT, has cells that only seem to be several. A tab leaves them whole.
        bool IsLoneHeader(string line) => !line.Contains(best) && isHeader([line.Trim('"')]);
        return header is null && lines.Any(IsLoneHeader) ? '\t' : best;
    }

    /// <summary>
    /// About the share of the lines that have the commonest width above one cell. It stays below 1, so that it counts
    /// for less than finding the header.
    /// </summary>
    private static double Regularity(string[] lines, char separator)
    {
        var linesByWidth = new Dictionary<int, int>();
        int regularLines = 0;
        foreach (string line in lines)
        {
            int width = Split(line, separator).Length;
            linesByWidth.TryGetValue(width, out int earlier);
            linesByWidth[width] = earlier + 1;
            if (width > 1)
                regularLines = Math.Max(regularLines, earlier + 1);
        }

        return regularLines / (lines.Length + 1.0);
    }

    /// <summary>Splits a line outside its quotes. A run of spaces counts as one separator.</summary>
    private static string[] Split(string line, char separator)
    {
        var cells = new List<string>();
        void AddCell(string cell)
        {
            if (separator != ' ' || cell.Length > 0)
                cells.Add(cell.Trim().Trim('"'));
        }

        bool isQuoted = false;
        int start = 0;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] == '"' && (isQuoted || i == start || line[i - 1] == '"'))
                isQuoted = !isQuoted;
            if (!isQuoted && line[i] == separator)
            {
                AddCell(line[start..i]);
                start = i + 1;
            }
        }

        AddCell(line[start..]);
        return [.. cells];
    }
}
