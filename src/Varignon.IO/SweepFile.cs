using System.Text.Json;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;

namespace Varignon.IO;

/// <summary>Saves the results of a sweep.</summary>
public static class SweepFile
{
    /// <summary>Writes the results whole or not at all, as .json or as .csv with a row for each scenario.</summary>
    /// <exception cref="InvalidInputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(IReadOnlyList<ScenarioResult> results, string path) =>
        OutputFiles.Write([
            (
                path,
                Path.GetExtension(path).ToLowerInvariant() switch
                {
                    ".json" => stream => SweepJson.Write(stream, results, []),
                    ".csv" => stream => WriteCsv(stream, results),
                    _ => throw new InvalidInputException(
                        $"The output {path} has no known extension; end it in .json or .csv."
                    ),
                }
            ),
        ]);

    internal static void WriteCsv(Stream stream, IReadOnlyList<ScenarioResult> results)
    {
        SweepColumn[] columns = [.. SweepColumn.All, .. SweepColumn.ByWeighting(results)];
        using StreamWriter writer = PlanCsv.Open(
            stream,
            [.. columns.Select(column => JsonNamingPolicy.SnakeCaseLower.ConvertName(column.Name))]
        );
        foreach (ScenarioResult result in results)
        {
            writer.WriteLine(
                string.Join(
                    ',',
                    columns.Select(column =>
                        column.Value(result) switch
                        {
                            double number => PlanCsv.Number(number),
                            bool flag => flag ? "true" : "false",
                            var text => PlanCsv.Cell((string?)text ?? ""),
                        }
                    )
                )
            );
        }
    }
}
