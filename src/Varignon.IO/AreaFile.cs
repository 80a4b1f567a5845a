using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO.Formats;

namespace Varignon.IO;

/// <summary>Reads polygons.</summary>
public static class AreaFile
{
    /// <summary>Reads all polygons of a GeoJSON file as one area.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or has no polygon.</exception>
    public static Area Read(string path, ReadOptions? options = null) => Read(InputFile.Read(path), new ReadContext(options ?? new()));

    internal static Area Read(InputFile file, ReadContext context)
    {
        Geometry?[] shapes = [.. GeoJson.Read(file, context).Select(feature => feature.Shape)];
        Geometry[] polygons = [.. shapes.OfType<Geometry>().SelectMany(PolygonExtracter.GetPolygons).Where(polygon => !polygon.IsEmpty)];
        if (polygons.Length == 0) throw file.Error("there is no polygon in it. Points and lines have no inside; buffer them into polygons first.");
        if (shapes.Count(shape => shape?.Dimension != Dimension.Surface) is > 0 and var others) context.Warn($"{file.Name}: {others:N0} features are not polygons, and were left out.");
        if (polygons.Count(polygon => !polygon.IsValid) is > 0 and var crossed) context.Warn($"{file.Name}: {crossed:N0} polygons cross themselves, and were mended.");
        context.Notes.Add($"{file.Name}: {polygons.Length:N0} {(polygons.Length == 1 ? "polygon" : "polygons")}.");
        return new Area(polygons);
    }
}
