using System.Globalization;
using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;
using Varignon.Reports;
using Varignon.Reports.Views;

namespace Varignon.Cli;

/// <summary>What standard output says of a plan or a sweep, in a planner's words.</summary>
internal static class Summary
{
    // These keep the table of sites within one screen.
    private const int MaxSites = 25;
    private const int MaxAxes = 4;
    private const int MaxIdLength = 32;

    /// <summary>Five decimals of a degree are about a metre.</summary>
    private const string DegreeFormat = "F5";

    // The significant digits of the table's columns.
    private const int CoordinateDigits = 7;
    private const int LoadDigits = 5;
    private const int DistanceDigits = 3;

    private const string Ellipsis = "...";

    public static List<string> OfPlan(Plan plan, LoadedRequest loaded, string[] files, TimeSpan elapsed)
    {
        List<string> lines =
        [
            .. loaded.Notes,
            "",
            $"{Figures.Count(plan.Sites.Count, "site")}: {PlanWords.Distances(plan)}.",
            $"Objective {Figures.Amount(plan.Objective)}: {ObjectiveWords.Meaning(plan)}.",
            PlanWords.Proof(plan, loaded.Request),
        ];
        if (loaded.Comparison is not null)
            lines.AddRange(["", .. PlanWords.Against(plan, loaded.Comparison)]);

        lines.AddRange(["", .. SiteTable(plan).Lines()]);
        if (plan.Sites.Count > MaxSites)
            lines.Add($"... and {plan.Sites.Count - MaxSites:N0} more; -o plan.csv saves them all.");

        lines.Add("");
        if (plan.Detours.Count > 0)
            lines.Add(DetourSentence(plan));
        if (loaded.Silhouette is not null)
            lines.Add(SilhouetteSentence(loaded.Silhouette));
        if (plan.Iterations.Count > 0)
            lines.Add($"Method {loaded.Request[Settings.Method]}: {string.Join(" + ", plan.Iterations)} iterations.");
        lines.Add($"{Ending(plan.StopReason)} {TimeAndFiles(elapsed, files)}");
        return lines;
    }

    public static List<string> OfSweep(
        ScenarioResult[] results,
        SweepRequest sweep,
        ResultFolder? folder,
        string[] files,
        TimeSpan elapsed
    )
    {
        List<string> lines = [.. sweep.Loaded.Notes];
        foreach (TableView view in SweepTables.Of(results))
        {
            var table = new TextTable();
            foreach ((int column, string heading) in view.Headings.Index())
                table.Add(heading, view.Rows.Select(row => row[column]));
            lines.AddRange(["", view.Title + ":", .. table.Lines()]);
        }

        string scenarios = Figures.Count(results.Length, "scenario");
        if (folder?.Found > 0)
            scenarios += $", {folder.Found:N0} of them from {sweep.Request[Settings.Results]},";
        lines.AddRange(["", .. SweepTables.Findings(results), $"{scenarios} in {TimeAndFiles(elapsed, files)}"]);
        return lines;
    }

    private static TextTable SiteTable(Plan plan)
    {
        PlanSite[] sites = [.. plan.Sites.Take(MaxSites)];
        var table = new TextTable();
        table.Add("Site", sites.Select(NameCell));

        (string[] axes, double[][] places) = PlanJson.SiteCoordinates(plan);
        foreach ((int axis, string name) in axes.Take(MaxAxes).Index())
        {
            IEnumerable<double> values = places.Take(MaxSites).Select(place => place[axis]);
            if (name is "lat" or "lon")
                table.Add(name, values.Select(value => value.ToString(DegreeFormat, CultureInfo.InvariantCulture)));
            else
                table.Add(name, values, CoordinateDigits);
        }

        table.Add("Load", sites.Select(site => site.Load), LoadDigits);
        if (sites.Any(site => site.Capacity is not null))
            table.Add("Full", sites.Select(site => site.Utilisation is { } share ? $"{100 * share:F0}%" : ""));
        table.Add("Points", sites.Select(site => Figures.Amount(site.Points)));

        string unit = plan.Unit ?? "distance";
        table.Add($"Mean {unit}", sites.Select(site => site.MeanDistance), DistanceDigits);
        table.Add($"Longest {unit}", sites.Select(site => site.LongestWithWeight), DistanceDigits);
        return table;
    }

    private static string NameCell(PlanSite site)
    {
        string name = site.Id.Length > MaxIdLength ? site.Id[..(MaxIdLength - Ellipsis.Length)] + Ellipsis : site.Id;
        return site.Existing ? $"{name} (existing)" : name;
    }

    private static string DetourSentence(Plan plan)
    {
        var reasons = new List<string>();
        foreach ((DetourReason reason, int count) in plan.Detours.CountBy(detour => detour.Reason))
            reasons.Add($"{count:N0} {Explanation(reason)}");
        string assignments = Figures.Count(plan.Detours.Count, "assignment");
        return $"{assignments} passed a nearer site by: {string.Join(", ", reasons)}.";
    }

    private static string Explanation(DetourReason reason) =>
        reason switch
        {
            DetourReason.NearestIsFull => "because it is full",
            DetourReason.OwnNeedsLoad => "to make up a minimum load",
            DetourReason.EconomiesOfScale => "for economies of scale",
            DetourReason.NotImproved => "with nothing to gain or no time to gain it",
        };

    private static string SilhouetteSentence(Silhouette silhouette)
    {
        string sampled = silhouette.IsSampled ? " (sampled)" : "";
        int negative = silhouette.Points.Count(value => value < 0);
        return $"Silhouette {silhouette.Mean:F3}{sampled}; it is negative for {Figures.Count(negative, "point")}.";
    }

    private static string Ending(StopReason reason) =>
        reason switch
        {
            StopReason.Cancelled => "Cut short after",
            StopReason.TimeLimit => "Stopped by the time limit after",
            _ => "Done in",
        };

    private static string TimeAndFiles(TimeSpan elapsed, string[] files)
    {
        string saved = files.Length == 0 ? "" : $" Saved {string.Join(", ", files)}.";
        return $"{elapsed.TotalSeconds:F1} s.{saved}";
    }
}
