using Varignon.IO.Sweeps;
using Varignon.Studies;

namespace Varignon.Reports.Views;

/// <summary>The figures of one solved scenario, for the charts against the number of sites.</summary>
internal sealed record CountPoint(
    int Count,
    double Objective,
    double? Bound,
    double? Gain,
    double Mean,
    double? Holdout,
    bool IsCheapest
);

/// <summary>Scenarios that differ only in their count, ascending.</summary>
internal sealed record Series(string Label, string Colour, CountPoint[] Points);

/// <summary>A sweep as a page shows it.</summary>
internal sealed class SweepView : View
{
    public required string? Unit { get; init; }

    public required Series[] Series { get; init; }

    public required TableView[] Tables { get; init; }

    public required SmallMap[] Maps { get; init; }

    /// <summary>The view of a sweep. The <paramref name="source"/> is null if a program ran the sweep.</summary>
    public static SweepView Of(IReadOnlyList<ScenarioResult> results, SweepRequest? source)
    {
        SweepColumn[] varied = SweepColumn.Varied(results);
        ScenarioResult[] solved = [.. results.Where(result => result.Objective is not null)];
        return new SweepView
        {
            Title = WithFileName(Figures.Count(results.Count, "scenario"), source?.Request),
            Sentences = [.. SweepTables.Findings(results)],
            Warnings = [.. source?.Loaded.Warnings ?? [], .. results.SelectMany(result => result.Warnings).Distinct()],
            Notes = [.. source?.Loaded.Notes ?? []],
            Command = source?.Request.CommandLine("sweep") ?? "",
            Unit = solved.FirstOrDefault()?.Unit,
            Series = SeriesOf(solved, varied),
            Tables = [.. SweepTables.Of(results)],
            Maps = SmallMap.Of(solved, varied),
        };
    }

    private static Series[] SeriesOf(ScenarioResult[] solved, SweepColumn[] varied)
    {
        // The scenarios whose settings decide their count all lie on one curve, which has no label.
        static bool HasGivenCount(ScenarioResult result) => result.Scenario.Problem.Count is not null;

        var families = solved.GroupBy(result => HasGivenCount(result) ? SweepRun.FamilyOf(result.Scenario) : null);
        var series = new List<Series>();
        foreach (IEnumerable<ScenarioResult> family in families)
        {
            ScenarioResult[] ascending = [.. family.OrderBy(result => result.Count)];
            string label = HasGivenCount(ascending[0]) ? SweepTables.Settings(ascending[0], varied) : "";
            series.Add(new Series(label, Palette.InTurn(series.Count), Array.ConvertAll(ascending, PointOf)));
        }

        return [.. series];
    }

    private static CountPoint PointOf(ScenarioResult result) =>
        new(
            result.Count!.Value,
            result.Objective!.Value,
            result.Bound,
            result.Gain,
            result.MeanDistance!.Value,
            result.HoldoutMeanDistance,
            result.IsCheapest
        );
}
