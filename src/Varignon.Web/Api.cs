using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Varignon.Reports;

namespace Varignon.Web;

/// <summary>One route, with what the OpenAPI document says of it. A body is named by its schema, or by its media type.</summary>
internal sealed record Route(
    string Method,
    string Path,
    string Name,
    string Summary,
    string? Takes,
    int Status,
    string? Gives,
    RequestDelegate Handle
);

/// <summary>The HTTP API. The routes under /page serve the page, and may change with it.</summary>
internal sealed class Api(JobQueue workshop)
{
    public static readonly Dictionary<string, string> Formats = new()
    {
        ["json"] = "application/json",
        ["csv"] = "text/csv",
        ["sites.csv"] = "text/csv",
        ["geojson"] = "application/geo+json",
        ["gpkg"] = "application/geopackage+sqlite3",
        ["xlsx"] = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        ["html"] = "text/html",
        ["svg"] = "image/svg+xml",
    };

    public Route[] Routes =>
        [
            new(
                "POST",
                "/v1/files",
                "upload",
                "Keep a file for jobs to use",
                "application/octet-stream",
                201,
                "Upload",
                Upload
            ),
            new("POST", "/v1/jobs", "submit", "Submit a job", "Order", 202, "Job", Submit),
            new("GET", "/v1/jobs/{id}", "getJob", "Where a job stands", null, 200, "Job", context =>
                Describe(context, JobOf(context))
            ),
            new(
                "GET",
                "/v1/jobs/{id}/events",
                "follow",
                "The same as server-sent events, one for each change until the job is over",
                null,
                200,
                "text/event-stream",
                Follow
            ),
            new(
                "POST",
                "/v1/jobs/{id}/stop",
                "stop",
                "Stop a job, which keeps its best plan so far",
                null,
                200,
                "Job",
                Stop
            ),
            new("DELETE", "/v1/jobs/{id}", "forget", "Cancel a job and forget it", null, 204, null, Forget),
            new(
                "GET",
                "/v1/jobs/{id}/result",
                "getResult",
                "The plan file, or another format of the result",
                null,
                200,
                "*/*",
                Result
            ),
        ];

    public (string Method, string Path, RequestDelegate Handle)[] PageRoutes =>
        [
            ("POST", "/page/preview", async context =>
                await Answer(
                    context,
                    await ReadJson(context, body => new Order(body, workshop.Uploads)),
                    Sketches.Preview
                )
            ),
            ("GET", "/page/jobs/{id}/view", context => Answer(context, JobOf(context), job => job.View())),
            ("POST", "/page/jobs/{id}/move", async context =>
                await Answer(context, await ReadJson(context, body => body.Clone()), body =>
                    Sketches.Move(PlanOf(context), body)
                )
            ),
        ];

    private static Task Send(HttpContext context, object value) =>
        context.Response.WriteAsJsonAsync(value, value.GetType(), HtmlPage.Json);

    private static Task Describe(HttpContext context, Job job) => Send(context, job.Describe(job.State));

    private async Task Answer<T>(HttpContext context, T input, Func<T, object> work) =>
        await Send(context, await workshop.Chore(() => work(input), context.RequestAborted));

    private Job JobOf(HttpContext context) => workshop.Jobs.Get((string)context.Request.RouteValues["id"]!);

    private Plan PlanOf(HttpContext context) =>
        JobOf(context).Result?.Plan ?? throw new Refusal(409, "no-result", "The job has no plan.");

    private async Task Upload(HttpContext context)
    {
        (string id, Upload upload) = (
            ExpiringStore<Upload>.NewId(),
            Web.Upload.Named(context.Request.Query["name"], await ReadBody(context))
        );
        workshop.Uploads.Put(id, upload);
        context.Response.StatusCode = 201;
        await Send(
            context,
            new
            {
                File = id,
                upload.Name,
                Bytes = upload.Bytes.Length,
            }
        );
    }

    private async Task Submit(HttpContext context)
    {
        Job job = workshop.Submit(await ReadJson(context, body => new Order(body, workshop.Uploads)));
        (context.Response.StatusCode, context.Response.Headers.Location) = (202, $"/v1/jobs/{job.Id}");
        await Describe(context, job);
    }

    private async Task Follow(HttpContext context)
    {
        Job job = JobOf(context);
        context.Response.ContentType = "text/event-stream";
        for (JobState state = job.State; ; state = job.State)
        {
            await context.Response.WriteAsync(
                $"data: {JsonSerializer.Serialize(job.Describe(state), HtmlPage.Json)}\n\n",
                context.RequestAborted
            );
            await context.Response.Body.FlushAsync(context.RequestAborted);
            if (state.IsOver)
                return;
            await Task.WhenAll(state.Replaced.Task, Task.Delay(30)).WaitAsync(context.RequestAborted);
        }
    }

    private Task Stop(HttpContext context)
    {
        Job job = JobOf(context);
        job.Stop();
        return Describe(context, job);
    }

    private Task Forget(HttpContext context)
    {
        Job job = JobOf(context);
        job.Stop();
        workshop.Jobs.Remove(job.Id);
        context.Response.StatusCode = 204;
        return Task.CompletedTask;
    }

    private async Task Result(HttpContext context)
    {
        string format = context.Request.Query["format"] is [{ } given, ..] ? given : "json";
        string type = Formats.GetValueOrDefault(format)
            ?? throw Refusal.Invalid($"The format is none of {string.Join(", ", Formats.Keys)}.");
        Job job = JobOf(context);
        job.RequireDone();
        string name = $"{(job.Result is null ? "sweep" : "plan")}.{format}";
        Action<Stream> write = job.Writer(name);

        // By way of a file, so that a failure is still a refusal and a large result takes no memory.
        await using var spool = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 16,
            FileOptions.DeleteOnClose
        );
        context.Response.ContentLength = await workshop.Chore(
            () =>
            {
                write(spool);
                return spool.Length;
            },
            context.RequestAborted
        );
        (spool.Position, context.Response.ContentType, context.Response.Headers.ContentDisposition) = (
            0,
            type,
            $"attachment; filename={name}"
        );
        await spool.CopyToAsync(context.Response.Body, context.RequestAborted);
    }

    private async Task<T> ReadJson<T>(HttpContext context, Func<JsonElement, T> read)
    {
        if (!context.Request.HasJsonContentType())
            throw new Refusal(
                415,
                "unsupported-media-type",
                "Send JSON, with the header Content-Type: application/json."
            );
        try
        {
            using var document = JsonDocument.Parse(
                await ReadBody(context),
                new() { AllowDuplicateProperties = false }
            );
            return read(document.RootElement);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw Refusal.Invalid($"The body is not valid JSON: {failure.Message}");
        }
    }

    private async Task<byte[]> ReadBody(HttpContext context)
    {
        try
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body, context.RequestAborted);
            return body.ToArray();
        }
        catch (BadHttpRequestException refused) when (refused.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new Refusal(
                413,
                "too-large",
                $"This is more than the limit of {workshop.Limits.UploadBytes / 1e6} MB. Gzip the file, or use the command line."
            );
        }
    }
}
