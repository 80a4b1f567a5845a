using System.Runtime.CompilerServices;

namespace Varignon.Distances;

/// <summary>Distance between coordinates, in double precision.</summary>
/// <remarks>
/// A <em>position</em> is a place as the solver sees it: a unit vector on the sphere, and otherwise the coordinates
/// themselves. A <em>length</em> is a distance without units, circuity or rounding; on the sphere it is in radians.
/// A <em>key</em> is quick to compute and orders pairs as their length does: it is the Manhattan distance in that
/// metric, and otherwise the square of the straight line, which on the sphere is the chord.
/// </remarks>
/// <param name="kind">The metric.</param>
/// <param name="coordinates">The number of the user's coordinates of a place.</param>
internal sealed class Geometry(DistanceKind kind, int coordinates)
{
    /// <summary>The mean radius of the Earth.</summary>
    public const double EarthRadiusKm = 6371.0088;

    /// <summary>The number of components of a position on the sphere.</summary>
    public const int SphereDims = 3;

    private const double DegreesPerHalfTurn = 180;

    /// <summary>The relative margin by which <see cref="KeyOf"/> covers round-off.</summary>
    private const double KeyMargin = 1e-12;

    /// <summary>From this arc on, in radians, the chord hardly grows and no longer tells pairs apart.</summary>
    private const double NearlyAntipodalArc = 3;

    /// <summary>Exceeds every key on the sphere, the largest of which is 4.</summary>
    private const double AboveEverySphereKey = 5;

    /// <summary>The key of about 200 km on the Earth. Below it, the arc's series is exact to the last digit.</summary>
    private const double ShortArcKey = 1e-3;

    /// <summary>The key of two positions at a right angle.</summary>
    private const double RightAngleKey = 2;

    /// <summary>A shorter vector has no reliable direction, as its squares are close to underflow.</summary>
    private const double MinNorm = 1e-150;

    /// <summary>Beyond this sine of the latitude, the polar axis is too near a position to give a tangent.</summary>
    private const double NearPole = 0.9;

    public DistanceKind Kind => kind;

    public bool IsSphere => kind == DistanceKind.GreatCircle;

    /// <summary>The number of components of a position.</summary>
    public int Dims { get; } = kind == DistanceKind.GreatCircle ? SphereDims : coordinates;

    /// <summary>The geometry that was asked for, or else the one that suits the places.</summary>
    public static Geometry For(DistanceKind? kind, Places places)
    {
        DistanceKind natural = places.IsGeographic ? DistanceKind.GreatCircle : DistanceKind.Euclidean;
        return new Geometry(kind ?? natural, places.Dimensions);
    }

    /// <summary>The positions of the places, one after the other.</summary>
    public double[] Embed(Places places)
    {
        int count = places.Count;
        var positions = new double[checked(count * Dims)];
        double[][] columns = places.Columns;
        for (int i = 0; i < count; i++)
        {
            if (IsSphere)
            {
                WriteUnitVector(columns[0][i], columns[1][i], positions.AsSpan(i * SphereDims, SphereDims));
            }
            else
            {
                for (int axis = 0; axis < Dims; axis++)
                    positions[i * Dims + axis] = columns[axis][i];
            }
        }

        return positions;
    }

    /// <summary>The position of one place.</summary>
    public double[] Embed(ReadOnlySpan<double> coordinates)
    {
        if (!IsSphere)
            return coordinates.ToArray();
        var position = new double[SphereDims];
        WriteUnitVector(coordinates[0], coordinates[1], position);
        return position;
    }

    /// <summary>The user's coordinates of a position.</summary>
    public double[] Unembed(ReadOnlySpan<double> position)
    {
        if (!IsSphere)
            return position.ToArray();
        double latitude = DegreesPerHalfTurn * double.Atan2Pi(position[2], double.Hypot(position[0], position[1]));
        double longitude = DegreesPerHalfTurn * double.Atan2Pi(position[1], position[0]);
        return [latitude, longitude];
    }

    /// <summary>The key of two positions.</summary>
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

