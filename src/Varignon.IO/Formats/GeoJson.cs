using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Varignon.IO.Columns;
using Varignon.IO.Tables;
using static Varignon.IO.Formats.JsonText;

namespace Varignon.IO.Formats;

/// <summary>
/// GeoJSON as a table of its features' properties. It may be a collection of features, one feature or a bare geometry.
/// </summary>
internal sealed class GeoJson
{
    private const string Id = "id";

    private static readonly JsonSerializerOptions GeometryOptions = new()
    {
        Converters = { new GeoJsonConverterFactory() },
    };

    private readonly InputFile _file;
    private readonly JsonElement? _root;
    private readonly JsonElement[] _features;
    private readonly string[] _propertyNames;

    private GeoJson(InputFile file, JsonElement? root, JsonElement[] features, ReadContext context)
    {
        _file = file;
        _root = root;
        _features = features;
        _propertyNames = PropertyNamesOf(features, context);
    }

    /// <summary>The table of a whole file of GeoJSON.</summary>
    public static Table Open(JsonElement root, InputFile file, ReadContext context, Wanted wanted)
    {
        string type = Member(root, "type")?.ToString() ?? throw file.Error("this is not GeoJSON: it has no \"type\".");
        JsonElement[] features = type == "FeatureCollection" ? FeaturesOf(root, file) : [root];

        // A plan's own GeoJSON holds several layers.
        if (file.Part is not null || Member(root, "varignon") is not null)
            features = OneLayerOf(features, file, wanted);
        return new GeoJson(file, root, features, context).ToTable();
    }

    /// <summary>The table of features or geometries that come one after another.</summary>
    public static Table Open(JsonElement[] features, InputFile file, ReadContext context) =>
        new GeoJson(file, root: null, features, context).ToTable();

    /// <summary>The geometry of a feature, or a bare geometry itself. Throws if it is damaged.</summary>
    public static Geometry? GeometryIn(JsonElement feature) =>
        GeometryOf(feature)?.Deserialize<Geometry>(GeometryOptions);

    private static JsonElement[] FeaturesOf(JsonElement collection, InputFile file)
    {
        JsonElement? features = Member(collection, "features");
        if (features?.ValueKind != JsonValueKind.Array)
            throw file.Error("its FeatureCollection has no list of \"features\".");
        return [.. features.Value.EnumerateArray()];
    }

    private static JsonElement[] OneLayerOf(JsonElement[] features, InputFile file, Wanted wanted)
    {
        static string? LayerOf(JsonElement feature) => PropertyOf(feature, "layer")?.ToString();

        string[] layers = [.. features.Select(LayerOf).OfType<string>().Distinct()];
        string chosen = PartKind.Layer.Pick(file, layers, wanted.Part);
        return Array.FindAll(features, feature => LayerOf(feature) == chosen);
    }

    /// <summary>The properties that any feature has, in their order of first appearance.</summary>
    private static string[] PropertyNamesOf(JsonElement[] features, ReadContext context)
    {
        IEnumerable<string> NamesIn(JsonElement feature)
        {
            context.ThrowIfCancelled();
            JsonElement? properties = Member(feature, "properties");
            if (properties?.ValueKind != JsonValueKind.Object)
                return [];
            return properties.Value.EnumerateObject().Select(property => property.Name);
        }

        return [.. features.SelectMany(NamesIn).Distinct()];
    }

    private static JsonElement? PropertyOf(JsonElement owner, string name) => Member(Member(owner, "properties"), name);

    private static JsonElement? GeometryOf(JsonElement feature) =>
        Member(feature, "geometry")
        ?? ((Member(feature, "coordinates") ?? Member(feature, "geometries")) is null ? null : feature);

    private Table ToTable()
    {
        string[] header = UsesFeatureIds() ? [.. _propertyNames, Id] : _propertyNames;
        return new Table(_file.Name, () => new StoredRows(_features.Length, header.Length, Cell, Shape), header)
        {
            LineWord = "feature",
            HasShapes = _features.Length == 0 || _features.Any(feature => GeometryOf(feature) is not null),
            IsGeoJson = true,
            Crs = DeclaredCrs(),
        };
    }

    /// <summary>The features' own ids make a last column, if all have one and no property names them.</summary>
    private bool UsesFeatureIds() =>
        ColumnNames.Exact(_propertyNames, Id, "name").Length == 0
        && _features.All(feature => Member(feature, Id) is not null);

    /// <summary>RFC 7946 dropped the member "crs", but GIS programs still write it.</summary>
    private string? DeclaredCrs()
    {
        JsonElement? properties = Member(Member(_root, "crs"), "properties");
        return (Member(properties, "name") ?? Member(properties, "code"))?.ToString();
    }

    private object? Cell(int row, int column)
    {
        JsonElement feature = _features[row];
        bool isProperty = column < _propertyNames.Length;
        JsonElement? value = isProperty ? PropertyOf(feature, _propertyNames[column]) : Member(feature, Id);
        return CellOf(value, _file);
    }

    private Geometry? Shape(int row) => GeometryIn(_features[row]);
}
