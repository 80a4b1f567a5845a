using System.CommandLine;

namespace Varignon.Bench.Suites;

/// <summary>Runs the installed tool in the data folder, once for each of the seeds 1, 2, ...</summary>
internal sealed record SuiteRunner(string Tool, string Data, int SeedCount)
{
    public IEnumerable<int> Seeds => Enumerable.Range(1, SeedCount);

    public static SuiteRunner From(ParseResult parsed) =>
        new(
            parsed.GetValue(CommonOptions.Tool)!,
            Path.GetFullPath(parsed.GetValue(CommonOptions.Data)!),
            parsed.GetValue(CommonOptions.Seeds)
        );

    public MeasuredRun Run(IEnumerable<string> arguments) => MeasuredRun.Of(Tool, arguments, Data);

    /// <summary>Returns null, and prints the reason, if the run fails or contradicts the known value.</summary>
    public RunResult? Solve(KnownValue row, int seed, string[] extraArguments, double? mostExcess)
    {
        RunResult? Failed(string reason)
        {
            Console.WriteLine($"FAILED {row.Title}, seed {seed}: {reason}");
            return null;
        }

        MeasuredRun run = Run(["solve", .. row.Arguments, .. extraArguments, "--seed", $"{seed}", "--json"]);
        if (run.Exit != 0)
            return Failed($"exit {run.Exit}: {run.Error}");

        double objective = run.Figure("objective")!.Value;
        string? failure = row.Failure(objective, run.Figure("bound"), mostExcess);
        if (failure is not null)
            return Failed(failure);

        return new RunResult(row.Excess(objective), run.Figure("gap"), run.Seconds, run.Megabytes);
    }
}
