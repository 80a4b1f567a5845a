using System.Globalization;
using Varignon.IO;
using static Varignon.Bench.Papers.Experiment;

namespace Varignon.Bench.Papers;

/// <summary>Kotian, Bonilla and Hale, "The Planar k-Centra Location Problem".</summary>
internal static class Kotian
{
    /// <summary>The number of points in each of the paper's examples.</summary>
    private const int ExamplePoints = 15;

    /// <summary>The number of random problems of each size. It is even, so their median lies between two.</summary>
    private const int RandomProblems = 20;

    /// <summary>A site is close to the median if its total distance is at most this multiple of the least.</summary>
    private const double CloseRatio = 1.01;

    /// <summary>
    /// The sites of the paper's Tables 3, 5 and 7 for k = 1 to 15. A star marks those that it calls degenerate.
    /// </summary>
    private static readonly (string Name, string Sites)[] Examples =
    [
        (
            "random",
            """
            6.5,5.75 6.5,5.75 2.94573,4.87253* 6.38474,5.61015 10.0325,7.00555*
            6.48704,5.29013 4.94579,4.44125* 6.58535,5.38736 6.99721,5.75654* 6.53427,5.52402
            6.90182,5.39711* 6.73221,5.77254 6.77582,5.48388* 6.79665,5.55367 6.74856,5.95321
            """
        ),
        (
            "annular",
            """
            8.45,10.8 6.5,5.75* 7.33482,9.35265* 7.24849,7.97259* 8.43329,9.62622*
            9.6051,9.87137* 8.44544,9.89098* 7.8258,10.6031 8.58127,10.8565 8.91881,11.1285*
            8.73425,10.701* 8.41566,10.5722 8.33592,10.8461 8.2086,11.2759 8.4432,11.3161
            """
        ),
        (
            "clusters",
            """
            5.49,6 5.4955,5.995 4.2528,4.2198* 5.2992,3.3207* 6.3516,4.5916*
            7.0189,4.3006* 9.401,7.1* 5.1135,5.8244* 6.0876,3.8864* 6.2231,5.0577
            6.7038,5.0001* 6.3718,6.6343* 6.411,4.9985 6.9987,4.8355 7.3,4.3569
            """
        ),
    ];

    /// <summary>Numbers of points, each with the k that the paper advises as a share of them, if it does.</summary>
    private static readonly (int Points, string Advice)[] Sizes =
    [
        (15, "50 to 60%"),
        (30, ""),
        (60, "40 to 50%"),
        (120, "40 to 50%"),
    ];

    /// <summary>For each example and k, the optimum and the excess of the paper's site and of its method.</summary>
    public static MarkdownTable Optima(string data)
    {
        List<string> headings = ["k"];
        foreach ((string name, _) in Examples)
            headings.AddRange($"Optimum, {name}", "Paper", "`k-centra`");

        var table = new MarkdownTable("k-centra", [.. headings]);
        for (int k = 1; k <= ExamplePoints; k++)
        {
            List<string> cells = [$"{k}"];
            foreach ((string name, string sites) in Examples)
            {
                Demand demand = DemandFile.Read(Path.Combine(data, $"papers/k-centra-{name}.csv"));
                string publishedSite = sites.Split(' ', '\n')[k - 1];
                cells.AddRange(Compare(Centrum(demand, k), publishedSite));
            }

            table.Add([.. cells]);
        }

        return table;
    }

    /// <summary>From which k on, as a share of the points, the k-centrum is close to the median.</summary>
    public static MarkdownTable ChoiceOfK()
    {
        var table = new MarkdownTable(
            "choice-of-k",
            ["Points", "The paper's k", $"Ours: median of {RandomProblems} problems", "least", "most"]
        );
        foreach ((int points, string advice) in Sizes)
        {
            ParallelQuery<int> seeds = Enumerable.Range(1, RandomProblems).AsParallel();
            double[] percents = [.. seeds.Select(seed => 100.0 * LeastCloseK(points, seed) / points).Order()];
            double median = (percents[RandomProblems / 2 - 1] + percents[RandomProblems / 2]) / 2;
            table.Add($"{points}", advice, $"{median:F0}%", $"{percents[0]:F0}%", $"{percents[^1]:F0}%");
        }

        return table;
    }

    private static string[] Compare(Problem problem, string publishedSite)
    {
        double optimum = Solver.Solve(problem).Objective;
        Plan published = Solver.Evaluate(problem, ParseSite(publishedSite));
        Plan repeated = Solver.Solve(problem, PlanOnly with { Method = "k-centra" });

        // A "c" marks a cycle, which the paper calls degenerate and the method warns of.
        string Cell(Plan plan, bool hasCycled) => Excess(plan.Objective, optimum) + (hasCycled ? " c" : "");

        return
        [
            $"{optimum:F3}",
            Cell(published, hasCycled: publishedSite.EndsWith('*')),
            Cell(repeated, hasCycled: repeated.Warnings.Count > 0),
        ];
    }

    private static SiteList ParseSite(string text)
    {
        string[] coordinates = text.TrimEnd('*').Split(',');
        double x = double.Parse(coordinates[0], CultureInfo.InvariantCulture);
        double y = double.Parse(coordinates[1], CultureInfo.InvariantCulture);
        return new SiteList(Places.Cartesian([x], [y]));
    }

    private static Problem Centrum(Demand demand, int k) =>
        new(demand)
        {
            Count = 1,
            Objective = Objective.Centrum,
            K = k,
        };

    /// <summary>The least k for which, as for every larger one, the k-centrum is close to the median.</summary>
    private static int LeastCloseK(int points, int seed)
    {
        Demand demand = UniformDemand(points, dims: 2, seed);
        var median = new Problem(demand) { Count = 1 };
        double least = Solver.Solve(median).Objective;

        bool IsClose(int k)
        {
            Plan centrum = Solver.Solve(Centrum(demand, k), PlanOnOneThread);
            return Solver.Evaluate(median, new SiteList(centrum.SitePlaces)).Objective <= CloseRatio * least;
        }

        int k = points;
        while (k >= 1 && IsClose(k))
            k--;
        return k + 1;
    }
}
