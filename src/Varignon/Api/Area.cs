using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace Varignon;

/// <summary>
/// Polygons, which may have holes and may overlap. With geographic demand x is longitude and y is latitude, and an edge
/// is straight in those, as in GeoJSON. Immutable.
/// </summary>
public sealed class Area
{
    /// <summary>In degrees.</summary>
    private const double FullCircle = 360;

    /// <summary>The corners of a triangle, and the first once more.</summary>
    private const int ShortestRing = 4;

    /// <summary>Copies and checks the polygons. Those that cross themselves are mended.</summary>
    /// <param name="polygons">
    /// Each is a list of rings, its outline first and then its holes. A ring need not repeat its first corner.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// A ring has fewer than three corners, or a coordinate is not finite.
    /// </exception>
    public Area(IEnumerable<IEnumerable<IEnumerable<(double X, double Y)>>> polygons)
        : this(ToGeometries(polygons)) { }

    /// <summary>Polygons that cross themselves are mended.</summary>
    internal Area(IEnumerable<Geometry> polygons)
    {
        Geometry[] valid = [.. polygons.Select(polygon => polygon.IsValid ? polygon : GeometryFixer.Fix(polygon))];
        Shape = valid.Length == 0 ? Polygon.Empty : OverlayNGRobust.Union(valid);
    }

    private Area(Geometry shape) => Shape = shape;

    /// <summary>The union of the polygons.</summary>
    internal Geometry Shape { get; }

    /// <summary>The convex hull, which may be a line or a point. On the Earth it may cross the date line.</summary>
    internal static Area HullOf(Places places)
    {
        double[] x = places.IsGeographic ? CutAtWidestGap(places.Columns[1]) : places.Columns[0];
        double[] y = places.IsGeographic ? places.Columns[0] : places.Columns[1];
        Coordinate[] corners = [.. x.Zip(y, (east, north) => new Coordinate(east, north))];
        return new Area(new ConvexHull(corners, GeometryFactory.Default).GetConvexHull());
    }

    /// <summary>
    /// The same longitudes, counted eastwards from the widest gap between them, so that a hull does not go the long way
    /// round the Earth.
    /// </summary>
    private static double[] CutAtWidestGap(double[] longitudes)
    {
        double[] signed = Array.ConvertAll(longitudes, lon => lon > FullCircle / 2 ? lon - FullCircle : lon);
        double[] sorted = [.. signed.Order()];
        double GapBefore(int index) =>
            index == 0 ? sorted[0] + FullCircle - sorted[^1] : sorted[index] - sorted[index - 1];

        double west = sorted[Enumerable.Range(0, sorted.Length).MaxBy(GapBefore)];
        return Array.ConvertAll(signed, lon => lon < west ? lon + FullCircle : lon);
    }

    private static List<Geometry> ToGeometries(IEnumerable<IEnumerable<IEnumerable<(double X, double Y)>>> polygons)
    {
        ArgumentNullException.ThrowIfNull(polygons);
        var geometries = new List<Geometry>();
        foreach (IEnumerable<IEnumerable<(double X, double Y)>> polygon in polygons)
        {
            LinearRing[] rings = [.. polygon.Select(corners => ToRing(corners, nameof(polygons)))];
            if (rings.Length > 0)
                geometries.Add(new Polygon(shell: rings[0], holes: rings[1..]));
        }

        return geometries;
    }

    private static LinearRing ToRing(IEnumerable<(double X, double Y)> corners, string parameter)
    {
        List<Coordinate> ring = [.. corners.Select(corner => new Coordinate(corner.X, corner.Y))];
        if (!ring.TrueForAll(corner => Math.Abs(corner.X) <= Require.Largest && Math.Abs(corner.Y) <= Require.Largest))
            throw Argument.Invalid(parameter, "A corner of a polygon is not a finite number.");

        if (ring.Count > 0 && !ring[0].Equals2D(ring[^1]))
            ring.Add(ring[0]);
        if (ring.Count < ShortestRing)
            throw Argument.Invalid(parameter, "A ring of a polygon has fewer than three corners.");
        return new LinearRing([.. ring]);
    }
}
