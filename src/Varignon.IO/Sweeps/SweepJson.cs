using System.Text.Json;
using Varignon.IO.Writing;

namespace Varignon.IO.Sweeps;

/// <summary>The JSON form of a sweep's results, and of the one result in each file of a results folder.</summary>
internal static class SweepJson
{
    public const int FormatVersion = 1;

    /// <summary>Writes all results, after the <paramref name="warnings"/> that concern the sweep as a whole.</summary>
    public static void Write(Stream stream, IReadOnlyList<ScenarioResult> results, IEnumerable<string> warnings)
    {
        using var json = new Utf8JsonWriter(stream, PlanJson.Indented);
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("version", PlanJson.ProductVersion);
        PlanJson.List(json, "warnings", warnings, json.WriteStringValue);

        json.WriteStartArray("scenarios");
        foreach (ScenarioResult result in results)
        {
            json.WriteStartObject();
            WriteMembers(json, result);
            json.WriteEndObject();
            json.Flush();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes one result with all that <see cref="ReadResult"/> needs to restore it.</summary>
    public static void WriteResult(Stream stream, ScenarioResult result)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Encoder = PlanJson.Encoder });
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        WriteMembers(json, result);
        json.WriteString("sampleSites", string.Join(' ', result.SampleSites));
        json.WriteEndObject();
    }

    /// <summary>Throws as <see cref="JsonElement"/> does where a field is missing or of the wrong type.</summary>
    public static ScenarioResult ReadResult(JsonElement root, Scenario scenario)
    {
        PlanSite[] sites = ReadSites(root, scenario.Problem);
        ScenarioStatus status = PlanJson.Named<ScenarioStatus>(root.GetProperty("status").GetString());
        return new ScenarioResult(scenario, status)
        {
            Message = root.GetProperty("message").GetString(),
            Objective = root.NumberOrNull("objective"),
            Bound = root.NumberOrNull("bound"),
            MeanDistance = root.NumberOrNull("meanDistance"),
            MaxDistance = root.NumberOrNull("maxDistance"),
            HoldoutMeanDistance = root.NumberOrNull("holdoutMeanDistance"),
            Unit = root.GetProperty("unit").GetString(),
            StopReason = PlanJson.Named<StopReason>(root.GetProperty("stopReason").GetString()),
            MeanDistanceByWeighting = ReadMeans(root.GetProperty("meanDistanceByWeighting")),
            Warnings = [.. root.Strings("warnings")],
            Sites = [.. sites],
            SampleSites = [.. ReadIndices(root.GetProperty("sampleSites"))],
        };
    }

    /// <summary>Writes one scenario as members of the current object.</summary>
    private static void WriteMembers(Utf8JsonWriter json, ScenarioResult result)
    {
        foreach (SweepColumn column in SweepColumn.All)
            json.WriteCell(column.Name, column.Value(result));
        json.WriteString("stopReason", PlanJson.Name(result.StopReason));

        json.WriteStartObject("meanDistanceByWeighting");
        foreach ((Weighting weighting, double mean) in result.MeanDistanceByWeighting)
            json.WriteNumber(weighting.ToString(), mean);
        json.WriteEndObject();

        PlanJson.List(json, "warnings", result.Warnings, json.WriteStringValue);
        (string[] axes, double[][] places) = PlanJson.SiteCoordinates(
            result.Scenario.Problem,
            result.SiteList.Places,
            result.Sites.Count
        );
        SiteJson.WriteAll(json, result.Sites, axes, places, silhouette: null);
    }

    /// <summary>Reads the sites in the coordinates that the problem is solved in.</summary>
    private static PlanSite[] ReadSites(JsonElement root, Problem problem)
    {
        JsonElement[] sites = SiteJson.ElementsOf(root);
        Places? problemPlaces = problem.Candidates?.Places ?? problem.Demand.Places;
        Places? places = SiteJson.ReadList(sites, preferDegrees: problemPlaces is { IsGeographic: true }).Places;
        return [.. sites.Select((site, s) => SiteJson.Read(site, places?[s]))];
    }

    private static Dictionary<Weighting, double> ReadMeans(JsonElement means) =>
        means.EnumerateObject().ToDictionary(mean => Weighting.Parse(mean.Name), mean => mean.Value.GetDouble());

    /// <summary>Reads integers from a string in which spaces separate them.</summary>
    private static IEnumerable<int> ReadIndices(JsonElement indices) =>
        indices.GetString()!.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse);
}
