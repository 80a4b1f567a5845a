using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Varignon.Web.Jobs;
using Varignon.Web.Routes;

namespace Varignon.Web;

/// <summary>The running web service.</summary>
internal sealed class Service : IAsyncDisposable
{
    /// <summary>So many random characters are 96 bits, which is beyond guessing.</summary>
    private const int MinTokenLength = 16;

    /// <summary>The pool's threads that stay free for requests while every job and task is busy.</summary>
    private const int SpareThreads = 8;

    /// <summary>Streams of events never end by themselves, so shutting down does not wait long for them.</summary>
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(1);

    private readonly WebApplication _app;
    private readonly JobQueue _queue;

    private Service(IPEndPoint address, string? token, Limits limits, TextWriter log)
    {
        _app = Build(address, limits);
        _queue = new JobQueue(limits);
        _app.Use(new Guard(token, log).Run);

        Route[] routes = new ApiRoutes(_queue).All;
        foreach (Route route in routes)
            _app.MapMethods(route.Path, [route.Method], route.Handle);
        _app.MapGet("/openapi/v1.json", context => context.Response.WriteAsJsonAsync(OpenApi.Document(routes)));
        new PageRoutes(_queue).MapTo(_app);
    }

    public string Url => _app.Urls.First();

    /// <summary>Starts to listen. Port 0 takes any free one.</summary>
    /// <exception cref="InvalidInputException">The address cannot be listened on, or needs a token.</exception>
    public static async Task<Service> Start(IPEndPoint address, string? token, Limits limits, TextWriter log)
    {
        CheckToken(token, address.Address);
        ReserveThreads(limits);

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
                ErrorCode.InvalidValue,
                $"{address} cannot be listened on: {failure.GetBaseException().Message}. "
                    + $"Choose another with --port; 0 takes any free one.",
                failure
            );
        }
    }

    /// <summary>Waits until this is cancelled, or the process is told to end.</summary>
    public Task Wait(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        _queue.Dispose();
        await _app.DisposeAsync();
    }

    private static void CheckToken(string? token, IPAddress address)
    {
        if (token is null)
        {
            Require.That(
                address.Equals(IPAddress.Loopback),
                ErrorCode.MissingSetting,
                $"--host {address} could be reached by others, so it needs a secret: "
                    + $"give --token, or set VARIGNON_TOKEN."
            );
            return;
        }

        // These characters need no escaping in a URL, a header or a cookie.
        bool isPlain = token.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_');
        Require.That(
            isPlain && token.Length >= MinTokenLength,
            ErrorCode.InvalidValue,
            $"--token needs at least {MinTokenLength} letters, digits, - or _."
        );
    }

    /// <summary>A job or task may take a thread per processor. Requests must not wait for the pool to grow.</summary>
    private static void ReserveThreads(Limits limits)
    {
        int needed = (limits.Workers + JobQueue.MaxRunningTasks) * Environment.ProcessorCount + SpareThreads;
        ThreadPool.GetMinThreads(out int workerThreads, out int completionPortThreads);
        ThreadPool.SetMinThreads(Math.Max(workerThreads, needed), completionPortThreads);
    }

    private static WebApplication Build(IPEndPoint address, Limits limits)
    {
        // An empty builder reads no files and no environment, which could move the service to another address.
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(options);
        builder.WebHost.UseKestrelCore();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(address);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = limits.UploadBytes;
        });
        builder.Services.AddRoutingCore();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = ShutdownTimeout);
        return builder.Build();
    }
}
