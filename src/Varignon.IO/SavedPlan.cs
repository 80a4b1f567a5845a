using System.Text.Json;
using Varignon.IO.Formats;
using Varignon.IO.Geography;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Verifying;

namespace Varignon.IO;

/// <summary>A plan file as it was saved: claims, none of them checked yet.</summary>
internal sealed class SavedPlan
{
    private readonly SiteList _inDegrees;

    // The system of the sites' x and y, if they are in one.
    private readonly string? _system;

    private SavedPlan(InputFile file, JsonElement root, bool whole)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("formatVersion", out JsonElement version))
            throw file.Error(
                "this is not a Varignon plan: it has no formatVersion. Give a file that solve or evaluate saved."
            );
        if (version.GetInt32() is < 1 or > PlanJson.FormatVersion)
            throw file.Error(
                $"its formatVersion is {version}, and this version of Varignon reads up to {PlanJson.FormatVersion}. Update Varignon."
            );
        JsonElement[] sites = [.. root.GetProperty("sites").EnumerateArray()];
        bool hasSystem = root.TryGetProperty("crs", out JsonElement crs);
        Sites = ReadSites(sites, preferDegrees: !hasSystem || !crs.GetProperty("planar").GetBoolean());
        _inDegrees = hasSystem ? ReadSites(sites, preferDegrees: true) : Sites;
        _system = Sites.Places is { IsGeographic: false } && hasSystem ? crs.GetProperty("name").GetString() : null;
        if (!whole)
            return;
        Claim = ReadClaim(root, sites, Sites);
        StopReason = PlanJson.Named<StopReason>(root.GetProperty("stopReason").GetString());
        Seed = root.TryGetProperty("seed", out JsonElement seed) ? seed.GetInt64() : null;
        Warnings = [.. root.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()!)];
        if (!root.TryGetProperty("problem", out JsonElement problem))
            return;
        (Request, Directory) = (new Request(), root.GetProperty("directory").GetString()!);
        foreach (JsonProperty entry in problem.EnumerateObject().Concat(root.GetProperty("effort").EnumerateObject()))
        {
            Setting setting = Settings.All.FirstOrDefault(known => known.JsonName == entry.Name)
                ?? throw file.Error(
                    $"its problem has the option '{entry.Name}', which this version of Varignon does not know. Update Varignon."
                );
            Request[setting] = entry.Value.ValueKind switch
            {
                JsonValueKind.String => entry.Value.GetString(),
                JsonValueKind.False or JsonValueKind.Null => null,
                _ => entry.Value.GetRawText(),
            };
        }

        Request[Settings.Silhouette] = root.TryGetProperty("silhouette", out _) ? "true" : null;
        foreach (JsonElement input in root.GetProperty("inputs").EnumerateArray())
        {
            string option = input.GetProperty("option").GetString()!;
            Hashes[option] = input.GetProperty("sha256").GetString()!;
            if (option == Settings.Baseline.JsonName)
                Request[Settings.Baseline] = input.GetProperty("path").GetString();
        }
    }

    public SiteList Sites { get; }

    /// <summary>Null unless the plan was read whole.</summary>
    public Claim? Claim { get; }

    public StopReason StopReason { get; }

    public long? Seed { get; }

    public string[] Warnings { get; } = [];

    /// <summary>The options that it was made with; null if it was not solved from files.</summary>
    public Request? Request { get; }

    /// <summary>The folder that its paths are relative to.</summary>
    public string Directory { get; } = "";

    /// <summary>Each input's SHA-256, by the JSON name of its option.</summary>
    public Dictionary<string, string> Hashes { get; } = [];

    /// <summary>Whether a file is meant as a plan, and not as GeoJSON.</summary>
    public static bool IsIn(InputFile file)
    {
        ReadOnlySpan<byte> start = file.Content.AsSpan(0, Math.Min(file.Content.Length, 200));
        return start.IndexOf("\"formatVersion\""u8) >= 0
            || (file.Extension == ".json" && file.Content.AsSpan().IndexOf("\"coordinates\""u8) < 0);
    }

    /// <summary>The sites in another problem's frame.</summary>
    public SiteList SitesIn(MapFrame? frame)
    {
        if (
            frame?.Crs is null
            || (frame.IsPlanar && frame.Crs.Name == _system)
            || _inDegrees.Places is not { IsGeographic: true } places
        )
            return Sites;
        return new SiteList(
            frame.Convert([.. places.Columns[1]], [.. places.Columns[0]], Crs.Wgs84, row =>
                $"The site '{Sites.Ids[row]}'"
            ),
            Sites.Ids
        );
    }

    public static SavedPlan Read(InputFile file, bool whole = false)
    {
        try
        {
            return new SavedPlan(file, JsonText.Parse(file, new ReadContext(new())), whole);
        }
        catch (Exception failure) when (failure is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidInputException(
                $"{file.Name}: a field of the plan is missing or of the wrong type. Give the file as it was saved.",
                failure
            );
        }
    }

    private static Claim ReadClaim(JsonElement root, JsonElement[] sites, SiteList list)
    {
        static double? Optional(JsonElement parent, string name) =>
            parent.GetProperty(name) is { ValueKind: not JsonValueKind.Null } value ? value.GetDouble() : null;
        return new Claim(list)
        {
            IsOptimal = root.GetProperty("status").GetString() == "optimal",
            Objective = root.GetProperty("objective").GetDouble(),
            Bound = Optional(root, "bound"),
            Gap = Optional(root, "gap"),
            MeanDistance = root.GetProperty("meanDistance").GetDouble(),
            MaxDistance = root.GetProperty("maxDistance").GetDouble(),
            Unit = root.GetProperty("unit").GetString(),
            SiteFigures = Array.ConvertAll(sites, site => ReadSite(site, null)),
            Assignments =
            [
                .. root.GetProperty("assignments")
                    .EnumerateArray()
                    .Select(a => new ClaimedAssignment(
                        a.GetProperty("demand").GetString()!,
                        a.GetProperty("site").GetString(),
                        Optional(a, "distance"),
                        a.GetProperty("share").GetDouble()
                    )),
            ],
            Certificate = root.TryGetProperty("certificate", out JsonElement certificate)
                ? CertificateJson.Read(certificate)
                : null,
        };
    }

    public static PlanSite ReadSite(JsonElement site, IReadOnlyList<double>? place) =>
        new(site.GetProperty("id").GetString()!, place, site.GetProperty("existing").GetBoolean())
        {
            Load = site.GetProperty("load").GetDouble(),
            Points = site.GetProperty("points").GetInt32(),
            MeanDistance = site.GetProperty("meanDistance").GetDouble(),
            MaxDistance = site.GetProperty("maxDistance").GetDouble(),
            Cost = site.GetProperty("cost").GetDouble(),
            Capacity = site.TryGetProperty("capacity", out JsonElement capacity) ? capacity.GetDouble() : null,
            MinLoad = site.TryGetProperty("minLoad", out JsonElement least) ? least.GetDouble() : 0,
        };

    public static SiteList ReadSites(JsonElement[] sites, bool preferDegrees)
    {
        bool Has(string name) => sites.Length > 0 && sites[0].TryGetProperty(name, out _);
        bool geographic = preferDegrees && Has("lat");
        string[] axes =
            geographic ? ["lat", "lon"]
            : Has("x") ? [.. "xyz".Select(axis => axis.ToString()).Where(Has)]
            : [.. Enumerable.Range(1, Places.MostDimensions).Select(axis => $"x{axis}").TakeWhile(Has)];
        Places? places =
            axes.Length == 0
                ? null
                : new(
                    [.. axes.Select(axis => Array.ConvertAll(sites, site => site.GetProperty(axis).GetDouble()))],
                    geographic
                );
        return new SiteList(places, sites.Select(site => site.GetProperty("id").GetString()!));
    }
}
