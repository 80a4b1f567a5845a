using Varignon.Spaces;

namespace Varignon.Evaluation;

/// <summary>Joins the existing sites and another list into one table.</summary>
internal static class SiteTables
{
    /// <summary>All of these sites open, beside the existing ones. One that stands on an existing site is that site.</summary>
    public static Choice AllOf(Instance instance, SiteList sites, string option)
    {
        SiteTable table = Join(instance, sites, option);
        return new Choice(table, Arrays.Range(table.Count));
    }

    private static SiteTable Join(Instance instance, SiteList sites, string option)
    {
        SiteList? existing = instance.Problem.Existing;
        int kept = instance.ExistingCount, dims = instance.Geometry.Dims;
        double[] positions = [.. instance.Embed(existing, "--existing"), .. instance.Embed(sites, option)];
        int[] first = DistinctPositions.FirstOfEach(positions, dims);
        int[] rows = Arrays.Where(first.Length, row => row < kept || first[row] >= kept);
        (SiteList List, int Index) Source(int site) => rows[site] < kept ? (existing!, rows[site]) : (sites, rows[site] - kept);
        return new SiteTable(
            new ComputedList<string>(rows.Length, site => Source(site).List.Ids[Source(site).Index]),
            instance.Demand.Places!.Like(new ComputedList<IReadOnlyList<double>>(rows.Length, site => Source(site).List.Places![Source(site).Index])),
            [.. Enumerable.Range(0, rows.Length).Select(site => Source(site).List.CostOr(Source(site).Index, instance.Problem.SiteCost))],
            kept,
            new CoordinateSpace(instance.Geometry, instance.Positions, PointSet.Gather(positions, dims, rows), instance.Ruler));
    }
}
