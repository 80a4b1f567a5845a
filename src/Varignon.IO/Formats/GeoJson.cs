using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// GeoJSON as a table of its features' properties. It may be a collection of features, one feature or a bare geometry.
/// </summary>
internal sealed class GeoJson
{
    private const string FormatName = "GeoJSON";
    private const string Id = "id";

    private static readonly JsonSerializerOptions GeometryOptions = new()
    {
        Converters = { new GeoJsonConverterFactory() },
    };

    private readonly InputFile _file;
    private readonly JsonElement _root;
    private readonly JsonElement[] _features;
    private readonly string[] _propertyNames;
    private readonly bool _isBareGeometry;

    private GeoJson(InputFile file, JsonElement root, ReadContext context, Wanted wanted)
    {
        string? type = Member(root, "type")?.ToString();
        if (type is null)
            throw file.Error("this is not GeoJSON: it has no \"type\".");

        _file = file;
        _root = root;
        _isBareGeometry = type is not ("Feature" or "FeatureCollection");
        _features = type == "FeatureCollection" ? FeaturesOf(root, file) : [root];

        // A plan's own GeoJSON holds several layers.
        if (file.Part is not null || Member(root, "varignon") is not null)
            _features = OneLayerOf(_features, file, wanted);
        _propertyNames = PropertyNamesOf(_features, context);
    }

    public static Table Open(InputFile file, ReadContext context, Wanted wanted)
    {
        JsonElement root = JsonText.Parse(file, context);
        return file.Parse(FormatName, () => new GeoJson(file, root, context, wanted).ToTable());
    }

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

    /// <summary>Null if the parent is no object, lacks the member, or has null for it.</summary>
    private static JsonElement? Member(JsonElement? parent, string name)
    {
        if (parent?.ValueKind != JsonValueKind.Object)
            return null;
        bool isPresent = parent.Value.TryGetProperty(name, out JsonElement value);
        return isPresent && value.ValueKind != JsonValueKind.Null ? value : null;
    }

    /// <summary>A whole number stays one, as an id may have more digits than a double holds.</summary>
    private static object NumberOf(JsonElement number)
    {
        bool isWhole = number.TryGetInt64(out long whole);
        return isWhole ? whole : (object)number.GetDouble();
    }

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
        return value?.ValueKind switch
        {
            null => null,
            JsonValueKind.Number => NumberOf(value.Value),
            JsonValueKind.String => _file.Parse(FormatName, value.Value.GetString),
            _ => value.Value.GetRawText(),
        };
    }

    private Geometry? Shape(int row) => GeometryOf(_features[row])?.Deserialize<Geometry>(GeometryOptions);

    private JsonElement? GeometryOf(JsonElement feature) => _isBareGeometry ? feature : Member(feature, "geometry");
}
