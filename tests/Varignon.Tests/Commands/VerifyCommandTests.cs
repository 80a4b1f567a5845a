using System.Text.Json.Nodes;

namespace Varignon.Tests.Commands;

public sealed class VerifyCommandTests : IDisposable
{
    private static readonly Dictionary<string, Action<JsonNode>> Forgeries = new()
    {
        ["objective"] = plan => plan["objective"] = (double)plan["objective"]! * 0.9999,
        ["assignment"] = plan =>
            plan["assignments"]![0]!["site"] = plan["sites"]!
                .AsArray()
                .Select(site => (string?)site!["id"])
                .First(id => id != (string?)plan["assignments"]![0]!["site"]),
        ["dropped point"] = plan => plan["assignments"]!.AsArray().RemoveAt(29),
        ["share"] = plan => plan["assignments"]![3]!["share"] = 1.5,
        ["moved site"] = plan => plan["sites"]![0]!["x"] = (double)plan["sites"]![0]!["x"]! + 0.5,
        ["load"] = plan => plan["sites"]![0]!["load"] = 1,
        ["count"] = plan => plan["problem"]!["count"] = 2,
        ["status"] = plan => plan["status"] = "optimal",
        ["gap"] = plan => plan["gap"] = 0,
        ["bound"] = plan => (plan["bound"], plan["gap"]) = ((double)plan["objective"]!, 0),
        ["certificate's scale"] = plan => plan["certificate"]!["scale"] = 2 * (double)plan["certificate"]!["scale"]!,
        ["no certificate"] = plan => plan.AsObject().Remove("certificate"),
    };

    private readonly Workspace _work = new Workspace().With(
        "d.csv",
        "x,y,weight\n"
            + string.Concat(Enumerable.Range(1, 30).Select(i => $"{i * 37 % 101},{i * i % 53},{1 + i % 4}\n"))
    );

    public static IEnumerable<object[]> Cases =>
        Forgeries.Keys.SelectMany(
            IEnumerable<object[]> (forgery) =>
                [
                    [forgery, "--method lloyd --seed 3"],
                    [forgery, "--candidates demand --method maranzana"],
                ]
        );

    public void Dispose() => _work.Dispose();

    [Fact]
    public void A_plan_saved_in_format_1_still_verifies_and_is_priced_the_same()
    {
        _work
            .With("plan.json", File.ReadAllBytes(Workspace.Fixture("format-1/plan.json")))
            .With("shops.csv", File.ReadAllBytes(Workspace.Fixture("format-1/shops.csv")));

        _work.Run("verify plan.json").Refused(0);
        Oracle.Close(
            (double)JsonNode.Parse(_work.Read("plan.json"))!["objective"]!,
            _work.Run("evaluate shops.csv --sites plan.json --capacity 9 --json").Objective
        );
    }

    [Theory]
    [InlineData("solve d.csv -p 4")]
    [InlineData("solve d.csv -p 1 --distance manhattan --weighting sqrt")]
    [InlineData("solve d.csv -p 4 --no-bound")]
    [InlineData("solve d.csv --site-cost 90 --existing e.csv --distance-cost 2 --unit-cost 1")]
    [InlineData("solve d.csv -p 4 --candidates demand --existing e.csv --round nearest")]
    [InlineData("evaluate d.csv --sites e.csv")]
    public void An_honest_plan_holds(string command)
    {
        _work.With("e.csv", "id,x,y,cost\n1,5,5,7\n").Run($"{command} -o plan.json").Refused(0);

        Assert.EndsWith("The plan holds.\n", _work.Run("verify plan.json").Output);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_forged_plan_exits_1(string forgery, string options)
    {
        JsonNode plan = _work.Run($"solve d.csv -p 6 {options} --json").Json;
        Assert.Equal("feasible", (string?)plan["status"]);

        Forgeries[forgery](plan);

        _work.With("plan.json", plan.ToJsonString()).Run("verify plan.json").Refused(1, "false: ");
    }

    [Theory]
    [InlineData("", """{"kind": "convexity", "position": [1e200, 0]}""")]
    [InlineData(
        "",
        """
            {"kind": "radii", "peak": 1.2676506002282294e30, "scale": 1.2676506002282294e30,
            "values": "AACAPwAAACUAAAAlAAAAJQAAACU="}
            """
    )]
    [InlineData(
        "--candidates demand",
        """{"kind": "multipliers", "scale": 1.2676506002282294e30, "values": "AACAPwAAACUAAAAlAAAAJQAAACU="}"""
    )]
    [InlineData(
        "--candidates demand",
        """{"kind": "multipliers", "branching": {"bound": 1e9, "nodes": 5}, "values": "AAAAAAAAAAAAAAAAAAAAAAAAAAA="}"""
    )]
    public void A_poor_plan_cannot_pass_as_optimal_through_rounding_errors_or_made_up_branching(
        string options,
        string certificate
    )
    {
        _work.With("d.csv", "x,y\n0,0\n10,0\n0,10\n10,10\n5,5\n").With("s.csv", "id,x,y\n1,0,0\n");
        JsonNode plan = _work.Run($"evaluate d.csv --sites s.csv -p 1 {options} --json").Json;
        plan["problem"]!.AsObject().Remove("sites");

        (plan["status"], plan["bound"], plan["gap"], plan["certificate"]) = (
            "optimal",
            (double)plan["objective"]!,
            0,
            JsonNode.Parse(certificate)
        );

        _work.With("plan.json", plan.ToJsonString()).Run("verify plan.json").Refused(1, "false: ");
    }

    [Fact]
    public void A_lowered_peak_is_caught()
    {
        JsonNode plan = _work.Run("solve d.csv -p 6 --json").Json;
        plan["certificate"]!["peak"] = 0.99 * (double)plan["certificate"]!["peak"]!;

        _work.With("plan.json", plan.ToJsonString()).Run("verify plan.json").Refused(1, "A place gains");
    }

    [Fact]
    public void A_changed_input_exits_1_and_a_missing_one_2()
    {
        _work.Run("solve d.csv -p 2 -o plan.json");

        _work.With("d.csv", _work.Read("d.csv") + "1,1,0\n").Run("verify plan.json").Refused(1, "SHA-256");
        File.Delete(_work.Path("d.csv"));
        _work.Run("verify plan.json").Refused(2, "missing");
    }

    [Fact]
    public void A_proof_finished_by_branching_is_rechecked_in_full()
    {
        // Any two of the four sites leave one point far away; four half sites leave none.
        _work
            .With("m.csv", "id,A,B,C,D\n1,0,0,9,9\n2,0,9,0,9\n3,0,9,9,0\n4,9,0,0,9\n5,9,0,9,0\n6,9,9,0,0\n")
            .Run("solve --matrix m.csv -p 2 -o plan.json");

        string report = _work.Run("verify plan.json").Output;

        Assert.Contains("\"branching\"", _work.Read("plan.json"));
        Assert.Contains("the bound 9 holds", report);
    }

    [Theory]
    [InlineData("{")]
    [InlineData("[]")]
    [InlineData("{\"formatVersion\": 99}")]
    [InlineData("{\"formatVersion\": 1, \"sites\": 3}")]
    public void What_is_no_plan_exits_2(string text) =>
        _work.With("plan.json", text).Run("verify plan.json").Refused(2, "plan.json");
}
