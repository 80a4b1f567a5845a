using NetTopologySuite.Geometries;

namespace Varignon.IO.Geography;

/// <summary>Operations on geometries that the library lacks.</summary>
internal static class Shapes
{
    /// <summary>In degrees. World maps often overshoot the poles and the date line by a rounding error.</summary>
    private const double Overshoot = 0.001;

    /// <summary>A copy with every corner moved.</summary>
    public static Geometry Map(Geometry shape, PlaceMapping move)
    {
        Geometry copy = shape.Copy();
        copy.Apply(new CornerFilter(move));
        return copy;
    }

    /// <summary>Whether a box could be in longitude and latitude. Longitudes may run from 0 to 360.</summary>
    public static bool FitsDegrees(Envelope box) =>
        box.MinX >= -Degrees.MaxLongitude - Overshoot
        && box.MaxX <= Degrees.FullCircle
        && box.MinY >= -Degrees.MaxLatitude - Overshoot
        && box.MaxY <= Degrees.MaxLatitude + Overshoot;

    /// <summary>
    /// The one point that stands for a shape; NaN if there is none. If the shape is in <paramref name="degrees"/>, its
    /// parts on both sides of the date line are first put together.
    /// </summary>
    public static (double X, double Y) PointOf(Geometry shape, PolygonPoint rule, bool degrees)
    {
        if (shape is Point point)
            return (point.X, point.Y);

        Geometry whole = degrees ? JoinedAtDateLine(shape) : shape;
        Coordinate? centre = rule switch
        {
            PolygonPoint.Box => whole.EnvelopeInternal.Centre,
            PolygonPoint.Inside => whole.InteriorPoint.Coordinate,
            _ => whole.Centroid.Coordinate,
        };
        return centre is null ? (double.NaN, double.NaN) : (centre.X, centre.Y);
    }

    /// <summary>
    /// A shape of several parts that spans over half the Earth, but less than half in longitudes from 0 to 360, was cut
    /// at the date line. It is returned in those longitudes, and any other shape as it is.
    /// </summary>
    private static Geometry JoinedAtDateLine(Geometry shape)
    {
        if (shape.NumGeometries < 2 || shape.EnvelopeInternal.Width <= Degrees.HalfCircle)
            return shape;
        Geometry eastward = Map(shape, (lon, lat) => (lon < 0 ? lon + Degrees.FullCircle : lon, lat));
        return eastward.EnvelopeInternal.Width < Degrees.HalfCircle ? eastward : shape;
    }

    private sealed class CornerFilter(PlaceMapping move) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            (double x, double y) = move(seq.GetX(i), seq.GetY(i));
            seq.SetX(i, x);
            seq.SetY(i, y);
        }
    }
}
