using System.Diagnostics;
using Varignon.Bench.Suites;

namespace Varignon.Bench.Page;

/// <summary>The tables of time and memory, for problems without a known value.</summary>
internal sealed class SpeedTables(SuiteRunner runner)
{
    private const string Blocks = "census/ma_blocks_2010.csv";
    private const string BlockGroups = "census/us_block_group2010.csv";

    /// <summary>Runs of a tiny problem. The number is odd, so one of them is the median.</summary>
    private const int StartRuns = 21;

    /// <summary>Runs of a kernel. The fastest counts, as it is the one that was least disturbed.</summary>
    private const int KernelRuns = 100;

    private static readonly int[] KernelSites = [10, 100];

    private static readonly string[] StartOptions =
    [
        "-p 1",
        "-p 1 --objective centrum --k 5",
        "-p 3 --candidates demand",
        "-p 3",
    ];

    private static readonly (int Points, string Options)[] ScaleProblems =
    [
        (100_000, "-p 1000 --no-bound"),
        (1_000_000, "-p 1000 --no-bound"),
        (10_000_000, "-p 1000 --no-bound"),
        (100_000, "-p 1000"),
        (1_000_000, "-p 1000"),
    ];

    private static readonly (string File, string Options)[] LargeProblems =
    [
        (BlockGroups, "-p 50"),
        (BlockGroups, "-p 500"),
        ("world/world_cities.csv", "-p 50"),
        (Blocks, "-p 100"),
        (Blocks, "-p 20 --min-load 300000 --capacity 350000"),
        (Blocks, "-p 10 --objective center --time-limit 10"),
        (Blocks, "-p 20 --objective cover --radius 10 --time-limit 30"),
        (Blocks, "-p 10 --objective centrum --share 0.1"),
        (Blocks, "--objective fewest --radius 10"),
    ];

    /// <summary>The nearest-site kernel, in this process, beside a scalar loop and the processor's peak.</summary>
    public static MarkdownTable Kernel()
    {
        var table = new MarkdownTable(
            "kernel",
            "Sites",
            "Pairs per nanosecond",
            "Times the scalar loop",
            "Share of the arithmetic peak"
        );
        foreach (int sites in KernelSites)
        {
            var kernels = new NearestSiteBenchmarks { Sites = sites };
            kernels.Setup();
            double vector = LeastNanoseconds(kernels.Vector);
            double scalar = LeastNanoseconds(kernels.Scalar);
            double peak = LeastNanoseconds(() => kernels.Arithmetic());
            int pairs = NearestSiteBenchmarks.Points * sites;
            table.Add($"{sites}", $"{pairs / vector:F1}", $"{scalar / vector:F0}", $"{100 * peak / vector:F0}%");
        }

        return table;
    }

    /// <summary>The time for a tiny problem, which is mostly that of starting the process.</summary>
    public MarkdownTable Start()
    {
        var table = new MarkdownTable("start", "15 points, with `--json`", $"Median of {StartRuns} runs, ms");
        foreach (string options in StartOptions)
        {
            var seconds = new double[StartRuns];
            for (int run = 0; run < StartRuns; run++)
                seconds[run] = Solve("papers/k-centra-random.csv", $"{options} --json").Seconds;
            Array.Sort(seconds);
            table.Add($"`{options}`", $"{1000 * seconds[StartRuns / 2]:F0}");
        }

        return table;
    }

    /// <summary>How time and memory grow with the number of points.</summary>
    public MarkdownTable Scale()
    {
        var table = new MarkdownTable("scale", "Points", "Options", "Proven gap", "Seconds", "MB");
        string file = Path.GetTempFileName();
        try
        {
            foreach ((int points, string options) in ScaleProblems)
            {
                ScatterCommand.Write(runner.Data, points, file);
                table.Add([$"{points:N0}", $"`{options}`", .. Measure(file, options)]);
            }
        }
        finally
        {
            File.Delete(file);
        }

        return table;
    }

    /// <summary>Large problems on real data.</summary>
    public MarkdownTable Large()
    {
        var table = new MarkdownTable("large", "Problem", "Proven gap", "Seconds", "MB");
        foreach ((string file, string options) in LargeProblems)
            table.Add([$"`{Path.GetFileName(file)} {options}`", .. Measure(file, options)]);
        return table;
    }

    private static double LeastNanoseconds(Action action)
    {
        double least = double.PositiveInfinity;
        for (int run = 0; run < KernelRuns; run++)
        {
            long started = Stopwatch.GetTimestamp();
            action();
            least = Math.Min(least, Stopwatch.GetElapsedTime(started).TotalNanoseconds);
        }

        return least;
    }

    private static string WorstGap(MeasuredRun[] runs)
    {
        double?[] gaps = Array.ConvertAll(runs, run => run.Figure("gap"));
        return gaps.Contains(null) ? "none" : Cells.Percent(gaps.Max());
    }

    /// <summary>The cells for the worst gap, the mean time and the most memory over the seeds.</summary>
    private string[] Measure(string file, string options)
    {
        // The gap is read from the plan's JSON, so the time of a run with a bound includes printing that.
        bool hasBound = !options.Contains("--no-bound");
        string json = hasBound ? "--json" : "";
        MeasuredRun[] runs = [.. runner.Seeds.Select(seed => Solve(file, $"{options} --seed {seed} {json}"))];
        return
        [
            hasBound ? WorstGap(runs) : "",
            Cells.MeanSeconds(runs.Select(run => run.Seconds)),
            Cells.MostMegabytes(runs.Select(run => run.Megabytes)),
        ];
    }

    private MeasuredRun Solve(string file, string options)
    {
        MeasuredRun run = runner.Run(["solve", file, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        if (run.Exit != 0)
            throw new InvalidOperationException($"{file} {options}: {run.Error}");
        return run;
    }
}
