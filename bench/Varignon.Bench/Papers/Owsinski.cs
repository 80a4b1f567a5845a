using Varignon.IO;

namespace Varignon.Bench.Papers;

/// <summary>
/// Owsinski, "The Bi-partial Version of the p-median / p-center Facility Location Problem and Some Algorithmic
/// Considerations".
/// </summary>
internal static class Owsinski
{
    /// <summary>The totals of the paper's Table 1, by the number of sites.</summary>
    private static readonly Dictionary<int, int> PublishedTotals = new()
    {
        [12] = 48,
        [11] = 46,
        [10] = 44,
        [9] = 42,
        [4] = 37,
        [3] = 43,
        [1] = 70,
    };

    /// <summary>The costs after each merger in the paper's example, beside the paper's and the optimum.</summary>
    public static MarkdownTable Mergers(string data)
    {
        Demand points = DemandFile.Read(Path.Combine(data, "papers/bi-partial.csv"));
        var problem = new Problem(points)
        {
            Candidates = SiteList.Of(points),
            Distance = DistanceKind.Manhattan,
            SiteCost = 3,
            UnitCost = 1,
        };
        Plan plan = Solver.Solve(problem, new() { Method = "bi-partial" });

        var table = new MarkdownTable(
            "bi-partial",
            ["Sites", "r", "Distance", "Site costs", "`bi-partial`", "Paper", "Optimum"]
        );
        foreach (Merger merger in plan.Mergers)
        {
            bool isPublished = PublishedTotals.TryGetValue(merger.Count, out int published);
            Plan optimal = Solver.Solve(problem with { Count = merger.Count }, new() { Gap = 0 });
            table.Add(
                $"{merger.Count}",
                $"{merger.R:F2}",
                $"{merger.TravelCost}",
                $"{merger.SiteCost}",
                $"{merger.TravelCost + merger.SiteCost}",
                isPublished ? $"{published}" : "",
                $"{optimal.Objective}"
            );
        }

        return table;
    }
}
