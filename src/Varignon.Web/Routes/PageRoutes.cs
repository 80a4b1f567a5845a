using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Varignon.Reports;
using Varignon.Web.Jobs;

namespace Varignon.Web.Routes;

/// <summary>The page's files and its own calls. They are no part of the API, and may change with the page.</summary>
internal sealed class PageRoutes(JobQueue queue)
{
    public void MapTo(WebApplication app)
    {
        app.MapGet("/", context => SendAsset(context, "index.html"));
        app.MapGet("/page/{name}", context => SendAsset(context, (string)context.Request.RouteValues["name"]!));
        app.MapPost("/page/preview", SendPreview);
        app.MapGet("/page/jobs/{id}/view", SendView);
        app.MapPost("/page/jobs/{id}/move", SendMove);
    }

    /// <summary>The page's files are resources of this assembly or the reports'; none is read from disk.</summary>
    private static async Task SendAsset(HttpContext context, string name)
    {
        await using Stream asset = typeof(PageRoutes).Assembly.GetManifestResourceStream(name)
            ?? typeof(HtmlPage).Assembly.GetManifestResourceStream(name)
            ?? throw new Refusal(RefusalKind.NotFound, "The page has no such file.");
        context.Response.ContentType = $"{MediaTypeOf(name)}; charset=utf-8";
        await asset.CopyToAsync(context.Response.Body);
    }

    private static string MediaTypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".json" => Json.MediaType,
            ".csv" => "text/csv",
            _ => "text/plain",
        };

    private async Task SendPreview(HttpContext context)
    {
        Order order = await context.ReadOrder(queue);
        await SendWhenDone(context, () => Preview.Of(order));
    }

    private Task SendView(HttpContext context) => SendWhenDone(context, queue.JobOf(context).Result.View);

    private async Task SendMove(HttpContext context)
    {
        SiteMove move = await context.ReadJson(queue.Limits, SiteMove.Read);
        PlanResult result =
            queue.JobOf(context).Result as PlanResult
            ?? throw new Refusal(RefusalKind.NoResult, "The job has no plan.");
        await SendWhenDone(context, () => move.Price(result.Plan));
    }

    private async Task SendWhenDone(HttpContext context, Func<object> work)
    {
        object answer = await queue.RunTask(work, context.RequestAborted);
        await context.SendJson(answer);
    }
}
