using System.Text.Json.Nodes;

namespace Varignon.Tests.Studies;

public sealed class SweepTests : IDisposable
{
    private readonly Workspace _work = new Workspace().With(
        "d.csv",
        "x,y,weight\n"
            + string.Concat(Enumerable.Range(0, 40).Select(k => $"{k * 37 % 101},{k * k % 53},{1 + k % 7}\n"))
    );

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("--candidates demand")]
    [InlineData("--objective center")]
    public void Each_row_is_what_solve_gives(string options)
    {
        JsonArray rows = Rows($"-p 1..2,4 --weighting linear,sqrt {options}");

        Assert.Equal([1, 2, 4, 1, 2, 4], rows.Select(row => (int)row!["count"]!));
        Assert.All(rows, row =>
            Assert.Equal(
                _work.Run($"solve d.csv -p {row!["count"]} --weighting {row["weighting"]} {options} --json").Json[
                    "sites"
                ]!.ToJsonString(),
                row["sites"]!.ToJsonString()
            )
        );
        Assert.Equal(
            ((double)rows[1]!["objective"]! - (double)rows[2]!["objective"]!) / 2,
            (double)rows[2]!["gain"]!,
            9
        );
    }

    [Fact]
    public void Cost_never_rises_where_more_sites_cannot_hurt()
    {
        int repaired = 0;
        Seeded.Check(40, chance =>
        {
            var demand = new Demand(chance.Uniform(14), chance.Weights(14));
            (string method, bool isListed) = chance.OneOf(
                ("lloyd", false),
                ("compass", false),
                ("maranzana", true),
                ("discrete-lloyd", true),
                ("bi-partial", true)
            );
            var problem = new Problem(demand)
            {
                Candidates = isListed ? SiteList.Of(demand) : null,
                SiteCost = method == "bi-partial" ? 3 : chance.OneOf(0, 3),
            };
            var options = new SolveOptions
            {
                Method = method,
                NoBound = true,
                Seed = chance.Int(1, 99),
            };

            IReadOnlyList<ScenarioResult> results = Sweep.Run(
                Enumerable.Range(1, 7).Select(count => new Scenario(problem with { Count = count }, options))
            );

            foreach (ScenarioResult result in results)
            {
                Assert.Equal(result.Count, result.Sites.Count);
                Oracle.Close(
                    Solver.Evaluate(result.Scenario.Problem, result.SiteList).Objective,
                    result.Objective!.Value,
                    1e-9
                );
                Assert.False(result.Gain + problem.SiteCost < -1e-9 * result.Objective);
            }

            repaired += results.Count(result =>
                result.Warnings.Any(warning => warning.Contains("started from that plan"))
            );
        });
        Assert.True(repaired > 5);
    }

    [Fact]
    public void The_cheapest_count_is_the_one_that_costs_decide()
    {
        JsonNode cheapest = Rows("-p 1..9 --site-cost 300 --candidates demand").Single(row => (bool)row!["cheapest"]!)!;

        Oracle.Close(
            _work.Run("solve d.csv --site-cost 300 --candidates demand --json").Objective,
            (double)cheapest["objective"]!,
            1e-9
        );
    }

    [Fact]
    public void Held_out_points_are_scored_and_are_no_candidates()
    {
        // With a site on each point that is kept, the sites tell which points were held out.
        JsonNode row = Rows("-p 30 --holdout 0.25 --candidates demand")[0]!;
        (double X, double Y)[] sites =
        [
            .. row["sites"]!.AsArray().Select(site => ((double)site!["x"]!, (double)site["y"]!)),
        ];
        (double X, double Y, double Weight)[] held =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(k => (X: k * 37.0 % 101, Y: 1.0 * k * k % 53, 1.0 + k % 7))
                .Where(point => !sites.Contains((point.X, point.Y))),
        ];

        Assert.Equal((0, 10), ((double)row["objective"]!, held.Length));
        Oracle.Close(
            held.Sum(point => point.Weight * sites.Min(site => double.Hypot(site.X - point.X, site.Y - point.Y)))
                / held.Sum(point => point.Weight),
            (double)row["holdoutMeanDistance"]!,
            1e-12
        );
        Assert.NotEqual(
            (double)row["holdoutMeanDistance"]!,
            (double)Rows("-p 30 --holdout 0.25 --candidates demand --seed 2")[0]!["holdoutMeanDistance"]!
        );
    }

    [Fact]
    public void Each_plan_is_the_best_under_its_own_weighting()
    {
        JsonArray rows = Rows("-p 3 --weighting uniform,linear,power:3 --candidates demand");

        Assert.All(rows, own =>
            Assert.Equal(
                rows.Min(row => (double)row!["meanDistanceByWeighting"]![(string)own!["weighting"]!]!),
                (double)own!["meanDistanceByWeighting"]![(string)own["weighting"]!]!
            )
        );
        Assert.All(rows, row =>
            Oracle.Close((double)row!["meanDistance"]!, (double)row["meanDistanceByWeighting"]!["linear"]!, 1e-12)
        );
    }

    [Fact]
    public void A_scenario_without_a_plan_is_a_row()
    {
        JsonArray rows = Rows("-p 1..3 --capacity 60 --min-weight 0,99 -o s.csv -o s.html");

        Assert.Equal(
            ["impossible", "impossible", "feasible", "refused", "refused", "refused"],
            rows.Select(row => ((string)row!["status"]!).Replace("optimal", "feasible"))
        );
        Assert.Contains("-p 3", (string)rows[0]!["message"]!);
        Assert.Equal(7, File.ReadAllLines(_work.Path("s.csv")).Length);
    }

    [Theory]
    [InlineData("-p 1..6 --method lloyd,auto --holdout 0.2 --no-bound")]
    [InlineData("-p 1..4 --candidates demand --capacity none,70")]
    public void Shards_and_a_restart_give_the_results_of_one_run(string options)
    {
        string whole = Rows(options).ToJsonString(),
            saved = $"{options} --results runs.d";
        Rows($"{saved} --shard 2/3 --threads 1");
        _work.Run($"sweep d.csv {saved} --shard 1/3", interrupt: new CancellationToken(true)).Refused(0, "cut short");
        string[] files = Directory.GetFiles(_work.Path("runs.d"));
        File.WriteAllText(files[0], "{\"formatVersion\":1,");

        Assert.Contains($"{files.Length - 1} of them from", _work.Run($"sweep d.csv {saved}").Output);
        Assert.Equal(whole, Rows(saved).ToJsonString());
        Assert.DoesNotContain("of them from", _work.Run($"sweep d.csv {saved} --seed 2").Output);
        Assert.DoesNotContain(
            "of them from",
            _work.With("d.csv", _work.Read("d.csv") + "5,5,1\n").Run($"sweep d.csv {saved}").Output
        );
    }

    [Fact]
    public void Results_of_the_first_format_are_found_and_read()
    {
        string saved = Workspace.Fixture("sweep-1");
        Directory.CreateDirectory(_work.Path("runs.d"));
        foreach (string file in Directory.GetFiles(saved, "*.json"))
            File.Copy(file, Path.Combine(_work.Path("runs.d"), Path.GetFileName(file)));
        _work.With("d.csv", File.ReadAllBytes(Path.Combine(saved, "towns.csv")));

        Assert.Contains(
            "2 of them from",
            _work.Run("sweep d.csv -p 1,2 --capacity 6 --results runs.d -o s.html").Output
        );
        Assert.Equal(
            Rows("-p 1,2 --capacity 6").Select(row => (double?)row!["objective"]),
            Rows("-p 1,2 --capacity 6 --results runs.d").Select(row => (double?)row!["objective"]),
            (a, b) => a == b || Math.Abs((a - b)!.Value) < 1e-4
        );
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

    private JsonArray Rows(string options) => _work.Run($"sweep d.csv {options} --json").Json["scenarios"]!.AsArray();
}
