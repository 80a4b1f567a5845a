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
    /// <summary>Each polygon is a list of rings, its outline first and then its holes. A ring need not repeat its first corner.</summary>
    /// <exception cref="InvalidInputException">A ring has fewer than three corners, or a coordinate is not finite.</exception>
    public Area(IEnumerable<IEnumerable<IEnumerable<(double X, double Y)>>> polygons)
        : this(
            polygons
                .Select(rings => rings.Select(Ring).ToArray())
                .Where(rings => rings.Length > 0)
                .Select(Geometry (rings) => new Polygon(rings[0], rings[1..]))
        ) { }

    /// <summary>Polygons that cross themselves are mended.</summary>
    internal Area(IEnumerable<Geometry> polygons)
    {
        Geometry[] valid = [.. polygons.Select(polygon => polygon.IsValid ? polygon : GeometryFixer.Fix(polygon))];
        Shape = valid.Length == 0 ? Polygon.Empty : OverlayNGRobust.Union(valid);
    }

    private Area(Geometry shape) => Shape = shape;

    /// <summary>The union of the polygons.</summary>
    internal Geometry Shape { get; }

    /// <summary>The convex hull, which may be a line or a point. Longitudes are first cut at their widest gap, so it does not go the long way round.</summary>
    internal static Area HullOf(Places places)
    {
        (double[] x, double[] y) = (
            places.Columns[places.IsGeographic ? 1 : 0],
            places.Columns[places.IsGeographic ? 0 : 1]
        );
        if (places.IsGeographic)
        {
            double[] sorted = [.. x.Select(longitude => longitude > 180 ? longitude - 360 : longitude).Order()];
            double west = sorted[
                Enumerable
                    .Range(0, sorted.Length)
                    .MaxBy(k => k == 0 ? sorted[0] + 360 - sorted[^1] : sorted[k] - sorted[k - 1])
            ];
            x =
            [
                .. x.Select(longitude => longitude > 180 ? longitude - 360 : longitude)
                    .Select(longitude => longitude < west ? longitude + 360 : longitude),
            ];
        }

        return new Area(
            new NetTopologySuite.Algorithm.ConvexHull(
                [.. x.Zip(y, (a, b) => new Coordinate(a, b))],
                GeometryFactory.Default
            ).GetConvexHull()
        );
    }

    private static LinearRing Ring(IEnumerable<(double X, double Y)> corners)
    {
        List<Coordinate> ring = [.. corners.Select(corner => new Coordinate(corner.X, corner.Y))];
        Require.That(
            ring.TrueForAll(corner => Math.Abs(corner.X) <= Require.Largest && Math.Abs(corner.Y) <= Require.Largest),
            "A corner of a polygon is not a finite number."
        );
        if (ring.Count > 0 && !ring[0].Equals2D(ring[^1]))
            ring.Add(ring[0]);
        Require.That(ring.Count >= 4, "A ring of a polygon has fewer than three corners.");
        return new LinearRing([.. ring]);
    }
}
