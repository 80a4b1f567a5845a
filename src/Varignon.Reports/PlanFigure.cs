using System.Text;
using Varignon.Reports.Views;

namespace Varignon.Reports;

/// <summary>A plan as a figure for a paper.</summary>
internal static class PlanFigure
{
    private const int MostPoints = 30_000,
        MostLabels = 30;

    public static void Write(Stream stream, Plan plan, Comparison? comparison)
    {
        (Demand demand, Places? today) = (plan.Problem.Demand, comparison?.Baseline.SitePlaces);
        var extent = new Extent(plan.Problem, plan.SitePlaces, today);
        SiteView[] sites = PlanView.SitesOf(plan, extent);
        Assignment[] shown = MapView.MainAssignments(plan, MapView.Sample(demand, MostPoints));
        var map = new SvgMap(extent, 800);
        map.Hulls(sites);
        map.Points(
            Array.ConvertAll(shown, a =>
                (
                    extent.At(demand.Places, a.Point),
                    demand.WeightArray[a.Point],
                    a.Site is { } site ? sites[site].Colour : Palette.Unserved
                )
            )
        );
        map.Areas(plan.Problem);
        map.Today(Enumerable.Range(0, today?.Count ?? 0).Select(site => extent.At(today, site)));
        map.Sites(sites, labelled: sites.Length <= MostLabels);

        string title =
            $"{Figures.Count(sites.Length, "site")} for {Figures.Count(demand.Count, "point")}{(shown.Length < demand.Count ? " (a sample is shown)" : "")}";
        string[] caption =
        [
            $"{title}: mean distance {PlanWords.Distance(plan.MeanDistance, plan.Unit)}, longest {PlanWords.Distance(plan.MaxDistance, plan.Unit)}.",
            PlanWords.Proof(plan, null),
            .. comparison is null
                ? []
                : PlanWords.Against(plan, comparison).Take(1).Select(sentence => sentence + " Diamonds mark today's."),
        ];
        stream.Write(Encoding.UTF8.GetBytes(map.Finish(title, caption)));
    }
}
