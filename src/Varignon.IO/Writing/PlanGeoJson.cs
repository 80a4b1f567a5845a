using System.Text.Json;
using System.Text.Json.Serialization;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Varignon.IO.Writing;

/// <summary>
/// Writes a plan as one GeoJSON FeatureCollection, a feature at a time. Each feature's property <c>layer</c> says what
/// it is.
/// </summary>
internal static class PlanGeoJson
{
    private static readonly JsonSerializerOptions GeometryOptions = new()
    {
        Converters = { new GeoJsonConverterFactory() },
    };

    public static void Write(Stream stream, Plan plan, Silhouette? silhouette)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Encoder = PlanJson.Encoder });
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");

        json.WriteStartObject("varignon");
        PlanJson.WriteFigures(json, plan);
        json.WriteEndObject();

        json.WriteStartArray("features");
        foreach (Layer layer in new PlanLayers(plan, silhouette).All())
            WriteLayer(json, layer);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteLayer(Utf8JsonWriter json, Layer layer)
    {
        for (int row = 0; row < layer.Rows; row++)
        {
            Geometry? shape = layer.Shape(row);
            if (shape is not null || layer.KeepsRowsWithoutShape)
                WriteFeature(json, layer, row, shape);

            // The writer keeps everything in memory until it is flushed.
            if (json.BytesPending > OutputFiles.BufferBytes)
                json.Flush();
        }
    }

    private static void WriteFeature(Utf8JsonWriter json, Layer layer, int row, Geometry? shape)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WritePropertyName("geometry");
        WriteGeometry(json, shape);

        json.WriteStartObject("properties");
        json.WriteString("layer", layer.Name);
        foreach (Column column in layer.Columns)
            json.WriteCell(column.Name, column.Value(row));
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteGeometry(Utf8JsonWriter json, Geometry? shape)
    {
        if (shape is null)
        {
            json.WriteNullValue();
            return;
        }

        var converter = (JsonConverter<Geometry>)GeometryOptions.GetConverter(typeof(Geometry));
        converter.Write(json, shape, GeometryOptions);
    }
}
