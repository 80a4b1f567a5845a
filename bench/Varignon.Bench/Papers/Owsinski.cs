using Varignon.IO;

namespace Varignon.Bench.Papers;

/// <summary>Owsinski, "The Bi-partial Version of the p-median / p-center Facility Location Problem and Some Algorithmic Considerations".</summary>
internal static class Owsinski
{
    /// <summary>The totals of the paper's Table 1, by the number of sites.</summary>
    private static readonly Dictionary<int, int> Tabled = new()
    {
        [12] = 48,
        [11] = 46,
        [10] = 44,
        [9] = 42,
        [4] = 37,
        [3] = 43,
        [1] = 70,
    };

    public static IEnumerable<(string, string)> Tables(string data)
    {
        Demand points = DemandFile.Read(Path.Combine(data, "papers/bi-partial.csv"));
        var problem = new Problem(points)
        {
            Candidates = SiteList.Of(points),
            Distance = DistanceKind.Manhattan,
            SiteCost = 3,
            UnitCost = 1,
        };
        yield return (
            "bi-partial",
            Markdown.Table(
                "Sites | r | Distance | Site costs | `bi-partial` | Paper | Optimum",
                Solver
                    .Solve(problem, new() { Method = "bi-partial" })
                    .Mergers.Select(row =>
                        $"{row.Count} | {row.R:F2} | {row.TravelCost} | {row.SiteCost} | {row.TravelCost + row.SiteCost} | {(Tabled.TryGetValue(row.Count, out int total) ? total : "")} | {Solver.Solve(problem with { Count = row.Count }, new() { Gap = 0 }).Objective}"
                    )
            )
        );
    }
}
