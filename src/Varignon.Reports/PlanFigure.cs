using System.Text;
using Varignon.IO.Requests;
using Varignon.Reports.Svg;
using Varignon.Reports.Views;

namespace Varignon.Reports;

/// <summary>A plan as an SVG figure for a paper.</summary>
internal static class PlanFigure
{
    private const int WidthInPixels = 800;

    /// <summary>More points than this are shown as a sample, which keeps the file under a megabyte.</summary>
    private const int MaxPoints = 30_000;

    /// <summary>The names of more sites than this would cover each other.</summary>
    private const int MaxLabels = 30;

    public static void Write(Stream stream, Plan plan, Comparison? comparison, Request? request)
    {
        Demand demand = plan.Problem.Demand;
        Places? today = comparison?.Baseline.SitePlaces;
        var extent = new Extent(plan.Problem, plan.SitePlaces, today);
        SiteView[] sites = SiteView.Of(plan, extent);
        Assignment[] shown = PointSample.MainAssignments(plan, PointSample.Rows(demand, MaxPoints));

        Dot DotOf(Assignment assignment)
        {
            string colour = assignment.Site is { } site ? sites[site].Colour : Palette.Unserved;
            return new Dot(extent.At(demand.Places, assignment.Point), demand.WeightArray[assignment.Point], colour);
        }

        var map = new SvgMap(extent, WidthInPixels);
        map.DrawServiceAreas(sites);
        map.DrawPoints(Array.ConvertAll(shown, DotOf));
        map.DrawAreas(plan.Problem);
        map.DrawBaseline(extent.KnownPlaces(today));
        map.DrawSites(sites, labelled: sites.Length <= MaxLabels);

        string title = $"{Figures.Count(sites.Length, "site")} for {Figures.Count(demand.Count, "point")}";
        if (shown.Length < demand.Count)
            title += " (a sample is shown)";

        List<string> caption = [$"{title}: {PlanWords.Distances(plan)}.", PlanWords.Proof(plan, request)];
        if (comparison is not null)
            caption.Add($"{PlanWords.Saving(plan, comparison)} Diamonds mark today's.");
        stream.Write(Encoding.UTF8.GetBytes(map.ToDocument(title, caption)));
    }
}
