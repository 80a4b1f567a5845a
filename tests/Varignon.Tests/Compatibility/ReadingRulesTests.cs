using System.Text.Json.Nodes;

namespace Varignon.Tests.Compatibility;

/// <summary>
/// A saved plan's inputs are read as they were when it was solved, whatever is now known to be better.
/// </summary>
public sealed class ReadingRulesTests : IDisposable
{
    private static readonly JsonObject FirstRelease = JsonNode
        .Parse(File.ReadAllText(Workspace.Fixture("tables-0.1.json")))!
        .AsObject();

    private readonly Workspace _work = new Workspace()
        .With("d.csv", "name,x,y,demand\nA,0,0,10\nB,10,0,10\n")
        .With("s.csv", "name,x,y,Fixed Cost\nP,5,0,9000\nQ,20,0,100\n");

    public static TheoryData<string> Names => [.. FirstRelease.Select(plan => plan.Key)];

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void A_plan_of_the_first_release_verifies_and_reports_as_it_was_read(string name)
    {
        using Workspace work = Case.All[name].Prepare().With("old.json", FirstRelease[name]!.ToJsonString());

        work.Run("verify old.json").Refused(0);
        work.Run("report old.json -o old.xlsx").Refused(0);
    }

    [Fact]
    public void A_plan_records_its_columns_and_only_the_rules_that_mattered()
    {
        JsonNode reading = _work.Run("solve d.csv --candidates s.csv -p 1 --json").Json["reading"]!;

        Assert.Equal("""["usual-headings"]""", reading["rules"]!.ToJsonString());
        Assert.Equal("Fixed Cost", (string?)reading["columns"]!["candidates"]!["cost"]);
        Assert.Empty(_work.Run("solve d.csv -p 1 --json").Json["reading"]!["rules"]!.AsArray());
    }

    [Theory]
    [InlineData("", 1, "false")]
    [InlineData("\"of-a-later-release\"", 2, "Update Varignon")]
    public void Verify_follows_the_recorded_rules(string rules, int exit, string says)
    {
        string plan = _work.Run("solve d.csv --candidates s.csv -p 1 --json").Output;

        _work.With("p.json", plan.Replace("\"usual-headings\"", rules)).Run("verify p.json").Refused(exit, says);
    }

    [Fact]
    public void A_sweep_result_of_the_first_release_is_not_taken_for_one_of_a_file_that_is_now_read_otherwise()
    {
        const string Sweep = "sweep d.csv --candidates s.csv -p 1 --results runs.d";
        const string NameInFirstRelease = "47f71baabffd9f9e381562b4f21d62d6.json";

        _work.Run(Sweep).Refused(0);

        Assert.DoesNotContain(NameInFirstRelease, Directory.GetFiles(_work.Path("runs.d")).Single());
        Assert.Contains("1 of them from", _work.Run(Sweep).Output);
    }
}
