using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Varignon.IO.Requests;

namespace Varignon.Web;

/// <summary>An answer that is not a success, as RFC 9457 has it.</summary>
internal sealed partial class Refusal(int status, string kind, string detail) : Exception(detail)
{
    public int Status => status;

    /// <summary>Members beyond the standard's.</summary>
    public JsonObject More { get; } = [];

    /// <summary>The command line's message and exit code for what went wrong, with the options that it speaks of.</summary>
    public static Refusal Of(Exception failure, Request? request = null)
    {
        if (failure is Refusal known)
            return known;
        if (failure is BadHttpRequestException bad)
            return new(bad.StatusCode, "bad-request", bad.Message);
        (int exit, string message) = Failures.Describe(failure);
        var refusal = new Refusal(
            exit == 1 ? 500 : 422,
            exit switch
            {
                1 => "fault",
                3 => "impossible",
                4 => "no-plan-found",
                _ => "invalid-input",
            },
            message
        );
        IEnumerable<Setting> files = Settings.All.Where(setting =>
            setting.Kind == SettingKind.File
            && request?[setting] is { } name
            && message.StartsWith(name, StringComparison.Ordinal)
        );
        IEnumerable<Setting?> flags = Flags()
            .Matches(message)
            .Select(flag =>
                flag.Value == "-p" ? Settings.Count : Settings.All.FirstOrDefault(setting => setting.Flag == flag.Value)
            );

        // What is impossible is told in a planner's words, which name a limit without its dashes.
        IEnumerable<Setting> limits = Settings.All.Where(setting =>
            exit > 2
            && request?.Has(setting) == true
            && setting.Kind == SettingKind.Number
            && message.Contains($" {setting.Name} ", StringComparison.Ordinal)
        );
        refusal.More["exitCode"] = exit;
        refusal.More["options"] = new JsonArray([
            .. files
                .Concat(limits)
                .Concat(flags.OfType<Setting>())
                .Distinct()
                .Select(JsonNode (setting) => setting.JsonName),
        ]);
        return refusal;
    }

    public static Refusal Invalid(string detail) => new(400, "bad-request", detail);

    public JsonObject ToJson()
    {
        JsonObject json = More.DeepClone().AsObject();
        json.Insert(0, "type", $"urn:varignon:{kind}");
        json.Insert(1, "title", char.ToUpperInvariant(kind[0]) + kind[1..].Replace('-', ' '));
        json.Insert(2, "status", status);
        json.Insert(3, "detail", Message);
        return json;
    }

    public Task WriteTo(HttpResponse response)
    {
        (response.StatusCode, response.ContentType) = (status, "application/problem+json");
        if (status == StatusCodes.Status503ServiceUnavailable)
            response.Headers.RetryAfter = "1";
        return response.WriteAsync(ToJson().ToJsonString());
    }

    [GeneratedRegex(@"(?<![\w-])(--[a-z-]+|-p\b)")]
    private static partial Regex Flags();
}
