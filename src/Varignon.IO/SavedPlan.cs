using System.Text.Json;
using Varignon.IO.Formats;
using Varignon.IO.Geography;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Verifying;

namespace Varignon.IO;

/// <summary>A plan file as it was saved. It holds claims, none of which has been checked yet.</summary>
internal sealed class SavedPlan
{
    /// <summary>A plan file begins with its format version, so that name is looked for in this many bytes.</summary>
    private const int HeadBytes = 200;

    /// <summary>The sites in the coordinates that the plan was solved in.</summary>
    private readonly SiteList _sites;

    /// <summary>The sites by latitude and longitude, if the plan has those; otherwise as they were solved.</summary>
    private readonly SiteList _sitesInDegrees;

    /// <summary>The name of the coordinate system of the sites' x and y, if they were solved in one.</summary>
    private readonly string? _planarCrs;

    /// <summary>Reads the sites.</summary>
    private SavedPlan(JsonElement root)
    {
        JsonElement[] sites = SiteJson.ElementsOf(root);
        if (!root.TryGetProperty("crs", out JsonElement crs))
        {
            _sites = SiteJson.ReadList(sites, preferDegrees: true);
            _sitesInDegrees = _sites;
            return;
        }

        bool isPlanar = crs.GetProperty("planar").GetBoolean();
        _sites = SiteJson.ReadList(sites, preferDegrees: !isPlanar);
        _sitesInDegrees = SiteJson.ReadList(sites, preferDegrees: true);
        if (_sites.Places is { IsGeographic: false })
            _planarCrs = crs.GetProperty("name").GetString();
    }

    /// <summary>What the plan says about itself. Only <see cref="ReadInFull"/> sets this and what follows.</summary>
    public Claim? Claim { get; private set; }

    public StopReason StopReason { get; private set; }

    public long? Seed { get; private set; }

    public string[] Warnings { get; private set; } = [];

    /// <summary>The options and files that the plan was made from; null if it was not solved from files.</summary>
    public SavedRequest? Source { get; private set; }

    /// <summary>Whether a file is meant as a plan, and not as a table in JSON.</summary>
    public static bool IsIn(InputFile file)
    {
        ReadOnlySpan<byte> content = file.Content;
        ReadOnlySpan<byte> head = content[..Math.Min(content.Length, HeadBytes)];
        if (head.IndexOf("\"formatVersion\""u8) >= 0)
            return true;

        // Another program may have put the members in another order, or the text in another encoding.
        bool isWide = head.Contains((byte)0);
        return file.Extension == ".json"
            && (isWide ? content.IndexOf("f\0o\0r\0m\0a\0t\0V\0"u8) : content.IndexOf("\"formatVersion\""u8)) >= 0;
    }

    /// <summary>Reads the sites and nothing else.</summary>
    public static SavedPlan Read(InputFile file) => Parse(file, root => new SavedPlan(root));

    /// <summary>Reads all that is needed to recheck the plan or to report on it.</summary>
    public static SavedPlan ReadInFull(InputFile file) => Parse(file, root =>
        {
            var plan = new SavedPlan(root);
            plan.Claim = ReadClaim(root, plan._sites);
            plan.StopReason = PlanJson.Named<StopReason>(root.GetProperty("stopReason").GetString());
            plan.Seed = root.Optional("seed")?.GetInt64();
            plan.Warnings = root.Strings("warnings");
            plan.Source = RequestJson.Read(root, file);
            return plan;
        });

    /// <summary>The sites in another problem's frame.</summary>
    public SiteList SitesIn(MapFrame? frame)
    {
        if (frame?.Crs is null)
            return _sites;

        bool isSameFrame = frame.IsPlanar && frame.Crs.Name == _planarCrs;
        if (isSameFrame || _sitesInDegrees.Places is not { IsGeographic: true } places)
            return _sites;

        double[] latitudes = [.. places.Columns[0]];
        double[] longitudes = [.. places.Columns[1]];
        Places converted = frame.Convert(longitudes, latitudes, Crs.Wgs84, row => $"The site '{_sites.Ids[row]}'");
        return new SiteList(converted, _sites.Ids);
    }

    /// <summary>Checks the format's version, and reports a field that <paramref name="read"/> cannot read.</summary>
    private static SavedPlan Parse(InputFile file, Func<JsonElement, SavedPlan> read)
    {
        try
        {
            JsonElement root = JsonText.Parse(file, new ReadContext(new ReadOptions()));
            RequireKnownVersion(file, root);
            return read(root);
        }
        catch (Exception failure) when (JsonFields.IsBadField(failure))
        {
            throw file.Error(
                "a field of the plan is missing or of the wrong type. Give the file as it was saved.",
                cause: failure
            );
        }
    }

    private static void RequireKnownVersion(InputFile file, JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("formatVersion", out JsonElement version))
        {
            throw file.Error(
                "this is not a Varignon plan: it has no formatVersion. Give a file that solve or evaluate saved."
            );
        }

        if (version.GetInt32() is < 1 or > PlanJson.FormatVersion)
        {
            throw file.Error(
                $"its formatVersion is {version}, and this version of Varignon reads up to {PlanJson.FormatVersion}. "
                    + $"Update Varignon."
            );
        }
    }

    private static Claim ReadClaim(JsonElement root, SiteList sites) =>
        new Claim(sites)
        {
            IsOptimal = root.GetProperty("status").GetString() == "optimal",
            Objective = root.GetProperty("objective").GetDouble(),
            Bound = root.NumberOrNull("bound"),
            Gap = root.NumberOrNull("gap"),
            MeanDistance = root.GetProperty("meanDistance").GetDouble(),
            MaxDistance = root.GetProperty("maxDistance").GetDouble(),
            Unit = root.GetProperty("unit").GetString(),
            SiteFigures = Array.ConvertAll(SiteJson.ElementsOf(root), site => SiteJson.Read(site, place: null)),
            Assignments = [.. root.GetProperty("assignments").EnumerateArray().Select(ReadAssignment)],
            Certificate = root.Optional("certificate") is { } certificate ? CertificateJson.Read(certificate) : null,
        };

    private static ClaimedAssignment ReadAssignment(JsonElement assignment) =>
        new(
            assignment.GetProperty("demand").GetString()!,
            assignment.GetProperty("site").GetString(),
            assignment.NumberOrNull("distance"),
            assignment.GetProperty("share").GetDouble()
        );
}
