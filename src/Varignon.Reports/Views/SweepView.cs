using Varignon.IO.Sweeps;
using Varignon.Studies;

namespace Varignon.Reports.Views;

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

internal sealed record SmallMap(string Label, string Caption, string Svg);

/// <summary>A sweep as a page shows it.</summary>
internal sealed class SweepView : View
{
    private const int MostMaps = 36;

    public required string? Unit { get; init; }

    public required Series[] Series { get; init; }

    public required TableView[] Tables { get; init; }

    public required SmallMap[] Maps { get; init; }

    public static SweepView Of(IReadOnlyList<ScenarioResult> results, SweepRequest? source)
    {
        SweepColumn[] varied = SweepColumn.Varied(results);
        ScenarioResult[] solved = [.. results.Where(result => result.Objective is not null)];

        // Where the settings decide the count, all scenarios lie on one curve.
        ScenarioResult[][] families =
        [
            .. solved
                .GroupBy(result => result.Scenario.Problem.Count is null ? null : SweepRun.FamilyOf(result.Scenario))
                .Select(family => family.OrderBy(result => result.Count).ToArray()),
        ];
        string[] colours = Palette.For(new double[]?[families.Length]);
        return new SweepView
        {
            Title = Named(Figures.Count(results.Count, "scenario"), source?.Request),
            Sentences = [.. SweepTables.Findings(results)],
            Warnings = [.. source?.Loaded.Warnings ?? [], .. results.SelectMany(result => result.Warnings).Distinct()],
            Notes = [.. source?.Loaded.Notes ?? []],
            Command = source?.Request.CommandLine("sweep") ?? "",
            Unit = solved.FirstOrDefault()?.Unit,
            Series =
            [
                .. families.Select(
                    (family, k) =>
                        new Series(
                            family[0].Scenario.Problem.Count is null ? "" : SweepTables.Settings(family[0], varied),
                            colours[k],
                            Array.ConvertAll(family, Point)
                        )
                ),
            ],
            Tables = [.. SweepTables.Of(results)],
            Maps = MapsOf(solved, varied),
        };
    }

    private static CountPoint Point(ScenarioResult result) =>
        new(
            result.Count!.Value,
            result.Objective!.Value,
            result.Bound,
            result.Gain,
            result.MeanDistance!.Value,
            result.HoldoutMeanDistance,
            result.IsCheapest
        );

    private static SmallMap[] MapsOf(ScenarioResult[] solved, SweepColumn[] varied)
    {
        int count = Math.Min(MostMaps, solved.Length);
        ScenarioResult[] shown =
        [
            .. Enumerable
                .Range(0, count)
                .Select(k => solved[count == 1 ? 0 : k * (solved.Length - 1) / (count - 1)])
                .Where(result => Extent.Fits(result.Scenario.Problem)),
        ];
        return
        [
            .. shown
                .GroupBy(result => result.Scenario.Problem.Demand)
                .SelectMany(group =>
                {
                    (Demand demand, Extent extent) = (
                        group.Key,
                        new(group.First().Scenario.Problem, [.. group.Select(result => result.SiteList.Places)])
                    );
                    int[] sample = ScenarioSolver.Sample(demand);
                    return group.Select(result =>
                    {
                        Places? places = result.SiteList.Places;
                        double[]?[] sites =
                        [
                            .. Enumerable.Range(0, result.Sites.Count).Select(site => extent.At(places, site)),
                        ];
                        string[] colours = Palette.For(sites);
                        var map = new SvgMap(extent, 320);
                        map.Areas(result.Scenario.Problem);
                        map.Points([
                            .. sample.Zip(result.SampleSites, (row, site) =>
                                (
                                    extent.At(demand.Places, row),
                                    demand.WeightArray[row],
                                    site < 0 ? Palette.Unserved : colours[site]
                                )
                            ),
                        ]);
                        map.Sites(
                            [.. result.Sites.Select((site, s) => new SiteView(site, colours[s], sites[s], null))],
                            labelled: false
                        );
                        string label = SweepTables.Label(result, varied);
                        return new SmallMap(
                            label,
                            $"mean {PlanWords.Distance(result.MeanDistance!.Value, result.Unit)}",
                            map.Finish(label, [])
                        );
                    });
                }),
        ];
    }
}
