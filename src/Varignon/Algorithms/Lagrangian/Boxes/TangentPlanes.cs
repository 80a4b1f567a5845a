using System.Runtime.CompilerServices;
using Varignon.Distances;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Over one box, a plane below the distance to each point: its tangent plane at the box's centre. This is the plain
/// form of what <see cref="TangentPlaneBlock"/> does for four points at a time.
/// </summary>
internal sealed class TangentPlanes
{
    /// <summary>Guards the slope against division by zero. A smaller slope is valid at the point itself.</summary>
    public const double SmallestDivisor = 1e-150;

    /// <summary>On the sphere, the direction from a point nearer than this many box sizes is uncertain.</summary>
    public const double PointClearance = 1.0 / 16;

    /// <summary>So is the direction from a point whose antipode is nearer than this many box sizes.</summary>
    public const double AntipodeClearance = 2;

    /// <summary>The squared chord of a quarter of a great circle.</summary>
    private const double RightAngleChordSquared = 2;

    private readonly Geometry _geometry;
    private readonly double[] _centre = new double[Box.Axes];
    private readonly double[] _offsets = new double[Box.Corners * Box.Axes];
    private readonly double _size;

    public TangentPlanes(Geometry geometry, Box box)
    {
        _geometry = geometry;
        _size = box.Describe(_centre, _offsets);
    }

    /// <summary>The position of the box's centre.</summary>
    public ReadOnlySpan<double> Centre => _centre.AsSpan(0, _geometry.Dims);

    /// <summary>Writes the heights of a point's plane at the four corners.</summary>
    /// <returns>The point's distance from the centre, and a lower bound on its distance from the box.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Length, double Least) Below(ReadOnlySpan<double> point, Span<double> corners)
    {
        double key = _geometry.Key(Centre, point);
        double length = _geometry.Length(key, Centre, point);
        double least = length - _size;

        // The plane has this height at the centre, and its gradient is the slope times (x, y, z).
        double height = length;
        double slope;
        double x = _centre[0] - point[0];
        double y = point.Length > 1 ? _centre[1] - point[1] : 0;
        double z = point.Length > 2 ? _centre[2] - point[2] : 0;
        switch (_geometry.Kind)
        {
            case DistanceKind.Euclidean:
                slope = 1 / Math.Max(length, SmallestDivisor);
                break;

            case DistanceKind.Squared:
                slope = 2;
                least = Math.Pow(Math.Max(0, Math.Sqrt(length) - _size), 2);
                break;

            case DistanceKind.Manhattan:
                slope = 1;
                x = Math.CopySign(1, x);
                y = Math.CopySign(1, y);
                least = length - Math.Sqrt(2) * _size;
                break;

            case DistanceKind.GreatCircle when HasCertainDirection(length):
                (double sine, double cosine) = SinCosOfHalf(length, chordSquared: key);
                slope = 0.5 / (sine * cosine);

                // The sphere falls away below its tangent plane by at most half the box's squared size.
                height = length - sine / cosine * _size * _size / 2;

                // Beyond a right angle, the chord to the centre's antipode has the same tangent part and more digits.
                if (sine > cosine)
                {
                    x = -_centre[0] - point[0];
                    y = -_centre[1] - point[1];
                    z = -_centre[2] - point[2];
                }

                break;

            default:
                // Without a direction, a constant takes the plane's place.
                slope = 0;
                height = Math.Max(0, least);
                break;
        }

        for (int corner = 0; corner < Box.Corners; corner++)
        {
            int at = Box.Axes * corner;
            double along = x * _offsets[at] + y * _offsets[at + 1] + z * _offsets[at + 2];
            corners[corner] = height + slope * along;
        }

        return (length, least);
    }

    /// <summary>An upper bound on the distance from any place in the box to a point this far from its centre.</summary>
    public double Farthest(double length) =>
        _geometry.Kind switch
        {
            DistanceKind.Squared => Math.Pow(Math.Sqrt(length) + _size, 2),
            DistanceKind.Manhattan => length + Math.Sqrt(2) * _size,
            _ => length + _size,
        };

    /// <summary>The sine and cosine of half an arc. Up to a right angle, the chord gives them accurately.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Sine, double Cosine) SinCosOfHalf(double arc, double chordSquared) =>
        chordSquared < RightAngleChordSquared
            ? (Math.Sqrt(chordSquared) / 2, Math.Sqrt(1 - chordSquared / 4))
            : Math.SinCos(arc / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasCertainDirection(double arc) =>
        arc > PointClearance * _size && arc < Math.PI - AntipodeClearance * _size;
}
