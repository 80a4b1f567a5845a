using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Varignon.IO.Geography;
using Varignon.IO.Requests;

namespace Varignon.IO.Writing;

/// <summary>Writes the plan file. docs/files.md describes it.</summary>
internal static class PlanJson
{
    public const int FormatVersion = 1;

    /// <summary>Keeps letters as they are, and escapes what could end a script in a page.</summary>
    public static JavaScriptEncoder Encoder => field ??= JavaScriptEncoder.Create(UnicodeRanges.All);

    public static string ProductVersion => typeof(Plan).Assembly.GetName().Version!.ToString(3);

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

    /// <summary>The sites' coordinates in the problem's frame and then, if the input has a system of its own, in the other.</summary>
    public static (string[] Axes, double[][] Places) SiteCoordinates(Plan plan) =>
        plan.SitePlaces is null
            ? ([], Arrays.Filled<double[]>(plan.Sites.Count, []))
            : SiteCoordinates(plan.Problem, plan.SitePlaces);

    public static (string[] Axes, double[][] Places) SiteCoordinates(Problem problem, Places? sites)
    {
        MapFrame frame = Origin.FrameOf(problem);
        return sites is null
            ? ([], [])
            : (
                [.. Axes(sites), .. frame.OtherAxes],
                [
                    .. Enumerable
                        .Range(0, sites.Count)
                        .Select(double[] (site) => [.. sites[site], .. frame.Other(sites[site])]),
                ]
            );
    }

