using static Varignon.Bench.Markdown;

namespace Varignon.Bench.Papers;

/// <summary>Holder, Lim and Reese, "Solving the p-Median Problem with Insights from Discrete Vector Quantization".</summary>
internal static class Holder
{
    private static readonly int[] Counts = [5, 10, 15, 20, 30];

    /// <summary>The ratios to the optimum in the paper's Table 1.</summary>
    private static readonly (string Method, double[] Ratios)[] Tabled =
    [
        ("maranzana", [1.10, 1.13, 1.15, 1.18, 1.25]),
        ("discrete-lloyd", [1.10, 1.13, 1.15, 1.18, 1.25]),
        ("hansen", [1.02, 1.01, 1.02, 1.02, 1.02]),
        ("whitaker", [1.29, 1.43, 1.32, 1.31, 1.31]),
        ("discrete-lloyd+hansen", [1.02, 1.01, 1.02, 1.03, 1.03]),
        ("discrete-lloyd+whitaker", [1.09, 1.13, 1.14, 1.15, 1.19]),
        ("auto", []),
    ];

    public static IEnumerable<(string, string)> Tables()
    {
        var points = new Demand(Kotian.Uniform(500, 3, 1));
        Problem[] problems = Array.ConvertAll(Counts, count => new Problem(points)
        {
            Count = count,
            Candidates = SiteList.Of(points),
            Distance = DistanceKind.Squared,
        });
        double[] optima = Array.ConvertAll(problems, problem =>
            Solver.Solve(problem, new() { Gap = 0 }) is { Status: PlanStatus.Optimal } best
                ? best.Objective
                : throw new InvalidOperationException("No optimum was proven.")
        );
        double Ratio(string method, int k) =>
            Enumerable
                .Range(1, 30)
                .AsParallel()
                .Average(seed =>
                    Solver
                        .Solve(
                            problems[k],
                            new()
                            {
                                Method = method,
                                NoBound = true,
                                Seed = seed,
                                Threads = 1,
                            }
                        )
                        .Objective
                ) / optima[k];
        yield return (
            "heuristics",
            Table(
                $"Method | {Cells(Counts.Select(count => $"p = {count}"))}",
                Tabled.Select(row =>
                    $"`{row.Method}` | {Cells(Counts.Select((_, k) => $"{Ratio(row.Method, k):F3}{(row.Ratios.Length > 0 ? $" ({row.Ratios[k]:F2})" : "")}"))}"
                )
            )
        );
    }
}
