using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Varignon.IO.Formats;

/// <summary>
/// Puts the rings of a Shapefile's polygon together. The format lets them come in any order, and tells a hole by its
/// running counterclockwise. The library gives each hole to the outline that came last.
/// </summary>
internal static class ShapefileRings
{
    /// <summary>The shape with each hole in the smallest outline around it; null if the library has it right.</summary>
    public static Geometry? Reassembled(Geometry? shape)
    {
        if (shape is not IPolygonal)
            return null;

        Polygon[] polygons = [.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Where(part => !part.IsEmpty)];
        if (polygons is [{ NumInteriorRings: 0 }])
            return null;

        bool IsRight(Polygon polygon) =>
            !polygon.Shell.IsCCW && polygon.Holes.All(hole => IsAround(polygon.Shell, hole));
        bool hasHoles = polygons.Any(polygon => polygon.NumInteriorRings > 0 || polygon.Shell.IsCCW);
        if (!hasHoles || (polygons.All(IsRight) && polygons.All(polygon => !HasNestedOutline(polygon, polygons))))
            return null;

        // A ring can only lie in a larger one, and the last of those around it is the smallest.
        LinearRing[] rings =
        [
            .. polygons
                .SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell))
                .OrderByDescending(ring => NetTopologySuite.Algorithm.Area.OfRing(ring.CoordinateSequence)),
        ];
        var holesByOutline = new Dictionary<LinearRing, List<LinearRing>>(ReferenceEqualityComparer.Instance);
        for (int index = 0; index < rings.Length; index++)
        {
            LinearRing ring = rings[index];
            LinearRing? around = rings.Take(index).LastOrDefault(larger => IsAround(larger, ring));

            // Some programs wind all rings the other way, so only a clockwise ring within another is sure to be no
            // hole.
            bool isHole = around is not null && (ring.IsCCW || around.IsCCW);
            if (isHole && holesByOutline.TryGetValue(around!, out List<LinearRing>? holes))
                holes.Add(ring);
            else
                holesByOutline[ring] = [];
        }

        return new MultiPolygon([.. holesByOutline.Select(outline => new Polygon(outline.Key, [.. outline.Value]))]);
    }

    /// <summary>Whether one of a polygon's holes lies in an island within it, to which it then belongs.</summary>
    private static bool HasNestedOutline(Polygon polygon, Polygon[] all) =>
        polygon.Holes.Any(hole =>
            all.Any(other => other != polygon && IsAround(other.Shell, hole) && IsAround(polygon.Shell, other.Shell))
        );

    /// <summary>Rings may touch, so the first corner that is not on the outer one decides.</summary>
    private static bool IsAround(LinearRing outer, LinearRing inner)
    {
        if (!outer.EnvelopeInternal.Covers(inner.EnvelopeInternal))
            return false;
        foreach (Coordinate corner in inner.Coordinates)
        {
            Location location = RayCrossingCounter.LocatePointInRing(corner, outer.CoordinateSequence);
            if (location != Location.Boundary)
                return location == Location.Interior;
        }

        return false;
    }
}
