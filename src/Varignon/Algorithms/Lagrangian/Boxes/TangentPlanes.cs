using System.Runtime.CompilerServices;
using Varignon.Distances;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>For one box, a plane below each point's distance: the plain form of what <see cref="Discs{TMetric}"/> does four points at a time.</summary>
internal sealed class TangentPlanes
{
    private readonly Geometry _geometry;
    private readonly double[] _centre = new double[3],
        _offsets = new double[12];
    private readonly double _size;

    public TangentPlanes(Geometry geometry, Box box) =>
        (_geometry, _size) = (geometry, box.Describe(_centre, _offsets));

    public ReadOnlySpan<double> Centre => _centre.AsSpan(0, _geometry.Dims);

    /// <summary>Writes the plane's height at the four corners. Returns the distance from the centre, and a distance that nothing in the box is below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Length, double Least) Below(ReadOnlySpan<double> point, Span<double> corners)
    {
        double key = _geometry.Key(Centre, point),
            length = _geometry.Length(key, Centre, point),
            height = length,
            least = length - _size;
        double x = _centre[0] - point[0],
            y = point.Length > 1 ? _centre[1] - point[1] : 0,
            z = point.Length > 2 ? _centre[2] - point[2] : 0,
            slope;
        switch (_geometry.Kind)
        {
            case DistanceKind.Euclidean:
                slope = 1 / Math.Max(length, 1e-150);
                break;
            case DistanceKind.Squared:
                (slope, least) = (2, Math.Pow(Math.Max(0, Math.Sqrt(length) - _size), 2));
                break;
            case DistanceKind.Manhattan:
                (x, y, slope, least) = (Math.CopySign(1, x), Math.CopySign(1, y), 1, length - Math.Sqrt(2) * _size);
                break;
            case DistanceKind.GreatCircle when length > _size / 16 && length < Math.PI - 2 * _size:
                // The sphere falls away below its tangent plane by at most half the box's squared size.
                (double sine, double cosine) =
                    key < 2 ? (Math.Sqrt(key) / 2, Math.Sqrt(1 - key / 4)) : Math.SinCos(length / 2);
                (slope, height) = (0.5 / (sine * cosine), length - sine / cosine * _size * _size / 2);
                if (sine > cosine)
                    (x, y, z) = (-_centre[0] - point[0], -_centre[1] - point[1], -_centre[2] - point[2]);
                break;
            default:
                (slope, height) = (0, Math.Max(0, least));
                break;
        }

        for (int corner = 0; corner < 4; corner++)
            corners[corner] =
                height
                + slope * (x * _offsets[3 * corner] + y * _offsets[3 * corner + 1] + z * _offsets[3 * corner + 2]);
        return (length, least);
    }
}
