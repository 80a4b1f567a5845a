using Varignon.IO.Writing;

namespace Varignon.Reports.Views;

/// <summary>An open site as a map shows it.</summary>
/// <param name="Figures">The site in its plan.</param>
/// <param name="Colour">The colour of the site and of its points.</param>
/// <param name="At">Its x and y in the extent; null if its place is not known.</param>
/// <param name="Hull">The corners of its service area; null if it has none.</param>
internal sealed record SiteView(PlanSite Figures, string Colour, double[]? At, double[][]? Hull)
{
    /// <summary>The longest distance of its points that have weight.</summary>
    public double Longest => Figures.LongestWithWeight;

    /// <summary>The sites of a plan. The extent is null if there is no map.</summary>
    public static SiteView[] Of(Plan plan, Extent? extent)
    {
        double[]?[] places = [.. plan.Sites.Select((_, site) => extent?.At(plan.SitePlaces, site))];
        string[] colours = Palette.For(places);
        var shapes = new PlanShapes(plan);

        double[][]? HullOf(int site)
        {
            if (places[site] is not { } place || shapes.Hull(site) is not { } hull)
                return null;

            double[][] corners = [.. hull.Coordinates.Select(corner => new[] { corner.X, corner.Y })];
            return extent!.Beside(corners, from: shapes.Site(site)!.X, to: place[0]);
        }

        return
        [
            .. plan.Sites.Select((figures, site) => new SiteView(figures, colours[site], places[site], HullOf(site))),
        ];
    }
}
