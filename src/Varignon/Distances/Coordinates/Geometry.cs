using System.Runtime.CompilerServices;

namespace Varignon.Distances;

/// <summary>
/// Distance between coordinates, in double precision. A <em>position</em> is a place as the solver sees it: a unit
/// vector on the sphere, otherwise the coordinates themselves. Lengths are in radians on the sphere, and never include
/// units, circuity or rounding.
/// </summary>
internal sealed class Geometry(DistanceKind kind, int coordinates)
{
    public const double EarthRadiusKm = 6371.0088;

    public DistanceKind Kind => kind;

    public bool IsSphere => kind == DistanceKind.GreatCircle;

    /// <summary>The length of a position.</summary>
    public int Dims { get; } = kind == DistanceKind.GreatCircle ? 3 : coordinates;

    /// <summary>The geometry asked for, or else the one that suits the places.</summary>
    public static Geometry For(DistanceKind? kind, Places places) =>
        new(kind ?? (places.IsGeographic ? DistanceKind.GreatCircle : DistanceKind.Euclidean), places.Dimensions);

    /// <summary>The positions of the places, one after the other.</summary>
    public double[] Embed(Places places)
    {
        var positions = new double[checked(places.Count * Dims)];
        double[][] columns = places.Columns;
        for (int i = 0, count = places.Count; i < count; i++)
        {
            if (IsSphere)
            {
                // The Pi forms are exact at the poles and the date line, so one place has one position.
                (double sinLat, double cosLat) = double.SinCosPi(columns[0][i] / 180);
                (double sinLon, double cosLon) = double.SinCosPi(columns[1][i] / 180);
                (positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]) = (
                    cosLat * cosLon,
                    cosLat * sinLon,
                    sinLat
                );
            }
            else
            {
                for (int axis = 0; axis < Dims; axis++)
                    positions[i * Dims + axis] = columns[axis][i];
            }
        }

        return positions;
    }

    /// <summary>The user's coordinates of a position.</summary>
    public double[] Unembed(ReadOnlySpan<double> position) =>
        IsSphere
            ?
            [
                180 * double.Atan2Pi(position[2], double.Hypot(position[0], position[1])),
                180 * double.Atan2Pi(position[1], position[0]),
            ]
            : position.ToArray();

    /// <summary>A cheap number that orders pairs as their distance does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Key(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double key = 0;
        if (kind == DistanceKind.Manhattan)
        {
            for (int axis = 0; axis < a.Length; axis++)
                key += Math.Abs(a[axis] - b[axis]);
        }
        else
        {
            for (int axis = 0; axis < a.Length; axis++)
                key += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        }

        return key;
    }

    /// <summary>What a difference along one axis adds to a key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AxisKey(double difference) =>
        kind == DistanceKind.Manhattan ? Math.Abs(difference) : difference * difference;

    /// <summary>A key that no pair at most this far apart exceeds.</summary>
    public double KeyOf(double length) =>
        (1 + 1e-12)
        * kind switch
        {
            DistanceKind.Euclidean => length * length,
            DistanceKind.GreatCircle => length >= 3 ? 5 : 4 * Math.Sin(length / 2) * Math.Sin(length / 2),
            _ => length,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Length(Key(a, b), a, b);

    /// <summary>The distance of a pair whose key is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(double key, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        kind switch
        {
            DistanceKind.Euclidean => Math.Sqrt(key),
            DistanceKind.GreatCircle => Arc(key, a, b),
            _ => key,
        };

    /// <summary>The distance, and a gradient of it with respect to the site: on the sphere a tangent one, and zero where it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gradient(ReadOnlySpan<double> site, ReadOnlySpan<double> point, Span<double> gradient)
    {
        double key = Key(site, point),
            inward = IsSphere ? key / 2 : 0,
            norm = 0;
        for (int axis = 0; axis < gradient.Length; axis++)
        {
            double offset = site[axis] - point[axis] - inward * site[axis];
            gradient[axis] = kind == DistanceKind.Manhattan ? Math.Sign(offset) : offset;
            norm += offset * offset;
        }

        double scale = kind switch
        {
            DistanceKind.Manhattan => 1,
            DistanceKind.Squared => 2,
            _ => norm > 0 ? 1 / Math.Sqrt(norm) : 0,
        };
        for (int axis = 0; axis < gradient.Length; axis++)
            gradient[axis] *= scale;
        return Length(key, site, point);
    }

    /// <summary>The position of one place.</summary>
    public double[] Embed(ReadOnlySpan<double> coordinates)
    {
        if (!IsSphere)
            return coordinates.ToArray();
        (double sinLat, double cosLat) = double.SinCosPi(coordinates[0] / 180);
        (double sinLon, double cosLon) = double.SinCosPi(coordinates[1] / 180);
        return [cosLat * cosLon, cosLat * sinLon, sinLat];
    }

    /// <summary>Moves a position back onto the sphere. Does nothing elsewhere.</summary>
    public void Project(Span<double> position)
    {
        if (!IsSphere)
            return;
        double norm = Math.Sqrt(position[0] * position[0] + position[1] * position[1] + position[2] * position[2]);
        if (norm < 1e-150)
            (position[0], norm) = (1, 1);
        for (int axis = 0; axis < 3; axis++)
            position[axis] /= norm;
    }

    /// <summary>Two unit vectors at right angles to each other and to a position on the sphere.</summary>
    public static (double[] First, double[] Second) Tangents(ReadOnlySpan<double> p)
    {
        double[] u = Math.Abs(p[2]) < 0.9 ? [-p[1], p[0], 0] : [0, -p[2], p[1]];
        double norm = Math.Sqrt(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]);
        for (int axis = 0; axis < 3; axis++)
            u[axis] /= norm;
        return (u, [p[1] * u[2] - p[2] * u[1], p[2] * u[0] - p[0] * u[2], p[0] * u[1] - p[1] * u[0]]);
    }

    private static double Arc(double key, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        // Below 200 km the series is exact to the last digit, and several times faster.
        if (key < 1e-3)
            return Math.Sqrt(key)
                * (1 + key * (1.0 / 24 + key * (3.0 / 640 + key * (5.0 / 7168 + key * (35.0 / 294912)))));
        if (key <= 2)
            return 2 * Math.Asin(Math.Sqrt(key) / 2);

        // The chord loses half its digits near the antipode; the chord to the antipode does not.
        double x = a[0] + b[0],
            y = a[1] + b[1],
            z = a[2] + b[2];
        return Math.PI - 2 * Math.Asin(Math.Sqrt(x * x + y * y + z * z) / 2);
    }
}
