using System.Text.Json;

namespace Varignon.IO.Writing;

/// <summary>
/// The array of sites that plan files and the results of sweeps share. Reading throws as <see cref="JsonElement"/>
/// does where a field is missing or of the wrong type.
/// </summary>
internal static class SiteJson
{
    private const string ArrayName = "sites";

    private static readonly string[] LetteredAxes = ["x", "y", "z"];

    /// <summary>Writes the sites as a member of the current object. Each has a value for each axis.</summary>
    public static void WriteAll(
        Utf8JsonWriter json,
        IReadOnlyList<PlanSite> sites,
        string[] axes,
        double[][] places,
        Silhouette? silhouette
    )
    {
        json.WriteStartArray(ArrayName);
        for (int s = 0; s < sites.Count; s++)
        {
            json.WriteStartObject();
            json.WriteString("id", sites[s].Id);
            foreach ((string axis, double coordinate) in axes.Zip(places[s]))
                json.WriteNumberOrNull(axis, double.IsFinite(coordinate) ? coordinate : null);
            WriteFigures(json, sites[s]);
            if (silhouette is not null)
                json.WriteNumber("silhouette", silhouette.Sites[s]);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>The sites of a plan or of a scenario's result.</summary>
    public static JsonElement[] ElementsOf(JsonElement parent) => [.. parent.GetProperty(ArrayName).EnumerateArray()];

    /// <summary>Reads the figures of one site, and gives it the coordinates <paramref name="place"/>.</summary>
    public static PlanSite Read(JsonElement site, IReadOnlyList<double>? place) =>
        new(site.GetProperty("id").GetString()!, place, site.GetProperty("existing").GetBoolean())
        {
            Load = site.GetProperty("load").GetDouble(),
            Points = site.GetProperty("points").GetInt32(),
            MeanDistance = site.GetProperty("meanDistance").GetDouble(),
            MaxDistance = site.GetProperty("maxDistance").GetDouble(),
            Cost = site.GetProperty("cost").GetDouble(),
            Capacity = site.Optional("capacity")?.GetDouble(),
            MinLoad = site.Optional("minLoad")?.GetDouble() ?? 0,
        };

    /// <summary>
    /// Reads the ids and the coordinates. Sites may have both degrees and plain coordinates;
    /// <paramref name="preferDegrees"/> chooses between them.
    /// </summary>
    public static SiteList ReadList(JsonElement[] sites, bool preferDegrees)
    {
        Places? places = sites.Length == 0 ? null : ReadPlaces(sites, preferDegrees);
        return new SiteList(places, sites.Select(site => site.GetProperty("id").GetString()!));
    }

    private static void WriteFigures(Utf8JsonWriter json, PlanSite site)
    {
        json.WriteNumber("load", site.Load);
        json.WriteNumber("points", site.Points);
        json.WriteBoolean("existing", site.Existing);
        json.WriteNumber("meanDistance", site.MeanDistance);
        json.WriteNumber("maxDistance", site.MaxDistance);
        json.WriteNumber("cost", site.Cost);
        if (site.Capacity is { } capacity)
            json.WriteNumber("capacity", capacity);
        if (site.Utilisation is { } utilisation)
            json.WriteNumber("utilisation", utilisation);
        if (site.MinLoad > 0)
            json.WriteNumber("minLoad", site.MinLoad);
    }

    /// <summary>The first site shows which axes there are. Returns null if there are none.</summary>
    private static Places? ReadPlaces(JsonElement[] sites, bool preferDegrees)
    {
        bool geographic = preferDegrees && sites[0].TryGetProperty("lat", out _);
        string[] axes = geographic ? ["lat", "lon"] : PlainAxesOf(sites[0]);
        if (axes.Length == 0)
            return null;

        double[] ReadAxis(string axis) => Array.ConvertAll(sites, site => site.GetProperty(axis).GetDouble());
        return new Places(Array.ConvertAll(axes, ReadAxis), geographic);
    }

    /// <summary>Either x, y and perhaps z, or x1, x2 and so on, as <see cref="PlanJson.Axes"/> names them.</summary>
    private static string[] PlainAxesOf(JsonElement site)
    {
        bool Has(string axis) => site.TryGetProperty(axis, out _);
        if (Has("x"))
            return Array.FindAll(LetteredAxes, Has);

        IEnumerable<string> numbered = Enumerable.Range(1, Places.MostDimensions).Select(axis => $"x{axis}");
        return [.. numbered.TakeWhile(Has)];
    }
}
