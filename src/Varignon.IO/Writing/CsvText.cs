using System.Buffers;
using System.Globalization;
using System.Text;

namespace Varignon.IO.Writing;

/// <summary>How CSV files are written: in UTF-8, with the byte-order mark that Excel needs to recognise it.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\";\r\n\t");

    private static readonly UTF8Encoding WithoutMark = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Begins a file with the byte-order mark and the line of column names.</summary>
    public static void WriteHeader(Stream stream, IEnumerable<string> names)
    {
        stream.Write(Encoding.UTF8.Preamble);
        stream.Write(WithoutMark.GetBytes(string.Join(',', names) + "\n"));
    }

    /// <summary>Writes a whole file. The cells must be formatted already.</summary>
    public static void Write(Stream stream, IEnumerable<string> names, IEnumerable<IEnumerable<string>> rows)
    {
        WriteHeader(stream, names);
        using var writer = new StreamWriter(stream, WithoutMark, OutputFiles.BufferBytes, leaveOpen: true);
        writer.NewLine = "\n";
        foreach (IEnumerable<string> cells in rows)
            writer.WriteLine(string.Join(',', cells));
    }

    /// <summary>Quotes text where needed. What a spreadsheet would run as a formula gets an apostrophe first.</summary>
    public static string Cell(string text)
    {
        if (LooksLikeFormula(text))
            text = "'" + text;
        if (!text.AsSpan().ContainsAny(NeedQuotes))
            return text;

        string escaped = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    /// <summary>A number that is missing or not finite leaves its cell empty.</summary>
    public static string Number(double? value) =>
        value is { } number && double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "";

    public static string Flag(bool value) => value ? "true" : "false";

    private static bool LooksLikeFormula(string text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
