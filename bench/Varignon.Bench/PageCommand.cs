using System.CommandLine;
using System.Diagnostics;
using System.Text.RegularExpressions;
using static Varignon.Bench.Markdown;

namespace Varignon.Bench;

/// <summary>Measures the installed tool, and writes the tables of docs/benchmarks.md.</summary>
internal sealed class PageCommand(SuitesCommand runner, string tool, string data, int seeds, int mostRows)
{
    private const string Blocks = "census/ma_blocks_2010.csv",
        Groups = "census/us_block_group2010.csv";

    private readonly List<KnownValue> _known = KnownValue.Read(data);

    public static Command Create()
    {
        var page = new Option<string?>("--page")
        {
            Description = "The page whose tables are replaced, such as docs/benchmarks.md",
        };
        var rows = new Option<int>("--rows")
        {
            Description = "The most rows of each suite, evenly spread",
            DefaultValueFactory = _ => 8,
        };
        var only = new Option<string[]>("--table")
        {
            Description = "Tables to make; all if left out",
            AllowMultipleArgumentsPerToken = true,
        };
        var medoids = new Option<string?>("--medoids")
        {
            Description = "A further peer that chooses among the points, as NAME=COMMAND",
        };
        var command = new Command("page", "Make the benchmarks page")
        {
            SuitesCommand.Data,
            SuitesCommand.Tool,
            SuitesCommand.Seeds,
            page,
            rows,
            only,
            medoids,
        };
        command.SetAction(parsed =>
        {
            (string tool, string data, int seeds) = (
                parsed.GetValue(SuitesCommand.Tool)!,
                Path.GetFullPath(parsed.GetValue(SuitesCommand.Data)!),
                parsed.GetValue(SuitesCommand.Seeds)
            );
            var bench = new PageCommand(new SuitesCommand(tool, data, seeds), tool, data, seeds, parsed.GetValue(rows));
            (string Name, Func<string> Make)[] tables =
            [
                ("start", bench.Start),
                ("kernel", Kernel),
                ("scale", bench.Scale),
                ("peers", () => bench.Peers(parsed.GetValue(medoids))),
                ("suites", bench.Suites),
                ("large", bench.Large),
            ];
            foreach (
                (string name, Func<string> make) in tables.Where(table =>
                    parsed.GetValue(only) is not [_, ..] chosen || chosen.Contains(table.Name)
                )
            )
                Publish(parsed.GetValue(page), name, make());
        });
        return command;
    }

    private static string Percent(double? share) =>
        share is null ? ""
        : Math.Abs(share.Value) <= 1e-6 ? "0"
        : $"{double.Parse($"{100 * share:G2}", null):0.#####}%";

    private static string Cost(IEnumerable<double> seconds, IEnumerable<double> megabytes) =>
        $"{seconds.Average():0.0#} | {megabytes.Max():N0}";

    private static string Kernel() =>
        Table(
            "Sites | Pairs per nanosecond | Times the scalar loop | Share of the arithmetic peak",
            ((int[])[10, 100]).Select(sites =>
            {
                var kernels = new NearestSiteBenchmarks { Sites = sites };
                kernels.Setup();
                static double Least(Action run) =>
                    Enumerable
                        .Range(0, 100)
                        .Min(_ =>
                        {
                            long started = Stopwatch.GetTimestamp();
                            run();
                            return Stopwatch.GetElapsedTime(started).TotalNanoseconds;
                        });
                double vector = Least(kernels.Vector);
                return $"{sites} | {NearestSiteBenchmarks.Points * sites / vector:F1} | {Least(kernels.Scalar) / vector:F0} | {100 * Least(() => kernels.Arithmetic()) / vector:F0}%";
            })
        );

    private string Start() =>
        Table(
            "15 points, with `--json` | Median of 21 runs, ms",
            ((string[])["-p 1", "-p 1 --objective centrum --k 5", "-p 3 --candidates demand", "-p 3"]).Select(options =>
                $"`{options}` | {1000 * Enumerable.Range(0, 21).Select(_ => Solve($"papers/k-centra-random.csv {options} --json").Seconds).Order().ElementAt(10):F0}"
            )
        );

    private string Scale()
    {
        string file = Path.GetTempFileName();
        try
        {
            return Table(
                "Points | Options | Proven gap | Seconds | MB",
                [
                    .. new[]
                    {
                        (100_000, "--no-bound"),
                        (1_000_000, "--no-bound"),
                        (10_000_000, "--no-bound"),
                        (100_000, ""),
                        (1_000_000, ""),
                    }.Select(size =>
                    {
                        Scatter.Write(data, size.Item1, file);
                        return $"{size.Item1:N0} | `{$"-p 1000 {size.Item2}".Trim()}` | {Runs($"{file} -p 1000 {size.Item2}")}";
                    }),
                ]
            );
        }
        finally
        {
            File.Delete(file);
        }
    }

