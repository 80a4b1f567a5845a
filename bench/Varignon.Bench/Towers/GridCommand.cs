using System.CommandLine;

namespace Varignon.Bench.Towers;

/// <summary>Hargam and de Fréminville's check against a brute-force grid. It fails if the grid does better.</summary>
internal static class GridCommand
{
    private const int Seeds = 3;

    /// <summary>The share by which a plan may cost more than the grid's.</summary>
    private const double Tolerance = 1e-6;

    public static Command Create()
    {
        var command = new Command(
            "grid",
            "Check small tower problems, with and without a forbidden zone, against a brute-force grid"
        );
        command.SetAction(_ => Run());
        return command;
    }

    private static int Run()
    {
        Console.WriteLine("| Seed | Zone | Varignon | Grid | Difference |\n|--:|---|--:|--:|--:|");
        List<double> excesses = [];
        for (int seed = 1; seed <= Seeds; seed++)
        {
            Problem problem = TowerProblem.Create(seed);
            Plan free = Solver.Solve(problem);
            excesses.Add(Compare(seed, free, zone: null));

            var zone = ForbiddenZone.AroundFirstSite(free);
            Plan zoned = Solver.Solve(problem with { Forbidden = zone.ToArea() });
            excesses.Add(Compare(seed, zoned, zone));
        }

        return excesses.Max() <= Tolerance ? 0 : 1;
    }

    /// <summary>Prints a row, and returns the share by which the plan costs more than the grid's.</summary>
    private static double Compare(int seed, Plan plan, ForbiddenZone? zone)
    {
        double grid = new GridSearch(plan.Problem.Demand.Places!, zone).LeastCost();
        double excess = plan.Objective / grid - 1;
        string hasZone = zone is null ? "no" : "yes";
        Console.WriteLine($"| {seed} | {hasZone} | {plan.Objective:F7} | {grid:F7} | {excess:E1} |");
        return excess;
    }
}
