using System.Text.RegularExpressions;
using Varignon.Bench.Suites;

namespace Varignon.Bench.Page;

/// <summary>The tables that compare plans with known values. A run that contradicts one ends the command.</summary>
internal sealed class QualityTables(SuiteRunner runner)
{
    private readonly List<KnownValue> _known = KnownValue.Read(runner.Data);

    /// <summary>A line for each suite, from at most so many of its rows.</summary>
    public MarkdownTable Suites(int mostRows)
    {
        var table = new MarkdownTable(
            "suites",
            ["Suite", "Rows", "Mean excess", "Worst", "Mean gap", "Proven optimal", "Mean seconds", "Most MB"]
        );
        foreach (IGrouping<string, KnownValue> suite in _known.GroupBy(row => row.Suite))
        {
            KnownValue[] rows = EvenlySpread([.. suite], mostRows);
            RunResult[] results = [.. rows.SelectMany(row => Solve(row, []))];
            table.Add(
                $"`{suite.Key}`",
                $"{rows.Length} of {suite.Count()}",
                Cells.Percent(results.Average(result => result.Excess)),
                Cells.Percent(results.Max(result => result.Excess)),
                Cells.Percent(results.Average(result => result.Gap)),
                $"{100.0 * results.Count(result => result.IsProvenOptimal) / results.Length:F0}%",
                Cells.MeanSeconds(results.Select(result => result.Seconds)),
                Cells.MostMegabytes(results.Select(result => result.Megabytes))
            );
        }

        return table;
    }

    /// <summary>Varignon beside other tools. <paramref name="medoids"/> is a further one, as NAME=COMMAND.</summary>
    public MarkdownTable Peers(string? medoids)
    {
        // The pattern chooses rows of known values by their title, and the options are added to Varignon's runs.
        (string Pattern, string Options, string? Peer)[] comparisons =
        [
            ("blocks_2010.csv -p (10|100)$", "--no-bound", "kmeans"),
            ("blocks_2010.csv -p 100$", "--no-bound --time-limit 0.3", "kmeans"),
            ("(rl1304.tsp -p 100|pcb3038.tsp -p 100) .*floor", "--no-bound", "pam"),
            ("(pcb3038.tsp -p 100|sw24978.tsp -p 1000) .*floor", "--no-bound", medoids),
            ("ma_towns.csv .*demand -p 10$", "--gap 0", "mip"),
        ];
        var table = new MarkdownTable(
            "peers",
            ["Problem", "Options", "Excess", "Seconds", "MB", "Peer", "Its excess", "Its seconds", "Its MB"]
        );
        foreach ((string pattern, string options, string? peerText) in comparisons)
        {
            if (peerText is null)
                continue;

            var peer = Peer.Parse(peerText);
            foreach (KnownValue row in _known.Where(row => Regex.IsMatch(row.Title, pattern) && peer.CanSolve(row)))
                table.Add(Compare(row, options, peer));
        }

        return table;
    }

    /// <summary>At most so many rows, at even intervals from the first to the last.</summary>
    private static KnownValue[] EvenlySpread(KnownValue[] rows, int most)
    {
        if (rows.Length <= most)
            return rows;

        int intervals = Math.Max(1, most - 1);
        return [.. Enumerable.Range(0, most).Select(k => rows[k * (rows.Length - 1) / intervals])];
    }

    private static string[] ExcessTimeAndMemory(RunResult[] results) =>
        [
            Cells.Percent(results.Average(result => result.Excess)),
            Cells.MeanSeconds(results.Select(result => result.Seconds)),
            Cells.MostMegabytes(results.Select(result => result.Megabytes)),
        ];

    private string[] Compare(KnownValue row, string options, Peer peer)
    {
        RunResult[] ours = [.. Solve(row, options.Split(' '))];
        IEnumerable<int> peerSeeds = peer.UsesSeed ? runner.Seeds : [1];
        RunResult[] theirs = [.. peerSeeds.Select(seed => peer.Solve(row, seed, runner))];
        string problem = $"{Path.GetFileNameWithoutExtension(row.File)}, p = {row.Option("-p")}";
        return [problem, $"`{options}`", .. ExcessTimeAndMemory(ours), peer.Name, .. ExcessTimeAndMemory(theirs)];
    }

    private IEnumerable<RunResult> Solve(KnownValue row, string[] extraArguments)
    {
        foreach (int seed in runner.Seeds)
        {
            RunResult? result = runner.Solve(row, seed, extraArguments, mostExcess: null);
            yield return result ?? throw new InvalidOperationException($"{row.Title} failed.");
        }
    }
}
