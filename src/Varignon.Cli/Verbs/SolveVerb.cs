using Varignon.IO.Requests;

namespace Varignon.Cli.Verbs;

internal sealed class SolveVerb()
    : PlanVerb("solve", "Choose sites", [.. Settings.ProblemGroups, ("Effort", Settings.Effort)])
{
    public override string[] Examples =>
        [
            "varignon solve towns.csv -p 10",
            "varignon solve orders.csv -p 5 --weight parcels --units mi -o plan.json -o plan.csv",
            "varignon solve towns.csv -p 10 --baseline depots.csv -o plan.html",
            "varignon solve towns.csv -p 12 --existing depots.csv --time-limit 30",
            "varignon solve homes.csv -p 20 --capacity 5000 --max-distance 8 --forbidden lakes.geojson",
            "varignon solve homes.csv --objective fewest --radius 5 --share 0.95 --candidates schools.csv",
            "varignon solve customers.xlsx --join customers.xlsx#Orders --where join.year=2026 --country US -p 3",
            "varignon solve towns.csv -p 10 --method lloyd --restarts 20",
        ];

    protected override Plan MakePlan(LoadedRequest loaded, ProgressLine progress, Terminal terminal)
    {
        SolveOptions options = loaded.Options(spent: () => terminal.Elapsed);
        return Solver.Solve(loaded.Problem, options with { Progress = progress }, terminal.Interrupt);
    }
}
