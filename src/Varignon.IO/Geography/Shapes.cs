using NetTopologySuite.Geometries;

namespace Varignon.IO.Geography;

/// <summary>Chores on geometries.</summary>
internal static class Shapes
{
    /// <summary>A copy with every corner moved.</summary>
    public static Geometry Map(Geometry shape, Func<double, double, (double X, double Y)> move)
    {
        Geometry copy = shape.Copy();
        copy.Apply(new Mover(move));
        return copy;
    }

    public static bool FitsDegrees(Envelope box) =>
        box is { MinX: >= -180.001, MaxX: <= 360, MinY: >= -90.001, MaxY: <= 90.001 };

    /// <summary>The one point that stands for a shape. In <paramref name="degrees"/>, parts on both sides of the date line are first put together.</summary>
    public static (double X, double Y) PointOf(Geometry shape, PolygonPoint rule, bool degrees)
    {
        if (shape is Point point)
            return (point.X, point.Y);
        if (
            degrees
            && shape.NumGeometries > 1
            && shape.EnvelopeInternal.Width > 180
            && Map(shape, (x, y) => (x < 0 ? x + 360 : x, y)) is { EnvelopeInternal.Width: < 180 } joined
        )
            shape = joined;
        Coordinate? centre = rule switch
        {
            PolygonPoint.Box => shape.EnvelopeInternal.Centre,
            PolygonPoint.Inside => shape.InteriorPoint.Coordinate,
            _ => shape.Centroid.Coordinate,
        };
        return centre is null ? (double.NaN, double.NaN) : (centre.X, centre.Y);
    }

    private sealed class Mover(Func<double, double, (double X, double Y)> move) : ICoordinateSequenceFilter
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
