using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Varignon.Web;

namespace Varignon.Tests.Web;

/// <summary>A service of the test's own on loopback, and a client for it.</summary>
internal sealed class Client(Service service) : IAsyncDisposable
{
    public HttpClient Http { get; } =
        new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new(service.Url) };

    public static async Task<Client> Start(Limits? limits = null, string? token = null) =>
        new(await Service.Start(new(IPAddress.Loopback, 0), token, limits ?? new(), TextWriter.Null));

    public static async Task<JsonNode> Refused(Task<HttpResponseMessage> sending, int status, string says)
    {
        HttpResponseMessage response = await sending;
        JsonNode problem = (await response.Content.ReadFromJsonAsync<JsonNode>())!;
        Assert.Equal(
            (status, status, "application/problem+json"),
            ((int)response.StatusCode, (int)problem["status"]!, response.Content.Headers.ContentType!.MediaType)
        );
        Assert.Contains(says, (string)problem["detail"]!);
        return problem;
    }

    public Task<HttpResponseMessage> Post(string json, string route = "/v1/jobs") =>
        Http.PostAsync(route, new StringContent(json, null, "application/json"));

    /// <summary>The job's address.</summary>
    public async Task<string> Submit(string json)
    {
        HttpResponseMessage response = await Post(json);
        Assert.True(response.StatusCode == HttpStatusCode.Accepted, await response.Content.ReadAsStringAsync());
        return response.Headers.Location!.ToString();
    }

    public async IAsyncEnumerable<JsonNode> Events(string job)
    {
        await using Stream stream = await Http.GetStreamAsync($"{job}/events");
        await foreach (var item in System.Net.ServerSentEvents.SseParser.Create(stream).EnumerateAsync())
            yield return JsonNode.Parse(item.Data)!;
    }

    public async Task<JsonNode> End(string job) => await Events(job).LastAsync();

    public async Task<JsonNode> Result(string job)
    {
        Assert.Null((await End(job))["error"]);
        return (await Http.GetFromJsonAsync<JsonNode>($"{job}/result"))!;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await service.DisposeAsync();
    }
}
