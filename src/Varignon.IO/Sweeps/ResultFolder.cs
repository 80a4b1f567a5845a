using System.Text.Json;
using Varignon.IO.Writing;
using Varignon.Studies;

namespace Varignon.IO.Sweeps;

/// <summary>The folder of <c>--results</c>: a file for each finished scenario. Any number of processes may share it, as files appear whole.</summary>
internal sealed class ResultFolder : IResultStore
{
    public const int FormatVersion = 1;

    private readonly string _folder;
    private readonly SweepRequest _sweep;

    public ResultFolder(string folder, SweepRequest sweep)
    {
        (_folder, _sweep) = (folder, sweep);
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"--results {folder} cannot be made a folder: {failure.Message}", failure);
        }

        OutputFiles.Check(Path.Combine(folder, "result.json"), []);
    }

    /// <summary>How many scenarios were not solved, because they were there.</summary>
    public int Found { get; private set; }

    public ScenarioResult? Find(int index, double? after)
    {
        string path = PathOf(index, after);
        if (!File.Exists(path))
            return null;
        try
        {
            using var document = JsonDocument.Parse(InputFile.Read(path).Content);
            JsonElement root = document.RootElement;
            Require.That(
                root.GetProperty("formatVersion").GetInt32() <= FormatVersion,
                $"{path} was saved by a later version of Varignon. Update Varignon."
            );
            ScenarioResult result = Read(root, _sweep.Scenarios[index]);
            Found += after is null ? 1 : 0;
            return result;
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            _sweep.Loaded.Warnings.Add($"{path} is damaged, so its scenario was solved again.");
            return null;
        }
    }

    public void Save(int index, double? after, ScenarioResult result) =>
        OutputFiles.Write([(PathOf(index, after), stream =>
            {
                using var json = new Utf8JsonWriter(stream, new() { Encoder = PlanJson.Encoder });
                json.WriteStartObject();
                json.WriteNumber("formatVersion", FormatVersion);
                SweepJson.Members(json, result);
                json.WriteString("sampleSites", string.Join(' ', result.SampleSites));
                json.WriteEndObject();
            })]);

    private string PathOf(int index, double? after) =>
        Path.Combine(
            _folder,
            $"{_sweep.Key(index)}{(after is { } objective ? $"-{BitConverter.DoubleToUInt64Bits(objective):x16}" : "")}.json"
        );

    private static ScenarioResult Read(JsonElement root, Scenario scenario)
    {
        double? Number(string name) =>
            root.GetProperty(name) is { ValueKind: not JsonValueKind.Null } value ? value.GetDouble() : null;
        JsonElement[] sites = [.. root.GetProperty("sites").EnumerateArray()];
        Places? places = SavedPlan
            .ReadSites(
                sites,
                preferDegrees: (scenario.Problem.Candidates?.Places ?? scenario.Problem.Demand.Places)?.IsGeographic
                    == true
            )
            .Places;
        return new ScenarioResult(scenario, PlanJson.Named<ScenarioStatus>(root.GetProperty("status").GetString()))
        {
            Message = root.GetProperty("message").GetString(),
            Objective = Number("objective"),
            Bound = Number("bound"),
            MeanDistance = Number("meanDistance"),
            MaxDistance = Number("maxDistance"),
            HoldoutMeanDistance = Number("holdoutMeanDistance"),
            Unit = root.GetProperty("unit").GetString(),
            StopReason = PlanJson.Named<StopReason>(root.GetProperty("stopReason").GetString()),
            MeanDistanceByWeighting = root.GetProperty("meanDistanceByWeighting")
                .EnumerateObject()
                .ToDictionary(mean => Weighting.Parse(mean.Name), mean => mean.Value.GetDouble()),
            Warnings = [.. root.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()!)],
            Sites = [.. sites.Select((site, s) => SavedPlan.ReadSite(site, places?[s]))],
            SampleSites =
            [
                .. root.GetProperty("sampleSites")
                    .GetString()!
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(int.Parse),
            ],
        };
    }
}
