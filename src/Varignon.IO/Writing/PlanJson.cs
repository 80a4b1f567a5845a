using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Varignon.IO.Geography;
using Varignon.IO.Requests;

namespace Varignon.IO.Writing;

/// <summary>Writes the plan file, and holds the names and spellings that the other outputs take from it.</summary>
internal static class PlanJson
{
    public const int FormatVersion = 1;

    /// <summary>Keeps letters as they are, and escapes what could end a script in a web page.</summary>
    public static JavaScriptEncoder Encoder => field ??= JavaScriptEncoder.Create(UnicodeRanges.All);

    /// <summary>The layout of a JSON file that people may read. It is the same on every platform.</summary>
    public static JsonWriterOptions Indented =>
        new()
        {
            Indented = true,
            NewLine = "\n",
            Encoder = Encoder,
        };

    public static string ProductVersion => typeof(Plan).Assembly.GetName().Version!.ToString(fieldCount: 3);

    /// <summary>Writes a plan, with the request that it answers if it was solved from files.</summary>
    public static void Write(Stream stream, Plan plan, LoadedRequest? source)
    {
        using var json = new Utf8JsonWriter(stream, Indented);
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        WriteFigures(json, plan);
        WriteRun(json, plan, source?.Warnings ?? []);
        if (source is not null)
            WriteSource(json, source);
        WriteCrs(json, Origin.FrameOf(plan.Problem));
        WriteSites(json, plan, source?.Silhouette);
        if (plan.Mergers.Count > 0)
            List(json, "mergers", plan.Mergers, merger => WriteMerger(json, merger));
        AssignmentJson.Write(json, stream, plan, source?.Silhouette);
        if (plan.Certificate is { } certificate)
            CertificateJson.Write(json, certificate);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes the headline figures as members of the current object.</summary>
    public static void WriteFigures(Utf8JsonWriter json, Plan plan)
    {
        json.WriteString("status", plan.Status == PlanStatus.Optimal ? "optimal" : "feasible");
        json.WriteNumber("objective", plan.Objective);
        json.WriteNumberOrNull("bound", plan.Bound);
        json.WriteNumberOrNull("gap", plan.Gap);
        json.WriteNumber("meanDistance", plan.MeanDistance);
        json.WriteNumber("maxDistance", plan.MaxDistance);
        json.WriteString("unit", plan.Unit);
    }

    /// <summary>Writes an array as a member of the current object.</summary>
    public static void List<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }

    /// <summary>How files spell a member of an enumeration.</summary>
    public static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>The inverse of <see cref="Name"/>.</summary>
    /// <exception cref="InvalidOperationException">No member has that name.</exception>
    public static T Named<T>(string? name)
        where T : struct, Enum => Enum.GetValues<T>().First(value => Name(value) == name);

    /// <summary>The names that plans give to the axes.</summary>
    public static string[] Axes(Places? places) =>
        places switch
        {
            null => [],
            { IsGeographic: true } => ["lat", "lon"],
            { Dimensions: 2 } => ["x", "y"],
            { Dimensions: 3 } => ["x", "y", "z"],
            _ => [.. Enumerable.Range(1, places.Dimensions).Select(axis => $"x{axis}")],
        };

    /// <summary>
    /// The coordinates of each site: those that the problem is solved in and then, if the input has a coordinate
    /// system of its own, the other pair. Sites that are known only by id have none.
    /// </summary>
    public static (string[] Axes, double[][] Places) SiteCoordinates(Plan plan) =>
        SiteCoordinates(plan.Problem, plan.SitePlaces, plan.Sites.Count);

    /// <inheritdoc cref="SiteCoordinates(Plan)"/>
    public static (string[] Axes, double[][] Places) SiteCoordinates(Problem problem, Places? sites, int count)
    {
        if (sites is null)
            return ([], Arrays.Filled<double[]>(count, []));

        MapFrame frame = Origin.FrameOf(problem);
        string[] axes = [.. Axes(sites), .. frame.OtherAxes];
        var places = new double[sites.Count][];
        for (int site = 0; site < places.Length; site++)
            places[site] = [.. sites[site], .. frame.Other(sites[site])];
        return (axes, places);
    }

    /// <summary>Writes how the solver ran, and the warnings of the readers and then of the solver.</summary>
    private static void WriteRun(Utf8JsonWriter json, Plan plan, IEnumerable<string> readingWarnings)
    {
        json.WriteString("stopReason", Name(plan.StopReason));
        json.WriteString("version", ProductVersion);
        if (plan.Seed is { } seed)
            json.WriteNumber("seed", seed);
        if (plan.Iterations.Count > 0)
            List(json, "iterations", plan.Iterations, json.WriteNumberValue);
        List(json, "warnings", readingWarnings.Concat(plan.Warnings), json.WriteStringValue);
    }

    /// <summary>Writes what the request asked to have reported, and then the request itself.</summary>
    private static void WriteSource(Utf8JsonWriter json, LoadedRequest source)
    {
        if (source.Silhouette is { } silhouette)
        {
            json.WriteNumber("silhouette", silhouette.Mean);
            json.WriteBoolean("silhouetteSampled", silhouette.IsSampled);
        }

        if (source.Comparison is { } comparison)
            WriteBaseline(json, comparison);
        RequestJson.Write(json, source);
    }

    private static void WriteBaseline(Utf8JsonWriter json, Comparison comparison)
    {
        json.WriteStartObject("baseline");
        json.WriteNumber("count", comparison.Baseline.Sites.Count);
        json.WriteNumber("objective", comparison.Baseline.Objective);
        json.WriteNumber("meanDistance", comparison.Baseline.MeanDistance);
        json.WriteNumber("maxDistance", comparison.Baseline.MaxDistance);
        json.WriteNumber("saving", comparison.Saving);
        json.WriteNumber("pointsBetterOff", comparison.PointsBetterOff);
        json.WriteNumber("pointsWorseOff", comparison.PointsWorseOff);
        json.WriteNumber("weightBetterOff", comparison.WeightBetterOff);
        json.WriteNumber("weightWorseOff", comparison.WeightWorseOff);
        json.WriteString("caveat", comparison.Caveat);
        json.WriteEndObject();
    }

    /// <summary>Writes the input's coordinate system, if it has one other than WGS 84.</summary>
    private static void WriteCrs(Utf8JsonWriter json, MapFrame frame)
    {
        if (frame.Second is not { } crs)
            return;

        json.WriteStartObject("crs");
        json.WriteString("name", crs.Name);
        json.WriteString("unit", crs.Unit);
        json.WriteBoolean("planar", frame.IsPlanar);
        json.WriteEndObject();
    }

    private static void WriteSites(Utf8JsonWriter json, Plan plan, Silhouette? silhouette)
    {
        (string[] axes, double[][] places) = SiteCoordinates(plan);
        SiteJson.WriteAll(json, plan.Sites, axes, places, silhouette);
    }

    private static void WriteMerger(Utf8JsonWriter json, Merger merger)
    {
        json.WriteStartObject();
        json.WriteNumber("count", merger.Count);
        json.WriteNumber("r", merger.R);
        json.WriteNumber("travelCost", merger.TravelCost);
        json.WriteNumber("siteCost", merger.SiteCost);
        json.WriteEndObject();
    }
}
