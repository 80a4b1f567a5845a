using Varignon.IO.Sweeps;
using Varignon.Reports.Svg;
using Varignon.Studies;

namespace Varignon.Reports.Views;

/// <summary>The map of one scenario, among those that a sweep's report shows side by side.</summary>
internal sealed record SmallMap(string Label, string Caption, string Svg)
{
    private const int MaxMaps = 36;
    private const int WidthInPixels = 320;

    /// <summary>The maps of solved scenarios. Those with the same demand share one extent.</summary>
    public static SmallMap[] Of(ScenarioResult[] solved, SweepColumn[] varied)
    {
        IEnumerable<ScenarioResult> shown = EvenlySpread(solved).Where(result => Extent.Fits(result.Scenario.Problem));
        var maps = new List<SmallMap>();
        foreach (IGrouping<Demand, ScenarioResult> group in shown.GroupBy(result => result.Scenario.Problem.Demand))
        {
            Places?[] allSites = [.. group.Select(result => result.SiteList.Places)];
            var extent = new Extent(group.First().Scenario.Problem, allSites);
            int[] sampleRows = ScenarioSolver.Sample(group.Key);
            maps.AddRange(group.Select(result => Draw(result, SweepTables.Label(result, varied), extent, sampleRows)));
        }

        return [.. maps];
    }

    /// <summary>All the results or, if they are too many, a selection that includes the first and the last.</summary>
    private static IEnumerable<ScenarioResult> EvenlySpread(ScenarioResult[] results)
    {
        if (results.Length <= MaxMaps)
            return results;
        return Enumerable.Range(0, MaxMaps).Select(map => results[map * (results.Length - 1) / (MaxMaps - 1)]);
    }

    private static SmallMap Draw(ScenarioResult result, string label, Extent extent, int[] sampleRows)
    {
        Problem problem = result.Scenario.Problem;
        Places? sitePlaces = result.SiteList.Places;
        double[]?[] places = [.. result.Sites.Select((_, site) => extent.At(sitePlaces, site))];
        string[] colours = Palette.For(places);

        SiteView SiteOf(PlanSite figures, int site) => new(figures, colours[site], places[site], Hull: null);

        Dot DotOf(int row, int site)
        {
            string colour = site < 0 ? Palette.Unserved : colours[site];
            return new Dot(extent.At(problem.Demand.Places, row), problem.Demand.WeightArray[row], colour);
        }

        var map = new SvgMap(extent, WidthInPixels);
        map.DrawAreas(problem);
        map.DrawPoints([.. sampleRows.Zip(result.SampleSites, DotOf)]);
        map.DrawSites([.. result.Sites.Select(SiteOf)], labelled: false);

        string caption = $"mean {Figures.Distance(result.MeanDistance!.Value, result.Unit)}";
        return new SmallMap(label, caption, map.ToDocument(label, caption: []));
    }
}
