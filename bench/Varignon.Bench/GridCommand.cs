using System.CommandLine;
using Varignon.Runtime;

namespace Varignon.Bench;

/// <summary>
/// Hargam and de Fréminville's check against a brute-force grid, on cases of their shape: 34 points and 3 towers of 8 to 12
/// each. The best triples of a coarse grid are refined on ever finer ones. Nothing here is shared with the solver.
/// </summary>
internal static class GridCommand
{
    private const int Points = 34,
        Least = 8,
        Most = 12;

    public static Command Create()
    {
        var command = new Command(
            "grid",
            "Check small tower problems, with and without a forbidden zone, against a brute-force grid"
        );
        command.SetAction(_ =>
        {
            Console.WriteLine("| Seed | Zone | Varignon | Grid | Difference |\n|--:|---|--:|--:|--:|");
            return Enumerable.Range(1, 3).Select(Compare).Max() <= 1e-6 ? 0 : 1;
        });
        return command;
    }

    public static Problem Towers(int seed)
    {
        var rng = new Rng(seed);
        (double X, double Y)[] points =
        [
            .. Enumerable.Range(0, Points).Select(_ => (100 * rng.NextDouble(), 100 * rng.NextDouble())),
        ];
        return new Problem(
            new Demand(Places.Cartesian(points.Select(point => point.X), points.Select(point => point.Y)))
        )
        {
            Count = 3,
            MinLoad = Least,
            Capacity = Most,
        };
    }

    /// <summary>A square on a site of the free plan, with its borders on the finer grids.</summary>
    public static (Area Area, double X, double Y) Zone(Plan free)
    {
        (double x, double y) = (Math.Round(free.Sites[0].Coordinates![0]), Math.Round(free.Sites[0].Coordinates![1]));
        return (
            new Area([
                [
                    [(x - 9, y - 9), (x + 9, y - 9), (x + 9, y + 9), (x - 9, y + 9)],
                ],
            ]),
            x,
            y
        );
    }

    private static double Compare(int seed)
    {
        Problem problem = Towers(seed);
        (double X, double Y)[] points = [.. problem.Demand.Places!.Columns[0].Zip(problem.Demand.Places.Columns[1])];
        double Row(string zone, Plan plan, Func<(double X, double Y), bool> allows)
        {
            double grid = Search(points, allows);
            Console.WriteLine(
                $"| {seed} | {zone} | {plan.Objective:F7} | {grid:F7} | {plan.Objective / grid - 1:E1} |"
            );
            return plan.Objective / grid - 1;
        }

        Plan free = Solver.Solve(problem);
        (Area zone, double x, double y) = Zone(free);
        Plan kept = Solver.Solve(problem with { Forbidden = zone });
        return Math.Max(
            Row("no", free, _ => true),
            Row("yes", kept, place => Math.Max(Math.Abs(place.X - x), Math.Abs(place.Y - y)) >= 9)
        );
    }

    private static double Search((double X, double Y)[] points, Func<(double X, double Y), bool> allows)
    {
        (double X, double Y)[] grid =
        [
            .. Enumerable.Range(0, 100).Select(k => (14.0 + k / 10 * 8, 14.0 + k % 10 * 8)).Where(allows),
        ];
        IEnumerable<(double X, double Y)[]> triples =
            from a in Enumerable.Range(0, grid.Length)
            from b in Enumerable.Range(0, a)
            from c in Enumerable.Range(0, b)
            select new[] { grid[a], grid[b], grid[c] };
        return triples
            .AsParallel()
            .Select(towers => (Towers: towers, Cost: Cost(points, towers)))
            .OrderBy(each => each.Cost)
            .Take(60)
            .Min(start =>
            {
                ((double X, double Y)[] towers, double cost) = start;
                for (
                    double step = 4, before = cost;
                    step > 1e-7;
                    (step, before) = (cost < before ? step : step / 2, cost)
                )
                {
                    for (int k = 0; k < 75; k++)
                    {
                        (double X, double Y)[] moved = [.. towers];
                        moved[k / 25] = (
                            towers[k / 25].X + step * (k % 5 - 2),
                            towers[k / 25].Y + step * (k / 5 % 5 - 2)
                        );
                        if (allows(moved[k / 25]) && Cost(points, moved) is var next && next < cost)
                            (towers, cost) = (moved, next);
                    }
                }

                return cost;
            });
    }

    /// <summary>The best assignment, by dynamic programming over how many points the first two towers have.</summary>
    private static double Cost((double X, double Y)[] points, (double X, double Y)[] towers)
    {
        const int Side = Most + 1;
        Span<double> least = stackalloc double[Side * Side];
        least.Fill(1e300);
        least[0] = 0;
        foreach ((double x, double y) in points)
        {
            double To(int tower) => double.Hypot(x - towers[tower].X, y - towers[tower].Y);
            (double first, double second, double third) = (To(0), To(1), To(2));
            for (int k = least.Length - 1; k >= 0; k--)
                least[k] = double.MinNative(
                    least[k] + third,
                    double.MinNative(
                        k >= Side ? least[k - Side] + first : 1e300,
                        k % Side > 0 ? least[k - 1] + second : 1e300
                    )
                );
        }

        double best = 1e300;
        for (int k = 0; k < least.Length; k++)
            best =
                k / Side >= Least && k % Side >= Least && Points - k / Side - k % Side is >= Least and <= Most
                    ? Math.Min(best, least[k])
                    : best;
        return best;
    }
}
