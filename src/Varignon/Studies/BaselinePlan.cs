namespace Varignon.Studies;

/// <summary>Today's sites as a plan, under as many of a problem's terms as they can meet.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Caveat">Which terms they were not held to; null if they meet them all.</param>
internal sealed record BaselinePlan(Plan Plan, string? Caveat)
{
    public static BaselinePlan Evaluate(Problem problem, SiteList today)
    {
        Problem anyPlace = Loosened.AnyPlace(problem);
        Problem fromCandidates = anyPlace with { Candidates = problem.Candidates, Split = problem.Split };
        try
        {
            // Splitting is refused unless there is some limit on load.
            bool maySplit = problem.Split && (anyPlace.HasLoadLimits || today.HasLoadLimits);
            Plan plan = AsCandidates(fromCandidates, today) ?? PlanOf(anyPlace with { Split = maySplit }, today);
            return new BaselinePlan(plan, Caveat: null);
        }
        catch (VarignonException refusal) when (refusal is not InvalidInputException)
        {
            return problem.Objective == Objective.Fewest
                ? OnlyCounted(problem, today)
                : WithoutLimits(fromCandidates, anyPlace, today);
        }
    }

    /// <summary>The objective is the number of sites, as each costs 1 and distance next to nothing.</summary>
    private static BaselinePlan OnlyCounted(Problem problem, SiteList today)
    {
        Problem counting = Loosened.DistanceOnly(problem) with { SiteCost = 1, DistanceCost = double.Epsilon };
        Plan plan = PlanOf(counting, new SiteList(today.Places, today.Ids));
        return new BaselinePlan(plan, "Today's sites do not meet the goal of the request, and were only counted.");
    }

    private static BaselinePlan WithoutLimits(Problem fromCandidates, Problem anyPlace, SiteList today)
    {
        SiteList unlimited = Loosened.WithoutLimits(today);
        Plan plan = AsCandidates(Loosened.WithoutLimits(fromCandidates), unlimited)
            ?? PlanOf(Loosened.WithoutLimits(anyPlace), unlimited);
        return new BaselinePlan(
            plan,
            "Today's sites do not meet the limits of the request, and were priced without them."
        );
    }

    /// <summary>
    /// Evaluates the sites with the costs and limits of the candidates that they are. Null if they bring terms of their
    /// own, or if one of them is no candidate.
    /// </summary>
    private static Plan? AsCandidates(Problem problem, SiteList today)
    {
        if (problem.Candidates is null || today.Costs is not null || today.HasLoadLimits)
            return null;
        try
        {
            return PlanOf(problem with { Spacing = null }, today);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private static Plan PlanOf(Problem problem, SiteList today) => Solver.Evaluate(problem, today, Property.Baseline);
}
