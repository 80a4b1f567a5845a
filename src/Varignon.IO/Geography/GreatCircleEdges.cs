using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO.Tables;

namespace Varignon.IO.Geography;

/// <summary>
/// Redraws a shape whose edges are great circles with edges so short that they are as good as straight in degrees. A
/// shape that crosses the date line then has longitudes beyond 180.
/// </summary>
internal sealed class GreatCircleEdges : GeometryTransformer
{
    /// <summary>
    /// In degrees of arc: about 5 km, which strays from the great circle by a metre at 60 degrees north.
    /// </summary>
    private const double LongestStep = 0.05;

    /// <summary>The longitude that the parts of the current shape are kept near.</summary>
    private double? _anchor;

    /// <exception cref="UnsupportedShapeException">A ring goes round a pole.</exception>
    public static Geometry Straightened(Geometry shape)
    {
        if (shape.Dimension == Dimension.Point)
            return shape;
        Geometry redrawn = new GreatCircleEdges().Transform(shape);
        bool isTooFarWest = redrawn.EnvelopeInternal.MinX < -Degrees.MaxLongitude;
        return isTooFarWest ? Shapes.Map(redrawn, (lon, lat) => (lon + Degrees.FullCircle, lat)) : redrawn;
    }

    protected override CoordinateSequence TransformCoordinates(CoordinateSequence coords, Geometry parent)
    {
        Coordinate[] corners = coords.ToCoordinateArray();
        List<Coordinate> path = [];
        void Add(double lon, double lat)
        {
            double near = path.Count > 0 ? path[^1].X : _anchor ??= lon;
            path.Add(new Coordinate(lon + Degrees.FullCircle * Math.Round((near - lon) / Degrees.FullCircle), lat));
        }

        for (int index = 0; index < corners.Length; index++)
        {
            if (index > 0)
            {
                foreach ((double lon, double lat) in Between(corners[index - 1], corners[index]))
                    Add(lon, lat);
            }

            Add(corners[index].X, corners[index].Y);
        }

        if (parent is LinearRing && path.Count > 0 && path[0].X != path[^1].X)
            throw new UnsupportedShapeException("a ring of spherical edges around a pole");
        return CreateCoordinateSequence([.. path]);
    }

    /// <summary>Evenly spaced places on the great circle from one corner to another, without those two.</summary>
    private static IEnumerable<(double Lon, double Lat)> Between(Coordinate from, Coordinate to)
    {
        double[] start = OnSphere(from);
        double[] end = OnSphere(to);
        double arc = Math.Acos(Math.Clamp(start.Zip(end, (first, second) => first * second).Sum(), -1, 1));
        int steps = (int)Math.Ceiling(double.RadiansToDegrees(arc) / LongestStep);
        for (int step = 1; step < steps; step++)
        {
            double ofStart = Math.Sin(arc * (steps - step) / steps);
            double ofEnd = Math.Sin(arc * step / steps);
            double[] place = [.. start.Zip(end, (first, second) => ofStart * first + ofEnd * second)];
            double lon = Math.Atan2(place[1], place[0]);
            double lat = Math.Atan2(place[2], double.Hypot(place[0], place[1]));
            yield return (double.RadiansToDegrees(lon), double.RadiansToDegrees(lat));
        }
    }

    private static double[] OnSphere(Coordinate corner)
    {
        (double sinLon, double cosLon) = Math.SinCos(double.DegreesToRadians(corner.X));
        (double sinLat, double cosLat) = Math.SinCos(double.DegreesToRadians(corner.Y));
        return [cosLat * cosLon, cosLat * sinLon, sinLat];
    }
}
