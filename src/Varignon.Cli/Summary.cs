using System.Globalization;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Reports;

namespace Varignon.Cli;

/// <summary>A plan in a planner's words.</summary>
internal static class Summary
{
    private const int MostSitesShown = 25;

    public static string Of(Plan plan, LoadedRequest loaded, string[] files, TimeSpan elapsed)
    {
        string unit = plan.Unit is null ? "" : " " + plan.Unit;
        List<string> lines =
        [
            .. loaded.Notes,
            "",
            $"{Figures.Count(plan.Sites.Count, "site")}: mean distance {Figures.Amount(plan.MeanDistance, 4)}{unit}, longest {Figures.Amount(plan.MaxDistance, 4)}{unit}.",
            $"Objective {Figures.Amount(plan.Objective)}: {PlanWords.Meaning(plan)}.",
            PlanWords.Proof(plan, loaded.Request),
            .. loaded.Comparison is { } comparison ? ["", .. PlanWords.Against(plan, comparison)] : (string[])[],
            "",
            .. Sites(plan).Lines(),
        ];
        if (plan.Sites.Count > MostSitesShown)
            lines.Add($"... and {plan.Sites.Count - MostSitesShown:N0} more; -o plan.csv saves them all.");
        lines.Add("");
        if (plan.Detours.Count > 0)
            lines.Add(
                $"{Figures.Count(plan.Detours.Count, "assignment")} passed a nearer site by: {string.Join(", ", plan.Detours.CountBy(detour => detour.Reason).Select(Reason))}."
            );
        if (loaded.Silhouette is { } silhouette)
            lines.Add(
                $"Silhouette {silhouette.Mean:F3}{(silhouette.IsSampled ? " (sampled)" : "")}; it is negative for {Figures.Count(silhouette.Points.Count(value => value < 0), "point")}."
            );
        if (plan.Iterations.Count > 0)
            lines.Add($"Method {loaded.Request[Settings.Method]}: {string.Join(" + ", plan.Iterations)} iterations.");
        string saved = files.Length == 0 ? "" : $" Saved {string.Join(", ", files)}.";
        lines.Add($"{Ending(plan.StopReason)} {elapsed.TotalSeconds:F1} s.{saved}");
        return string.Concat(lines.Select(line => Terminal.Harmless(line) + "\n"));
    }

    private static TextTable Sites(Plan plan)
    {
        PlanSite[] sites = [.. plan.Sites.Take(MostSitesShown)];
        string unit = plan.Unit ?? "distance";
        var table = new TextTable();
        table.Add(
            "Site",
            sites.Select(site =>
                (site.Id.Length > 32 ? site.Id[..29] + "..." : site.Id) + (site.Existing ? " (existing)" : "")
            )
        );
        (string[] axes, double[][] places) = PlanJson.SiteCoordinates(plan);
        foreach ((int axis, string name) in axes.Take(4).Index())
        {
            IEnumerable<double> values = places.Take(MostSitesShown).Select(place => place[axis]);
            if (name is "lat" or "lon")
                table.Add(name, values.Select(value => value.ToString("F5", CultureInfo.InvariantCulture)));
            else
                table.Add(name, values, 7);
        }

        table.Add("Load", sites.Select(site => site.Load), 5);
        if (sites.Any(site => site.Capacity is not null))
            table.Add("Full", sites.Select(site => site.Utilisation is { } share ? $"{100 * share:F0}%" : ""));
        table.Add("Points", sites.Select(site => (double)site.Points), 1);
        table.Add($"Mean {unit}", sites.Select(site => site.MeanDistance), 3);
        table.Add($"Longest {unit}", sites.Select(site => site.MaxDistance), 3);
        return table;
    }

    private static string Reason(KeyValuePair<DetourReason, int> detours) =>
        $"{detours.Value:N0} "
        + detours.Key switch
        {
            DetourReason.NearestIsFull => "because it is full",
            DetourReason.OwnNeedsLoad => "to make up a least load",
            DetourReason.EconomiesOfScale => "for economies of scale",
            _ => "with nothing to gain or no time to gain it",
        };

    private static string Ending(StopReason reason) =>
        reason switch
        {
            StopReason.Cancelled => "Cut short after",
            StopReason.TimeLimit => "Stopped by the time limit after",
            _ => "Done in",
        };
}
