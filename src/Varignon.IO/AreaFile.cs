using System.Diagnostics.CodeAnalysis;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads polygons.</summary>
public static class AreaFile
{
    /// <summary>
    /// Reads all polygons of a layer, or of a table's column of WKT, as one area. Coordinates in a known system become
    /// longitude and latitude.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, or has no polygon.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static Area Read(string path, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromPath(path, options), options);

    /// <summary>Reads all polygons from a stream as one area, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>lakes.geojson</c>, whose extension picks the format and which messages use.
    /// A Shapefile must come as a zip file.
    /// </param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, or has no polygon.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static Area Read(Stream stream, string name, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromStream(stream, name, options), options);

    internal static Area Read(InputFile file, string? format, ReadContext context)
    {
        var wanted = new Wanted(row => ColumnNames.HasAny(row, ColumnNames.Shape));
        Table table = TableFormats.Open(file, format, context, wanted);
        var shapes = new List<Geometry?>();
        var field = new ShapeField(GeometryColumn(table, context), shapes.Add, required: false, context.Rules);
        var scan = new TableScan(table, context, field);

        Geometry[] polygons = PolygonsOf(shapes);
        if (polygons.Length == 0)
        {
            throw file.Error(
                "there is no polygon in it. Points and lines have no inside; buffer them into polygons first."
            );
        }

        WarnOfChanges(table, shapes, polygons, context);
        Envelope extent = new GeometryCollection(polygons).EnvelopeInternal;
        Crs? system = context.CrsOfShapes(table, extent, field.Srid);
        MapFrame frame = context.Adopt(system, table.Name);

        string noun = polygons.Length == 1 ? "polygon" : "polygons";
        string inSystem = system is { IsWgs84: false } ? $" in {system.Name}" : "";
        context.Note($"{table.Name}: {polygons.Length:N0} {noun}{inSystem}{scan.Selection}.");

        Geometry InFrame(Geometry polygon)
        {
            context.ThrowIfCancelled();
            return system is null ? polygon : frame.Convert(polygon, system, table.Name);
        }

        return file.Parse("polygons", () => new Area(polygons.Select(InFrame)));
    }

    private static Area ReadAlone(InputFile file, ReadOptions? options) =>
        Read(file, options?.Format, new ReadContext(options ?? new()));

    private static int GeometryColumn(Table table, ReadContext context)
    {
        if (context.Own.Columns?.GetValueOrDefault(ColumnRole.Location) is { } given)
            return table.Column(given, purpose: $"{context.ColumnSetting(ColumnRole.Location)}");
        if (table.HasShapes)
            return ShapeField.LayerGeometry;
        int[] columns = ShapeField.ColumnsIn(table);
        Require.That(
            columns.Length > 0,
            ErrorCode.NotFound,
            $"{table.Name} has no geometry. "
                + $"Give polygons as GeoJSON, a Shapefile, a GeoPackage, GeoParquet or a column of WKT."
        );
        return columns[0];
    }

    private static Geometry[] PolygonsOf(List<Geometry?> shapes)
    {
        IEnumerable<Geometry> polygons = shapes.OfType<Geometry>().SelectMany(PolygonExtracter.GetPolygons);
        return [.. polygons.Where(polygon => !polygon.IsEmpty)];
    }

    /// <summary>Tells of the shapes that the area leaves out, and of those that it mends.</summary>
    private static void WarnOfChanges(Table table, List<Geometry?> shapes, Geometry[] polygons, ReadContext context)
    {
        int others = shapes.Count(shape => shape?.Dimension != Dimension.Surface);
        if (others > 0)
            context.Warn($"{table.Name}: {others:N0} features are not polygons, and were left out.");

        int invalid = 0;
        foreach (Geometry polygon in polygons)
        {
            context.ThrowIfCancelled();
            if (!polygon.IsValid)
                invalid++;
        }

        if (invalid > 0)
            context.Warn($"{table.Name}: {invalid:N0} polygons cross themselves, and were mended.");
    }
}
