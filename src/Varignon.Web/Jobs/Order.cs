using System.Text;
using System.Text.Json;
using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Tables;

namespace Varignon.Web.Jobs;

/// <summary>What a request's JSON asks for: a command, its options in camel case, and its files.</summary>
internal sealed class Order
{
    public const string Solve = "solve";
    public const string Evaluate = "evaluate";
    public const string Sweep = "sweep";

    /// <summary>The value of the candidates that stands for the demand points.</summary>
    public const string DemandAsCandidates = "demand";

    /// <summary>The options of each command. Those that name a path on the service's machine are not offered.</summary>
    public static readonly Dictionary<string, Setting[]> Commands = new()
    {
        [Solve] = [.. Settings.Problem, .. Settings.Effort, Settings.Baseline, Settings.Silhouette],
        [Evaluate] = [.. Settings.Problem, Settings.Sites, Settings.Baseline, Settings.Silhouette],
        [Sweep] = [.. Settings.Problem, .. Settings.Effort, Settings.Holdout],
    };

    private const string CommandMember = "command";

    private readonly Dictionary<Setting, InputFile> _files = [];

    /// <summary>Reads an order, and takes the files that it names by their ids from the uploads.</summary>
    /// <exception cref="Refusal">It is not of the API's schema Order, or an upload is not there.</exception>
    public Order(JsonElement body, ExpiringStore<Upload> uploads)
    {
        if (body.ValueKind != JsonValueKind.Object)
            throw Refusal.BadRequest("""Send an object, such as {"demand": {"file": "ID"}, "count": 5}.""");

        bool hasCommand = body.TryGetProperty(CommandMember, out JsonElement command);
        Command = hasCommand ? command.ToString() : Solve;
        if (!Commands.ContainsKey(Command))
            throw Refusal.BadRequest($"The command is none of {string.Join(", ", Commands.Keys)}.");

        foreach (JsonProperty member in body.EnumerateObject().Where(member => member.Name != CommandMember))
        {
            Setting setting = SettingNamed(member.Name);
            if (member.Value.ValueKind == JsonValueKind.Null)
                continue;

            Request[setting] = setting.Kind switch
            {
                SettingKind.File => TakeFile(setting, member.Value, uploads),
                SettingKind.Flag => FlagText(setting, member.Value),
                SettingKind.Number => ValueText(setting, member.Value, expected: "a number"),
                SettingKind.Text => ValueText(setting, member.Value, expected: "text"),
            };
        }
    }

    public string Command { get; }

    /// <summary>The options as the command line would have them. Files stand in it by their names.</summary>
    public Request Request { get; } = new();

    /// <summary>The size of its files together.</summary>
    public long Bytes { get; private set; }

    /// <summary>The file that was sent for a setting. The path is ignored, so nothing is read from disk.</summary>
    public InputFile Open(Setting setting, string path) => _files[setting];

    private static string? FlagText(Setting setting, JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.True => Request.FlagText,
            JsonValueKind.False => null,
            _ => throw Refusal.BadRequest($"{setting.JsonName} must be true or false."),
        };

    /// <summary>
    /// A string or a number as it is, and an array of them as a repeated option or a list with commas.
    /// </summary>
    private static string? ValueText(Setting setting, JsonElement value, string expected)
    {
        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        if (!items.All(item => item.ValueKind is JsonValueKind.String or JsonValueKind.Number))
            throw Refusal.BadRequest($"{setting.JsonName} must be {expected}.");
        return setting.IsRepeatable
            ? Request.Repeated([.. items.Select(item => item.ToString())])
            : string.Join(',', items);
    }

    /// <summary>A member of an object that is a string; otherwise null.</summary>
    private static string? StringMember(JsonElement parent, string name)
    {
        if (parent.ValueKind != JsonValueKind.Object)
            return null;

        parent.TryGetProperty(name, out JsonElement member);
        return member.ValueKind == JsonValueKind.String ? member.GetString() : null;
    }

    /// <summary>The upload that a value of the API's schema File names or holds.</summary>
    private static Upload UploadOf(Setting setting, JsonElement value, ExpiringStore<Upload> uploads)
    {
        string? id = StringMember(value, "file");
        string? text = StringMember(value, "text");
        if (id is not null && text is null)
            return uploads.Get(id);
        if (text is not null && id is null)
            return Upload.Named(StringMember(value, "name"), Encoding.UTF8.GetBytes(text));

        throw Refusal.BadRequest(
            $$"""{{setting.JsonName}} must be {"file": "ID"}, with an id from POST /v1/files, """
                + """or {"name": "towns.csv", "text": "..."}. The service never reads a path."""
        );
    }

    private Setting SettingNamed(string name) =>
        Array.Find(Commands[Command], setting => setting.JsonName == name)
        ?? throw Refusal.BadRequest(
            $"{Table.Quote(name)} is not an option of {Command}. "
                + "/openapi/v1.json lists them, such as count and timeLimit."
        );

    /// <summary>Keeps the file of a setting, and returns the text that stands for it in the request.</summary>
    private string TakeFile(Setting setting, JsonElement value, ExpiringStore<Upload> uploads)
    {
        bool isDemand = value.ValueKind == JsonValueKind.String && value.ValueEquals(DemandAsCandidates);
        if (setting == Settings.Candidates && isDemand)
            return DemandAsCandidates;

        Upload upload = UploadOf(setting, value, uploads);
        string? layer = StringMember(value, "layer");
        _files[setting] = new InputFile(upload.Name, upload.Bytes).At(layer);
        Bytes += upload.Bytes.Length;
        return layer is null ? upload.Name : $"{upload.Name}#{layer}";
    }
}
