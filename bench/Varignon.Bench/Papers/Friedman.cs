using Varignon.IO;
using Varignon.Studies;
using static Varignon.Bench.Papers.Experiment;

namespace Varignon.Bench.Papers;

/// <summary>Friedman and Killian, "Weighted k-Centers &amp; Lloyd's Algorithm".</summary>
internal sealed class Friedman(string data)
{
    private const double HoldoutShare = 0.15;
    private const int LloydStarts = 5;

    private static readonly Weighting[] AllWeightings = ScenarioSolver.Named;
    private static readonly int[] MinWeights = [0, 10, 30, 50, 100, 200];

    private readonly Problem _blocks = new(DemandFile.Read(Path.Combine(data, "census/ma_blocks_2010.csv")));

    /// <summary>Where one site stands under each weighting, and how close the paper's compass search comes.</summary>
    public MarkdownTable OneCentre()
    {
        Problem[] problems = UnderEachWeighting(count: 1);
        IReadOnlyList<ScenarioResult> best = SolveAll(problems, PlanOnly);
        IReadOnlyList<ScenarioResult> compass = SolveAll(problems, PlanOnly with { Method = "compass" });

        var table = new MarkdownTable(
            "one-centre",
            ["Weighting", "Latitude", "Longitude", "km from the linear centre", "Mean km", "`compass` excess"]
        );
        foreach ((int k, ScenarioResult result) in best.Index())
        {
            IReadOnlyList<double> site = result.Sites[0].Coordinates!;
            table.Add(
                $"{AllWeightings[k]}",
                $"{site[0]:F4}",
                $"{site[1]:F4}",
                $"{FarthestMove(result, best[0]):F1}",
                $"{result.MeanDistance:F2}",
                Excess(compass[k].Objective, result.Objective)
            );
        }

        return table;
    }

    /// <summary>The mean distance of held-out points for 1 to 10 sites, beside that of the paper's method.</summary>
    public MarkdownTable Counts()
    {
        IEnumerable<Problem> problems = Enumerable.Range(1, 10).Select(count => _blocks with { Count = count });
        var split = new HoldoutSplit(_blocks.Demand, HoldoutShare, 1);
        var table = new MarkdownTable(
            "counts",
            ["Sites", "Mean km", "Held out", $"`lloyd`, held out: best of {LloydStarts} starts", "worst"]
        );
        foreach (ScenarioResult best in SolveAll(problems, PlanOnly, HoldoutShare))
        {
            // Each run stands alone, as in the paper. A sweep would repair a count that came out worse than the last.
            Problem kept = split.Kept(best.Scenario.Problem);
            List<double?> lloyd = [];
            for (int seed = 1; seed <= LloydStarts; seed++)
                lloyd.Add(split.Score(Solver.Solve(kept, PlanOnly with { Method = "lloyd", Seed = seed })));

            table.Add(
                $"{best.Count}",
                $"{best.MeanDistance:F2}",
                $"{best.HoldoutMeanDistance:F2}",
                $"{lloyd.Min():F2}",
                $"{lloyd.Max():F2}"
            );
        }

        return table;
    }

    /// <summary>What it costs to leave the light blocks out of the search for five sites.</summary>
    public MarkdownTable Filters()
    {
        IEnumerable<Problem> problems = MinWeights.Select(minWeight =>
            _blocks with
            {
                Count = 5,
                MinWeight = minWeight,
            }
        );
        IReadOnlyList<ScenarioResult> results = SolveAll(problems, PlanOnly);
        ScenarioResult unfiltered = results[0];
        double[] populations = [.. _blocks.Demand.Weights.Where(weight => weight > 0)];

        var table = new MarkdownTable(
            "filters",
            ["`--min-weight`", "Populated blocks left out", "Mean km", "Excess", "Farthest site moved, km"]
        );
        foreach ((int minWeight, ScenarioResult result) in MinWeights.Zip(results))
        {
            int leftOut = populations.Count(population => population < minWeight);
            table.Add(
                $"{minWeight}",
                $"{100.0 * leftOut / populations.Length:F0}%",
                $"{result.MeanDistance:F2}",
                Excess(result.MeanDistance, unfiltered.MeanDistance),
                $"{FarthestMove(result, unfiltered):F1}"
            );
        }

        return table;
    }

    /// <summary>Ten sites, solved under each weighting and scored under every one.</summary>
    public MarkdownTable Weightings()
    {
        IReadOnlyList<ScenarioResult> results = SolveAll(UnderEachWeighting(count: 10), PlanOnly);

        IEnumerable<string> headings = AllWeightings.Select(weighting => $"Mean km, {weighting}");
        var table = new MarkdownTable("weightings", ["Solved under", .. headings, "Farthest site moved, km"]);
        foreach ((Weighting solvedUnder, ScenarioResult result) in AllWeightings.Zip(results))
        {
            IEnumerable<string> means = AllWeightings.Select(each => $"{result.MeanDistanceByWeighting[each]:F2}");
            table.Add([$"{solvedUnder}", .. means, $"{FarthestMove(result, results[0]):F1}"]);
        }

        return table;
    }

    private static IReadOnlyList<ScenarioResult> SolveAll(
        IEnumerable<Problem> problems,
        SolveOptions options,
        double holdout = 0
    ) => Sweep.Run(problems.Select(problem => new Scenario(problem, options)), holdout);

    /// <summary>How far a site of one plan is, at most, from the nearest site of the reference.</summary>
    private static double FarthestMove(ScenarioResult result, ScenarioResult reference)
    {
        var sitesAsDemand = new Problem(new Demand(result.SiteList.Places));
        return Solver.Evaluate(sitesAsDemand, reference.SiteList).MaxDistance;
    }

    /// <summary>The first is the linear weighting.</summary>
    private Problem[] UnderEachWeighting(int count) =>
        Array.ConvertAll(AllWeightings, weighting => _blocks with { Count = count, Weighting = weighting });
}
