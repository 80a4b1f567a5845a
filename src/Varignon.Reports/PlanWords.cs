using Varignon.Compilation;
using Varignon.IO.Requests;

namespace Varignon.Reports;

/// <summary>A plan in a planner's words, the same on the terminal and on a page.</summary>
internal static class PlanWords
{
    public static string Distance(double value, string? unit) =>
        Figures.Amount(value, 4) + (unit is null ? "" : " " + unit);

    public static string Meaning(Plan plan)
    {
        Problem problem = plan.Problem;
        string values = problem.Weighted ? "weights times distances" : "distances",
            unit = plan.Unit is null ? "" : " " + plan.Unit;
        string within = $"within {Figures.Amount(problem.Radius ?? 0)}{unit}";
        return problem.Objective switch
        {
            Objective.Center when problem.Blend is { } blend =>
                $"{blend} times the longest of the {values}, plus {1 - blend:G6} times the mean distance",
            Objective.Center => $"the longest of the {values} of points with weight",
            Objective.Centrum when problem.Share is { } share =>
                $"the mean distance of the worst-served {100 * share:G6}% of the weight",
            Objective.Centrum => $"the sum of the {problem.K} longest {values}",
            Objective.Equity => "the equally distributed equivalent distance",
            Objective.AntiCentrum => $"the sum of the {problem.K} shortest {values}, where more is better",
            Objective.Cover =>
                $"the weight {within}; {Figures.Count(plan.Assignments.Count(assignment => assignment.Site is null), "point")} left unserved",
            Objective.Fewest when problem.MeanDistance is { } mean =>
                $"the sites needed for a mean distance of at most {Figures.Amount(mean)}{unit}",
            Objective.Fewest => $"the sites needed to bring {100 * (problem.Share ?? 1):G6}% of the weight {within}",
            _ => Costs(plan),
        };
    }

    private static string Costs(Plan plan)
    {
        Problem problem = plan.Problem;
        string weight = problem.Weighting == Weighting.Linear ? "weight" : $"weight ({problem.Weighting})";
        string travel =
            $"the sum of {weight} times distance"
            + (problem.MinWeight > 0 ? $" over weights from {Figures.Amount(problem.MinWeight)}" : "");
        if (problem.DistanceCost != 1)
            travel = $"{Figures.Amount(problem.DistanceCost)} times {travel}";
        double sites = plan.Sites.Sum(site => site.Cost);
        return sites > 0 ? $"{travel}, plus {Figures.Amount(sites)} for the sites" : travel;
    }

    public static string Proof(Plan plan, Request? request)
    {
        string plans = plan.Problem.Count is null
            ? "No plan"
            : $"No plan with {Figures.Count(plan.Sites.Count, "site")}";
        if (plan is { Problem.Objective: Objective.Fewest, Bound: { } least })
            return plan.Status == PlanStatus.Optimal
                ? "Proven optimal. No fewer sites will do."
                : $"No plan does it with fewer than {least:N0}.";
        if (plan.Status == PlanStatus.Optimal)
            return $"Proven optimal. {plans} is better.";
        if (plan.Gap is { } gap)
            return plan.Objective == 0
                ? $"{plans} can do better than {Figures.Amount(plan.Bound!.Value)}."
                : $"{plans} can be more than {Figures.PercentUp(plan.Problem.Sense > 0 ? gap : gap / (1 - gap))} better.";
        bool noneExists =
            plan.Seed is not null
            && request?.Has(Settings.NoBound) != true
            && plan.StopReason != StopReason.Cancelled
            && plan.Problem.Demand.Places?.Dimensions > 2;
        return noneExists
            ? "There is no bound for several sites anywhere in more than two dimensions; --candidates demand gets one."
            : "No bound was computed, so a better plan may exist.";
    }

    /// <summary>What the plan changes against today's sites.</summary>
    public static IEnumerable<string> Against(Plan plan, Comparison comparison)
    {
        Plan today = comparison.Baseline;
        double size = Math.Abs(comparison.Saving),
            weight = Sum.Of(plan.Problem.Demand.WeightArray);
        string amount =
            Figures.Amount(size) + (today.Objective > 0 ? $" ({Figures.Percent(size / today.Objective)})" : "");
        string change =
            size <= 1e-9 * Math.Abs(today.Objective) ? "has the same objective"
            : comparison.Saving < 0 ? $"is worse by {amount}"
            : $"{(plan.Problem.Sense > 0 ? "saves" : "gains")} {amount}";
        yield return $"Against today's {Figures.Count(today.Sites.Count, "site")}, the plan {change}.";
        yield return $"The mean distance goes from {Distance(today.MeanDistance, plan.Unit)} to {Distance(plan.MeanDistance, plan.Unit)}, "
            + $"and the longest from {Distance(today.MaxDistance, plan.Unit)} to {Distance(plan.MaxDistance, plan.Unit)}.";
        yield return $"Better off: {Figures.Count(comparison.PointsBetterOff, "point")} with {Figures.Percent(comparison.WeightBetterOff / weight)} of the weight. "
            + $"Worse off: {Figures.Count(comparison.PointsWorseOff, "point")} with {Figures.Percent(comparison.WeightWorseOff / weight)}.";
        if (comparison.Caveat is { } caveat)
            yield return caveat;
    }
}
