using Varignon.IO;
using Varignon.Studies;
using static Varignon.Bench.Markdown;

namespace Varignon.Bench.Papers;

/// <summary>Friedman and Killian, "Weighted k-Centers &amp; Lloyd's Algorithm".</summary>
internal static class Friedman
{
    public static IEnumerable<(string, string)> Tables(string data)
    {
        var blocks = new Problem(DemandFile.Read(Path.Combine(data, "census/ma_blocks_2010.csv")));
        (SolveOptions plain, Weighting[] weightings) = (new() { NoBound = true }, ScenarioSolver.Named);
        IReadOnlyList<ScenarioResult> Each(IEnumerable<Problem> problems, SolveOptions options, double holdout = 0) =>
            Sweep.Run(problems.Select(problem => new Scenario(problem, options)), holdout);

        IReadOnlyList<ScenarioResult> ones = Each(
            weightings.Select(weighting => blocks with { Count = 1, Weighting = weighting }),
            plain
        );
        IReadOnlyList<ScenarioResult> compass = Each(
            ones.Select(one => one.Scenario.Problem),
            plain with
            {
                Method = "compass",
            }
        );
        yield return (
            "one-centre",
            Table(
                "Weighting | Latitude | Longitude | km from the linear centre | Mean km | `compass` excess",
                ones.Select(
                    (one, k) =>
                        $"{weightings[k]} | {one.Sites[0].Coordinates![0]:F4} | {one.Sites[0].Coordinates![1]:F4} | {Apart(one, ones[0]):F1} | {one.MeanDistance:F2} | {Excess(compass[k].Objective, one.Objective)}"
                )
            )
        );

        // Each run of the paper's method stands alone, as there: a sweep would mend a count that came out worse.
        Problem[] counts = [.. Enumerable.Range(1, 10).Select(count => blocks with { Count = count })];
        yield return (
            "counts",
            Table(
                "Sites | Mean km | Held out | `lloyd`, held out: best of 5 starts | worst",
                Each(counts, plain, 0.15)
                    .Select(best =>
                    {
                        var split = new HoldoutSplit(blocks.Demand, 0.15, 1);
                        double?[] runs =
                        [
                            .. Enumerable
                                .Range(1, 5)
                                .Select(seed =>
                                    split.Score(
                                        Solver.Solve(
                                            split.Kept(best.Scenario.Problem),
                                            plain with
                                            {
                                                Method = "lloyd",
                                                Seed = seed,
                                            }
                                        )
                                    )
                                ),
                        ];
                        return $"{best.Count} | {best.MeanDistance:F2} | {best.HoldoutMeanDistance:F2} | {runs.Min():F2} | {runs.Max():F2}";
                    })
            )
        );

        IReadOnlyList<ScenarioResult> filters = Each(
            ((int[])[0, 10, 30, 50, 100, 200]).Select(least => blocks with { Count = 5, MinWeight = least }),
            plain
        );
        double[] people = [.. blocks.Demand.Weights.Where(weight => weight > 0)];
        yield return (
            "filters",
            Table(
                "`--min-weight` | Populated blocks left out | Mean km | Excess | Farthest site moved, km",
                filters.Select(run =>
                    $"{run.Scenario.Problem.MinWeight} | {100.0 * people.Count(weight => weight < run.Scenario.Problem.MinWeight) / people.Length:F0}% | {run.MeanDistance:F2} | {Excess(run.MeanDistance, filters[0].MeanDistance)} | {Apart(run, filters[0]):F1}"
                )
            )
        );

        IReadOnlyList<ScenarioResult> tens = Each(
            weightings.Select(weighting => blocks with { Count = 10, Weighting = weighting }),
            plain
        );
        yield return (
            "weightings",
            Table(
                $"Solved under | {Cells(weightings.Select(weighting => $"Mean km, {weighting}"))} | Farthest site moved, km",
                tens.Select(
                    (run, k) =>
                        $"{weightings[k]} | {Cells(weightings.Select(weighting => $"{run.MeanDistanceByWeighting[weighting]:F2}"))} | {Apart(run, tens[0]):F1}"
                )
            )
        );
    }

    public static string Excess(double? value, double? least) =>
        $"{Math.Round(100 * (value / least - 1)!.Value, 2) + 0.0:0.##}%";

    /// <summary>How far a site of the one plan is, at most, from the nearest of the other.</summary>
    private static double Apart(ScenarioResult one, ScenarioResult other) =>
        Solver.Evaluate(new Problem(new Demand(one.SiteList.Places)), other.SiteList).MaxDistance;
}
