using Varignon.Bench.Towers;
using static Varignon.Bench.Papers.Experiment;

namespace Varignon.Bench.Papers;

/// <summary>
/// Hargam and de Fréminville, "Facility location optimization using a variant of the k-means algorithm".
/// </summary>
internal static class Hargam
{
    private const int Problems = 30;

    /// <summary>A plan counts as the best if its cost is below this multiple of the least.</summary>
    private const double BestRatio = 1.0001;

    /// <summary>The paper's methods beside the default, on random problems without and with a forbidden zone.</summary>
    public static MarkdownTable Methods()
    {
        Problem[] free = [.. Enumerable.Range(1, Problems).Select(TowerProblem.Create)];
        Problem[] zoned = Array.ConvertAll(free, WithZone);

        var table = new MarkdownTable(
            "towers",
            "Method",
            "Zone",
            $"Best of {Problems}",
            "Mean excess",
            "Worst",
            "Points not at their nearest",
            "With a negative silhouette"
        );
        AddRows(table, "no", free, ["auto", "flow-median", "swarm"]);
        AddRows(table, "yes", zoned, ["auto", "swarm", "swarm-filter"]);
        return table;
    }

    private static Problem WithZone(Problem problem)
    {
        var zone = ForbiddenZone.AroundFirstSite(Solver.Solve(problem, PlanOnly));
        return problem with { Forbidden = zone.ToArea() };
    }

    private static void AddRows(MarkdownTable table, string hasZone, Problem[] problems, string[] methods)
    {
        Plan[][] plansByMethod = Array.ConvertAll(methods, method => SolveAll(problems, method));
        double LeastCost(int problem) => plansByMethod.Min(plans => plans[problem].Objective);

        foreach ((string method, Plan[] plans) in methods.Zip(plansByMethod))
        {
            double[] ratios = [.. plans.Select((plan, problem) => plan.Objective / LeastCost(problem))];
            table.Add(
                $"`{method}`",
                hasZone,
                $"{ratios.Count(ratio => ratio < BestRatio)}",
                Excess(ratios.Average(), 1),
                Excess(ratios.Max(), 1),
                $"{plans.Average(plan => plan.Detours.Count):F1}",
                $"{plans.Average(NegativeSilhouettes):F1}"
            );
        }
    }

    private static Plan[] SolveAll(Problem[] problems, string method)
    {
        SolveOptions options = PlanOnOneThread with { Method = method };
        return [.. problems.AsParallel().AsOrdered().Select(problem => Solver.Solve(problem, options))];
    }

    private static int NegativeSilhouettes(Plan plan) => new Silhouette(plan).Points.Count(value => value < 0);
}
