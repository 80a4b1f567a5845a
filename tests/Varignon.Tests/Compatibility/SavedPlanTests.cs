using System.Globalization;
using System.Text.Json.Nodes;

namespace Varignon.Tests.Compatibility;

/// <summary>
/// Plans that release 0.1 saved must keep working. Fixtures/format-1/make.sh says how they were made.
/// </summary>
public sealed class SavedPlanTests : IDisposable
{
    private const string Folder = "format-1";

    /// <summary>The kinds of certificate of release 0.1, as its files spell them.</summary>
    private static readonly string[] CertificateKinds =
    [
        "alone",
        "capacity",
        "convexity",
        "covering",
        "fewer",
        "load-multipliers",
        "masses",
        "multipliers",
        "radii",
        "reduced",
        "unavoidable",
    ];

    private readonly Workspace _work = new Workspace().WithFixtures(Folder);

    public static TheoryData<string> Plans => [.. PlanNames];

    private static IEnumerable<string> PlanNames =>
        Directory
            .GetFiles(Workspace.Fixture(Folder), "*.json")
            .Select(path => Path.GetFileName(path))
            .Order(StringComparer.Ordinal);

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Every_kind_of_certificate_has_a_plan()
    {
        JsonNode[] certificates = [.. PlanNames.Select(name => Parse(name)["certificate"]).OfType<JsonNode>()];

        IEnumerable<string> kinds = certificates.Select(certificate => (string)certificate["kind"]!).Distinct();

        Assert.Equal(CertificateKinds, kinds.Order(StringComparer.Ordinal));
        Assert.Contains(certificates, certificate => certificate["branching"] is not null);
    }

    [Theory]
    [MemberData(nameof(Plans))]
    public void A_plan_is_of_the_first_release_and_names_no_folder(string name)
    {
        JsonNode plan = Parse(name);

        Assert.Equal("0.1.0", (string?)plan["version"]);
        Assert.Equal(".", (string?)plan["directory"]);
    }

    [Theory]
    [MemberData(nameof(Plans))]
    public void Its_cost_and_its_bound_verify(string name)
    {
        JsonNode plan = Parse(name);

        Outcome outcome = _work.Run($"verify {name}");

        Assert.True(outcome.Exit == 0, outcome.Error);
        Assert.Contains($"the objective is {AsPrinted(plan["objective"]!)}", outcome.Output);
        Assert.Contains(FindingOnBound(plan), outcome.Output);
        Assert.DoesNotContain("Not rechecked", outcome.Output);
    }

    [Theory]
    [MemberData(nameof(Plans))]
    public void Its_report_has_the_saved_sites_and_assignments(string name)
    {
        JsonNode plan = Parse(name);
        IEnumerable<string> sites = plan["sites"]!.AsArray().Select(site => (string)site!["id"]!);
        IEnumerable<string> assignments = plan["assignments"]!
            .AsArray()
            .Select(assignment => $"{assignment!["demand"]},{assignment["site"]}");

        Outcome outcome = _work.Run($"report {name} -o report.html -o report.csv");

        Assert.True(outcome.Exit == 0, outcome.Error);
        Assert.Contains("</html>", _work.Read("report.html"));
        Assert.Equal(sites, LeadingCells("report.sites.csv", columns: 1));
        Assert.Equal(assignments, LeadingCells("report.csv", columns: 2));
    }

    private static string FindingOnBound(JsonNode plan) =>
        plan["bound"] is { } bound ? $"the bound {AsPrinted(bound)} holds" : "claims no bound";

    private static string AsPrinted(JsonNode number) => ((double)number).ToString("G10", CultureInfo.InvariantCulture);

    private JsonNode Parse(string name) => JsonNode.Parse(_work.Read(name))!;

    /// <summary>The first cells of each row below the header.</summary>
    private IEnumerable<string> LeadingCells(string table, int columns) =>
        File.ReadLines(_work.Path(table)).Skip(1).Select(row => string.Join(',', row.Split(',')[..columns]));
}
