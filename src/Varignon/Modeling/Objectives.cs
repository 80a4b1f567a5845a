using Varignon.Algorithms.OrderedMedians;

namespace Varignon.Modeling;

/// <summary>The value of every objective but the median, from who is served how far away.</summary>
internal static class Objectives
{
    /// <summary>Throws if a plan for the fewest sites misses its goal.</summary>
    public static double Value(Instance instance, IReadOnlyList<Assignment> assignments, int sites, double meanDistance)
    {
        Problem problem = instance.Problem;
        if (problem.MeanDistance is { } goal)
            return meanDistance <= goal * (1 + Tolerances.Reach)
                ? sites
                : throw new BrokenPlanException(
                    $"The mean distance of {instance.Say(meanDistance)} is above --mean-distance {goal}."
                );
        if (problem.Radius is not null)
        {
            double covered = Sum.Of([
                .. assignments.Select(a => a.Site is null ? 0 : a.Share * instance.Weights[a.Point]),
            ]);
            if (problem.Objective == Objective.Cover)
                return covered;
            bool isEnough =
                (problem.Share ?? 1) == 1 && !problem.Split
                    ? assignments.All(a => a.Site is not null || instance.Weights[a.Point] == 0)
                    : covered >= instance.WeightToCover;
            return isEnough
                ? sites
                : throw new BrokenPlanException(
                    $"Only {covered:G10} of the weight is within --radius, less than the share asked for."
                );
        }

        var distances = new double[instance.Demand.Count];
        foreach (Assignment assignment in assignments)
            distances[assignment.Point] = Math.Max(distances[assignment.Point], assignment.Distance);
        return problem.Objective == Objective.AntiCentrum
            ? OrderedMedian.Of(instance).Head(distances)
            : OrderedMedian.Of(instance).Of(distances).Value;
    }
}
