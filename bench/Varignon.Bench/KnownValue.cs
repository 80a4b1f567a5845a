using System.Globalization;
using Varignon.IO;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.Bench;

/// <summary>One row of known-values.csv: solving the file with these options should reach the value.</summary>
internal sealed record KnownValue(string Suite, string File, string Options, string ValueText, string Status)
{
    public double Value => double.Parse(ValueText, CultureInfo.InvariantCulture);

    /// <summary>How far the true value may be from the digits given.</summary>
    public double Slack =>
        Math.Max(
            1e-9 * Value,
            ValueText.Contains('.') ? Math.Pow(10, ValueText.IndexOf('.') + 1 - ValueText.Length) : 0
        );

    /// <summary>1 if less is better, -1 if more is.</summary>
    public int Sense => Options.Contains("--objective cover") || Options.Contains("--objective anti-centrum") ? -1 : 1;

    public string Title => $"{File} {Options}";

    public string[] Arguments => [File, .. Options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    public string? Option(string flag) => Arguments.SkipWhile(argument => argument != flag).Skip(1).FirstOrDefault();

    public double Excess(double objective) => Sense * (objective - Value) / Value;

    public static List<KnownValue> Read(string folder)
    {
        Table table = TableFormats.Open(
            InputFile.Read(Path.Combine(folder, "known-values.csv")),
            null,
            new ReadContext(new()),
            new(row => row.Contains("suite"))
        );
        var rows = new List<KnownValue>();
        using RowCursor row = table.Open();
        string Cell(string column) => row.Text(table.Column(column, "the benchmark"));
        while (table.NextRow(row))
            rows.Add(new(Cell("suite"), Cell("file"), Cell("options"), Cell("value"), Cell("status")));
        return rows;
    }
}
