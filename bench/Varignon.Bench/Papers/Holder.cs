using static Varignon.Bench.Papers.Experiment;

namespace Varignon.Bench.Papers;

/// <summary>
/// Holder, Lim and Reese, "Solving the p-Median Problem with Insights from Discrete Vector Quantization".
/// </summary>
internal static class Holder
{
    private const int Seeds = 30;

    private static readonly int[] Counts = [5, 10, 15, 20, 30];

    /// <summary>The ratios to the optimum in the paper's Table 1, one for each count.</summary>
    private static readonly (string Method, double[]? Ratios)[] Published =
    [
        ("maranzana", [1.10, 1.13, 1.15, 1.18, 1.25]),
        ("discrete-lloyd", [1.10, 1.13, 1.15, 1.18, 1.25]),
        ("hansen", [1.02, 1.01, 1.02, 1.02, 1.02]),
        ("whitaker", [1.29, 1.43, 1.32, 1.31, 1.31]),
        ("discrete-lloyd+hansen", [1.02, 1.01, 1.02, 1.03, 1.03]),
        ("discrete-lloyd+whitaker", [1.09, 1.13, 1.14, 1.15, 1.19]),
        ("auto", null),
    ];

    /// <summary>Each method's mean ratio to the optimum, with the paper's in brackets.</summary>
    public static MarkdownTable Heuristics()
    {
        Demand points = UniformDemand(count: 500, dims: 3, seed: 1);
        var withoutCount = new Problem(points) { Candidates = SiteList.Of(points), Distance = DistanceKind.Squared };
        Problem[] problems = Array.ConvertAll(Counts, count => withoutCount with { Count = count });
        double[] optima = Array.ConvertAll(problems, Optimum);

        var table = new MarkdownTable("heuristics", ["Method", .. Counts.Select(count => $"p = {count}")]);
        foreach ((string method, double[]? published) in Published)
        {
            var cells = new string[Counts.Length];
            for (int k = 0; k < Counts.Length; k++)
            {
                double ratio = MeanObjective(problems[k], method) / optima[k];
                cells[k] = published is null ? $"{ratio:F3}" : $"{ratio:F3} ({published[k]:F2})";
            }

            table.Add([$"`{method}`", .. cells]);
        }

        return table;
    }

    private static double Optimum(Problem problem)
    {
        Plan plan = Solver.Solve(problem, new() { Gap = 0 });
        if (plan.Status != PlanStatus.Optimal)
            throw new InvalidOperationException("No optimum was proven.");
        return plan.Objective;
    }

    private static double MeanObjective(Problem problem, string method)
    {
        SolveOptions options = PlanOnOneThread with { Method = method };
        return Enumerable
            .Range(1, Seeds)
            .AsParallel()
            .Average(seed => Solver.Solve(problem, options with { Seed = seed }).Objective);
    }
}
