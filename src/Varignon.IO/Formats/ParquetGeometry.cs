using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>The column of a Parquet file that holds its geometry.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Encoding">WKB, or the kind of shape that GeoArrow's nested lists hold.</param>
/// <param name="Crs">Its system, as a code, WKT or PROJJSON; null if the file says that it is unknown.</param>
/// <param name="IsSpherical">Whether its edges are great circles.</param>
internal sealed record ParquetGeometry(string Name, string Encoding, string? Crs, bool IsSpherical)
{
    private const string WellKnownBinary = "WKB";

    /// <summary>The system of both specifications where a file names none.</summary>
    private const string DefaultCrs = "CRS84";

    /// <summary>As GeoParquet's metadata describes it, or else Parquet's own types; null if there is none.</summary>
    public static ParquetGeometry? Of(ParquetReader reader, ReadingRules rules)
    {
        JsonNode? geo = reader.CustomMetadata.GetValueOrDefault("geo") is { } text ? JsonNode.Parse(text) : null;
        if ((string?)geo?["primary_column"] is { } name)
        {
            JsonObject column = geo["columns"]![name]!.AsObject();
            string? crs = column.ContainsKey("crs") ? column["crs"]?.ToString() : DefaultCrs;
            bool isSpherical = (string?)column["edges"] is not (null or "planar");
            return new ParquetGeometry(name, (string)column["encoding"]!, crs, isSpherical);
        }

        SchemaElement? native = reader.Metadata!.Schema.Find(element =>
            element.LogicalType is { GEOMETRY: not null } or { GEOGRAPHY: not null }
        );
        if (native is null || !rules.Apply(Amendment.NativeGeometry))
            return null;
        LogicalType type = native.LogicalType!;
        string? system = NativeCrs(type.GEOMETRY?.Crs ?? type.GEOGRAPHY?.Crs, reader);
        return new ParquetGeometry(native.Name, WellKnownBinary, system, IsSpherical: type.GEOGRAPHY is not null);
    }

    /// <summary>Gives the geometry of a row.</summary>
    public Func<int, Geometry?> Reader(ParquetSchema schema, ParquetColumns columns, InputFile file, ReadingRules rules)
    {
        // WKB is one column, and the other encodings have one for each axis.
        DataField[] parts = [.. schema.GetDataFields().Where(field => field.Path.FirstPart == Name)];
        Func<int, Geometry?> read = Encoding switch
        {
            WellKnownBinary => FromWkb(columns.Of(parts[0]), rules),
            "point" => FromAxes(columns.Of(parts[0]), columns.Of(parts[1])),
            "multipoint" or "linestring" or "multilinestring" or "polygon" or "multipolygon" => columns.ByGroup(group =>
                FromLists(group, parts[0], parts[1])
            ),
            _ => throw file.Error(
                $"its geometry is encoded as {Table.Quote(Encoding)}, which is not supported; save it as WKB."
            ),
        };
        if (!IsSpherical || !rules.Apply(Amendment.SphericalEdges))
            return read;
        return row => read(row) is { } shape ? GreatCircleEdges.Straightened(shape) : null;
    }

    /// <summary>A native type names its system by a code, by a key of the file's metadata, or in full.</summary>
    private static string? NativeCrs(string? crs, ParquetReader reader) =>
        crs?.Split(':', count: 2) switch
        {
            null or [""] => DefaultCrs,
            ["srid", "0"] => null,
            ["srid", var code] => code,
            ["projjson", var key] => reader.CustomMetadata.GetValueOrDefault(key, crs),
            _ => crs,
        };

    private static Func<int, Geometry?> FromWkb(Func<int, object?> column, ReadingRules rules) =>
        row => column(row) is byte[] bytes ? Wkb.Read(bytes, rules) : null;

    private static Func<int, Geometry?> FromAxes(Func<int, object?> xs, Func<int, object?> ys) =>
        row => xs(row) is double x && ys(row) is double y ? new Point(x, y) : null;

    private static (double[] Values, int[] Definitions, int[] Repetitions) ReadNested(
        ParquetRowGroupReader group,
        DataField field
    )
    {
        int count = checked((int)group.GetMetadata(field)!.MetaData!.NumValues);
        var values = new double[count];
        var definitions = new int[count];
        var repetitions = new int[count];
        group.ReadRawAsync<double>(field, values, definitions, repetitions).AsTask().GetAwaiter().GetResult();
        return (values, definitions, repetitions);
    }

    /// <summary>
    /// Nested lists are stored flat. Each entry has a repetition level, which is the depth at which it starts a new
    /// item: 0 for a new row, and the greatest for the next corner of the same ring. Only the entries that are defined
    /// have values.
    /// </summary>
    private Geometry?[] FromLists(ParquetRowGroupReader group, DataField xField, DataField yField)
    {
        (double[] x, int[] definitions, int[] repetitions) = ReadNested(group, xField);
        double[] y = ReadNested(group, yField).Values;
        int deepest = xField.MaxRepetitionLevel;

        // Every shape is gathered as parts that are lists of rings, of which a simpler kind has only one.
        List<List<List<List<Coordinate>>>> rows = [];
        int value = 0;
        for (int entry = 0; entry < repetitions.Length; entry++)
        {
            int level = repetitions[entry];
            if (level == 0)
                rows.Add([]);
            if (definitions[entry] < xField.MaxDefinitionLevel)
                continue;

            List<List<List<Coordinate>>> parts = rows[^1];
            if (parts.Count == 0 || level < deepest - 1)
                parts.Add([]);
            if (parts[^1].Count == 0 || level < deepest)
                parts[^1].Add([]);
            parts[^1][^1].Add(new Coordinate(x[value], y[value]));
            value++;
        }

        return [.. rows.Select(parts => parts.Count == 0 ? null : ShapeOf(parts))];
    }

    private Geometry ShapeOf(List<List<List<Coordinate>>> parts)
    {
        static Polygon PolygonOf(List<List<Coordinate>> rings) =>
            new(new LinearRing([.. rings[0]]), [.. rings.Skip(1).Select(ring => new LinearRing([.. ring]))]);

        return Encoding switch
        {
            "multipoint" => GeometryFactory.Default.CreateMultiPointFromCoords([.. parts[0][0]]),
            "linestring" or "multilinestring" => new MultiLineString([
                .. parts[0].Select(line => new LineString([.. line])),
            ]),
            _ => new MultiPolygon([.. parts.Select(PolygonOf)]),
        };
    }
}
