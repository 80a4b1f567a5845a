using System.Text;

namespace Varignon.IO.Writing;

/// <summary>Writes a plan as two CSV tables: its assignments, and its sites.</summary>
internal static class PlanCsv
{
    public static void WriteAssignments(Stream stream, Plan plan, Silhouette? silhouette)
    {
        Dictionary<int, Detour> detours = plan.Detours.ToDictionary(detour => detour.Assignment);
        string[] siteCells = [.. plan.Sites.Select(site => CsvText.Cell(site.Id))];

        List<string> header = ["demand", "site", "distance", "share"];
        if (detours.Count > 0)
            header.AddRange("nearest", "reason");
        if (silhouette is not null)
            header.Add("silhouette");
        CsvText.WriteHeader(stream, header);
        Lines.Write(stream, plan.Assignments.Count, AppendRow);

        void AppendRow(StringBuilder text, int row)
        {
            Assignment assignment = plan.Assignments[row];
            text.Append(CsvText.Cell(plan.Problem.Demand.Ids[assignment.Point]));
            text.Append(',').Append(assignment.Site is { } site ? siteCells[site] : "");
            text.Append(',').AppendNumber(assignment.Distance, otherwise: "");
            text.Append(',').AppendNumber(assignment.Share, otherwise: "");
            if (detours.Count > 0)
                AppendDetour(text, row);
            if (silhouette is not null)
                text.Append(',').AppendNumber(silhouette.Points[assignment.Point], otherwise: "");
            text.Append('\n');
        }

        void AppendDetour(StringBuilder text, int row)
        {
            if (detours.TryGetValue(row, out Detour detour))
                text.Append(',').Append(siteCells[detour.Nearest]).Append(',').Append(PlanJson.Name(detour.Reason));
            else
                text.Append(",,");
        }
    }

    public static void WriteSites(Stream stream, Plan plan, Silhouette? silhouette)
    {
        (string[] axes, double[][] places) = PlanJson.SiteCoordinates(plan);
        string[] header =
        [
            "id",
            .. axes,
            "load",
            "points",
            "existing",
            "mean_distance",
            "max_distance",
            "total_cost",
            "utilisation",
            "silhouette",
        ];
        IEnumerable<string[]> rows = plan.Sites.Select((site, s) => SiteRow(site, places[s], silhouette?.Sites[s]));
        CsvText.Write(stream, header, rows);
    }

    private static string[] SiteRow(PlanSite site, double[] place, double? silhouette) =>
        [
            CsvText.Cell(site.Id),
            .. place.Select(coordinate => CsvText.Number(coordinate)),
            CsvText.Number(site.Load),
            CsvText.Number(site.Points),
            CsvText.Flag(site.Existing),
            CsvText.Number(site.MeanDistance),
            CsvText.Number(site.MaxDistance),
            CsvText.Number(site.Cost),
            CsvText.Number(site.Utilisation),
            CsvText.Number(silhouette),
        ];
}
