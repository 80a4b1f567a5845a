using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Varignon.IO.Formats;

/// <summary>Reads GeoJSON: a collection of features, one feature, or a bare geometry.</summary>
internal static class GeoJson
{
    private static readonly JsonSerializerOptions Shapes = new() { Converters = { new GeoJsonConverterFactory() } };

    public static List<(Geometry? Shape, JsonElement Feature)> Read(InputFile file, ReadContext context)
    {
        JsonElement root = JsonText.Parse(file, context);
        string? type = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("type", out JsonElement name) ? name.ToString() : null;
        if (type is null) throw file.Error("this is not GeoJSON: it has no \"type\".");
        bool isCollection = type == "FeatureCollection";
        if (isCollection && !(root.TryGetProperty("features", out JsonElement list) && list.ValueKind == JsonValueKind.Array)) throw file.Error("its FeatureCollection has no list of \"features\".");
        return [.. (isCollection ? [.. root.GetProperty("features").EnumerateArray()] : new[] { root }).Select((feature, index) => (ShapeOf(file, feature, isCollection || type == "Feature", index), feature))];
    }

    private static Geometry? ShapeOf(InputFile file, JsonElement element, bool isFeature, int index)
    {
        try
        {
            Geometry? shape = (isFeature ? element.GetProperty("geometry") : element).Deserialize<Geometry>(Shapes);
            return shape?.Coordinates.All(corner => Math.Abs(corner.X) <= Require.Largest && Math.Abs(corner.Y) <= Require.Largest) == false ? throw new FormatException("A coordinate is beyond 1e30.") : shape;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library reports damaged geometry through exceptions of many kinds.
            string detail = failure is ArgumentException or FormatException ? $" {failure.Message}" : "";
            throw new InvalidInputException($"{file.Name}, feature {index + 1}: its geometry is not valid GeoJSON; a ring needs four positions, the last the same as the first.{detail}", failure);
        }
    }
}
