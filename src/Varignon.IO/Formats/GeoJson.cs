using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>GeoJSON as a table of its features' properties: a collection of features, one feature, or a bare geometry.</summary>
internal static class GeoJson
{
    private static readonly JsonSerializerOptions Shapes = new() { Converters = { new GeoJsonConverterFactory() } };

    public static Table Open(InputFile file, ReadContext context, Wanted wanted)
    {
        JsonElement root = JsonText.Parse(file, context);
        string type = Member(root, "type")?.ToString() ?? throw file.Error("this is not GeoJSON: it has no \"type\".");
        JsonElement[] features =
            type != "FeatureCollection" ? [root]
            : Member(root, "features") is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()]
            : throw file.Error("its FeatureCollection has no list of \"features\".");
        return file.Parse("GeoJSON", () =>
        {
            // A plan's own GeoJSON holds several layers.
            if (file.Part is not null || Member(root, "varignon") is not null)
            {
                static string? LayerOf(JsonElement feature) =>
                    Member(Member(feature, "properties"), "layer")?.ToString();
                string layer = TableFormats.Pick(
                    file,
                    [.. features.Select(LayerOf).OfType<string>().Distinct()],
                    "layer",
                    wanted.Part
                );
                features = Array.FindAll(features, feature => LayerOf(feature) == layer);
            }

            string[] names =
            [
                .. features
                    .Select(feature => Member(feature, "properties"))
                    .Where(properties => properties?.ValueKind == JsonValueKind.Object)
                    .SelectMany(properties => properties!.Value.EnumerateObject())
                    .Select(property => property.Name)
                    .Distinct(),
            ];

            // A feature's own id serves where no property names it.
            string[] header =
                ColumnNames.Exact(names, "id", "name").Length == 0
                && features.All(feature => Member(feature, "id") is not null)
                    ? [.. names, "id"]
                    : names;
            object? Cell(int row, int column) =>
                Value(
                    column < names.Length
                        ? Member(Member(features[row], "properties"), names[column])
                        : Member(features[row], "id"),
                    file
                );
            Geometry? Shape(int row) =>
                (
                    type is "Feature" or "FeatureCollection" ? Member(features[row], "geometry") : root
                )?.Deserialize<Geometry>(Shapes);
            return new Table(file.Name, () => new StoredRows(features.Length, header.Length, Cell, Shape), header)
            {
                LineWord = "feature",
                HasShapes =
                    features.Length == 0
                    || type is not ("Feature" or "FeatureCollection")
                    || features.Any(feature => Member(feature, "geometry") is not null),
                IsGeoJson = true,
                Crs = Member(Member(Member(root, "crs"), "properties"), "name")?.ToString()
                    ?? Member(Member(Member(root, "crs"), "properties"), "code")?.ToString(),
            };
        });
    }

    private static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } known
        && known.TryGetProperty(name, out JsonElement value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    private static object? Value(JsonElement? json, InputFile file) =>
        json switch
        {
            null => null,
            { ValueKind: JsonValueKind.Number } number => number.TryGetInt64(out long whole)
                ? whole
                : (object)number.GetDouble(),
            { ValueKind: JsonValueKind.String } text => file.Parse("GeoJSON", text.GetString),
            { } other => other.GetRawText(),
        };
}
