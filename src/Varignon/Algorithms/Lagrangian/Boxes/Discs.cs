using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>What is known of the gain over one box.</summary>
/// <param name="Box">The box.</param>
/// <param name="Centre">The gain at its centre.</param>
/// <param name="Ceiling">No place in it gains more.</param>
/// <param name="Size">No corner is farther from the centre.</param>
/// <param name="Reaching">How many of the discs may reach it.</param>
/// <param name="MeanRadius">Their weighted mean radius, as a straight line.</param>
internal readonly record struct Survey(
    Box Box,
    double Centre,
    double Ceiling,
    double Size,
    int Reaching,
    double MeanRadius
);

/// <summary>
/// Points with radii, in blocks of four. A place <em>gains</em> from each point its weight times how far inside its radius
/// it lies. Over a box, each distance is at least its tangent plane at the centre; with the planes in their stead the
/// gain is convex, so its greatest value is at a corner.
/// </summary>
internal sealed class Discs<TMetric>
    where TMetric : struct, IMetric
{
    // The vectors of a block: x, y, z, weight, radius and load. Unused lanes have 0 for the last three, and reach nothing.
    private const int Stride = 6;

    private Doubles[] _blocks = [];

    public int Count { get; private set; }

    public static Discs<TMetric> Of(PointSet points, double[] radii, double[]? loads = null)
    {
        var discs = new Discs<TMetric>();
        discs.Clear(points.Count);
        for (int i = 0; i < points.Count; i++)
        {
            ref double lane = ref discs.Lane(discs.Count++);
            for (int axis = 0; axis < points.Dims; axis++)
                Unsafe.Add(ref lane, 4 * axis) = points[i][axis];
            (Unsafe.Add(ref lane, 12), Unsafe.Add(ref lane, 16), Unsafe.Add(ref lane, 20)) = (
                points.Weights[i],
                radii[i],
                loads?[i] ?? 0
            );
        }

        discs.Pad();
        return discs;
    }

    /// <summary>Bounds the gain over a box, and writes for each block which of its discs may reach it.</summary>
    public Survey Look(Box box, Span<byte> reaching)
    {
        Span<double> centre = stackalloc double[3],
            offsets = stackalloc double[12];
        double size = box.Describe(centre, offsets);
        bool sphere = TMetric.Kind == DistanceKind.GreatCircle;

        // Every radius is widened by more than the error of the tangent plane that it is compared with.
        double extent = TMetric.Kind switch
        {
            DistanceKind.Squared => 4 * size * size,
            DistanceKind.Manhattan => 1.5 * size,
            _ => size,
        };
        Doubles widening = Vector256.Create(1e-14 * extent + (sphere ? RoundingAllowance.Arc : 0)),
            reach = Vector256.Create((TMetric.Kind == DistanceKind.Squared ? size : extent) * (1 + 1e-12));
        Doubles atCentre = default,
            first = default,
            second = default,
            third = default,
            fourth = default,
            weights = default,
            radii = default;
        int count = 0;
        for (int b = 0; 4 * b < Count; b++)
        {
            ref Doubles block = ref _blocks[b * Stride];
            Doubles weight = Unsafe.Add(ref block, 3),
                radius = Unsafe.Add(ref block, 4);
            (Doubles length, Doubles floor, Doubles slope) = Plane(
                ref block,
                centre,
                size,
                out Doubles x,
                out Doubles y,
                out Doubles z
            );
            Doubles wide = Vector256.MultiplyAddEstimate(radius, Vector256.Create(1 + 1e-14), widening),
                inside = wide - floor;
            atCentre = Vector256.MultiplyAddEstimate(
                weight,
                Vector256.MaxNative(Doubles.Zero, radius - length),
                atCentre
            );
            first = AddCorner(first, weight, inside, slope, x, y, z, ref offsets[0]);
            second = AddCorner(second, weight, inside, slope, x, y, z, ref offsets[3]);
            third = AddCorner(third, weight, inside, slope, x, y, z, ref offsets[6]);
            fourth = AddCorner(fourth, weight, inside, slope, x, y, z, ref offsets[9]);

            Doubles reaches =
                TMetric.Kind == DistanceKind.Squared
                    ? Vector256.LessThan(Vector256.Sqrt(length), Vector256.Sqrt(wide) + reach)
                    : Vector256.LessThan(length, wide + reach);
            reaches &= Vector256.GreaterThan(weight, Doubles.Zero);
            count += System.Numerics.BitOperations.PopCount(reaching[b] = (byte)reaches.ExtractMostSignificantBits());
            (weights, radii) = (
                weights + (weight & reaches),
                Vector256.MultiplyAddEstimate(weight & reaches, radius, radii)
            );
        }

        double ceiling = Math.Max(
            Math.Max(Vector256.Sum(first), Vector256.Sum(second)),
            Math.Max(Vector256.Sum(third), Vector256.Sum(fourth))
        );
        double mean = count == 0 ? 0 : Vector256.Sum(radii) / Vector256.Sum(weights);
        return new Survey(
            box,
            Vector256.Sum(atCentre),
            count == 0 ? 0 : ceiling * (1 + RoundingAllowance.ForSum(Count)),
            size,
            count,
            TMetric.Kind == DistanceKind.Squared ? Math.Sqrt(mean) : mean
        );
    }

    /// <summary>
    /// For <see cref="CapacitatedPeakSearch"/>, which keeps multipliers in place of radii. Writes seven vectors per block: the
    /// multiplier less the cost under the plane at the four corners, at the centre, and at the least distance; and the load.
    /// Returns the sum of the numbers' sizes, to which their errors are in proportion, and how much the costs vary in the box.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Magnitude, double Swing) Profits(Box box, Span<Doubles> profits)
    {
        Span<double> centre = stackalloc double[3],
            offsets = stackalloc double[12];
        double size = box.Describe(centre, offsets);
        Doubles magnitude = default,
            swing = default,
            arc = Vector256.Create(TMetric.Kind == DistanceKind.GreatCircle ? RoundingAllowance.Arc : 0);
        for (int b = 0; 4 * b < Count; b++)
        {
            ref Doubles block = ref _blocks[b * Stride];
            Doubles weight = Unsafe.Add(ref block, 3),
                multiplier = Unsafe.Add(ref block, 4);
            (Doubles length, Doubles floor, Doubles slope) = Plane(
                ref block,
                centre,
                size,
                out Doubles x,
                out Doubles y,
                out Doubles z
            );
            Doubles fall =
                TMetric.Kind == DistanceKind.Squared
                    ? Vector256.Sqrt(length) * (2 * size)
                    : Vector256.Create(TMetric.Kind == DistanceKind.Manhattan ? 1.5 * size : size);
            Doubles level = multiplier - weight * (floor - arc),
                tilt = weight * slope,
                own = Vector256.Abs(multiplier) + weight * (length + fall);
            Span<Doubles> written = profits.Slice(7 * b, 7);
            for (int corner = 0; corner < 4; corner++)
                written[corner] =
                    level
                    - tilt * (x * offsets[3 * corner] + y * offsets[3 * corner + 1] + z * offsets[3 * corner + 2]);
            (written[4], written[5], written[6]) = (
                multiplier - weight * length,
                multiplier - weight * (length - fall - arc) + own * 1e-14,
                Unsafe.Add(ref block, 5)
            );
            (magnitude, swing) = (magnitude + own, swing + weight * fall);
        }

        return (Vector256.Sum(magnitude), Vector256.Sum(swing));
    }

    /// <summary>Becomes those of another's discs that are marked.</summary>
    public void Select(Discs<TMetric> from, ReadOnlySpan<byte> marks, int count)
    {
        Clear(count);
        for (int b = 0; 4 * b < from.Count; b++)
        {
            for (uint lanes = marks[b]; lanes != 0; lanes &= lanes - 1)
            {
                ref double source = ref from.Lane(4 * b + System.Numerics.BitOperations.TrailingZeroCount(lanes)),
                    target = ref Lane(Count++);
                (target, Unsafe.Add(ref target, 4), Unsafe.Add(ref target, 8)) = (
                    source,
                    Unsafe.Add(ref source, 4),
                    Unsafe.Add(ref source, 8)
                );
                (Unsafe.Add(ref target, 12), Unsafe.Add(ref target, 16), Unsafe.Add(ref target, 20)) = (
                    Unsafe.Add(ref source, 12),
                    Unsafe.Add(ref source, 16),
                    Unsafe.Add(ref source, 20)
                );
            }
        }

        Pad();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles AddCorner(
        Doubles sum,
        Doubles weight,
        Doubles inside,
        Doubles slope,
        Doubles x,
        Doubles y,
        Doubles z,
        ref double offset
    )
    {
        Doubles along = Vector256.MultiplyAddEstimate(x, Vector256.Create(offset), y * Unsafe.Add(ref offset, 1));
        if (TMetric.Kind == DistanceKind.GreatCircle)
            along = Vector256.MultiplyAddEstimate(z, Vector256.Create(Unsafe.Add(ref offset, 2)), along);
        return Vector256.MultiplyAddEstimate(weight, Vector256.MaxNative(Doubles.Zero, inside - slope * along), sum);
    }

    /// <summary>The distance from the centre, and the plane below it: its height at the centre, and its gradient as slope times (x, y, z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Doubles Length, Doubles Floor, Doubles Slope) Plane(
        ref Doubles block,
        ReadOnlySpan<double> centre,
        double size,
        out Doubles x,
        out Doubles y,
        out Doubles z
    )
    {
        (x, y, z) = (
            Vector256.Create(centre[0]) - block,
            Vector256.Create(centre[1]) - Unsafe.Add(ref block, 1),
            Vector256.Create(centre[2]) - Unsafe.Add(ref block, 2)
        );
        if (TMetric.Kind == DistanceKind.GreatCircle)
            return OnSphere(ref block, centre, size, ref x, ref y, ref z);
        if (TMetric.Kind == DistanceKind.Manhattan)
        {
            Doubles blocks = Vector256.Abs(x) + Vector256.Abs(y);
            (x, y) = (Vector256.CopySign(Doubles.One, x), Vector256.CopySign(Doubles.One, y));
            return (blocks, blocks, Doubles.One);
        }

        Doubles key = Vector256.MultiplyAddEstimate(x, x, y * y);
        if (TMetric.Kind == DistanceKind.Squared)
            return (key, key, Vector256.Create(2.0));
        Doubles length = Vector256.Sqrt(key);
        return (length, length, Doubles.One / Vector256.MaxNative(length, Vector256.Create(1e-150)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Doubles Length, Doubles Floor, Doubles Slope) OnSphere(
        ref Doubles block,
        ReadOnlySpan<double> centre,
        double size,
        ref Doubles x,
        ref Doubles y,
        ref Doubles z
    )
    {
        Doubles key = Vector256.MultiplyAddEstimate(x, x, Vector256.MultiplyAddEstimate(y, y, z * z)),
            sine = Vector256.Sqrt(key) * 0.5,
            length,
            cosine;
        if (Vector256.LessThanAll(key, Vector256.Create(0.15)))
        {
            (length, cosine) = (Arcsine(sine) * 2, Vector256.Sqrt(Doubles.One - key * 0.25));
        }
        else
        {
            // Beyond a right angle the vector from the antipode has the same tangent part, and keeps its digits.
            Doubles u = Vector256.Create(-centre[0]) - block,
                v = Vector256.Create(-centre[1]) - Unsafe.Add(ref block, 1),
                w = Vector256.Create(-centre[2]) - Unsafe.Add(ref block, 2);
            cosine = Vector256.Sqrt(u * u + v * v + w * w) * 0.5;
            Doubles far = Vector256.GreaterThan(sine, cosine),
                half = Vector256.Sqrt((Doubles.One + cosine) * 0.5),
                quarter = Vector256.Sqrt((Doubles.One + half) * 0.5);
            (x, y, z) = (
                Vector256.ConditionalSelect(far, u, x),
                Vector256.ConditionalSelect(far, v, y),
                Vector256.ConditionalSelect(far, w, z)
            );
            length = Arcsine(sine / (half * quarter * Vector256.Sqrt((Doubles.One + quarter) * 0.5) * 8)) * 16;
        }

        // Next to the point or its antipode the direction is unsure, and a constant takes the plane's place.
        Doubles sure =
            Vector256.GreaterThan(length, Vector256.Create(size / 16))
            & Vector256.LessThan(length, Vector256.Create(Math.PI - 2 * size));
        Doubles slope = Vector256.Create(0.5) / Vector256.MaxNative(sine * cosine, Vector256.Create(1e-150)) & sure;
        return (
            length,
            Vector256.ConditionalSelect(
                sure,
                length - slope * key * (size * size / 4),
                Vector256.MaxNative(Doubles.Zero, length - Vector256.Create(size))
            ),
            slope
        );
    }

    /// <summary>Taylor's series, which is right to the last digits up to 0.2 and never above the arcsine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Arcsine(Doubles sine)
    {
        Doubles s = sine * sine,
            sum = Vector256.Create(35.0 / 1152);
        if (!Vector256.LessThanAll(s, Vector256.Create(5e-4)))
        {
            sum = Step(
                Step(Step(Vector256.Create(46189.0 / 5505024), s, 12155.0 / 1245184), s, 6435.0 / 557056),
                s,
                143.0 / 10240
            );
            sum = Step(Step(Step(sum, s, 231.0 / 13312), s, 63.0 / 2816), s, 35.0 / 1152);
        }

        return sine * Step(Step(Step(Step(sum, s, 5.0 / 112), s, 3.0 / 40), s, 1.0 / 6), s, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Step(Doubles sum, Doubles s, double term) =>
        Vector256.MultiplyAddEstimate(sum, s, Vector256.Create(term));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Lane(int disc) =>
        ref Unsafe.Add(ref Unsafe.As<Doubles, double>(ref _blocks[(disc >> 2) * Stride]), disc & 3);

    private void Clear(int room)
    {
        if (_blocks.Length < (room + 3) / 4 * Stride)
            _blocks = new Doubles[(room + room / 8 + 3) / 4 * Stride];
        Count = 0;
    }

    private void Pad()
    {
        for (int disc = Count; disc % 4 != 0; disc++)
        {
            for (int channel = 0; channel < Stride; channel++)
                Unsafe.Add(ref Lane(disc), 4 * channel) = channel < 3 ? Unsafe.Add(ref Lane(disc - 1), 4 * channel) : 0;
        }
    }
}
