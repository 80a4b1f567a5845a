using System.Globalization;
using System.Text.Json;
using Varignon.IO.Columns;
using Varignon.IO.Requests;

namespace Varignon.IO.Writing;

/// <summary>The part of a plan file that records its options and input files, so that it can be rechecked.</summary>
internal static class RequestJson
{
    /// <summary>Writes the request as members of the current object.</summary>
    public static void Write(Utf8JsonWriter json, LoadedRequest source)
    {
        WriteSettings(json, "problem", source.Request, Settings.Problem.Append(Settings.Sites));
        WriteSettings(json, "effort", source.Request, Settings.Effort.Where(setting => setting != Settings.Threads));
        json.WriteString("directory", source.Directory);
        PlanJson.List(json, "inputs", source.Inputs, input => WriteInput(json, input));
        WriteReading(json, source.Reading);
    }

    /// <summary>
    /// Returns null if the plan records no request. Throws as <see cref="JsonElement"/> does where a field is missing
    /// or of the wrong type.
    /// </summary>
    public static SavedRequest? Read(JsonElement root, InputFile file)
    {
        if (!root.TryGetProperty("problem", out JsonElement problem))
            return null;

        string directory = root.GetProperty("directory").GetString()!;
        var request = new Request();
        foreach (JsonProperty entry in problem.EnumerateObject().Concat(root.GetProperty("effort").EnumerateObject()))
            request[SettingNamed(entry.Name, file)] = TextOf(entry.Value);

        // The silhouette and the baseline are not recorded as options, but by what they added to the file.
        if (root.TryGetProperty("silhouette", out _))
            request[Settings.Silhouette] = Request.FlagText;

        var hashes = new Dictionary<string, string>();
        foreach (JsonElement input in root.GetProperty("inputs").EnumerateArray())
        {
            string option = input.GetProperty("option").GetString()!;
            hashes[option] = input.GetProperty("sha256").GetString()!;
            if (option == Settings.Baseline.JsonName)
                request[Settings.Baseline] = input.GetProperty("path").GetString();
        }

        return new SavedRequest(request, directory, hashes, AmendmentsIn(root, file));
    }

    private static void WriteSettings(Utf8JsonWriter json, string name, Request request, IEnumerable<Setting> settings)
    {
        json.WriteStartObject(name);
        foreach (Setting setting in settings.Where(request.Has))
            WriteSetting(json, request, setting);
        json.WriteEndObject();
    }

    private static void WriteSetting(Utf8JsonWriter json, Request request, Setting setting)
    {
        // A single system is a string, as in release 0.1. An integer does not pass through a double, which would change
        // a large seed.
        string text = request[setting]!;
        if (setting.IsRepeatable && (setting != Settings.Crs || request.All(setting).Length > 1))
            PlanJson.List(json, setting.JsonName, request.All(setting), json.WriteStringValue);
        else if (setting.Kind == SettingKind.Flag)
            json.WriteBoolean(setting.JsonName, value: true);
        else if (setting.Kind != SettingKind.Number || request.IsNone(setting))
            json.WriteString(setting.JsonName, text);
        else if (long.TryParse(text, CultureInfo.InvariantCulture, out long integer))
            json.WriteNumber(setting.JsonName, integer);
        else
            json.WriteNumber(setting.JsonName, request.Number(setting)!.Value);
    }

    private static void WriteInput(Utf8JsonWriter json, RecordedInput input)
    {
        json.WriteStartObject();
        json.WriteString("option", input.Setting.JsonName);
        json.WriteString("path", input.Path);
        json.WriteString("sha256", input.Sha256.Result);
        json.WriteEndObject();
    }

    /// <summary>Writes the rules that the inputs were read by, and the column of each role.</summary>
    private static void WriteReading(Utf8JsonWriter json, SharedReading reading)
    {
        json.WriteStartObject("reading");
        json.WriteStartArray("rules");
        foreach (Amendment amendment in reading.Rules.Applied)
            json.WriteStringValue(PlanJson.Name(amendment));
        json.WriteEndArray();

        json.WriteStartObject("columns");
        foreach (InputColumns input in reading.Columns)
        {
            json.WriteStartObject(input.Input ?? Settings.Demand.JsonName);
            foreach (UsedColumn used in input.Used.DistinctBy(used => RoleHeadings.NameOf(used.Role)))
                json.WriteString(RoleHeadings.NameOf(used.Role), input.Header[used.Column]);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        PlanJson.List(json, "notes", reading.Notes, json.WriteStringValue);
        json.WriteEndObject();
    }

    /// <summary>A plan of release 0.1 records none.</summary>
    private static Amendment[] AmendmentsIn(JsonElement root, InputFile file)
    {
        Amendment[] known = Enum.GetValues<Amendment>();
        Amendment Named(string name)
        {
            int index = Array.FindIndex(known, amendment => PlanJson.Name(amendment) == name);
            if (index < 0)
            {
                throw file.Error(
                    $"its inputs were read by the rule '{name}', which is not known here. Update Varignon."
                );
            }

            return known[index];
        }

        return root.Optional("reading") is { } reading ? Array.ConvertAll(reading.Strings("rules"), Named) : [];
    }

    private static Setting SettingNamed(string jsonName, InputFile file) =>
        Settings.All.FirstOrDefault(setting => setting.JsonName == jsonName)
        ?? throw file.Error(
            $"its problem has the option '{jsonName}', which this version of Varignon does not know. Update Varignon."
        );

    /// <summary>A value as it would have been typed; null if it leaves its setting unset.</summary>
    private static string? TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Array => Request.Repeated([.. value.EnumerateArray().Select(item => item.GetString()!)]),
            JsonValueKind.False or JsonValueKind.Null => null,
            _ => value.GetRawText(),
        };
}
