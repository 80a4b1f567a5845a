namespace Varignon.Tests.Studies;

/// <summary>Sweeps through the library.</summary>
public class SweepTests
{
    /// <summary>Methods that often do worse with a site more, and whether each chooses from a list.</summary>
    private static readonly (string Method, bool NeedsList)[] WeakMethods =
    [
        ("lloyd", false),
        ("compass", false),
        ("maranzana", true),
        ("discrete-lloyd", true),
        ("bi-partial", true),
    ];

    [Fact]
    public void Cost_never_rises_where_more_sites_cannot_hurt()
    {
        int repaired = 0;
        Seeded.Check(40, chance =>
        {
            var demand = new Demand(chance.Uniform(14), chance.Weights(14));
            (string method, bool needsList) = chance.OneOf(WeakMethods);
            var problem = new Problem(demand)
            {
                Candidates = needsList ? SiteList.Of(demand) : null,
                SiteCost = method == "bi-partial" ? 3 : chance.OneOf(0, 3),
            };
            var options = new SolveOptions
            {
                Method = method,
                NoBound = true,
                Seed = chance.Int(1, 99),
            };

            IReadOnlyList<ScenarioResult> results = Sweep.Run(
                Enumerable.Range(1, 7).Select(count => new Scenario(problem with { Count = count }, options))
            );

            foreach (ScenarioResult result in results)
            {
                Assert.Equal(result.Count, result.Sites.Count);
                Plan evaluated = Solver.Evaluate(result.Scenario.Problem, result.SiteList);
                Oracle.Close(evaluated.Objective, result.Objective!.Value, 1e-9);

                // The first count has no gain. In the others, a further site may add its own cost and no more.
                double? distanceSaved = result.Gain + problem.SiteCost;
                Assert.False(distanceSaved < -1e-9 * result.Objective);
            }

            repaired += results.Count(WasRepaired);
        });

        // Without repairs these cases would show nothing.
        Assert.True(repaired > 5);
    }

    private static bool WasRepaired(ScenarioResult result) =>
        result.Warnings.Any(warning => warning.Contains("started from that plan"));
}
