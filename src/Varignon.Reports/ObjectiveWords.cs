namespace Varignon.Reports;

/// <summary>
/// All that summaries, reports and the service need to know about each objective. The switches have no default, so a
/// new objective does not compile until it has its cases here.
/// </summary>
internal static class ObjectiveWords
{
    /// <summary>What a plan's objective is the value of. It completes "The objective is 12: ".</summary>
    public static string Meaning(Plan plan) =>
        plan.Problem.Objective switch
        {
            Objective.Median => Median(plan),
            Objective.Center => Center(plan.Problem),
            Objective.Centrum => Centrum(plan.Problem),
            Objective.AntiCentrum => AntiCentrum(plan.Problem),
            Objective.Cover => Cover(plan),
            Objective.Fewest => Fewest(plan),
            Objective.Equity => "the equally distributed equivalent distance",
        };

    /// <summary>Whether the objective's value is the number of sites.</summary>
    public static bool CountsSites(Objective objective) =>
        objective switch
        {
            Objective.Median => false,
            Objective.Center => false,
            Objective.Centrum => false,
            Objective.AntiCentrum => false,
            Objective.Cover => false,
            Objective.Fewest => true,
            Objective.Equity => false,
        };

    private static string Median(Plan plan)
    {
        Problem problem = plan.Problem;
        string weight = problem.Weighting == Weighting.Linear ? "weight" : $"weight ({problem.Weighting})";
        string meaning = $"the sum of {weight} times distance";
        if (problem.MinWeight > 0)
            meaning += $" over weights from {Figures.Amount(problem.MinWeight)}";
        if (problem.DistanceCost != 1)
            meaning = $"{Figures.Amount(problem.DistanceCost)} times {meaning}";

        double siteCosts = plan.Sites.Sum(site => site.Cost);
        return siteCosts > 0 ? $"{meaning}, plus {Figures.Amount(siteCosts)} for the sites" : meaning;
    }

    private static string Center(Problem problem)
    {
        string longest = $"the longest of the {RankedValues(problem)}";
        return problem.Blend is { } blend
            ? FormattableString.Invariant($"{blend} times {longest}, plus {1 - blend:G6} times the mean distance")
            : $"{longest} of points with weight";
    }

    private static string Centrum(Problem problem) =>
        problem.Share is { } share
            ? $"the mean distance of the worst-served {PercentAsGiven(share)} of the weight"
            : $"the sum of the {problem.K} longest {RankedValues(problem)}";

    private static string AntiCentrum(Problem problem) =>
        $"the sum of the {problem.K} shortest {RankedValues(problem)}, where more is better";

    private static string Cover(Plan plan)
    {
        int unserved = plan.Assignments.Count(assignment => assignment.Site is null);
        return $"the weight {WithinRadius(plan)}; {Figures.Count(unserved, "point")} left unserved";
    }

    private static string Fewest(Plan plan)
    {
        Problem problem = plan.Problem;
        return problem.MeanDistance is { } mean
            ? $"the sites needed for a mean distance of at most {DistanceAsGiven(mean, plan)}"
            : $"the sites needed to bring {PercentAsGiven(problem.Share ?? 1)} of the weight {WithinRadius(plan)}";
    }

    private static string RankedValues(Problem problem) => problem.Weighted ? "weights times distances" : "distances";

    private static string WithinRadius(Plan plan) => $"within {DistanceAsGiven(plan.Problem.Radius ?? 0, plan)}";

    // A setting is repeated with more digits than a result has, so that the user recognises it.

    private static string DistanceAsGiven(double distance, Plan plan) =>
        Figures.WithUnit(Figures.Amount(distance), plan.Unit);

    private static string PercentAsGiven(double share) => FormattableString.Invariant($"{100 * share:G6}%");
}
