using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Varignon.Web;
using static Varignon.Tests.Web.Client;

namespace Varignon.Tests.Web;

public sealed class ApiTests
{
    private static readonly string Small = Table(30);
    private static readonly string Large = Table(3000);

    [Theory]
    [InlineData("\"count\": 3")]
    [InlineData("\"count\": 4, \"capacity\": 35, \"seed\": 7")]
    [InlineData("\"count\": 3, \"candidates\": \"demand\", \"noBound\": true, \"split\": false")]
    [InlineData("\"count\": 3, \"objective\": \"center\"")]
    [InlineData("\"count\": 2, \"objective\": \"centrum\", \"k\": 4")]
    [InlineData("\"count\": 2, \"objective\": \"anti-centrum\", \"k\": 2")]
    [InlineData("\"count\": 2, \"objective\": \"cover\", \"radius\": 20")]
    [InlineData("\"objective\": \"fewest\", \"radius\": 25, \"share\": 0.8")]
    [InlineData("\"objective\": \"fewest\", \"radius\": 25")]
    [InlineData("\"add\": 2, \"column\": [\"weight=none\", \"load=x\"], \"where\": \"y!=0\", \"crs\": \"none\"")]
    [InlineData("\"command\": \"sweep\", \"count\": [1, 2], \"holdout\": 0.2")]
    public async Task A_job_gives_what_its_command_line_gives(string options)
    {
        await using Client client = await Client.Start();
        using Workspace work = new Workspace().With("d.csv", Small);
        string job = await client.Submit(Order(Small, options));

        JsonNode served = await client.Result(job);
        string commandLine = (string)(await client.End(job))["commandLine"]!;
        JsonNode typed = work.Run($"{commandLine["varignon".Length..]} --json").Json;

        string[] members = ["objective", "bound", "sites", "assignments", "warnings", "scenarios"];
        foreach (string name in members)
            Assert.Equal(typed[name]?.ToJsonString(), served[name]?.ToJsonString());
    }

    [Fact]
    public async Task A_joined_table_and_a_gazetteer_come_with_the_order()
    {
        await using Client client = await Client.Start();
        string orders = InlineFile(
            "orders.csv",
            "zone,year,volume\nnorth,2025,9\nnorth,2026,1\nsouth,2026,2\nsouth,2026,3\n"
        );
        string zones = InlineFile("zones.csv", "zone,x,y\nnorth,0,10\nsouth,0,0\n");
        string members = $$"""
            "join": {{orders}}, "where": ["join.year=2026"], "gazetteer": {{zones}}, "count": 1
            """;

        JsonNode plan = await client.Result(await client.Submit(Order("zone\nNorth\nSouth\n", members)));

        Oracle.Close(10, (double)plan["objective"]!, 1e-6);
        Assert.Equal("volume", (string?)plan["reading"]!["columns"]!["demand"]!["weight"]);
    }

    [Fact]
    public async Task An_upload_is_solved_and_comes_back_in_every_format()
    {
        await using Client client = await Client.Start();
        using var workbook = new ByteArrayContent(File.ReadAllBytes(Workspace.Fixture("forms/plots.xlsx")));
        HttpResponseMessage sent = await client.Http.PostAsync("/v1/files?name=../up/plots.xlsx", workbook);
        string upload = await sent.Content.ReadAsStringAsync();
        string job = await client.Submit($$"""{"demand": {{upload}}, "count": 1}""");
        var beginnings = new Dictionary<string, string>
        {
            ["csv"] = "demand,site",
            ["sites.csv"] = "id,lat",
            ["geojson"] = "{",
            ["gpkg"] = "SQLite",
            ["xlsx"] = "PK",
            ["html"] = "<!doctype",
            ["svg"] = "<svg",
        };

        JsonNode plan = await client.Result(job);

        Assert.Equal("plots.xlsx", (string)plan["inputs"]![0]!["path"]!);
        foreach ((string format, string beginning) in beginnings)
            Assert.StartsWith(beginning, await client.Http.GetStringAsync($"{job}/result?format={format}"));
        await client.Http.DeleteAsync(job);
        await Refused(client.Http.GetAsync(job), 404, "no such job");
    }

