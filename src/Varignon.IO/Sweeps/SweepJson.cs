using System.Text.Json;
using Varignon.IO.Writing;

namespace Varignon.IO.Sweeps;

/// <summary>Writes a sweep's results as JSON. docs/studies.md describes it.</summary>
internal static class SweepJson
{
    public static void Write(Stream stream, IReadOnlyList<ScenarioResult> results, IEnumerable<string> warnings)
    {
        using var json = new Utf8JsonWriter(
            stream,
            new()
            {
                Indented = true,
                NewLine = "\n",
                Encoder = PlanJson.Encoder,
            }
        );
        json.WriteStartObject();
        json.WriteNumber("formatVersion", ResultFolder.FormatVersion);
        json.WriteString("version", PlanJson.ProductVersion);
        PlanJson.List(json, "warnings", warnings, json.WriteStringValue);
        PlanJson.List(json, "scenarios", results, result =>
        {
            json.WriteStartObject();
            Members(json, result);
            json.WriteEndObject();
            json.Flush();
        });
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>One scenario, as members of the present object.</summary>
    public static void Members(Utf8JsonWriter json, ScenarioResult result)
    {
        foreach (SweepColumn column in SweepColumn.All)
        {
            switch (column.Value(result))
            {
                case double number:
                    json.WriteNumber(column.Name, number);
                    break;
                case bool flag:
                    json.WriteBoolean(column.Name, flag);
                    break;
                case var text:
                    json.WriteString(column.Name, (string?)text);
                    break;
            }
        }

        json.WriteString("stopReason", PlanJson.Name(result.StopReason));
        json.WriteStartObject("meanDistanceByWeighting");
        foreach ((Weighting weighting, double mean) in result.MeanDistanceByWeighting)
            json.WriteNumber(weighting.ToString(), mean);
        json.WriteEndObject();
        PlanJson.List(json, "warnings", result.Warnings, json.WriteStringValue);
        (string[] axes, double[][] places) = PlanJson.SiteCoordinates(result.Scenario.Problem, result.SiteList.Places);
        PlanJson.List(json, "sites", result.Sites.Index(), site =>
            PlanJson.Site(json, site.Item, axes.Zip(places.ElementAtOrDefault(site.Index) ?? []), null)
        );
    }
}
