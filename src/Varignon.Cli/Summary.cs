using System.Globalization;
using Varignon.IO.Requests;
using Varignon.IO.Writing;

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
            $"Objective {Figures.Amount(plan.Objective)}: {Meaning(plan)}.",
            Proof(plan, loaded.Request),
            "",
            .. Sites(plan).Lines(),
        ];
        if (plan.Sites.Count > MostSitesShown) lines.Add($"... and {plan.Sites.Count - MostSitesShown:N0} more; -o plan.csv saves them all.");
        lines.Add("");
        if (plan.Detours.Count > 0) lines.Add($"{Figures.Count(plan.Detours.Count, "assignment")} passed a nearer site by: {string.Join(", ", plan.Detours.CountBy(detour => detour.Reason).Select(Reason))}.");
        if (plan.Silhouette is { } silhouette) lines.Add($"Silhouette {silhouette.Mean:F3}{(silhouette.IsSampled ? " (sampled)" : "")}; it is negative for {Figures.Count(silhouette.Points.Count(value => value < 0), "point")}.");
        if (plan.Iterations.Count > 0) lines.Add($"Method {loaded.Request[Settings.Method]}: {string.Join(" + ", plan.Iterations)} iterations.");
        string saved = files.Length == 0 ? "" : $" Saved {string.Join(", ", files)}.";
        lines.Add($"{Ending(plan.StopReason)} {elapsed.TotalSeconds:F1} s.{saved}");
        return string.Concat(lines.Select(line => Terminal.Harmless(line) + "\n"));
    }

    private static string Meaning(Plan plan)
    {
        Problem problem = plan.Problem;
        string values = problem.Weighted ? "weights times distances" : "distances", unit = plan.Unit is null ? "" : " " + plan.Unit;
        string within = $"within {Figures.Amount(problem.Radius ?? 0)}{unit}";
        return problem.Objective switch
        {
            Objective.Center when problem.Blend is { } blend => $"{blend} times the longest of the {values}, plus {1 - blend:G6} times the mean distance",
            Objective.Center => $"the longest of the {values} of points with weight",
            Objective.Centrum when problem.Share is { } share => $"the mean distance of the worst-served {100 * share:G6}% of the weight",
            Objective.Centrum => $"the sum of the {problem.K} longest {values}",
            Objective.AntiCentrum => $"the sum of the {problem.K} shortest {values}, where more is better",
            Objective.Cover => $"the weight {within}; {Figures.Count(plan.Assignments.Count(assignment => assignment.Site is null), "point")} left unserved",
            Objective.Fewest when problem.MeanDistance is { } mean => $"the sites needed for a mean distance of at most {Figures.Amount(mean)}{unit}",
            Objective.Fewest => $"the sites needed to bring {100 * (problem.Share ?? 1):G6}% of the weight {within}",
            _ => Costs(plan),
        };
    }

    private static string Costs(Plan plan)
    {
        Problem problem = plan.Problem;
        string weight = problem.Weighting == Weighting.Linear ? "weight" : $"weight ({problem.Weighting})";
        string travel = $"the sum of {weight} times distance" + (problem.MinWeight > 0 ? $" over weights from {Figures.Amount(problem.MinWeight)}" : "");
        if (problem.DistanceCost != 1) travel = $"{Figures.Amount(problem.DistanceCost)} times {travel}";
        double sites = plan.Sites.Sum(site => site.Cost);
        return sites > 0 ? $"{travel}, plus {Figures.Amount(sites)} for the sites" : travel;
    }

    private static string Proof(Plan plan, Request request)
    {
        string plans = plan.Problem.Count is null ? "No plan" : $"No plan with {Figures.Count(plan.Sites.Count, "site")}";
        if (plan is { Problem.Objective: Objective.Fewest, Bound: { } least }) return plan.Status == PlanStatus.Optimal ? "Proven optimal. No fewer sites will do." : $"No plan does it with fewer than {least:N0}.";
        if (plan.Status == PlanStatus.Optimal) return $"Proven optimal. {plans} is better.";
        if (plan.Gap is { } gap) return plan.Objective == 0 ? $"{plans} can do better than {Figures.Amount(plan.Bound!.Value)}." : $"{plans} can be more than {Figures.PercentUp(plan.Problem.Sense > 0 ? gap : gap / (1 - gap))} better.";
        bool noneExists = plan.Seed is not null && !request.Has(Settings.NoBound) && plan.StopReason != StopReason.Cancelled && plan.Problem.Demand.Places?.Dimensions > 2;
        return noneExists ? "There is no bound for several sites anywhere in more than two dimensions; --candidates demand gets one." : "No bound was computed, so a better plan may exist.";
    }

    private static TextTable Sites(Plan plan)
    {
        PlanSite[] sites = [.. plan.Sites.Take(MostSitesShown)];
        string unit = plan.Unit ?? "distance";
        var table = new TextTable();
        table.Add("Site", sites.Select(site => (site.Id.Length > 32 ? site.Id[..29] + "..." : site.Id) + (site.Existing ? " (existing)" : "")));
        (string[] axes, double[][] places) = PlanJson.SiteCoordinates(plan);
        foreach ((int axis, string name) in axes.Take(4).Index())
        {
            IEnumerable<double> values = places.Take(MostSitesShown).Select(place => place[axis]);
            if (name is "lat" or "lon") table.Add(name, values.Select(value => value.ToString("F5", CultureInfo.InvariantCulture)));
            else table.Add(name, values, 7);
        }

        table.Add("Load", sites.Select(site => site.Load), 5);
        if (sites.Any(site => site.Capacity is not null)) table.Add("Full", sites.Select(site => site.Utilisation is { } share ? $"{100 * share:F0}%" : ""));
        table.Add("Points", sites.Select(site => (double)site.Points), 1);
        table.Add($"Mean {unit}", sites.Select(site => site.MeanDistance), 3);
        table.Add($"Longest {unit}", sites.Select(site => site.MaxDistance), 3);
        return table;
    }

    private static string Reason(KeyValuePair<DetourReason, int> detours) => $"{detours.Value:N0} " + detours.Key switch
    {
        DetourReason.NearestIsFull => "because it is full",
        DetourReason.OwnNeedsLoad => "to make up a least load",
        DetourReason.EconomiesOfScale => "for economies of scale",
        _ => "with nothing to gain or no time to gain it",
    };

    private static string Ending(StopReason reason) => reason switch
    {
        StopReason.Cancelled => "Cut short after",
        StopReason.TimeLimit => "Stopped by the time limit after",
        _ => "Done in",
    };
}
