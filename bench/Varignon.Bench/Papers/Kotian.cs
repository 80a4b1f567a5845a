using System.Globalization;
using Varignon.IO;
using Varignon.Runtime;
using static Varignon.Bench.Markdown;

namespace Varignon.Bench.Papers;

/// <summary>Kotian, Bonilla and Hale, "The Planar k-Centra Location Problem".</summary>
internal static class Kotian
{
    /// <summary>The points of the paper's Tables 3, 5 and 7 for k = 1 to 15. A star marks those that it calls degenerate.</summary>
    private static readonly (string Name, string Points)[] Tabled =
    [
        (
            "random",
            "6.5,5.75 6.5,5.75 2.94573,4.87253* 6.38474,5.61015 10.0325,7.00555* 6.48704,5.29013 4.94579,4.44125* 6.58535,5.38736 6.99721,5.75654* 6.53427,5.52402 6.90182,5.39711* 6.73221,5.77254 6.77582,5.48388* 6.79665,5.55367 6.74856,5.95321"
        ),
        (
            "annular",
            "8.45,10.8 6.5,5.75* 7.33482,9.35265* 7.24849,7.97259* 8.43329,9.62622* 9.6051,9.87137* 8.44544,9.89098* 7.8258,10.6031 8.58127,10.8565 8.91881,11.1285* 8.73425,10.701* 8.41566,10.5722 8.33592,10.8461 8.2086,11.2759 8.4432,11.3161"
        ),
        (
            "clusters",
            "5.49,6 5.4955,5.995 4.2528,4.2198* 5.2992,3.3207* 6.3516,4.5916* 7.0189,4.3006* 9.401,7.1* 5.1135,5.8244* 6.0876,3.8864* 6.2231,5.0577 6.7038,5.0001* 6.3718,6.6343* 6.411,4.9985 6.9987,4.8355 7.3,4.3569"
        ),
    ];

    public static IEnumerable<(string, string)> Tables(string data)
    {
        Demand[] sets = Array.ConvertAll(Tabled, set =>
            DemandFile.Read(Path.Combine(data, $"papers/k-centra-{set.Name}.csv"))
        );
        string Compare(int set, int k)
        {
            string point = Tabled[set].Points.Split(' ')[k - 1];
            Problem problem = Centrum(sets[set], k);
            double optimum = Solver.Solve(problem).Objective;
            double tabled = Solver
                .Evaluate(
                    problem,
                    new SiteList(
                        Places.Cartesian([
                            .. point
                                .TrimEnd('*')
                                .Split(',')
                                .Select(double[] (text) => [double.Parse(text, CultureInfo.InvariantCulture)]),
                        ])
                    )
                )
                .Objective;
            Plan own = Solver.Solve(problem, new() { Method = "k-centra", NoBound = true });
            return $"{optimum:F3} | {Friedman.Excess(tabled, optimum)}{(point.EndsWith('*') ? " c" : "")} | {Friedman.Excess(own.Objective, optimum)}{(own.Warnings.Count > 0 ? " c" : "")}";
        }

        yield return (
            "k-centra",
            Table(
                $"k | {Cells(Tabled.Select(set => $"Optimum, {set.Name} | Paper | `k-centra`"))}",
                Enumerable
                    .Range(1, 15)
                    .Select(k => $"{k} | {Cells(Enumerable.Range(0, 3).Select(set => Compare(set, k)))}")
            )
        );
        yield return (
            "choice-of-k",
            Table(
                "Points | The paper's k | Ours: median of 20 problems | least | most",
                ((int[])[15, 30, 60, 120]).Select(count =>
                {
                    double[] shares =
                    [
                        .. Enumerable
                            .Range(1, 20)
                            .AsParallel()
                            .Select(seed => 100.0 * LeastK(count, seed) / count)
                            .Order(),
                    ];
                    return $"{count} | {(count < 30 ? "50 to 60%" : count > 30 ? "40 to 50%" : "")} | {(shares[9] + shares[10]) / 2:F0}% | {shares[0]:F0}% | {shares[^1]:F0}%";
                })
            )
        );
    }

    private static Problem Centrum(Demand demand, int k) =>
        new(demand)
        {
            Count = 1,
            Objective = Objective.Centrum,
            K = k,
        };

    /// <summary>The least k from which on the centrum's site has a total distance within 1% of the median's.</summary>
    private static int LeastK(int count, int seed)
    {
        var median = new Problem(new Demand(Uniform(count, 2, seed))) { Count = 1 };
        double least = Solver.Solve(median).Objective;
        bool IsClose(int k) =>
            Solver
                .Evaluate(
                    median,
                    new SiteList(
                        Solver.Solve(Centrum(median.Demand, k), new() { NoBound = true, Threads = 1 }).SitePlaces
                    )
                )
                .Objective
            <= 1.01 * least;
        return count + 1 - Enumerable.Range(1, count).Reverse().TakeWhile(IsClose).Count();
    }

    /// <summary>Points in the unit square or cube.</summary>
    public static Places Uniform(int count, int dims, int seed)
    {
        var rng = new Rng(seed);
        return Places.Cartesian([
            .. Enumerable.Range(0, dims).Select(_ => Enumerable.Range(0, count).Select(_ => rng.NextDouble())),
        ]);
    }
}
