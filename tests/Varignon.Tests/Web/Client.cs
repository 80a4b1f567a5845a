using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Varignon.Web;

namespace Varignon.Tests.Web;

/// <summary>
/// A service of the test's own on loopback, and a client for it. Every error, state and result that passes through it
/// is checked for the names of C# members.
/// </summary>
internal sealed class Client(Service service) : IAsyncDisposable
{
    public HttpClient Http { get; } =
        new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(service.Url) };

    public static async Task<Client> Start(Limits? limits = null, string? token = null)
    {
        var anyFreePort = new IPEndPoint(IPAddress.Loopback, 0);
        return new Client(await Service.Start(anyFreePort, token, limits ?? new Limits(), TextWriter.Null));
    }

    /// <summary>The JSON of a file that is sent within an order.</summary>
    public static string InlineFile(string name, string text) =>
        new JsonObject { ["name"] = name, ["text"] = text }.ToJsonString();

    /// <summary>The JSON of an order whose demand is d.csv, with further members.</summary>
    public static string Order(string demand, string members) =>
        $$"""{"demand": {{InlineFile("d.csv", demand)}}, {{members}}}""";

    /// <summary>Asserts that the answer is a problem document with this status and these words, and gives it.</summary>
    public static async Task<JsonNode> Refused(Task<HttpResponseMessage> sending, int status, string says)
    {
        HttpResponseMessage response = await sending;
        JsonNode problem = (await response.Content.ReadFromJsonAsync<JsonNode>())!;
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Equal(status, (int)problem["status"]!);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType!.MediaType);
        Assert.Contains(says, (string)problem["detail"]!);
        Wording.AssertHasNoCSharp((string)problem["detail"]!);
        return problem;
    }

    public Task<HttpResponseMessage> Post(string json, string route = "/v1/jobs") =>
        Http.PostAsync(route, new StringContent(json, null, "application/json"));

    /// <summary>Submits an order, and gives the job's address.</summary>
    public async Task<string> Submit(string json)
    {
        HttpResponseMessage response = await Post(json);
        Assert.True(response.StatusCode == HttpStatusCode.Accepted, await response.Content.ReadAsStringAsync());
        return response.Headers.Location!.ToString();
    }

    public async IAsyncEnumerable<JsonNode> Events(string job)
    {
        await using Stream stream = await Http.GetStreamAsync($"{job}/events");
        await foreach (SseItem<string> item in SseParser.Create(stream).EnumerateAsync())
        {
            Wording.AssertHasNoCSharp(item.Data);
            yield return JsonNode.Parse(item.Data)!;
        }
    }

    /// <summary>The last state of a job.</summary>
    public async Task<JsonNode> End(string job) => await Events(job).LastAsync();

    /// <summary>The result of a job that must succeed.</summary>
    public async Task<JsonNode> Result(string job)
    {
        JsonNode end = await End(job);
        Assert.Null(end["error"]);

        string result = await Http.GetStringAsync($"{job}/result");
        Wording.AssertHasNoCSharp(result);
        return JsonNode.Parse(result)!;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await service.DisposeAsync();
    }
}
