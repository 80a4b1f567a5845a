using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Varignon.IO;
using Varignon.Reports;
using Varignon.Web.Jobs;

namespace Varignon.Web.Routes;

/// <summary>The HTTP API, under /v1.</summary>
internal sealed class ApiRoutes(JobQueue queue)
{
    private const string EventStream = "text/event-stream";
    private const int SpoolBufferBytes = 1 << 16;

    /// <summary>The time between two events. A solver may report far more often than a client can draw.</summary>
    private static readonly TimeSpan MinEventInterval = TimeSpan.FromMilliseconds(30);

    /// <summary>The media type of each format of a result.</summary>
    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        ["json"] = Json.MediaType,
        ["csv"] = "text/csv",
        ["sites.csv"] = "text/csv",
        ["geojson"] = "application/geo+json",
        ["gpkg"] = "application/geopackage+sqlite3",
        ["xlsx"] = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        ["html"] = "text/html",
        ["svg"] = "image/svg+xml",
    };

    private static readonly QueryParameter FileName = new("name");
    private static readonly QueryParameter Format = new("format", MediaTypes.Keys, Default: "json");

    public Route[] All =>
        [
            new(HttpMethods.Post, "/v1/files", StoreFile)
            {
                OperationId = "upload",
                Summary = "Keep a file for jobs to use",
                Query = FileName,
                Takes = "application/octet-stream",
                Status = StatusCodes.Status201Created,
                Gives = "Upload",
            },
            new(HttpMethods.Post, "/v1/jobs", Submit)
            {
                OperationId = "submit",
                Summary = "Submit a job",
                Takes = "Order",
                Status = StatusCodes.Status202Accepted,
                Gives = "Job",
            },
            new(HttpMethods.Get, "/v1/jobs/{id}", context => SendJob(context, queue.JobOf(context)))
            {
                OperationId = "getJob",
                Summary = "Where a job stands",
                Gives = "Job",
            },
            new(HttpMethods.Get, "/v1/jobs/{id}/events", Follow)
            {
                OperationId = "follow",
                Summary = "The same as server-sent events, one for each change until the job is over",
                Gives = EventStream,
            },
            new(HttpMethods.Post, "/v1/jobs/{id}/stop", Stop)
            {
                OperationId = "stop",
                Summary = "Stop a job, which keeps its best plan so far",
                Gives = "Job",
            },
            new(HttpMethods.Delete, "/v1/jobs/{id}", Forget)
            {
                OperationId = "forget",
                Summary = "Cancel a job and forget it",
                Status = StatusCodes.Status204NoContent,
            },
            new(HttpMethods.Get, "/v1/jobs/{id}/result", SendResult)
            {
                OperationId = "getResult",
                Summary = "The plan file, or another format of the result",
                Query = Format,
                Gives = "*/*",
            },
        ];

    private static Task SendJob(HttpContext context, Job job) => context.SendJson(job.Describe(job.State));

    /// <summary>A temporary file that is gone when it is closed, even by the end of the process.</summary>
    private static FileStream CreateSpool()
    {
        string path = TemporaryFiles.NewFile();
        var spool = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, SpoolBufferBytes);
        File.Delete(path);
        return spool;
    }

    private async Task StoreFile(HttpContext context)
    {
        byte[] bytes = await context.ReadBody(queue.Limits);
        var upload = Upload.Named(context.Request.Query[FileName.Name], bytes);
        string id = ExpiringStore<Upload>.NewId();
        queue.Uploads.Put(id, upload);

        context.Response.StatusCode = StatusCodes.Status201Created;
        await context.SendJson(
            new
            {
                File = id,
                upload.Name,
                Bytes = bytes.Length,
            }
        );
    }

    private async Task Submit(HttpContext context)
    {
        Job job = queue.Submit(await context.ReadOrder(queue));
        context.Response.StatusCode = StatusCodes.Status202Accepted;
        context.Response.Headers.Location = $"/v1/jobs/{job.Id}";
        await SendJob(context, job);
    }

    private async Task Follow(HttpContext context)
    {
        Job job = queue.JobOf(context);
        CancellationToken aborted = context.RequestAborted;
        context.Response.ContentType = EventStream;
        while (true)
        {
            JobState state = job.State;
            string data = JsonSerializer.Serialize(job.Describe(state), HtmlPage.Json);
            await context.Response.WriteAsync($"data: {data}\n\n", aborted);
            await context.Response.Body.FlushAsync(aborted);
            if (state.IsOver)
                return;

            await Task.Delay(MinEventInterval, aborted);
            await state.Replaced.WaitAsync(aborted);
        }
    }

    private Task Stop(HttpContext context)
    {
        Job job = queue.JobOf(context);
        job.Stop();
        return SendJob(context, job);
    }

    private Task Forget(HttpContext context)
    {
        Job job = queue.JobOf(context);
        job.Stop();
        queue.Jobs.Remove(job.Id);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
        return Task.CompletedTask;
    }

    private async Task SendResult(HttpContext context)
    {
        string format = context.Request.Query[Format.Name].FirstOrDefault() ?? Format.Default!;
        string mediaType = MediaTypes.GetValueOrDefault(format)
            ?? throw Refusal.BadRequest($"The format is none of {string.Join(", ", MediaTypes.Keys)}.");
        JobResult result = queue.JobOf(context).Result;
        Action<Stream> write = result.Writer(format);

        // The result goes to a file first, so that a failure can still be answered and a large one takes no memory.
        await using FileStream spool = CreateSpool();
        long WriteSpool()
        {
            write(spool);
            return spool.Length;
        }

        context.Response.ContentLength = await queue.RunTask(WriteSpool, context.RequestAborted);
        context.Response.ContentType = mediaType;
        context.Response.Headers.ContentDisposition = $"attachment; filename={result.FileName(format)}";
        spool.Position = 0;
        await spool.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
