using System.CommandLine;
using System.Text.RegularExpressions;

namespace Varignon.Bench;

/// <summary>Runs the installed tool on rows of known-values.csv and prints a Markdown table of means over the seeds.</summary>
internal sealed class SuitesCommand(string tool, string data, int seeds)
{
    public static readonly Option<string> Data =
            new("--data")
            {
                Description = "The folder with known-values.csv and the files that it names",
                Required = true,
            },
        Tool = new("--tool") { Description = "The varignon command", DefaultValueFactory = _ => "varignon" };

    public static readonly Option<int> Seeds = new("--seeds")
    {
        Description = "Runs per row, with the seeds 1, 2, ...",
        DefaultValueFactory = _ => 3,
    };

    public static Command Create()
    {
        var suites = new Option<string[]>("--suite")
        {
            Description = "Suites to run; all if left out",
            AllowMultipleArgumentsPerToken = true,
        };
        var match = new Option<string>("--match")
        {
            Description = "A regular expression that 'FILE OPTIONS' must match",
            DefaultValueFactory = _ => "",
        };
        var extra = new Option<string>("--with")
        {
            Description = "Further options for solve, as in --with=\"--time-limit 5\"",
            DefaultValueFactory = _ => "",
        };
        var most = new Option<double?>("--most-excess")
        {
            Description = "Fail a run that is more than this many percent above the known value",
        };
        var peers = new Option<string[]>("--peer")
        {
            Description = "Run these beside it: kmeans, pam, mip or NAME=COMMAND",
            AllowMultipleArgumentsPerToken = true,
        };
        var command = new Command(
            "suites",
            "Measure quality, proven gap, time and memory; fail on any bound that passes a known value"
        )
        {
            Data,
            Tool,
            suites,
            match,
            Seeds,
            extra,
            most,
            peers,
        };
        command.SetAction(parsed =>
        {
            string[] chosen = parsed.GetValue(suites) ?? [];
            KnownValue[] rows =
            [
                .. KnownValue
                    .Read(parsed.GetValue(Data)!)
                    .Where(row =>
                        (chosen.Length == 0 || chosen.Contains(row.Suite))
                        && Regex.IsMatch(row.Title, parsed.GetValue(match)!)
                    ),
            ];
            return new SuitesCommand(
                parsed.GetValue(Tool)!,
                Path.GetFullPath(parsed.GetValue(Data)!),
                parsed.GetValue(Seeds)
            ).Run(
                rows,
                parsed.GetValue(extra)!.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                parsed.GetValue(most) / 100,
                [.. (parsed.GetValue(peers) ?? []).Select(Peer.Parse)]
            );
        });
        return command;
    }

    private int Run(KnownValue[] rows, string[] extra, double? mostExcess, Peer[] peers)
    {
        int failed = 0;
        var all = new List<Result>();
        Console.WriteLine("| Problem | Excess % | Worst % | Proven gap % | Seconds | MB |\n|---|--:|--:|--:|--:|--:|");
        foreach (KnownValue row in rows)
        {
            Result[] results =
            [
                .. Enumerable.Range(1, seeds).Select(seed => Solve(row, seed, extra, mostExcess)).OfType<Result>(),
            ];
            failed += seeds - results.Length;
            all.AddRange(results);
            Print(row.Title, results);
            foreach (Peer peer in peers.Where(peer => peer.CanSolve(row)))
            {
                Print($"- {peer.Name}", [.. Enumerable.Range(1, seeds).Select(seed => Solve(peer, row, seed))]);
            }
        }

        Print(
            $"All {rows.Length} rows; {all.Count(result => result.Gap <= 1e-6)} runs proven optimal; {all.Sum(result => result.Seconds) / seeds:F1} s per seed",
            [.. all]
        );
        Console.WriteLine($"\nruns: {all.Count} passed, {failed} failed");
        return failed == 0 && all.Count > 0 ? 0 : 1;
    }

    public Result Solve(Peer peer, KnownValue row, int seed)
    {
        (double objective, double seconds, double megabytes) = peer.Solve(row, seed, tool, data);
        return new(row.Excess(objective), null, seconds, megabytes);
    }

    /// <summary>Null, with the reason printed, if the run fails or contradicts the known value.</summary>
    public Result? Solve(KnownValue row, int seed, string[] extra, double? mostExcess)
    {
        var run = Measured.Run(tool, ["solve", .. row.Arguments, .. extra, "--seed", $"{seed}", "--json"], data);
        (double objective, double? bound) =
            run.Exit == 0 ? (run.Figure("objective")!.Value, run.Figure("bound")) : (0, null);
        string? failure =
            run.Exit != 0 ? $"exit {run.Exit}: {run.Error}"
            : row.Sense * (bound - row.Value) > row.Slack ? $"the bound {bound} passes the known value {row.ValueText}"
            : row.Status == "optimal" && row.Sense * (row.Value - objective) > row.Slack
                ? $"the objective {objective} beats the proven optimum {row.ValueText}"
            : row.Excess(objective - row.Sense * row.Slack) > mostExcess
                ? $"the objective {objective} is too far from {row.ValueText}"
            : null;
        if (failure is null)
            return new Result(row.Excess(objective), run.Figure("gap"), run.Seconds, run.Megabytes);
        Console.WriteLine($"FAILED {row.Title}, seed {seed}: {failure}");
        return null;
    }

    private static void Print(string title, Result[] results)
    {
        if (results.Length == 0)
            return;
        Console.WriteLine(
            $"| {title} | {100 * results.Average(r => r.Excess):F4} | {100 * results.Max(r => r.Excess):F4} | {100 * results.Average(r => r.Gap):F4} "
                + $"| {results.Average(r => r.Seconds):F2} | {results.Max(r => r.Megabytes):F0} |"
        );
    }
}

internal sealed record Result(double Excess, double? Gap, double Seconds, double Megabytes);
