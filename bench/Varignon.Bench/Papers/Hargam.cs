namespace Varignon.Bench.Papers;

/// <summary>Hargam and de Fréminville, "Facility location optimization using a variant of the k-means algorithm".</summary>
internal static class Hargam
{
    public static IEnumerable<(string, string)> Tables()
    {
        Problem[] free = [.. Enumerable.Range(1, 30).Select(GridCommand.Towers)];
        Problem[] zoned = Array.ConvertAll(free, problem =>
            problem with
            {
                Forbidden = GridCommand.Zone(Solver.Solve(problem, new() { NoBound = true })).Area,
            }
        );
        IEnumerable<string> Rows(string zone, Problem[] problems, string[] methods)
        {
            Plan[][] plans =
            [
                .. methods.Select(method =>
                    problems
                        .AsParallel()
                        .AsOrdered()
                        .Select(problem =>
                            Solver.Solve(
                                problem,
                                new()
                                {
                                    Method = method,
                                    NoBound = true,
                                    Threads = 1,
                                }
                            )
                        )
                        .ToArray()
                ),
            ];
            return methods.Select(
                (method, m) =>
                {
                    double[] ratios =
                    [
                        .. problems.Select((_, k) => plans[m][k].Objective / plans.Min(each => each[k].Objective)),
                    ];
                    return $"`{method}` | {zone} | {ratios.Count(ratio => ratio < 1.0001)} | {Friedman.Excess(ratios.Average(), 1)} | {Friedman.Excess(ratios.Max(), 1)} "
                        + $"| {plans[m].Average(plan => plan.Detours.Count):F1} | {plans[m].Average(plan => new Silhouette(plan).Points.Count(value => value < 0)):F1}";
                }
            );
        }

        yield return (
            "towers",
            Markdown.Table(
                "Method | Zone | Best of 30 | Mean excess | Worst | Points not at their nearest | With a negative silhouette",
                [
                    .. Rows("no", free, ["auto", "flow-median", "swarm"]),
                    .. Rows("yes", zoned, ["auto", "swarm", "swarm-filter"]),
                ]
            )
        );
    }
}
