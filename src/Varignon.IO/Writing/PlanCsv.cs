using System.Buffers;
using System.Globalization;
using System.Text;

namespace Varignon.IO.Writing;

/// <summary>Writes a plan as two tables, in UTF-8 with the mark that Excel needs to recognise it.</summary>
internal static class PlanCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\";\r\n\t");

    public static void WriteAssignments(Stream stream, Plan plan, Silhouette? silhouette)
    {
        var detours = plan.Detours.ToDictionary(detour => detour.Assignment);
        Open(
                stream,
                [
                    "demand",
                    "site",
                    "distance",
                    "share",
                    .. detours.Count > 0 ? ["nearest", "reason"] : (string[])[],
                    .. silhouette is null ? [] : (string[])["silhouette"],
                ]
            )
            .Dispose();
        string[] sites = [.. plan.Sites.Select(site => Cell(site.Id))];
        Lines.Write(stream, plan.Assignments.Count, (text, row) =>
        {
            Assignment assignment = plan.Assignments[row];
            text.Append(Cell(plan.Problem.Demand.Ids[assignment.Point]))
                .Append(',')
                .Append(assignment.Site is { } site ? sites[site] : "");
            text.Append(',').AppendNumber(assignment.Distance, "").Append(',').AppendNumber(assignment.Share, "");
            if (detours.Count > 0)
                text.Append(
                    detours.TryGetValue(row, out Detour detour)
                        ? $",{sites[detour.Nearest]},{PlanJson.Name(detour.Reason)}"
                        : ",,"
                );
            if (silhouette is not null)
                text.Append(',').AppendNumber(silhouette.Points[assignment.Point], "");
            text.Append('\n');
        });
    }

    public static void WriteSites(Stream stream, Plan plan, Silhouette? silhouette)
    {
        (string[] axes, double[][] places) = PlanJson.SiteCoordinates(plan);
        using StreamWriter writer = Open(
            stream,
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
            ]
        );
        foreach ((int s, PlanSite site) in plan.Sites.Index())
        {
            string[] cells =
            [
                Cell(site.Id),
                .. places[s].Select(Number),
                Number(site.Load),
                Number(site.Points),
                site.Existing ? "true" : "false",
                Number(site.MeanDistance),
                Number(site.MaxDistance),
                Number(site.Cost),
                Number(site.Utilisation ?? double.NaN),
                Number(silhouette?.Sites[s] ?? double.NaN),
            ];
            writer.WriteLine(string.Join(',', cells));
        }
    }

    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static string Cell(string text)
    {
        if (
            text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        )
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    public static string Number(double value) =>
        double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "";

    public static StreamWriter Open(Stream stream, string[] header)
    {
        var writer = new StreamWriter(
            stream,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: true),
            1 << 16,
            leaveOpen: true
        )
        {
            NewLine = "\n",
        };
        writer.WriteLine(string.Join(',', header));
        return writer;
    }
}
