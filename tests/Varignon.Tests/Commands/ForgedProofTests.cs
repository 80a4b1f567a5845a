using System.Text.Json.Nodes;

namespace Varignon.Tests.Commands;

/// <summary>Plans that claim to be optimal, with a certificate that does not show it.</summary>
public sealed class ForgedProofTests : IDisposable
{
    private readonly Workspace _work = new Workspace()
        .With("d.csv", "id,x,y\na,0,0\nb,1,0\nc,10,0\nd,11,0\ne,20,0\nf,21,0\n")
        .With("poor.csv", "id,x,y\na,0,0\nb,1,0\nc,10,0\n");

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("-p 3", """{"kind": "enumeration"}""")]
    [InlineData("-p 3 --objective centrum --k 2", """{"kind": "enumeration"}""")]
    [InlineData("-p 3 --capacity 3", """{"kind": "enumeration"}""")]
    [InlineData("-p 3 --capacity 3", """{"kind": "relaxed", "inner": {"kind": "enumeration"}}""")]
    [InlineData(
        "-p 3 --capacity 3",
        """{"kind": "load-branching", "limit": 1, "branching": {"bound": 1e9, "nodes": 9}}"""
    )]
    [InlineData(
        "-p 3 --capacity 3",
        """{"kind": "load-branching", "limit": 1e9, "branching": {"bound": 1e9, "nodes": 9}}"""
    )]
    [InlineData(
        "-p 3 --capacity 3 --objective center",
        """{"kind": "load-branching", "limit": 18, "branching": {"bound": 1e9, "nodes": 9}}"""
    )]
    [InlineData(
        "-p 3 --capacity 3 --objective cover --radius 1",
        """{"kind": "load-branching", "limit": 4, "branching": {"bound": 0, "nodes": 9}}"""
    )]
    [InlineData(
        "--capacity 3 --objective fewest --radius 30",
        """{"kind": "load-branching", "limit": 2, "branching": {"bound": 3, "nodes": 9}}"""
    )]
    public void A_poor_plan_is_found_false(string options, string certificate)
    {
        JsonNode plan = _work.Run($"evaluate d.csv --candidates demand --sites poor.csv {options} --json").Json;
        plan["problem"]!.AsObject().Remove("sites");

        VerifyAsOptimal(plan, certificate).Refused(1, "false: ");
    }

    [Fact]
    public void A_bound_that_is_neither_confirmed_nor_refuted_exits_5()
    {
        // The plan is the best, but the bound of one site leaves the lake out, so nothing can show that.
        _work.With("lake.csv", "wkt\n\"POLYGON((5 -5, 15 -5, 15 5, 5 5, 5 -5))\"\n");
        JsonNode plan = _work.Run("solve d.csv -p 1 --objective centrum --k 2 --forbidden lake.csv --json").Json;

        Outcome outcome = VerifyAsOptimal(plan, """{"kind": "unavoidable", "branching": {"bound": 1e9, "nodes": 1}}""");

        outcome.Refused(5, "neither confirmed nor refuted");
        Assert.DoesNotContain("The plan holds", outcome.Output);
    }

    private Outcome VerifyAsOptimal(JsonNode plan, string certificate)
    {
        plan["status"] = "optimal";
        plan["bound"] = (double)plan["objective"]!;
        plan["gap"] = 0;
        plan["certificate"] = JsonNode.Parse(certificate);
        return _work.With("plan.json", plan.ToJsonString()).Run("verify plan.json");
    }
}
