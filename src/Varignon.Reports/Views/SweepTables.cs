using Varignon.IO.Sweeps;

namespace Varignon.Reports.Views;

/// <summary>A sweep's tables and findings, the same on the terminal and on a page.</summary>
internal static class SweepTables
{
    public static IEnumerable<TableView> Of(IReadOnlyList<ScenarioResult> results)
    {
        SweepColumn[] settings = [SweepColumn.Count, .. SweepColumn.Varied(results)];
        string unit = results.Select(result => result.Unit).FirstOrDefault(name => name is not null) is { } known
            ? " " + known
            : "";
        IEnumerable<SweepColumn> figures = SweepColumn
            .All.Where(column =>
                column.Name
                    is "objective"
                        or "bound"
                        or "gap"
                        or "gain"
                        or "meanDistance"
                        or "maxDistance"
                        or "holdoutMeanDistance"
            )
            .Select(column =>
                column.Name.EndsWith("Distance", StringComparison.Ordinal)
                    ? column with
                    {
                        Heading = column.Heading + unit,
                    }
                    : column
            )
            .Append(new("note", "Note", Note))
            .Where(column => results.Any(result => column.Value(result) is not null));
        yield return Table("Scenarios", [.. settings, .. figures], results);
        if (SweepColumn.ByWeighting(results) is { Length: > 0 } scores)
            yield return Table(
                $"Mean{(unit.Length == 0 ? " distance" : unit)} of each plan, scored under each weighting",
                [.. settings, .. scores],
                results
            );
    }

    public static IEnumerable<string> Findings(IReadOnlyList<ScenarioResult> results)
    {
        SweepColumn[] varied = SweepColumn.Varied(results);
        foreach (ScenarioResult result in results.Where(result => result.IsCheapest))
            yield return $"Of the counts tried, {Label(result, varied)} is the cheapest, at {Figures.Amount(result.Objective!.Value)}.";
        foreach (ScenarioResult result in results.Where(result => result.Message is not null))
            yield return $"{Label(result, varied)}: {result.Message}";
    }

    public static string Label(ScenarioResult result, SweepColumn[] varied) =>
        string.Join(
            ", ",
            new[] { result.Count is { } count ? Figures.Count(count, "site") : "", Settings(result, varied) }
                .Where(part => part.Length > 0)
                .DefaultIfEmpty("The scenario")
        );

    public static string Settings(ScenarioResult result, SweepColumn[] varied) =>
        string.Join(
            ", ",
            varied.Select(column =>
                $"{column.Heading.ToLowerInvariant()} {column.Value(result) switch { double number => Figures.Amount(number), var text => text ?? "none" }}"
            )
        );

    private static string? Note(ScenarioResult result) =>
        result.Status switch
        {
            ScenarioStatus.Impossible => "impossible",
            ScenarioStatus.NoPlanFound => "none found",
            ScenarioStatus.Refused => "refused",
            _ => result.IsCheapest ? "cheapest"
            : result.StopReason == StopReason.Cancelled ? "cut short"
            : null,
        };

    private static TableView Table(string title, SweepColumn[] columns, IReadOnlyList<ScenarioResult> results)
    {
        Func<double, string>[] formats = Array.ConvertAll(columns, column =>
            column.Name == "gap"
                ? gap => gap <= Tolerances.OptimalGap ? "optimal" : Figures.PercentUp(gap)
                : Figures.Column(
                    results.Select(column.Value).OfType<double>(),
                    column.Name.Contains("Distance", StringComparison.Ordinal) ? 5 : 7
                )
        );
        return new(
            title,
            Array.ConvertAll(columns, column => column.Heading),
            [
                .. results.Select(result =>
                    columns
                        .Select(
                            (column, c) =>
                                column.Value(result) switch
                                {
                                    double number => formats[c](number),
                                    null when column.Name == "capacity" => "none",
                                    var text => (string?)text ?? "",
                                }
                        )
                        .ToArray()
                ),
            ]
        );
    }
}
