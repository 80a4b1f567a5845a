using System.Text.Json.Nodes;

namespace Varignon.Web;

/// <summary>What the service's JSON documents share.</summary>
internal static class Json
{
    public const string MediaType = "application/json";
    public const string ProblemMediaType = "application/problem+json";

    public static JsonArray ArrayOf(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];
}