    public static void Write(Stream stream, Plan plan, LoadedRequest? source)
    {
        using var json = new Utf8JsonWriter(
            stream,
            new()
            {
                Indented = true,
                NewLine = "\n",
                Encoder = Encoder,
            }
        );
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        Figures(json, plan);
        json.WriteString("stopReason", Name(plan.StopReason));
        json.WriteString("version", ProductVersion);
        if (plan.Seed is { } seed)
            json.WriteNumber("seed", seed);
        if (plan.Iterations.Count > 0)
            List(json, "iterations", plan.Iterations, json.WriteNumberValue);
        List(json, "warnings", [.. source?.Warnings ?? [], .. plan.Warnings], json.WriteStringValue);
        if (source?.Silhouette is { } silhouette)
        {
            json.WriteNumber("silhouette", silhouette.Mean);
            json.WriteBoolean("silhouetteSampled", silhouette.IsSampled);
        }

        if (source?.Comparison is { } comparison)
            Baseline(json, comparison);
        if (source is not null)
            Source(json, source);
        MapFrame frame = Origin.FrameOf(plan.Problem);
        if (frame.Second is { } system)
        {
            json.WriteStartObject("crs");
            json.WriteString("name", system.Name);
            json.WriteString("unit", system.Unit);
            json.WriteBoolean("planar", frame.IsPlanar);
            json.WriteEndObject();
        }

        (string[] axes, double[][] places) = SiteCoordinates(plan);
        List(json, "sites", plan.Sites.Index(), site =>
            Site(json, site.Item, axes.Zip(places[site.Index]), source?.Silhouette?.Sites[site.Index])
        );
        if (plan.Mergers.Count > 0)
            List(json, "mergers", plan.Mergers, merger => Merger(json, merger));
        Assignments(json, stream, plan, source?.Silhouette);
        if (plan.Certificate is { } certificate)
            CertificateJson.Write(json, certificate);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>The headline figures, as members of the present object.</summary>
    public static void Figures(Utf8JsonWriter json, Plan plan)
    {
        json.WriteString("status", plan.Status == PlanStatus.Optimal ? "optimal" : "feasible");
        json.WriteNumber("objective", plan.Objective);
        Number(json, "bound", plan.Bound);
        Number(json, "gap", plan.Gap);
        json.WriteNumber("meanDistance", plan.MeanDistance);
        json.WriteNumber("maxDistance", plan.MaxDistance);
        json.WriteString("unit", plan.Unit);
    }

    /// <summary>How files spell one of a fixed set of words.</summary>
    public static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <exception cref="InvalidOperationException">It is none of those words.</exception>
    public static T Named<T>(string? name)
        where T : struct, Enum => Enum.GetValues<T>().First(value => Name(value) == name);

    private static void Baseline(Utf8JsonWriter json, Comparison comparison)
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

    private static void Source(Utf8JsonWriter json, LoadedRequest source)
    {
        Record(json, "problem", source.Request, Settings.Problem.Append(Settings.Sites));
        Record(json, "effort", source.Request, Settings.Effort.Where(setting => setting != Settings.Threads));
        json.WriteString("directory", source.Directory);
        List(json, "inputs", source.Inputs, input =>
        {
            json.WriteStartObject();
            json.WriteString("option", input.Setting.JsonName);
            json.WriteString("path", input.Path);
            json.WriteString("sha256", input.Sha256.Result);
            json.WriteEndObject();
        });
    }

    private static void Record(Utf8JsonWriter json, string name, Request request, IEnumerable<Setting> settings)
    {
        json.WriteStartObject(name);
        foreach (Setting setting in settings.Where(request.Has))
        {
            string text = request[setting]!;
            if (setting.Kind == SettingKind.Flag)
                json.WriteBoolean(setting.JsonName, true);
            else if (
                setting.Kind == SettingKind.Number
                && long.TryParse(text, CultureInfo.InvariantCulture, out long whole)
            )
                json.WriteNumber(setting.JsonName, whole);
            else if (setting.Kind == SettingKind.Number && text != "none")
                json.WriteNumber(setting.JsonName, request.Number(setting)!.Value);
            else
                json.WriteString(setting.JsonName, text);
        }

        json.WriteEndObject();
    }

    public static void Site(
        Utf8JsonWriter json,
        PlanSite site,
        IEnumerable<(string Axis, double Value)> place,
        double? silhouette
    )
    {
        json.WriteStartObject();
        json.WriteString("id", site.Id);
        foreach ((string axis, double value) in place)
            Number(json, axis, double.IsFinite(value) ? value : null);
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
        if (silhouette is not null)
            json.WriteNumber("silhouette", silhouette.Value);
        json.WriteEndObject();
    }

    private static void Merger(Utf8JsonWriter json, Merger merger)
    {
        json.WriteStartObject();
        json.WriteNumber("count", merger.Count);
        json.WriteNumber("r", merger.R);
        json.WriteNumber("travelCost", merger.TravelCost);
        json.WriteNumber("siteCost", merger.SiteCost);
        json.WriteEndObject();
    }

    /// <summary>There may be millions, so they bypass the JSON writer: one line each, formatted in parallel and streamed.</summary>
    private static void Assignments(Utf8JsonWriter json, Stream stream, Plan plan, Silhouette? silhouette)
    {
        static string Escaped(string text) =>
            text.AsSpan().ContainsAnyExceptInRange('0', '9') ? JsonEncodedText.Encode(text, Encoder).Value : text;
        string[] sites = [.. plan.Sites.Select(site => $"\"{Escaped(site.Id)}\"")];
        var detours = plan.Detours.ToDictionary(detour => detour.Assignment);
        json.WriteStartArray("assignments");
        json.Flush();
        Lines.Write(stream, plan.Assignments.Count, (text, row) =>
        {
            Assignment assignment = plan.Assignments[row];
            text.Append(row == 0 ? "\n    {\"demand\":\"" : ",\n    {\"demand\":\"")
                .Append(Escaped(plan.Problem.Demand.Ids[assignment.Point]));
            text.Append("\",\"site\":").Append(assignment.Site is { } site ? sites[site] : "null");
            text.Append(",\"distance\":")
                .AppendNumber(assignment.Distance, "null")
                .Append(",\"share\":")
                .AppendNumber(assignment.Share, "null");
            if (detours.TryGetValue(row, out Detour detour))
                text.Append(",\"nearest\":")
                    .Append(sites[detour.Nearest])
                    .Append(",\"reason\":\"")
                    .Append(Name(detour.Reason))
                    .Append('"');
            if (silhouette is not null)
                text.Append(",\"silhouette\":").AppendNumber(silhouette.Points[assignment.Point], "null");
            text.Append('}');
        });
        stream.Write("\n  "u8);
        json.WriteEndArray();
    }

    private static void Number(Utf8JsonWriter json, string name, double? value)
    {
        if (value is null)
            json.WriteNull(name);
        else
            json.WriteNumber(name, value.Value);
    }

    public static void List<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }
}
