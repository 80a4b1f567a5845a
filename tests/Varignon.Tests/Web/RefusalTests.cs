using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Varignon.Tests.Web;

/// <summary>What a problem document says to a program: its code, and the options that it concerns.</summary>
public sealed class RefusalTests
{
    private const string Points = "x,y,weight\n0,0,5\n1,0,1\n10,0,2\n12,0,4\n";

    [Theory]
    [InlineData(""" "count": "one" """, "invalid-value", "count")]
    [InlineData(""" "count": 1, "x": "x" """, "missing-setting", "x y")]
    [InlineData(""" "count": 1, "encoding": "klingon" """, "invalid-value", "encoding")]
    [InlineData(""" "count": 1, "weight": "tons" """, "not-found", "demand weight")]
    [InlineData(""" "count": 1, "matrixColumns": "a,b,c" """, "missing-setting", "matrixColumns matrix")]
    [InlineData(""" "count": 1, "capacity": -1 """, "invalid-value", "capacity")]
    [InlineData(""" "count": 1, "distance": "great-circle" """, "conflicting-settings", "distance lat lon crs")]
    [InlineData(""" "command": "sweep", "count": "3..1" """, "invalid-value", "count")]
    public async Task A_failed_job_has_a_code_and_its_options(string options, string code, string concerned)
    {
        JsonNode error = await ErrorOf(Client.Order(Points, options));

        Assert.Equal(code, (string?)error["code"]);
        Assert.Equal(concerned.Split(' '), OptionsOf(error));
    }

    [Theory]
    [InlineData(""" "count": 1, "capacity": 9 """, "capacity")]
    [InlineData(""" "count": 1, "minLoad": 50 """, "minLoad")]
    public async Task Limits_that_cannot_be_met_have_a_code_and_their_option(string options, string concerned)
    {
        JsonNode error = await ErrorOf(Client.Order(Points, options));

        Assert.Equal("urn:varignon:impossible", (string?)error["type"]);
        Assert.Equal("load-limits", (string?)error["code"]);
        Assert.Equal(concerned, OptionsOf(error)[0]);
    }

    [Theory]
    [InlineData("d.csv")]
    [InlineData("d.csv.txt")]
    public async Task A_fault_in_a_file_concerns_that_file_whatever_its_name(string name)
    {
        string existing = Client.InlineFile(name, "x,y\n0,0\n1,what\n");

        JsonNode error = await ErrorOf(Client.Order(Points, $""" "count": 3, "existing": {existing} """));

        Assert.Equal("unreadable-input", (string?)error["code"]);
        Assert.Equal("existing", OptionsOf(error)[0]);
        Assert.DoesNotContain("demand", OptionsOf(error));
    }

    [Fact]
    public async Task A_preview_that_fails_concerns_the_demand_and_lists_its_columns()
    {
        await using Client client = await Client.Start();
        string order = Client.Order("a,b\nsome,words\n", """ "count": 1 """);

        JsonNode error = await Client.Refused(client.Post(order, "/page/preview"), 422, "--lat");

        Assert.Equal("demand", OptionsOf(error)[0]);
        Assert.Contains("lat", OptionsOf(error));
        Assert.Equal(["a", "b"], error["columns"]!.AsArray().GetValues<string>());
    }

    [Fact]
    public async Task A_fault_of_the_request_has_a_code_if_one_fits()
    {
        await using Client client = await Client.Start(new() { UploadBytes = 100 });

        JsonNode malformed = await Client.Refused(client.Post("{"), 400, "JSON");
        JsonNode missing = await Client.Refused(client.Http.GetAsync("/v1/jobs/none"), 404, "no such job");
        JsonNode wrongMethod = await Client.Refused(client.Http.PutAsync("/v1/jobs", null), 405, "no such route");
        JsonNode large = await Client.Refused(client.Post(new string(' ', 101)), 413, "limit");

        Assert.Equal("invalid-value", (string?)malformed["code"]);
        Assert.Equal("not-found", (string?)missing["code"]);
        Assert.Null(wrongMethod["code"]);
        Assert.Equal("too-large", (string?)large["code"]);
    }

    [Fact]
    public async Task The_document_describes_every_member_of_an_error()
    {
        await using Client client = await Client.Start();
        JsonNode document = (await client.Http.GetFromJsonAsync<JsonNode>("/openapi/v1.json"))!;
        JsonObject described = document["components"]!["schemas"]!["Error"]!["properties"]!.AsObject();

        JsonNode error = await ErrorOf(Client.Order(Points, """ "count": "one" """));

        Assert.Equal(error.AsObject().Select(member => member.Key), described.Select(member => member.Key));
        Assert.Contains((string)error["code"]!, described["code"]!["examples"]!.AsArray().GetValues<string>());
    }

    private static async Task<JsonNode> ErrorOf(string order)
    {
        await using Client client = await Client.Start();
        JsonNode job = await client.End(await client.Submit(order));
        return job["error"]!;
    }

    private static string[] OptionsOf(JsonNode error) => [.. error["options"]!.AsArray().GetValues<string>()];
}
