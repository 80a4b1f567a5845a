using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Varignon.Reports;
using Varignon.Web.Jobs;

namespace Varignon.Web.Routes;

/// <summary>Reading requests and sending answers, as all routes do it.</summary>
internal static class Exchange
{
    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false };

    /// <summary>The job whose id is in the request's path.</summary>
    public static Job JobOf(this JobQueue queue, HttpContext context) =>
        queue.Jobs.Get((string)context.Request.RouteValues["id"]!);

    public static Task<Order> ReadOrder(this HttpContext context, JobQueue queue) =>
        context.ReadJson(queue.Limits, body => new Order(body, queue.Uploads));

    /// <summary>Parses the body and reads it. The element is valid only while <paramref name="read"/> runs.</summary>
    public static async Task<T> ReadJson<T>(this HttpContext context, Limits limits, Func<JsonElement, T> read)
    {
        // A foreign page cannot send this type without the browser asking the service first.
        if (!context.Request.HasJsonContentType())
            throw new Refusal(RefusalKind.NotJson, $"Send JSON, with the header Content-Type: {Json.MediaType}.");

        byte[] body = await context.ReadBody(limits);
        try
        {
            using var document = JsonDocument.Parse(body, Strict);
            return read(document.RootElement);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            // A string with half of a surrogate pair is found only when it is read, as an invalid operation.
            throw Refusal.BadRequest($"The body is not valid JSON: {failure.Message}");
        }
    }

    public static async Task<byte[]> ReadBody(this HttpContext context, Limits limits)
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
                RefusalKind.TooLarge,
                $"This is more than the limit of {Limits.InMegabytes(limits.UploadBytes)}. "
                    + "Gzip the file, or use the command line."
            );
        }
    }

    public static Task SendJson(this HttpContext context, object value) =>
        context.Response.WriteAsJsonAsync(value, value.GetType(), HtmlPage.Json);
}
