using System.Text.Json;
using Varignon.IO.Writing;

namespace Varignon.IO.Sweeps;

/// <summary>Writes a sweep's results as a CSV table with a row for each scenario.</summary>
internal static class SweepCsv
{
    public static void Write(Stream stream, IReadOnlyList<ScenarioResult> results)
    {
        SweepColumn[] columns = [.. SweepColumn.All, .. SweepColumn.ByWeighting(results)];
        string[] header = Array.ConvertAll(columns, column => JsonNamingPolicy.SnakeCaseLower.ConvertName(column.Name));

        string[] Row(ScenarioResult result) => Array.ConvertAll(columns, column => Cell(column.Value(result)));
        CsvText.Write(stream, header, results.Select(Row));
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            double number => CsvText.Number(number),
            bool flag => CsvText.Flag(flag),
            _ => CsvText.Cell((string)value),
        };
}