    /// <summary>An upper bound on the keys of the pairs that are at most this far apart.</summary>
    public double KeyOf(double length)
    {
        double key = kind switch
        {
            DistanceKind.Euclidean => length * length,
            DistanceKind.GreatCircle when length >= NearlyAntipodalArc => AboveEverySphereKey,
            DistanceKind.GreatCircle => 4 * Math.Sin(length / 2) * Math.Sin(length / 2),
            _ => length,
        };
        return (1 + KeyMargin) * key;
    }

    /// <summary>The length between two positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Length(Key(a, b), a, b);

    /// <summary>The length of a pair whose key is known. The positions are read only on the sphere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(double key, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        kind switch
        {
            DistanceKind.Euclidean => Math.Sqrt(key),
            DistanceKind.GreatCircle => Arc(key, a, b),
            _ => key,
        };

    /// <summary>
    /// Returns the length between a site and a point, and writes its gradient with respect to the site. On the sphere
    /// the gradient is tangent to it. Where the length has no gradient, zero is written.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gradient(ReadOnlySpan<double> site, ReadOnlySpan<double> point, Span<double> gradient)
    {
        double key = Key(site, point);

        // The component of a chord along the unit vector at its end is half the chord's square.
        double radial = IsSphere ? key / 2 : 0;
        double squaredNorm = 0;
        for (int axis = 0; axis < gradient.Length; axis++)
        {
            double offset = site[axis] - point[axis] - radial * site[axis];
            gradient[axis] = kind == DistanceKind.Manhattan ? Math.Sign(offset) : offset;
            squaredNorm += offset * offset;
        }

        double scale = kind switch
        {
            DistanceKind.Manhattan => 1,
            DistanceKind.Squared => 2,
            _ => squaredNorm > 0 ? 1 / Math.Sqrt(squaredNorm) : 0,
        };
        for (int axis = 0; axis < gradient.Length; axis++)
            gradient[axis] *= scale;
        return Length(key, site, point);
    }

    /// <summary>Moves a position back onto the sphere. Does nothing in other geometries.</summary>
    public void Project(Span<double> position)
    {
        if (!IsSphere)
            return;
        double norm = Norm(position[0], position[1], position[2]);
        if (norm < MinNorm)
        {
            // From the centre, any direction is as good as another.
            position[0] = 1;
            norm = 1;
        }

        for (int axis = 0; axis < SphereDims; axis++)
            position[axis] /= norm;
    }

    /// <summary>Two unit vectors at right angles to each other and to a position on the sphere.</summary>
    public static (double[] First, double[] Second) Tangents(ReadOnlySpan<double> p)
    {
        // The first is the cross product of a coordinate axis with the position.
        double[] first = Math.Abs(p[2]) < NearPole ? [-p[1], p[0], 0] : [0, -p[2], p[1]];
        double norm = Norm(first[0], first[1], first[2]);
        for (int axis = 0; axis < SphereDims; axis++)
            first[axis] /= norm;
        return (first, CrossProduct(p, first));
    }

    private static double[] CrossProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Norm(double x, double y, double z) => Math.Sqrt(x * x + y * y + z * z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteUnitVector(double latitude, double longitude, Span<double> position)
    {
        // SinCosPi is exact at the poles and on the date line, so one place has one position.
        (double sinLatitude, double cosLatitude) = double.SinCosPi(latitude / DegreesPerHalfTurn);
        (double sinLongitude, double cosLongitude) = double.SinCosPi(longitude / DegreesPerHalfTurn);
        position[0] = cosLatitude * cosLongitude;
        position[1] = cosLatitude * sinLongitude;
        position[2] = sinLatitude;
    }

    /// <summary>The great-circle arc between two unit vectors, which is 2 asin(chord / 2).</summary>
    private static double Arc(double key, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (key < ShortArcKey)
        {
            // The Taylor series of arc / chord in the squared chord is several times faster than the arcsine.
            double ratio = 1 + key * (1.0 / 24 + key * (3.0 / 640 + key * (5.0 / 7168 + key * (35.0 / 294912))));
            return Math.Sqrt(key) * ratio;
        }

        if (key <= RightAngleKey)
            return 2 * Math.Asin(Math.Sqrt(key) / 2);

        // The chord loses half its digits near the antipode; the chord to the antipode does not.
        double chordToAntipode = Norm(a[0] + b[0], a[1] + b[1], a[2] + b[2]);
        return Math.PI - 2 * Math.Asin(chordToAntipode / 2);
    }
}