    private string Large() =>
        Table(
            "Problem | Proven gap | Seconds | MB",
            (
                (string[])
                    [
                        $"{Groups} -p 50",
                        $"{Groups} -p 500",
                        "world/world_cities.csv -p 50",
                        $"{Blocks} -p 100",
                        $"{Blocks} -p 20 --min-load 300000 --capacity 350000",
                        $"{Blocks} -p 10 --objective center --time-limit 10",
                        $"{Blocks} -p 20 --objective cover --radius 10 --time-limit 30",
                        $"{Blocks} -p 10 --objective centrum --share 0.1 --time-limit 5",
                        $"{Blocks} --objective fewest --radius 10 --time-limit 5",
                    ]
            ).Select(problem => $"`{problem[(problem.IndexOf('/') + 1)..]}` | {Runs(problem)}")
        );

    private string Suites() =>
        Table(
            "Suite | Rows | Mean excess | Worst | Mean gap | Proven optimal | Mean seconds | Most MB",
            _known
                .GroupBy(row => row.Suite)
                .Select(suite =>
                {
                    KnownValue[] all = [.. suite],
                        rows = all.Length <= mostRows
                            ? all
                            :
                            [
                                .. Enumerable
                                    .Range(0, mostRows)
                                    .Select(k => all[k * (all.Length - 1) / Math.Max(1, mostRows - 1)]),
                            ];
                    Result[] results = [.. rows.SelectMany(row => Checked(row, []))];
                    return $"`{suite.Key}` | {rows.Length} of {all.Length} | {Percent(results.Average(r => r.Excess))} | {Percent(results.Max(r => r.Excess))} | {Percent(results.Average(r => r.Gap))} "
                        + $"| {100.0 * results.Count(r => r.Gap <= 1e-6) / results.Length:F0}% | {Cost(results.Select(r => r.Seconds), results.Select(r => r.Megabytes))}";
                })
        );

    private string Peers(string? medoids)
    {
        (string Match, string Options, string? Peer)[] contests =
        [
            ("blocks_2010.csv -p (10|100)$", "--no-bound", "kmeans"),
            ("blocks_2010.csv -p 100$", "--no-bound --time-limit 0.3", "kmeans"),
            ("(rl1304.tsp -p 100|pcb3038.tsp -p 100) .*floor", "--no-bound", "pam"),
            ("(pcb3038.tsp -p 100|sw24978.tsp -p 1000) .*floor", "--no-bound", medoids),
            ("ma_towns.csv .*demand -p 10$", "--gap 0", "mip"),
        ];
        static string Figures(Result[] results) =>
            $"{Percent(results.Average(r => r.Excess))} | {Cost(results.Select(r => r.Seconds), results.Select(r => r.Megabytes))}";
        return Table(
            "Problem | Options | Excess | Seconds | MB | Peer | Its excess | Its seconds | Its MB",
            contests
                .Where(contest => contest.Peer is not null)
                .SelectMany(contest =>
                    _known
                        .Where(row =>
                            Regex.IsMatch(row.Title, contest.Match) && Peer.Parse(contest.Peer!).CanSolve(row)
                        )
                        .Select(row =>
                        {
                            // A MIP has no seed.
                            (Peer peer, bool isExact) = (Peer.Parse(contest.Peer!), contest.Peer == "mip");
                            Result[] own = [.. Checked(row, contest.Options.Split(' '))];
                            return $"{Path.GetFileNameWithoutExtension(row.File)}, p = {row.Option("-p")} | `{contest.Options}` | {Figures(own)} | {peer.Name} | {Figures([.. Enumerable.Range(1, isExact ? 1 : seeds).Select(seed => runner.Solve(peer, row, seed))])}";
                        })
                )
        );
    }

    private IEnumerable<Result> Checked(KnownValue row, string[] extra) =>
        Enumerable
            .Range(1, seeds)
            .Select(seed =>
                runner.Solve(row, seed, extra, null) ?? throw new InvalidOperationException($"{row.Title} failed.")
            );

    /// <summary>The worst gap, the mean time and the most memory over the seeds. A gap is read from the plan, which is then printed too.</summary>
    private string Runs(string problem)
    {
        bool hasBound = !problem.Contains("--no-bound");
        Measured[] runs =
        [
            .. Enumerable
                .Range(1, seeds)
                .Select(seed => Solve($"{problem} --seed {seed} {(hasBound ? "--json" : "")}")),
        ];
        return $"{(hasBound ? runs.Any(run => run.Figure("gap") is null) ? "none" : Percent(runs.Max(run => run.Figure("gap"))) : "")} | {Cost(runs.Select(run => run.Seconds), runs.Select(run => run.Megabytes))}";
    }

    private Measured Solve(string arguments) =>
        Measured.Run(tool, ["solve", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)], data) is var run
        && run.Exit == 0
            ? run
            : throw new InvalidOperationException($"{arguments}: {run.Error}");
}
