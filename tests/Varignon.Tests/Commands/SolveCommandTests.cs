using System.Text.Json.Nodes;

namespace Varignon.Tests.Commands;

public sealed class SolveCommandTests : IDisposable
{
    private readonly Workspace _work = new Workspace()
        .With("d.csv", "id,x,y,weight\n007,0,0,4\nb,3,4,1\nc,20,0,9\nd,20,2,0\n")
        .With("geo.csv", "name,lat,lon,pop,orders\nA,0,0,3,1\nB,0,1,1,5\n");

    public void Dispose() => _work.Dispose();

    [Fact]
    public void The_plan_has_the_fields_of_the_contract()
    {
        JsonNode plan = _work.Run("solve d.csv -p 2 --no-bound --json").Json;

        Assert.Equal(
            (1, "feasible", 5.0, 5.0),
            (
                (int)plan["formatVersion"]!,
                (string?)plan["status"],
                (double)plan["objective"]!,
                (double)plan["maxDistance"]!
            )
        );
        Assert.Equal(5.0 / 14, (double)plan["meanDistance"]!, 12);
        Assert.All(["bound", "gap", "unit"], name =>
            Assert.True(plan.AsObject().TryGetPropertyValue(name, out JsonNode? value) && value is null)
        );
        Assert.Equal(
            ["007:2", "b:2", "c:1", "d:1"],
            plan["assignments"]!.AsArray().Select(a => $"{a!["demand"]}:{a["site"]}")
        );
        Assert.Equal(
            ["1 20 0 9 2", "2 0 0 5 2"],
            plan["sites"]!.AsArray().Select(s => $"{s!["id"]} {s["x"]} {s["y"]} {s["load"]} {s["points"]}")
        );
        Assert.Equal(2, (int)plan["problem"]!["count"]!);
        Assert.Equal(
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(_work.Path("d.csv")))
            ),
            (string?)plan["inputs"]![0]!["sha256"]
        );
    }

    [Theory]
    [InlineData("", 111.19508023)]
    [InlineData("--units mi", 69.09341957)]
    [InlineData("--units m --circuity 1.3", 144553.60430)]
    [InlineData("--weight orders", 111.19508023)]
    [InlineData("--weight orders --weighting log", 0)]
    [InlineData("--min-weight 2", 0)]
    [InlineData("--distance manhattan", 1)]
    public void Options_change_the_objective(string options, double objective) =>
        Oracle.Close(objective, _work.Run($"solve geo.csv -p 1 --json {options}").Objective, 1e-8);

    [Theory]
    [InlineData("uniform", 25)]
    [InlineData("sqrt", 65)]
    [InlineData("square", 1625)]
    [InlineData("power:3", 14585)]
    [InlineData("log", 43.944491546724)]
    public void Weightings_apply_to_positive_weights_and_leave_the_mean_alone(string weighting, double objective)
    {
        JsonNode plan = _work
            .With("s.csv", "x,y\n0,0\n")
            .Run($"evaluate d.csv --sites s.csv --weighting {weighting} --json")
            .Json;

        Oracle.Close(objective, (double)plan["objective"]!);
        Oracle.Close(185.0 / 14, (double)plan["meanDistance"]!);
    }

    [Fact]
    public void The_summary_names_columns_units_and_unused_weights()
    {
        string summary = _work.Run("solve geo.csv -p 1").Output;

        Assert.All(
            ["'lat', 'lon'", "weights from 'pop'", "'orders'", "mean distance 27.8 km", "longest 111.2 km"],
            words => Assert.Contains(words, summary)
        );
    }

    [Fact]
    public void Saved_sites_evaluate_to_the_same_cost_and_serve_as_a_start()
    {
        double objective = _work.Run("solve d.csv -p 1 --weighting sqrt -o plan.json -o plan.csv --json").Objective;

        Assert.Equal(["d.csv", "geo.csv", "plan.csv", "plan.json", "plan.sites.csv"], _work.Files);
        Assert.Equal(objective, _work.Run("evaluate d.csv --weighting sqrt --sites plan.json --json").Objective);
        Assert.Equal(objective, _work.Run("evaluate d.csv --weighting sqrt --sites plan.sites.csv --json").Objective);
        Assert.Equal(5, _work.Run("solve d.csv -p 2 --start plan.json --json").Objective);
    }

    [Fact]
    public void Existing_sites_stay_count_and_keep_their_ids()
    {
        JsonNode plan = _work.With("e.csv", "id,x,y\n1,20,1\n").Run("solve d.csv -p 2 --existing e.csv --json").Json;

        Assert.Equal(14, (double)plan["objective"]!);
        Assert.Equal(["1 true", "2 false"], plan["sites"]!.AsArray().Select(s => $"{s!["id"]} {s["existing"]}"));
    }

    [Fact]
    public void Demand_may_come_from_standard_input_and_arguments_from_a_file() =>
        Assert.Equal(
            2,
            _work.With("more.txt", "-p 1\n--json\n").Run("solve - @more.txt", "x,y\n0,0\n2,0\n").Objective,
            12
        );

    [Fact]
    public void Text_that_looks_like_a_formula_stays_text()
    {
        _work.With("f.csv", "id,x,y\n=1+1,0,0\n\"a,\"\"b\"\"\",0,0\n-5,0,0\n").Run("solve f.csv -p 1 -o out.csv");

        Assert.Equal(
            "demand,site,distance,share\n'=1+1,1,0,1\n\"a,\"\"b\"\"\",1,0,1\n-5,1,0,1\n",
            _work.Read("out.csv")
        );
    }

    [Fact]
    public void An_interrupt_still_gives_a_plan_and_says_so()
    {
        Outcome outcome = _work.Run("solve d.csv -p 2 --json", interrupt: new CancellationToken(canceled: true));

        Assert.Equal(("cancelled", 2), ((string?)outcome.Json["stopReason"], outcome.Json["sites"]!.AsArray().Count));
        Assert.Contains("cut short", outcome.Error);
    }

    [Theory]
    [InlineData("solve d.csv", "-p")]
    [InlineData("solve -p 1", "Name the file")]
    [InlineData("solve d.csv -p 0", "--count is 0")]
    [InlineData("solve d.csv -p two", "--count is 'two'")]
    [InlineData("solve d.csv -p 1 -p 2", "single argument")]
    [InlineData("solve d.csv -p 1 --colour red", "--colour is not an option")]
    [InlineData("solve d.csv -p 1 --units mi", "--units")]
    [InlineData("solve d.csv -p 1 --distance great-circle", "--lat")]
    [InlineData("solve d.csv -p 1 --weight sales", "'id', 'x', 'y', 'weight'")]
    [InlineData("solve d.csv -p 1 --min-weight 10", "heaviest weighs 9")]
    [InlineData("solve d.csv -p 1 --method magic", "lloyd")]
    [InlineData(
        "solve d.csv -p 3 --existing geo.csv",
        "but the demand has plain x and y. Name the demand's system with --crs"
    )]
    [InlineData("solve d.csv -p 1 --existing d.csv", "at least 4")]
    [InlineData("solve d.csv -p 1 --start d.csv", "--start has 4")]
    [InlineData("solve none.csv -p 1", "no such file")]
    [InlineData("solve d.csv -p 1 -o d.csv", "overwrite the input")]
    [InlineData("solve d.csv -p 1 -o plan.doc", ".json")]
    [InlineData("solve d.csv -p 1 -o missing/plan.json", "folder does not exist")]
    [InlineData("evaluate d.csv", "--sites")]
    [InlineData("slove d.csv", "not a command")]
    public void Bad_usage_is_refused_by_name_and_writes_nothing(string arguments, string says)
    {
        Outcome outcome = _work.Run(arguments);

        outcome.Refused(2, says);
        Assert.Equal("", outcome.Output);
        Assert.Equal(["d.csv", "geo.csv"], _work.Files);
    }

    [Fact]
    public void Help_has_examples() => Assert.Contains("Examples:\n  varignon solve", _work.Run("solve --help").Output);
}
