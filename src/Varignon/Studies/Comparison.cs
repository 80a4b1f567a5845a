using Varignon.Compilation;
using Varignon.Studies;

namespace Varignon;

/// <summary>A plan beside the sites that there are today: what it saves, and who is better or worse off.</summary>
public sealed class Comparison
{
    /// <summary>A point's distance counts as unchanged within this share, which allows for round-off.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// Evaluates <paramref name="today"/>, with the problem's existing sites, under the plan's objective. They need not
    /// be candidates or stand in the allowed area. If they cannot meet the limits on load or reach, they are evaluated
    /// without those, and <see cref="Caveat"/> says so.
    /// </summary>
    /// <exception cref="VarignonException">
    /// The sites do not fit the problem, or a point reaches none of them.
    /// </exception>
    public Comparison(Plan plan, SiteList today)
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(today);
        Problem problem = plan.Problem;
        var baseline = BaselinePlan.Evaluate(problem, today);
        Baseline = baseline.Plan;
        Caveat = baseline.Caveat;
        Saving = problem.Sense * (Baseline.Objective - plan.Objective);

        double[] changes = [.. DistancesOf(plan).Zip(DistancesOf(Baseline), Change)];
        Changes = Array.AsReadOnly(changes);

        int sense = problem.DistanceSense;
        int[] betterOff = Arrays.Where(changes.Length, point => sense * changes[point] < 0);
        int[] worseOff = Arrays.Where(changes.Length, point => sense * changes[point] > 0);
        PointsBetterOff = betterOff.Length;
        PointsWorseOff = worseOff.Length;
        WeightBetterOff = Sum.Of(Arrays.Pick(problem.Demand.WeightArray, betterOff));
        WeightWorseOff = Sum.Of(Arrays.Pick(problem.Demand.WeightArray, worseOff));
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

    /// <summary>Each point's distance. A point that several sites share has the mean over its shares.</summary>
    private static double[] DistancesOf(Plan plan)
    {
        var distances = new double[plan.Problem.Demand.Count];
        foreach (Assignment assignment in plan.Assignments)
            distances[assignment.Point] += assignment.Share * assignment.Distance;
        return distances;
    }

    private static double Change(double planned, double today)
    {
        // The test for equality is for a point that reaches no site in either plan, whose distances are infinite.
        bool isSame = planned == today || Math.Abs(planned - today) <= Tolerance * Math.Min(planned, today);
        return isSame ? 0 : planned - today;
    }
}
