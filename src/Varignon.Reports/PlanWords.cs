using Varignon.Compilation;
using Varignon.IO.Requests;

namespace Varignon.Reports;

/// <summary>A plan in a planner's words, the same on the terminal and on a page.</summary>
internal static class PlanWords
{
    /// <summary>Two objectives that differ by at most this share are called the same.</summary>
    private const double SameObjectiveTolerance = 1e-9;

    /// <summary>A larger gap would be shown as 100%, which rules out nothing.</summary>
    private const double UselessGap = 0.99;

    /// <summary>The mean and the longest distance, as part of a sentence.</summary>
    public static string Distances(Plan plan)
    {
        string mean = Figures.Distance(plan.MeanDistance, plan.Unit);
        string longest = Figures.Distance(plan.LongestWithWeight, plan.Unit);
        string aside = plan.MaxDistance > plan.LongestWithWeight ? " (points of weight 0 aside)" : "";
        return $"mean distance {mean}, longest {longest}{aside}";
    }

    /// <summary>What is proven about a plan.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="request">The options that it was made with; null if a program made it.</param>
    public static string Proof(Plan plan, Request? request)
    {
        if (plan.Bound is not { } bound)
            return WhyNoBound(plan, request);

        bool isOptimal = plan.Status == PlanStatus.Optimal;
        if (!isOptimal && ProvesNothing(plan, bound))
            return NoUsefulBound(plan, request);
        if (ObjectiveWords.CountsSites(plan.Problem.Objective))
        {
            return isOptimal
                ? "Proven optimal. No fewer sites will do."
                : FormattableString.Invariant($"No plan does it with fewer than {bound:N0}.");
        }

        string noPlan = "No plan";
        if (plan.Problem.Count is not null)
            noPlan += $" with {Figures.Count(plan.Sites.Count, "site")}";
        if (isOptimal)
            return $"Proven optimal. {noPlan} is better.";
        if (plan.Objective == 0)
            return $"{noPlan} can do better than {Figures.Amount(bound)}.";

        // The gap is a share of the larger of objective and bound, but the sentence gives a share of the objective.
        double gap = plan.Gap!.Value;
        double improvement = IsMinimised(plan) ? gap : gap / (1 - gap);
        return $"{noPlan} can be more than {Figures.PercentUp(improvement)} better.";
    }

    /// <summary>What the plan changes against today's sites, in a few sentences.</summary>
    public static IEnumerable<string> Against(Plan plan, Comparison comparison)
    {
        Plan today = comparison.Baseline;
        double totalWeight = Sum.Of(plan.Problem.Demand.WeightArray);

        string FromTo(double before, double after) =>
            $"from {Figures.Distance(before, plan.Unit)} to {Figures.Distance(after, plan.Unit)}";
        string Points(int count, double weight) =>
            $"{Figures.Count(count, "point")} with {Figures.Percent(weight / totalWeight)}";

        yield return Saving(plan, comparison);
        yield return $"The mean distance goes {FromTo(today.MeanDistance, plan.MeanDistance)}, "
            + $"and the longest {FromTo(today.LongestWithWeight, plan.LongestWithWeight)}.";
        yield return $"Better off: {Points(comparison.PointsBetterOff, comparison.WeightBetterOff)} of the weight. "
            + $"Worse off: {Points(comparison.PointsWorseOff, comparison.WeightWorseOff)}.";
        if (comparison.Caveat is not null)
            yield return comparison.Caveat;
    }

    /// <summary>One sentence on how the plan's objective differs from today's.</summary>
    public static string Saving(Plan plan, Comparison comparison)
    {
        Plan today = comparison.Baseline;
        string subject = $"Against today's {Figures.Count(today.Sites.Count, "site")}, the plan";
        double difference = Math.Abs(comparison.Saving);
        if (difference <= SameObjectiveTolerance * Math.Abs(today.Objective))
            return $"{subject} has the same objective.";

        string amount = Figures.Amount(difference);
        if (today.Objective > 0)
            amount += $" ({Figures.Percent(difference / today.Objective)})";
        if (comparison.Saving < 0)
            return $"{subject} is worse by {amount}.";
        return IsMinimised(plan) ? $"{subject} saves {amount}." : $"{subject} gains {amount}.";
    }

    private static bool IsMinimised(Plan plan) => plan.Problem.Sense > 0;

    /// <summary>Whether a bound says no more than that a plan has a site, or that no distance is negative.</summary>
    private static bool ProvesNothing(Plan plan, double bound) =>
        ObjectiveWords.CountsSites(plan.Problem.Objective)
            ? bound <= Math.Max(1, plan.Problem.Existing?.Count ?? 0)
            : IsMinimised(plan) && plan.Gap > UselessGap;

    private static string NoUsefulBound(Plan plan, Request? request)
    {
        Phrase remedy = plan.StopReason switch
        {
            StopReason.Cancelled => Phrase.Of($"Let the run finish"),
            StopReason.TimeLimit => Phrase.Of($"Give a longer {Property.TimeLimit}"),
            _ => Phrase.Of($"Give a {Property.TimeLimit}, or a short list of {Property.Candidates},"),
        };
        Phrase text = $"No useful bound was reached, so a better plan may exist. {remedy} to get one.";
        return text.In(request is null ? Vocabulary.CSharp : OptionVocabulary.Instance);
    }

    private static string WhyNoBound(Plan plan, Request? request)
    {
        // Only a plan that was searched for has a seed.
        bool wasSought =
            plan.Seed is not null && request?.Has(Settings.NoBound) != true && plan.StopReason != StopReason.Cancelled;
        if (!wasSought || plan.Problem.Demand.Places is not { Dimensions: > 2 })
            return "No bound was computed, so a better plan may exist.";

        Phrase reason =
            $"There is no bound for several sites anywhere in more than two dimensions; "
            + $"{Property.Candidates.SetTo(Keyword.Demand)} gets one.";
        return reason.In(request is null ? Vocabulary.CSharp : OptionVocabulary.Instance);
    }
}
