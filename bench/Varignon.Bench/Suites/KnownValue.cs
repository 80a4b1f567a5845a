using System.Globalization;
using Varignon.IO;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.Bench.Suites;

/// <summary>One row of known-values.csv: solving the file with these options should reach the value.</summary>
internal sealed record KnownValue(string Suite, string File, string Options, string ValueText, string Status)
{
    /// <summary>The share of a value that rounding errors may change, however many digits are given.</summary>
    private const double RoundingError = 1e-9;

    public double Value => double.Parse(ValueText, CultureInfo.InvariantCulture);

    /// <summary>How far the true value may be from the one given: a unit of its last decimal, if it has any.</summary>
    public double Tolerance
    {
        get
        {
            int point = ValueText.IndexOf('.');
            int decimals = ValueText.Length - point - 1;
            double lastDecimal = point < 0 ? 0 : Math.Pow(10, -decimals);
            return Math.Max(RoundingError * Value, lastDecimal);
        }
    }

    /// <summary>1 if less is better, -1 if more is.</summary>
    public int Sense => Option("--objective") is "cover" or "anti-centrum" ? -1 : 1;

    public string Title => $"{File} {Options}";

    public string[] Arguments => [File, .. Options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    public static List<KnownValue> Read(string folder)
    {
        var file = InputFile.Read(Path.Combine(folder, "known-values.csv"));
        Table table = TableFormats.Open(file, null, new ReadContext(new()), new(header => header.Contains("suite")));
        using RowCursor row = table.Open();
        string Cell(string column) => row.Text(table.Column(column, "the benchmark"));

        List<KnownValue> rows = [];
        while (table.NextRow(row))
            rows.Add(new KnownValue(Cell("suite"), Cell("file"), Cell("options"), Cell("value"), Cell("status")));
        return rows;
    }

    /// <summary>The value that follows a flag; null if the row does not have the flag.</summary>
    public string? Option(string flag) => Arguments.SkipWhile(argument => argument != flag).ElementAtOrDefault(1);

    /// <summary>The share by which an objective is worse than the known value.</summary>
    public double Excess(double objective) => Sense * (objective - Value) / Value;

    /// <summary>Why a plan with these figures fails the row; null if it passes.</summary>
    public string? Failure(double objective, double? bound, double? mostExcess)
    {
        if (Sense * (bound - Value) > Tolerance)
            return $"the bound {bound} passes the known value {ValueText}";
        if (Status == "optimal" && Sense * (Value - objective) > Tolerance)
            return $"the objective {objective} beats the proven optimum {ValueText}";
        if (Excess(objective - Sense * Tolerance) > mostExcess)
            return $"the objective {objective} is too far from {ValueText}";
        return null;
    }
}
