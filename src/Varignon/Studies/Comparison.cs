using Varignon.Compilation;
using Varignon.Studies;

namespace Varignon;

/// <summary>A plan beside the sites that there are today: what it saves, and who is better or worse off.</summary>
public sealed class Comparison
{
    /// <summary>A point's distance counts as unchanged within this share.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// Prices <paramref name="today"/>, with the problem's existing sites, under the plan's objective. They need not be candidates or
    /// stand in the allowed area. If they cannot meet the limits on load or reach, they are priced without those, and <see cref="Caveat"/> says so.
    /// </summary>
    /// <exception cref="VarignonException">The sites do not fit the problem, or a point reaches none of them.</exception>
    public Comparison(Plan plan, SiteList today)
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(today);
        (Baseline, Caveat) = Price(plan.Problem, today);
        Saving = plan.Problem.Sense * (Baseline.Objective - plan.Objective);
        (double[] changes, double[] before) = (Distances(plan), Distances(Baseline));
        (Sum better, Sum worse, double[] weights) = (default, default, plan.Problem.Demand.WeightArray);
        int sense = plan.Problem.DistanceSense;
        for (int point = 0; point < changes.Length; point++)
        {
            bool isSame =
                changes[point] == before[point]
                || Math.Abs(changes[point] - before[point]) <= Tolerance * Math.Min(changes[point], before[point]);
            changes[point] = isSame ? 0 : changes[point] - before[point];
            if (isSame)
                continue;
            bool isBetter = sense * changes[point] < 0;
            (isBetter ? ref better : ref worse).Add(weights[point]);
            (PointsBetterOff, PointsWorseOff) = (
                PointsBetterOff + (isBetter ? 1 : 0),
                PointsWorseOff + (isBetter ? 0 : 1)
            );
        }

        (Changes, WeightBetterOff, WeightWorseOff) = (Array.AsReadOnly(changes), better.Value, worse.Value);
    }

    /// <summary>Today's sites as a plan.</summary>
    public Plan Baseline { get; }

    /// <summary>Which of the problem's terms today's sites were not held to; null if they meet them all.</summary>
    public string? Caveat { get; }

    /// <summary>By how much the plan's objective is better than today's; negative if it is worse.</summary>
    public double Saving { get; }

    /// <summary>For each point, its distance in the plan less its distance today.</summary>
    public IReadOnlyList<double> Changes { get; }

    /// <summary>How many points are nearer to their site than today; or farther, if sites are unwanted.</summary>
    public int PointsBetterOff { get; }

    /// <summary>How many points lose.</summary>
    public int PointsWorseOff { get; }

    /// <summary>The weight, as given, of the points that gain.</summary>
    public double WeightBetterOff { get; }

    /// <summary>The weight, as given, of the points that lose.</summary>
    public double WeightWorseOff { get; }

    private static (Plan Plan, string? Caveat) Price(Problem problem, SiteList today)
    {
        Problem anyPlace = Loosened.AnyPlace(problem);
        Problem listed = anyPlace with { Candidates = problem.Candidates, Split = problem.Split };
        try
        {
            return (
                AsCandidates(listed, today)
                    ?? Solver.Evaluate(
                        anyPlace with
                        {
                            Split = problem.Split && (anyPlace.HasLoadLimits || today.HasLoadLimits),
                        },
                        today,
                        Property.Baseline
                    ),
                null
            );
        }
        catch (VarignonException refusal) when (refusal is not InvalidInputException)
        {
            // Sites that fall short of the goal are still counted: each costs 1, and distance nothing.
            if (problem.Objective == Objective.Fewest)
            {
                Problem counting = Loosened.DistanceOnly(problem) with { SiteCost = 1, DistanceCost = double.Epsilon };
                return (
                    Solver.Evaluate(counting, new(today.Places, today.Ids), Property.Baseline),
                    "Today's sites do not meet the goal of the request, and were only counted."
                );
            }

            SiteList free = Loosened.WithoutLimits(today)!;
            return (
                AsCandidates(Loosened.WithoutLimits(listed), free)
                    ?? Solver.Evaluate(Loosened.WithoutLimits(anyPlace), free, Property.Baseline),
                "Today's sites do not meet the limits of the request, and were priced without them."
            );
        }
    }

    /// <summary>Sites that are all candidates have the candidates' costs and limits, unless they bring their own. Null otherwise.</summary>
    private static Plan? AsCandidates(Problem problem, SiteList today)
    {
        try
        {
            return problem.Candidates is null || today.Costs is not null || today.HasLoadLimits
                ? null
                : Solver.Evaluate(problem with { Spacing = null }, today, Property.Baseline);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    /// <summary>A point that is shared has the mean over its shares.</summary>
    private static double[] Distances(Plan plan)
    {
        var distances = new double[plan.Problem.Demand.Count];
        foreach (Assignment assignment in plan.Assignments)
            distances[assignment.Point] += assignment.Share * assignment.Distance;
        return distances;
    }
}
