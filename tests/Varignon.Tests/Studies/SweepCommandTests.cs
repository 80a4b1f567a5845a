using System.Text.Json.Nodes;

namespace Varignon.Tests.Studies;

/// <summary>The sweep command: its rows, its saved results and its refusals.</summary>
public sealed class SweepCommandTests : IDisposable
{
    /// <summary>Forty distinct points, scattered by arithmetic.</summary>
    private static readonly Point[] Points =
    [
        .. Enumerable.Range(0, 40).Select(k => new Point(X: k * 37 % 101, Y: k * k % 53, Weight: 1 + k % 7)),
    ];

    private readonly Workspace _work = new Workspace().With(
        "d.csv",
        "x,y,weight\n" + string.Concat(Points.Select(point => $"{point.X},{point.Y},{point.Weight}\n"))
    );

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("--candidates demand")]
    [InlineData("--objective center")]
    public void Each_row_is_what_solve_gives(string options)
    {
        JsonNode[] rows = Rows($"-p 1..2,4 --weighting linear,sqrt {options}");

        Assert.Equal([1, 2, 4, 1, 2, 4], rows.Select(row => (int)row["count"]!));
        foreach (JsonNode row in rows)
        {
            string solve = $"solve d.csv -p {row["count"]} --weighting {row["weighting"]} {options} --json";
            JsonNode plan = _work.Run(solve).Json;
            Assert.Equal(plan["sites"]!.ToJsonString(), row["sites"]!.ToJsonString());
        }

        // The gain is for each added site, and the third row adds two.
        double saving = (double)rows[1]["objective"]! - (double)rows[2]["objective"]!;
        Assert.Equal(saving / 2, (double)rows[2]["gain"]!, 9);
    }

    [Fact]
    public void The_cheapest_count_is_the_one_that_costs_decide()
    {
        JsonNode cheapest = Rows("-p 1..9 --site-cost 300 --candidates demand").Single(row => (bool)row["cheapest"]!);

        Outcome solved = _work.Run("solve d.csv --site-cost 300 --candidates demand --json");

        Oracle.Close(solved.Objective, (double)cheapest["objective"]!, 1e-9);
    }

    [Fact]
    public void Held_out_points_are_scored_and_are_no_candidates()
    {
        // With a site on each point that is kept, the sites tell which points were held out.
        const string Options = "-p 30 --holdout 0.25 --candidates demand";
        JsonNode row = Rows(Options)[0];
        JsonNode withOtherSeed = Rows($"{Options} --seed 2")[0];

        (double X, double Y)[] sites =
        [
            .. row["sites"]!.AsArray().Select(site => ((double)site!["x"]!, (double)site["y"]!)),
        ];
        double ToNearest(Point point) => sites.Min(site => double.Hypot(site.X - point.X, site.Y - point.Y));

        Point[] heldOut = [.. Points.Where(point => ToNearest(point) > 0)];
        double mean = heldOut.Sum(point => point.Weight * ToNearest(point)) / heldOut.Sum(point => point.Weight);
        Assert.Equal(0, (double)row["objective"]!);
        Assert.Equal(10, heldOut.Length);
        Oracle.Close(mean, (double)row["holdoutMeanDistance"]!, 1e-12);
        Assert.NotEqual((double)row["holdoutMeanDistance"]!, (double)withOtherSeed["holdoutMeanDistance"]!);
    }

    [Fact]
    public void Each_plan_is_the_best_under_its_own_weighting()
    {
        static double MeanUnder(string weighting, JsonNode row) => (double)row["meanDistanceByWeighting"]![weighting]!;

        JsonNode[] rows = Rows("-p 3 --weighting uniform,linear,power:3 --candidates demand");

        foreach (JsonNode row in rows)
        {
            string weighting = (string)row["weighting"]!;
            Assert.Equal(rows.Min(other => MeanUnder(weighting, other)), MeanUnder(weighting, row));
            Oracle.Close((double)row["meanDistance"]!, MeanUnder("linear", row), 1e-12);
        }
    }

    [Fact]
    public void A_scenario_without_a_plan_is_a_row()
    {
        JsonNode[] rows = Rows("-p 1..3 --capacity 60 --min-weight 0,99 -o s.csv -o s.html");

        Assert.Equal(
            ["impossible", "impossible", "feasible", "refused", "refused", "refused"],
            rows.Select(row => ((string)row["status"]!).Replace("optimal", "feasible"))
        );
        Assert.Contains("-p 3", (string)rows[0]["message"]!);
        Assert.Equal(7, File.ReadAllLines(_work.Path("s.csv")).Length);
    }

    [Theory]
    [InlineData("-p 1..6 --method lloyd,auto --holdout 0.2 --no-bound")]
    [InlineData("-p 1..4 --candidates demand --capacity none,70")]
    public void Shards_and_a_restart_give_the_results_of_one_run(string options)
    {
        string oneRun = Scenarios(options).ToJsonString();
        string saving = $"{options} --results runs.d";

        // One shard finishes, one is interrupted, one never runs, and a saved result is cut off.
        Scenarios($"{saving} --shard 2/3 --threads 1");
        _work.Run($"sweep d.csv {saving} --shard 1/3", interrupt: new CancellationToken(true)).Refused(0, "cut short");
        string[] files = Directory.GetFiles(_work.Path("runs.d"));
        File.WriteAllText(files[0], """{"formatVersion":1,""");

        Assert.Contains($"{files.Length - 1} of them from", _work.Run($"sweep d.csv {saving}").Output);
        Assert.Equal(oneRun, Scenarios(saving).ToJsonString());

        // Results are not reused for another seed or another input.
        Assert.DoesNotContain("of them from", _work.Run($"sweep d.csv {saving} --seed 2").Output);
        _work.With("d.csv", _work.Read("d.csv") + "5,5,1\n");
        Assert.DoesNotContain("of them from", _work.Run($"sweep d.csv {saving}").Output);
    }

    [Fact]
    public void Results_of_the_first_format_are_found_and_read()
    {
        string saved = Workspace.Fixture("sweep-1");
        Directory.CreateDirectory(_work.Path("runs.d"));
        foreach (string file in Directory.GetFiles(saved, "*.json"))
            File.Copy(file, Path.Combine(_work.Path("runs.d"), Path.GetFileName(file)));
        _work.With("d.csv", File.ReadAllBytes(Path.Combine(saved, "towns.csv")));

        Outcome outcome = _work.Run("sweep d.csv -p 1,2 --capacity 6 --results runs.d -o s.html");

        Assert.Contains("2 of them from", outcome.Output);

        // One of the scenarios is impossible, and has no objective.
        static bool Agree(double? solved, double? read) => solved == read || Math.Abs((solved - read)!.Value) < 1e-4;
        IEnumerable<double?> Objectives(string options) => Rows(options).Select(row => (double?)row["objective"]);
        Assert.Equal(Objectives("-p 1,2 --capacity 6"), Objectives("-p 1,2 --capacity 6 --results runs.d"), Agree);
    }

    [Theory]
    [InlineData("-p 5..2", "the smaller first")]
    [InlineData("-p 1..200 --k 1..200", "limit of 10,000 scenarios")]
    [InlineData("-p 1,x", "--count is 'x'")]
    [InlineData("-p 2 --method auto,loyd", "'loyd' is unknown")]
    [InlineData("-p 2 --shard 0/2", "--shard")]
    [InlineData("-p 2 --holdout 1", "--holdout")]
    [InlineData("-p 2 --holdout 0.001", "none to score on")]
    [InlineData("-p 2,3 --radius 5", "--radius does not go with")]
    [InlineData("-p 2 -o s.xlsx", ".json, .csv or .html")]
    [InlineData("-p 2 -o d.csv", "overwrite")]
    [InlineData("-p 2 --results d.csv", "--results")]
    public void Bad_usage_is_refused_by_name(string options, string says) =>
        _work.Run($"sweep d.csv {options}").Refused(2, says);

    private JsonNode Scenarios(string options) => _work.Run($"sweep d.csv {options} --json").Json["scenarios"]!;

    private JsonNode[] Rows(string options) => [.. Scenarios(options).AsArray().Select(row => row!)];

    private sealed record Point(int X, int Y, int Weight);
}