    [Fact]
    public async Task A_stopped_job_keeps_its_plan_a_full_queue_is_busy_and_a_failure_harms_no_other()
    {
        await using Client client = await Client.Start(new() { Workers = 1, Queue = 3 });
        string endless = await client.Submit(Order(Large, "\"count\": 60, \"timeLimit\": 500"));
        JsonNode live = await client.Events(endless).FirstAsync(state => state["sites"] is not null);
        string failing = await client.Submit(Order(Small, "\"count\": 1, \"capacity\": 9"));
        string dropped = await client.Submit(Order(Small, "\"count\": 1"));
        string last = await client.Submit(Order(Small, "\"count\": 2"));

        await Refused(client.Post(Order(Small, "\"count\": 1")), 503, "busy");
        await Refused(client.Http.GetAsync($"{last}/result"), 409, "queued");
        await client.Http.PostAsync($"{dropped}/stop", null);
        await client.Http.PostAsync($"{endless}/stop", null);

        JsonNode plan = await client.Result(endless);
        Assert.Equal("cancelled", (string)plan["stopReason"]!);
        Assert.Equal(60, live["sites"]!.AsArray().Count);
        Assert.True((double)plan["objective"]! <= (double)live["objective"]! * (1 + 1e-9));

        JsonNode error = (await client.End(failing))["error"]!;
        Assert.Equal("urn:varignon:impossible", (string)error["type"]!);
        Assert.Equal(3, (int)error["exitCode"]!);
        Assert.Equal("capacity", (string)error["options"]![0]!);

        Assert.Equal("cancelled", (string)(await client.End(dropped))["status"]!);
        Assert.Equal(2, (await client.Result(last))["sites"]!.AsArray().Count);
    }

    [Fact]
    public async Task Each_limit_has_its_refusal()
    {
        var limits = new Limits
        {
            UploadBytes = 100_000,
            RunTime = TimeSpan.FromSeconds(0.3),
            KeptJobs = 1,
        };
        await using Client client = await Client.Start(limits);
        using var tooLarge = new ByteArrayContent(new byte[100_001]);

        await Refused(client.Http.PostAsync("/v1/files?name=d.csv", tooLarge), 413, "limit of 0.1 MB");
        await Refused(client.Post(Order(Small, "\"count\": 1, \"timeLimit\": 1")), 422, "limit of 0.3 s");
        string first = await client.Submit(Order(Large, "\"count\": 200, \"gap\": 0"));
        Assert.Contains("limit of 0.3 s", (await client.Result(first))["warnings"]!.ToJsonString());
        await client.Result(await client.Submit(Order(Small, "\"count\": 1")));
        await client.Http.DeleteAsync(await client.Submit(Order(Small, "\"count\": 1")));
        await Refused(client.Http.GetAsync(first), 404, "The last 1 are kept");
    }

    [Theory]
    [InlineData("{\"demand\": \"FILE\", \"count\": 1}", "never reads a path")]
    [InlineData("{\"demand\": {\"name\": \"FILE\"}, \"count\": 1}", "never reads a path")]
    [InlineData("{\"command\": \"sweep\", \"results\": \"FILE\"}", "not an option of sweep")]
    [InlineData("{\"output\": \"FILE\"}", "not an option of solve")]
    [InlineData("{\"command\": \"verify\"}", "none of solve")]
    [InlineData("{\"count\": 1, \"count\": 2}", "not valid JSON")]
    [InlineData("{\"split\": \"yes\"}", "true or false")]
    [InlineData("{\"method\": \"\\ud800\"}", "not valid JSON")]
    [InlineData("[]", "Send an object")]
    [InlineData("{", "not valid JSON")]
    public async Task A_bad_order_is_refused(string json, string says)
    {
        await using Client client = await Client.Start();
        using Workspace work = new Workspace().With("d.csv", Small);
        string order = json.Replace("\"FILE\"", JsonSerializer.Serialize(work.Path("d.csv")));

        await Refused(client.Post(order), 400, says);
    }

