using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Varignon.IO.Requests;
using Varignon.IO.Writing;

namespace Varignon.Web;

/// <summary>An answer that is not a success. It is sent as a problem document of RFC 9457.</summary>
internal sealed class Refusal(RefusalKind kind, string detail) : Exception(detail)
{
    private const string RetryAfterSeconds = "1";

    public RefusalKind Kind => kind;

    /// <summary>The members beyond the standard's, other than the code.</summary>
    public JsonObject Extensions { get; } = [];

    public static Refusal BadRequest(string detail) => new(RefusalKind.BadRequest, detail);

    /// <summary>
    /// The refusal for any exception. One that the command line could meet too has the command line's message and exit
    /// code, and the options that it concerns.
    /// </summary>
    public static Refusal Of(Exception failure)
    {
        if (failure is Refusal known)
            return known;
        if (failure is BadHttpRequestException bad)
            return new Refusal(RefusalKind.BadRequest with { Status = bad.StatusCode }, bad.Message);

        (int exit, string message) = Failures.Describe(failure);
        RefusalKind kind = KindOf(exit);
        if (Failures.CodeOf(failure) is { } code)
            kind = kind with { Code = code };

        var refusal = new Refusal(kind, message);
        refusal.Extensions["exitCode"] = exit;
        refusal.Extensions["options"] = Json.ArrayOf(Failures.SettingsOf(failure).Select(setting => setting.JsonName));
        return refusal;
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["type"] = kind.Urn,
            ["title"] = kind.Title,
            ["status"] = kind.Status,
            ["detail"] = Message,
        };
        if (kind.Code is { } code)
            json["code"] = PlanJson.Name(code);
        foreach ((string name, JsonNode? value) in Extensions)
            json[name] = value?.DeepClone();
        return json;
    }

    public Task WriteTo(HttpResponse response)
    {
        response.StatusCode = kind.Status;
        response.ContentType = Json.ProblemMediaType;
        if (kind == RefusalKind.Busy)
            response.Headers.RetryAfter = RetryAfterSeconds;
        return response.WriteAsync(ToJson().ToJsonString());
    }

    private static RefusalKind KindOf(int exit) =>
        exit switch
        {
            ExitCode.Fault => RefusalKind.Fault,
            ExitCode.Impossible => RefusalKind.Impossible,
            ExitCode.NoPlanFound => RefusalKind.NoPlanFound,
            _ => RefusalKind.InvalidInput,
        };
}
