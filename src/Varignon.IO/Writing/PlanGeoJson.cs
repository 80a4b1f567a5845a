using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Varignon.IO.Writing;

/// <summary>Writes a plan as one FeatureCollection, a feature at a time. Each feature's property <c>layer</c> says what it is.</summary>
internal static class PlanGeoJson
{
    private static readonly JsonSerializerOptions Shapes = new() { Converters = { new GeoJsonConverterFactory() } };

    public static void Write(Stream stream, Plan plan, Silhouette? silhouette)
    {
        using var json = new Utf8JsonWriter(stream, new() { Encoder = PlanJson.Encoder });
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteStartObject("varignon");
        PlanJson.Figures(json, plan);
        json.WriteEndObject();
        json.WriteStartArray("features");
        foreach (Layer layer in new PlanLayers(plan, silhouette).All())
        {
            for (int row = 0; row < layer.Rows; row++)
            {
                Feature(json, layer, row);
                if (json.BytesPending > 1 << 16)
                    json.Flush();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void Feature(Utf8JsonWriter json, Layer layer, int row)
    {
        Geometry? shape = layer.Shape(row);
        if (shape is null && layer.ShapeType != "POINT")
            return;
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WritePropertyName("geometry");
        if (shape is null)
            json.WriteNullValue();
        else
            ((System.Text.Json.Serialization.JsonConverter<Geometry>)Shapes.GetConverter(typeof(Geometry))).Write(
                json,
                shape,
                Shapes
            );
        json.WriteStartObject("properties");
        json.WriteString("layer", layer.Name);
        foreach (Column column in layer.Columns)
        {
            object? value = column.Value(row);
            if (value is double number)
                json.WriteNumber(column.Name, number);
            else if (value is bool flag)
                json.WriteBoolean(column.Name, flag);
            else
                json.WriteString(column.Name, (string?)value);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }
}
