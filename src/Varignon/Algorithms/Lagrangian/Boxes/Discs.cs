using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Points with radii, in blocks of four. A place <em>gains</em> from each point its weight times how far inside the
/// point's radius it lies. Over a box, each distance is at least its tangent plane at the centre. With the planes in
/// place of the distances the gain is convex, so its greatest value is at a corner.
/// </summary>
internal sealed class Discs<TMetric>
    where TMetric : struct, IMetric
{
    /// <summary>More than the square root of 2, the most that a Manhattan distance is of a straight line.</summary>
    private const double ManhattanStretch = 1.5;

    /// <summary>Storage has room for one more disc in this many, so that it seldom has to grow again.</summary>
    private const int DiscsPerSpare = 8;

    private DiscBlock[] _blocks = [];

    public int Count { get; private set; }

    /// <summary>One disc per point. For <see cref="Profits"/>, the radii are the points' multipliers.</summary>
    public static Discs<TMetric> Of(PointSet points, double[] radii, double[]? loads = null)
    {
        var discs = new Discs<TMetric>();
        discs.Resize(points.Count);
        for (int i = 0; i < points.Count; i++)
        {
            ref DiscBlock block = ref discs._blocks[i / DiscBlock.Lanes];
            block.Set(i % DiscBlock.Lanes, points[i], points.Weights[i], radii[i], loads?[i] ?? 0);
        }

        discs.PadLastBlock();
        return discs;
    }

    /// <summary>Bounds the gain over a box.</summary>
    /// <param name="box">The box.</param>
    /// <param name="reaching">Receives a byte per block, with a bit set for each disc that may reach the box.</param>
    public BoxSurvey Look(Box box, Span<byte> reaching)
    {
        Span<double> centre = stackalloc double[Box.Axes];
        Span<double> offsets = stackalloc double[Box.Corners * Box.Axes];
        double size = box.Describe(centre, offsets);

        // Every radius is widened by more than the error of the tangent plane that it is compared with. That error is
        // in proportion to the radius and to the extent of the box.
        double extent = TMetric.Kind == DistanceKind.Squared ? 4 * size * size : BoxRadius(size);
        Doubles radiusFactor = Vector256.Create(1 + RoundingAllowance.Distance);
        Doubles widening = Vector256.Create(RoundingAllowance.Distance * extent + ArcAllowance);
        Doubles boxRadius = Vector256.Create(BoxRadius(size) * (1 + RoundingAllowance.BoxSize));

        Doubles atCentre = Doubles.Zero;
        Doubles bottomLeft = Doubles.Zero;
        Doubles bottomRight = Doubles.Zero;
        Doubles topLeft = Doubles.Zero;
        Doubles topRight = Doubles.Zero;
        Doubles reachingWeight = Doubles.Zero;
        Doubles weightedRadii = Doubles.Zero;
        int reachingCount = 0;
        int blocks = DiscBlock.BlocksFor(Count);
        for (int b = 0; b < blocks; b++)
        {
            ref DiscBlock block = ref _blocks[b];
            Doubles weight = block.Weight;
            Doubles radius = block.Radius;
            var planes = TangentPlaneBlock.Of<TMetric>(in block, centre, size);
            Doubles wideRadius = Vector256.MultiplyAddEstimate(radius, radiusFactor, widening);
            Doubles inside = wideRadius - planes.Height;
            Doubles slope = planes.Slope;

            atCentre = AddGain(atCentre, weight, radius - planes.Length);
            bottomLeft = AddGain(bottomLeft, weight, inside - slope * planes.FusedAlong<TMetric>(offsets, corner: 0));
            bottomRight = AddGain(bottomRight, weight, inside - slope * planes.FusedAlong<TMetric>(offsets, corner: 1));
            topLeft = AddGain(topLeft, weight, inside - slope * planes.FusedAlong<TMetric>(offsets, corner: 2));
            topRight = AddGain(topRight, weight, inside - slope * planes.FusedAlong<TMetric>(offsets, corner: 3));

            Doubles reaches =
                MayReach(planes.Length, wideRadius, boxRadius) & Vector256.GreaterThan(weight, Doubles.Zero);
            uint marks = reaches.ExtractMostSignificantBits();
            reaching[b] = (byte)marks;
            reachingCount += BitOperations.PopCount(marks);
            reachingWeight += weight & reaches;
            weightedRadii = Vector256.MultiplyAddEstimate(weight & reaches, radius, weightedRadii);
        }

        double centreGain = Vector256.Sum(atCentre);
        double ceiling = 0;
        double meanRadius = 0;
        if (reachingCount > 0)
        {
            double bestCorner = DiscBlock.GreatestTotal(bottomLeft, bottomRight, topLeft, topRight);
            ceiling = bestCorner * (1 + RoundingAllowance.ForSum(Count));
            meanRadius = Vector256.Sum(weightedRadii) / Vector256.Sum(reachingWeight);
            if (TMetric.Kind == DistanceKind.Squared)
                meanRadius = Math.Sqrt(meanRadius);
        }

        Debug.Assert(ceiling >= centreGain, "A box's ceiling is below the gain at its centre.");
        return new BoxSurvey(box, centreGain, ceiling, size, reachingCount, meanRadius);
    }

    /// <summary>
    /// Writes the profits of each block in a box, for <see cref="CapacitatedPeakSearch"/>, which keeps multipliers in
    /// place of radii.
    /// </summary>
    /// <param name="box">The box.</param>
    /// <param name="reach">No point is served from a greater raw length.</param>
    /// <param name="centreReach">The raw length within which the centre counts as reaching a point.</param>
    /// <param name="profits">Receives the profits.</param>
    /// <returns>
    /// The total size of the numbers behind the profits, to which their rounding errors are in proportion, and the
    /// total by which the points' costs can fall within the box.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Magnitude, double Swing) Profits(
        Box box,
        double reach,
        double centreReach,
        Span<ProfitBlock> profits
    )
    {
        Span<double> centre = stackalloc double[Box.Axes];
        Span<double> offsets = stackalloc double[Box.Corners * Box.Axes];
        double size = box.Describe(centre, offsets);

        Doubles arcAllowance = Vector256.Create(ArcAllowance);
        Doubles totalMagnitude = Doubles.Zero;
        Doubles totalSwing = Doubles.Zero;
        bool isLimited = double.IsFinite(reach);
        int blocks = DiscBlock.BlocksFor(Count);
        for (int b = 0; b < blocks; b++)
        {
            ref DiscBlock block = ref _blocks[b];
            Doubles weight = block.Weight;
            Doubles multiplier = block.Radius;
            var planes = TangentPlaneBlock.Of<TMetric>(in block, centre, size);

            // No place in the box is nearer to a point than the centre is by more than the fall.
            Doubles fall =
                TMetric.Kind == DistanceKind.Squared
                    ? Vector256.Sqrt(planes.Length) * (2 * size)
                    : Vector256.Create(BoxRadius(size));
            Doubles shortest = planes.Length - fall - arcAllowance;
            Doubles magnitude = Vector256.Abs(multiplier) + weight * (planes.Length + fall);
            Doubles level = multiplier - weight * (planes.Height - arcAllowance);
            Doubles tilt = weight * planes.Slope;

            ref ProfitBlock profit = ref profits[b];
            profit.BottomLeft = level - tilt * planes.Along(offsets, corner: 0);
            profit.BottomRight = level - tilt * planes.Along(offsets, corner: 1);
            profit.TopLeft = level - tilt * planes.Along(offsets, corner: 2);
            profit.TopRight = level - tilt * planes.Along(offsets, corner: 3);
            profit.Centre = multiplier - weight * planes.Length;
            profit.Greatest = multiplier - weight * shortest + magnitude * RoundingAllowance.Distance;
            profit.Load = block.Load;
            if (isLimited)
            {
                Doubles longest = planes.Length + fall;
                Doubles limit = Vector256.Create(reach);
                Doubles none = Vector256.Create(double.NegativeInfinity);
                Doubles isBeyond = Vector256.GreaterThan(shortest - longest * RoundingAllowance.BoxSize, limit);
                profit.Centre = Vector256.ConditionalSelect(isBeyond, none, profit.Centre);
                profit.Greatest = Vector256.ConditionalSelect(isBeyond, none, profit.Greatest);
                profit.IsReachedByCentre = Vector256.LessThanOrEqual(planes.Length, Vector256.Create(centreReach));
                profit.IsReachedByAll = Vector256.LessThanOrEqual(longest, limit);
            }

            totalMagnitude += magnitude;
            totalSwing += weight * fall;
        }

        return (Vector256.Sum(totalMagnitude), Vector256.Sum(totalSwing));
    }

    /// <summary>Replaces these discs by the marked ones of another set.</summary>
    /// <param name="source">The other set.</param>
    /// <param name="marks">A byte per block of that set, with a bit set for each disc to keep.</param>
    /// <param name="count">How many bits are set.</param>
    public void Select(Discs<TMetric> source, ReadOnlySpan<byte> marks, int count)
    {
        Debug.Assert(source != this, "Discs cannot be selected in place.");
        Resize(count);
        int copied = 0;
        int sourceBlocks = DiscBlock.BlocksFor(source.Count);
        for (int b = 0; b < sourceBlocks; b++)
        {
            // Each turn clears the lowest bit that is set.
            for (uint lanes = marks[b]; lanes != 0; lanes &= lanes - 1)
            {
                ref DiscBlock target = ref _blocks[copied / DiscBlock.Lanes];
                target.Copy(copied % DiscBlock.Lanes, ref source._blocks[b], BitOperations.TrailingZeroCount(lanes));
                copied++;
            }
        }

        Debug.Assert(copied == count, "The count does not match the marks.");
        PadLastBlock();
    }

    private static double ArcAllowance
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TMetric.Kind == DistanceKind.GreatCircle ? RoundingAllowance.Arc : 0;
    }

    /// <summary>The farthest that a box of this size reaches from its centre, before any squaring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double BoxRadius(double size) =>
        TMetric.Kind == DistanceKind.Manhattan ? ManhattanStretch * size : size;

    /// <summary>Adds the gain of a place that lies this far inside each radius, where it is inside at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles AddGain(Doubles sum, Doubles weight, Doubles inside) =>
        Vector256.MultiplyAddEstimate(weight, Vector256.MaxNative(Doubles.Zero, inside), sum);

    /// <summary>The triangle inequality, which holds for squared distances only after taking their roots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles MayReach(Doubles length, Doubles radius, Doubles boxRadius) =>
        TMetric.Kind == DistanceKind.Squared
            ? Vector256.LessThan(Vector256.Sqrt(length), Vector256.Sqrt(radius) + boxRadius)
            : Vector256.LessThan(length, radius + boxRadius);

    /// <summary>Makes room for this many discs, all of which the caller must then write.</summary>
    private void Resize(int count)
    {
        if (_blocks.Length < DiscBlock.BlocksFor(count))
            _blocks = new DiscBlock[DiscBlock.BlocksFor(count + count / DiscsPerSpare)];
        Count = count;
    }

    private void PadLastBlock()
    {
        int usedLanes = Count % DiscBlock.Lanes;
        if (usedLanes > 0)
            _blocks[Count / DiscBlock.Lanes].PadAfter(usedLanes);
    }
}
