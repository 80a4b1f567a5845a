using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO.Formats;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads polygons.</summary>
public static class AreaFile
{
    /// <summary>Reads all polygons of a layer, or of a table's column of WKT, as one area. Coordinates in a known system become longitude and latitude.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or has no polygon.</exception>
    public static Area Read(string path, ReadOptions? options = null) =>
        Read(InputFile.Read(path).At(options?.Layer), options?.Format, new ReadContext(options ?? new()));

    internal static Area Read(InputFile file, string? format, ReadContext context)
    {
        Table table = TableFormats.Open(
            file,
            format,
            context,
            new(row => ColumnNames.Exact(row, ColumnNames.Shape).Length > 0)
        );
        int column = table.HasShapes ? -1 : ShapeField.Find(table);
        Require.That(
            table.HasShapes || column >= 0,
            $"{table.Name} has no geometry. Give polygons as GeoJSON, a Shapefile, a GeoPackage, GeoParquet or a column of WKT."
        );
        var shapes = new List<Geometry?>();
        var field = new ShapeField(column, shapes.Add, required: false);
        _ = new TableScan(table, context, field);

        Geometry[] polygons =
        [
            .. shapes.OfType<Geometry>().SelectMany(PolygonExtracter.GetPolygons).Where(polygon => !polygon.IsEmpty),
        ];
        if (polygons.Length == 0)
            throw file.Error(
                "there is no polygon in it. Points and lines have no inside; buffer them into polygons first."
            );
        if (shapes.Count(shape => shape?.Dimension != Dimension.Surface) is > 0 and var others)
            context.Warn($"{table.Name}: {others:N0} features are not polygons, and were left out.");
        if (polygons.Count(polygon => !polygon.IsValid) is > 0 and var crossed)
            context.Warn($"{table.Name}: {crossed:N0} polygons cross themselves, and were mended.");
        Crs? own = context.CrsOf(table, new GeometryCollection(polygons).EnvelopeInternal, field.Srid);
        MapFrame frame = context.Adopt(own, table.Name);
        context.Notes.Add(
            $"{table.Name}: {polygons.Length:N0} {(polygons.Length == 1 ? "polygon" : "polygons")}{(own is { IsWgs84: false } ? $" in {own.Name}" : "")}."
        );
        return file.Parse("polygons", () =>
            new Area(own is null ? polygons : polygons.Select(polygon => frame.Convert(polygon, own, table.Name)))
        );
    }
}