    [Fact]
    public async Task Foreign_hosts_and_origins_are_refused()
    {
        await using Client client = await Client.Start();
        Task<HttpResponseMessage> With(string header, string value) =>
            client.Http.SendAsync(new(HttpMethod.Get, "/") { Headers = { { header, value } } });

        await Refused(With("Host", "other.example"), 403, "Host");
        string[] foreignOrigins = ["http://other.example", "null", "http://127.0.0.1:1"];
        foreach (string origin in foreignOrigins)
            await Refused(With("Origin", origin), 403, "origins");
        await Refused(client.Http.PostAsync("/v1/jobs", new StringContent("{}")), 415, "application/json");
        await Refused(client.Http.GetAsync("/v2"), 404, "no such route");
        await Refused(client.Http.PutAsync("/v1/jobs", null), 405, "no such route");
        HttpResponseMessage page = await With("Origin", client.Http.BaseAddress!.GetLeftPart(UriPartial.Authority));
        page.EnsureSuccessStatusCode();
        string policy = page.Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
    }

    [Fact]
    public async Task Another_address_needs_a_token_which_every_request_must_bring()
    {
        const string Token = "sixteen-letters-or-more";
        using var work = new Workspace();
        await using Client client = await Client.Start(token: Token);

        work.Run("serve --host 127.0.0.2 --port 0").Refused(2, "--token");
        work.Run("serve --token short --port 0").Refused(2, "at least 16");
        work.Run($"serve --port {client.Http.BaseAddress!.Port}").Refused(2, "--port");
        await Refused(client.Http.GetAsync("/?token=wrong"), 401, "Bearer");

        using var authorised = new HttpRequestMessage(HttpMethod.Get, "/openapi/v1.json");
        authorised.Headers.Authorization = new("Bearer", Token);
        HttpResponseMessage response = await client.Http.SendAsync(authorised);
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        Assert.Contains("<title>Varignon", await client.Http.GetStringAsync($"/?token={Token}"));
    }

    [Fact]
    public async Task The_document_describes_the_routes_and_every_member_of_a_job()
    {
        await using Client client = await Client.Start();
        JsonNode document = (await client.Http.GetFromJsonAsync<JsonNode>("/openapi/v1.json"))!;
        JsonNode job = await client.End(await client.Submit(Order(Small, "\"count\": 1")));

        Assert.Equal(
            job.AsObject().Select(member => member.Key),
            document["components"]!["schemas"]!["Job"]!["properties"]!.AsObject().Select(member => member.Key)
        );
        Assert.Equal(["get", "delete"], document["paths"]!["/v1/jobs/{id}"]!.AsObject().Select(method => method.Key));
        Assert.NotNull(document["components"]!["schemas"]!["Order"]!["properties"]!["maxDistance"]);
    }

    [Fact]
    public async Task A_moved_site_snaps_to_a_free_candidate_and_is_priced()
    {
        await using Client client = await Client.Start();
        string job = await client.Submit(
            Order("x,y\n0,0\n1,0\n2,0\n10,0\n11,0\n12,0\n", "\"count\": 2, \"candidates\": \"demand\"")
        );
        await client.End(job);

        string route = job.Replace("/v1", "/page") + "/move";
        HttpResponseMessage response = await client.Post("""{"site": 0, "coordinates": [10.9, 0]}""", route);

        JsonNode moved = (await response.Content.ReadFromJsonAsync<JsonNode>())!;
        Assert.Equal("4", (string)moved["id"]!);
        Assert.Equal(28, (double)moved["objective"]!);
    }

    /// <summary>Points that are scattered over a plane, the same each time.</summary>
    private static string Table(int rows) =>
        "x,y,weight\n"
        + string.Concat(Enumerable.Range(0, rows).Select(k => $"{k * 37 % 101},{k * k % 53},{1 + k % 7}\n"));
}
