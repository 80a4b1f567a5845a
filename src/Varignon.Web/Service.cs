using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Varignon.Reports;

namespace Varignon.Web;

/// <summary>The running web service.</summary>
internal sealed class Service : IAsyncDisposable
{
    private const int ShortestToken = 16;

    private readonly WebApplication _app;
    private readonly JobQueue _workshop;

    private Service(IPEndPoint address, string? token, Limits limits, TextWriter log)
    {
        // An empty builder reads no files and no environment, which could otherwise move the service to another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(address);
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, limits.UploadBytes);
            });
        builder
            .Services.AddRoutingCore()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        (_app, _workshop) = (builder.Build(), new(limits));
        _app.Use(new Guard(token, log).Run);

        var api = new Api(_workshop);
        foreach (
            (string method, string path, RequestDelegate handle) in api
                .Routes.Select(route => (route.Method, route.Path, route.Handle))
                .Concat(api.PageRoutes)
        )
            _app.MapMethods(path, [method], handle);
        _app.MapGet("/openapi/v1.json", context => context.Response.WriteAsJsonAsync(OpenApi.Document(api.Routes)));
        _app.MapGet("/", context => Asset(context, "index.html"));
        _app.MapGet("/page/{name}", context => Asset(context, (string)context.Request.RouteValues["name"]!));
    }

    public string Url => _app.Urls.First();

    /// <summary>Port 0 takes any free one.</summary>
    /// <exception cref="InvalidInputException">The address cannot be listened on, or needs a token.</exception>
    public static async Task<Service> Start(IPEndPoint address, string? token, Limits limits, TextWriter log)
    {
        Require.That(
            token is not null || address.Address.Equals(IPAddress.Loopback),
            $"--host {address.Address} could be reached by others, so it needs a secret: give --token, or set VARIGNON_TOKEN."
        );
        Require.That(
            token is null
                || (token.Length >= ShortestToken && token.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')),
            $"--token needs at least {ShortestToken} letters, digits, - or _."
        );

        // The solver fills the pool's threads, and requests must not wait for it to grow.
        ThreadPool.GetMinThreads(out int threads, out int ports);
        ThreadPool.SetMinThreads(Math.Max(threads, (limits.Workers + 4) * Environment.ProcessorCount + 8), ports);
        var service = new Service(address, token, limits, log);
        try
        {
            await service._app.StartAsync();
            return service;
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            await service.DisposeAsync();
            throw new InvalidInputException(
                $"{address} cannot be listened on: {failure.GetBaseException().Message}. Choose another with --port; 0 takes any free one.",
                failure
            );
        }
    }

    /// <summary>Until this is cancelled, or the process is told to end.</summary>
    public Task Wait(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        _workshop.Dispose();
        await _app.DisposeAsync();
    }

    /// <summary>The page's files are resources of this assembly or the reports'; none is read from disk.</summary>
    private static async Task Asset(HttpContext context, string name)
    {
        await using Stream asset = typeof(Service).Assembly.GetManifestResourceStream(name)
            ?? typeof(HtmlPage).Assembly.GetManifestResourceStream(name)
            ?? throw new Refusal(404, "not-found", "The page has no such file.");
        context.Response.ContentType =
            Path.GetExtension(name) switch
            {
                ".js" => "text/javascript",
                ".json" => "application/json",
                var other => $"text/{other[1..]}",
            } + "; charset=utf-8";
        await asset.CopyToAsync(context.Response.Body);
    }
}
