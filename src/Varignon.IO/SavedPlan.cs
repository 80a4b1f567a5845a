using System.Text.Json;
using Varignon.IO.Writing;

namespace Varignon.IO;

/// <summary>A plan file as it was saved: claims, none of them checked yet.</summary>
internal sealed class SavedPlan
{
    private SavedPlan(InputFile file, JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("formatVersion", out JsonElement version))
            throw file.Error("this is not a Varignon plan: it has no formatVersion. Give a file that solve or evaluate saved.");
        if (version.GetInt32() is < 1 or > PlanJson.FormatVersion)
            throw file.Error($"its formatVersion is {version}, and this version of Varignon reads up to {PlanJson.FormatVersion}. Update Varignon.");
        Sites = ReadSites([.. root.GetProperty("sites").EnumerateArray()]);
    }

    public SiteList Sites { get; }

    public static SavedPlan Read(InputFile file)
    {
        try
        {
            using var document = JsonDocument.Parse(file.Text(new ReadContext(new())).AsMemory());
            return new SavedPlan(file, document.RootElement);
        }
        catch (JsonException failure)
        {
            throw new InvalidInputException($"{file.Name}, line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}: this is not valid JSON. Is the file complete?", failure);
        }
        catch (Exception failure) when (failure is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidInputException($"{file.Name}: a field of the plan is missing or of the wrong type. Give the file as it was saved.", failure);
        }
    }

    private static SiteList ReadSites(JsonElement[] sites)
    {
        bool Has(string name) => sites.Length > 0 && sites[0].TryGetProperty(name, out _);
        string[] axes = Has("lat") ? ["lat", "lon"]
            : Has("x") ? [.. "xyz".Select(axis => axis.ToString()).Where(Has)]
            : [.. Enumerable.Range(1, Places.MostDimensions).Select(axis => $"x{axis}").TakeWhile(Has)];
        Places? places = axes.Length == 0 ? null : new([.. axes.Select(axis => Array.ConvertAll(sites, site => site.GetProperty(axis).GetDouble()))], Has("lat"));
        return new SiteList(places, sites.Select(site => site.GetProperty("id").GetString()!));
    }
}
