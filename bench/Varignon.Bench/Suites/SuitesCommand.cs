using System.CommandLine;
using System.Text.RegularExpressions;

namespace Varignon.Bench.Suites;

/// <summary>
/// Runs the installed tool on rows of known-values.csv, and prints a Markdown table of means over the seeds.
/// </summary>
internal static class SuitesCommand
{
    private static readonly Option<string[]> Suite = new("--suite")
    {
        Description = "Suites to run; all if left out",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<string> Match = new("--match")
    {
        Description = "A regular expression that 'FILE OPTIONS' must match",
        DefaultValueFactory = _ => "",
    };

    private static readonly Option<string> With = new("--with")
    {
        Description = "Further options for solve, as in --with=\"--time-limit 5\"",
        DefaultValueFactory = _ => "",
    };

    private static readonly Option<double?> MostExcessPercent = new("--most-excess")
    {
        Description = "Fail a run that is more than this many percent above the known value",
    };

    private static readonly Option<string[]> Peers = new("--peer")
    {
        Description = "Run these beside it: kmeans, pam, mip or NAME=COMMAND",
        AllowMultipleArgumentsPerToken = true,
    };

    public static Command Create()
    {
        var command = new Command(
            "suites",
            "Measure quality, proven gap, time and memory; fail on any bound that passes a known value"
        )
        {
            CommonOptions.Data,
            CommonOptions.Tool,
            Suite,
            Match,
            CommonOptions.Seeds,
            With,
            MostExcessPercent,
            Peers,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var runner = SuiteRunner.From(parsed);
        KnownValue[] rows = ChosenRows(parsed, runner.Data);
        string[] extraArguments = parsed.GetValue(With)!.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        double? mostExcess = parsed.GetValue(MostExcessPercent) / 100;
        Peer[] peers = Array.ConvertAll(parsed.GetValue(Peers) ?? [], Peer.Parse);

        Console.WriteLine(MarkdownTable.Header("Problem", "Excess %", "Worst %", "Proven gap %", "Seconds", "MB"));
        List<RunResult> passed = [];
        foreach (KnownValue row in rows)
        {
            RunResult[] results =
            [
                .. runner.Seeds.Select(seed => runner.Solve(row, seed, extraArguments, mostExcess)).OfType<RunResult>(),
            ];
            passed.AddRange(results);
            PrintRow(row.Title, results);
            foreach (Peer peer in peers.Where(peer => peer.CanSolve(row)))
                PrintRow($"- {peer.Name}", [.. runner.Seeds.Select(seed => peer.Solve(row, seed, runner))]);
        }

        int proven = passed.Count(result => result.IsProvenOptimal);
        double secondsPerSeed = passed.Sum(result => result.Seconds) / runner.SeedCount;
        PrintRow($"All {rows.Length} rows; {proven} runs proven optimal; {secondsPerSeed:F1} s per seed", [.. passed]);

        int failed = rows.Length * runner.SeedCount - passed.Count;
        Console.WriteLine($"\nruns: {passed.Count} passed, {failed} failed");
        return failed == 0 && passed.Count > 0 ? 0 : 1;
    }

    private static KnownValue[] ChosenRows(ParseResult parsed, string data)
    {
        string[] suites = parsed.GetValue(Suite) ?? [];
        var pattern = new Regex(parsed.GetValue(Match)!);
        bool IsChosen(KnownValue row) =>
            (suites.Length == 0 || suites.Contains(row.Suite)) && pattern.IsMatch(row.Title);

        return [.. KnownValue.Read(data).Where(IsChosen)];
    }

    private static void PrintRow(string title, RunResult[] results)
    {
        if (results.Length == 0)
            return;

        string row = MarkdownTable.Row(
            title,
            $"{100 * results.Average(result => result.Excess):F4}",
            $"{100 * results.Max(result => result.Excess):F4}",
            $"{100 * results.Average(result => result.Gap):F4}",
            $"{results.Average(result => result.Seconds):F2}",
            $"{results.Max(result => result.Megabytes):F0}"
        );
        Console.WriteLine(row);
    }
}
