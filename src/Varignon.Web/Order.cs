using System.Text;
using System.Text.Json;
using Varignon.IO;
using Varignon.IO.Requests;

namespace Varignon.Web;

/// <summary>A file that came in a request. Its name is for messages and for its extension, and is never a path.</summary>
internal sealed record Upload(string Name, byte[] Bytes)
{
    public static Upload Named(string? name, byte[] bytes)
    {
        name = name?[(name.LastIndexOfAny(['/', '\\']) + 1)..];
        return name is { Length: > 0 and <= 200 } and not ("-" or "demand") && !name.Any(char.IsControl)
            ? new(name, bytes)
            : throw Refusal.Invalid(
                "Give the file a name of 1 to 200 characters with its extension, such as towns.csv."
            );
    }
}

/// <summary>What a request's JSON asks for: a command, its options under their names in camel case, and its files.</summary>
internal sealed class Order
{
    public static readonly Dictionary<string, Setting[]> Commands = new()
    {
        ["solve"] = [.. Settings.Problem, .. Settings.Effort, Settings.Baseline, Settings.Silhouette],
        ["evaluate"] = [.. Settings.Problem, Settings.Sites, Settings.Baseline, Settings.Silhouette],
        ["sweep"] = [.. Settings.Problem, .. Settings.Effort, Settings.Holdout],
    };

    private readonly Dictionary<Setting, InputFile> _files = [];

    public Order(JsonElement body, ExpiringStore<Upload> uploads)
    {
        if (body.ValueKind != JsonValueKind.Object)
            throw Refusal.Invalid("""Send an object, such as {"demand": {"file": "ID"}, "count": 5}.""");
        Command = body.TryGetProperty("command", out JsonElement command) ? command.ToString() : "solve";
        Setting[] settings = Commands.GetValueOrDefault(Command)
            ?? throw Refusal.Invalid($"The command is none of {string.Join(", ", Commands.Keys)}.");
        foreach (JsonProperty member in body.EnumerateObject().Where(member => member.Name != "command"))
        {
            Setting setting = Array.Find(settings, known => known.JsonName == member.Name)
                ?? throw Refusal.Invalid(
                    $"{IO.Tables.Table.Quote(member.Name)} is not an option of {Command}. /openapi/v1.json lists them, such as count and timeLimit."
                );
            Request[setting] =
                member.Value.ValueKind == JsonValueKind.Null ? null
                : setting.Kind == SettingKind.File ? Take(setting, member.Value, uploads)
                : Text(setting, member.Value);
        }
    }

    public string Command { get; }

    /// <summary>Files stand in it by their names.</summary>
    public Request Request { get; } = new();

    public long Bytes { get; private set; }

    /// <summary>Gives what was sent for a setting, whatever the path.</summary>
    public InputFile Open(Setting setting, string path) => _files[setting];

    private static string? Text(Setting setting, JsonElement value) =>
        (setting.Kind == SettingKind.Flag, value.ValueKind) switch
        {
            (true, JsonValueKind.True) => "true",
            (true, JsonValueKind.False) => null,
            (false, JsonValueKind.String or JsonValueKind.Number) => value.ToString(),
            (false, JsonValueKind.Array)
                when value
                    .EnumerateArray()
                    .All(item => item.ValueKind is JsonValueKind.String or JsonValueKind.Number) => string.Join(
                ',',
                value.EnumerateArray()
            ),
            _ => throw Refusal.Invalid(
                $"{setting.JsonName} must be {(setting.Kind == SettingKind.Flag ? "true or false" : setting.Kind == SettingKind.Number ? "a number" : "text")}."
            ),
        };

    private string Take(Setting setting, JsonElement value, ExpiringStore<Upload> uploads)
    {
        if (setting == Settings.Candidates && value.ValueKind == JsonValueKind.String && value.ValueEquals("demand"))
            return "demand";
        string? Member(string name) =>
            value.ValueKind == JsonValueKind.Object
            && value.TryGetProperty(name, out JsonElement text)
            && text.ValueKind == JsonValueKind.String
                ? text.GetString()
                : null;
        Upload upload = (Member("file"), Member("text")) switch
        {
            ({ } id, null) => uploads.Get(id),
            (null, { } text) => Upload.Named(Member("name"), Encoding.UTF8.GetBytes(text)),
            _ => throw Refusal.Invalid(
                $$"""{{setting.JsonName}} must be {"file": "ID"}, with an id from POST /v1/files, or {"name": "towns.csv", "text": "..."}. The service never reads a path."""
            ),
        };
        _files[setting] = new InputFile(upload.Name, upload.Bytes).At(Member("layer"));
        Bytes += upload.Bytes.Length;
        return Member("layer") is { } layer ? $"{upload.Name}#{layer}" : upload.Name;
    }
}
