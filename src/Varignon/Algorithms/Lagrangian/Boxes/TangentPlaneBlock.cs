using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Over one box, a plane below the distance to each of four points. It is the vector form of
/// <see cref="TangentPlanes"/>. A plane's gradient is <see cref="Slope"/> times the direction (X, Y, Z).
/// </summary>
/// <param name="Length">The distances from the box's centre.</param>
/// <param name="Height">The planes' heights at the centre.</param>
/// <param name="Slope">The factors that turn the directions into gradients.</param>
/// <param name="X">The first component of the directions.</param>
/// <param name="Y">The second component.</param>
/// <param name="Z">The third component, which is 0 off the sphere.</param>
internal readonly record struct TangentPlaneBlock(
    Doubles Length,
    Doubles Height,
    Doubles Slope,
    Doubles X,
    Doubles Y,
    Doubles Z
)
{
    /// <summary>Below this squared chord, half the chord is under 0.2, where <see cref="Arcsine"/> holds.</summary>
    private const double ShortChordSquared = 0.15;

    /// <summary>Below this squared sine, the terms of the arcsine after the fifth are lost in rounding.</summary>
    private const double SmallSineSquared = 5e-4;

    /// <summary>The planes for a box with this centre and size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TangentPlaneBlock Of<TMetric>(in DiscBlock discs, ReadOnlySpan<double> centre, double size)
        where TMetric : struct, IMetric
    {
        Doubles x = Vector256.Create(centre[0]) - discs.X;
        Doubles y = Vector256.Create(centre[1]) - discs.Y;
        Doubles z = Vector256.Create(centre[2]) - discs.Z;
        if (TMetric.Kind == DistanceKind.GreatCircle)
            return OnSphere(in discs, centre, size, x, y, z);

        if (TMetric.Kind == DistanceKind.Manhattan)
        {
            Doubles manhattan = Vector256.Abs(x) + Vector256.Abs(y);
            Doubles signX = Vector256.CopySign(Doubles.One, x);
            Doubles signY = Vector256.CopySign(Doubles.One, y);
            return new(Length: manhattan, Height: manhattan, Slope: Doubles.One, signX, signY, z);
        }

        Doubles squared = Vector256.MultiplyAddEstimate(x, x, y * y);
        if (TMetric.Kind == DistanceKind.Squared)
            return new(Length: squared, Height: squared, Slope: Vector256.Create(2.0), x, y, z);

        Doubles length = Vector256.Sqrt(squared);
        Doubles slope = Doubles.One / Vector256.MaxNative(length, Vector256.Create(TangentPlanes.SmallestDivisor));
        return new(length, Height: length, slope, x, y, z);
    }

    /// <summary>The dot products of the directions with a corner's offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles Along(ReadOnlySpan<double> offsets, int corner)
    {
        int at = Box.Axes * corner;
        return X * offsets[at] + Y * offsets[at + 1] + Z * offsets[at + 2];
    }

    /// <summary>As <see cref="Along"/>, but with fused operations, which may differ in the last digit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles FusedAlong<TMetric>(ReadOnlySpan<double> offsets, int corner)
        where TMetric : struct, IMetric
    {
        int at = Box.Axes * corner;
        Doubles along = Vector256.MultiplyAddEstimate(X, Vector256.Create(offsets[at]), Y * offsets[at + 1]);
        if (TMetric.Kind == DistanceKind.GreatCircle)
            along = Vector256.MultiplyAddEstimate(Z, Vector256.Create(offsets[at + 2]), along);
        return along;
    }

    /// <summary>Here (x, y, z) are the chords to the centre, and the sine and cosine are of half the arc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TangentPlaneBlock OnSphere(
        in DiscBlock discs,
        ReadOnlySpan<double> centre,
        double size,
        Doubles x,
        Doubles y,
        Doubles z
    )
    {
        Doubles chordSquared = Vector256.MultiplyAddEstimate(x, x, Vector256.MultiplyAddEstimate(y, y, z * z));
        Doubles sine = Vector256.Sqrt(chordSquared) * 0.5;
        Doubles cosine;
        Doubles length;
        if (Vector256.LessThanAll(chordSquared, Vector256.Create(ShortChordSquared)))
        {
            length = Arcsine(sine) * 2;
            cosine = Vector256.Sqrt(Doubles.One - chordSquared * 0.25);
        }
        else
        {
            // Beyond a right angle, the chord to the centre's antipode has the same tangent part and keeps its digits.
            Doubles u = Vector256.Create(-centre[0]) - discs.X;
            Doubles v = Vector256.Create(-centre[1]) - discs.Y;
            Doubles w = Vector256.Create(-centre[2]) - discs.Z;
            cosine = Vector256.Sqrt(u * u + v * v + w * w) * 0.5;
            Doubles isFar = Vector256.GreaterThan(sine, cosine);
            x = Vector256.ConditionalSelect(isFar, u, x);
            y = Vector256.ConditionalSelect(isFar, v, y);
            z = Vector256.ConditionalSelect(isFar, w, z);
            length = LongArc(sine, cosine);
        }

        // Next to the point or its antipode the direction is uncertain, and a constant takes the plane's place.
        Doubles hasPlane =
            Vector256.GreaterThan(length, Vector256.Create(TangentPlanes.PointClearance * size))
            & Vector256.LessThan(length, Vector256.Create(Math.PI - TangentPlanes.AntipodeClearance * size));
        Doubles divisor = Vector256.MaxNative(sine * cosine, Vector256.Create(TangentPlanes.SmallestDivisor));
        Doubles slope = (Vector256.Create(0.5) / divisor) & hasPlane;

        // The plane is lowered by the most that curvature can take away, which is tan(arc / 2) * size^2 / 2.
        Doubles lowered = length - slope * chordSquared * (size * size / 4);
        Doubles constant = Vector256.MaxNative(Doubles.Zero, length - Vector256.Create(size));
        return new(length, Vector256.ConditionalSelect(hasPlane, lowered, constant), slope, x, y, z);
    }

    /// <summary>
    /// Any arc 2a, from the sine and cosine of a. Halving a three times brings it within the range of the series:
    /// sin(a / 8) = sin(a) / (8 cos(a / 2) cos(a / 4) cos(a / 8)).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles LongArc(Doubles sine, Doubles cosine)
    {
        Doubles cosineOfHalf = Vector256.Sqrt((Doubles.One + cosine) * 0.5);
        Doubles cosineOfQuarter = Vector256.Sqrt((Doubles.One + cosineOfHalf) * 0.5);
        Doubles cosineOfEighth = Vector256.Sqrt((Doubles.One + cosineOfQuarter) * 0.5);
        Doubles sineOfEighth = sine / (cosineOfHalf * cosineOfQuarter * cosineOfEighth * 8);
        return Arcsine(sineOfEighth) * 16;
    }

    /// <summary>
    /// The Taylor series of the arcsine, by Horner's rule. It is right to the last digits for sines up to 0.2, and
    /// never above the arcsine, since all of its terms are positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Arcsine(Doubles sine)
    {
        Doubles square = sine * sine;
        Doubles sum = Vector256.Create(35.0 / 1152);
        if (!Vector256.LessThanAll(square, Vector256.Create(SmallSineSquared)))
        {
            sum = Vector256.Create(46189.0 / 5505024);
            sum = HornerStep(sum, square, 12155.0 / 1245184);
            sum = HornerStep(sum, square, 6435.0 / 557056);
            sum = HornerStep(sum, square, 143.0 / 10240);
            sum = HornerStep(sum, square, 231.0 / 13312);
            sum = HornerStep(sum, square, 63.0 / 2816);
            sum = HornerStep(sum, square, 35.0 / 1152);
        }

        sum = HornerStep(sum, square, 5.0 / 112);
        sum = HornerStep(sum, square, 3.0 / 40);
        sum = HornerStep(sum, square, 1.0 / 6);
        sum = HornerStep(sum, square, 1);
        return sine * sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles HornerStep(Doubles sum, Doubles square, double coefficient) =>
        Vector256.MultiplyAddEstimate(sum, square, Vector256.Create(coefficient));
}
