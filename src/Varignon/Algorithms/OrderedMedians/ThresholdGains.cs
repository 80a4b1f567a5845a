using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>What is known of the gain within a box.</summary>
/// <param name="Box">The places.</param>
/// <param name="Size">No place is farther from the centre.</param>
/// <param name="Top">No place gains more.</param>
/// <param name="AtCentre">What the centre gains under the blurred limit.</param>
/// <param name="Certain">What every place gains from the blocks that are left out.</param>
/// <param name="Blocks">The blocks of points whose gain may vary within the box.</param>
internal sealed record GainSurvey(Box Box, double Size, double Top, double AtCentre, double Certain, int[] Blocks);

/// <summary>
/// The gain of a place under a <see cref="ThresholdCost"/>: what the multipliers are above the costs there. It is
/// bounded over boxes as docs/proofs.md says, for four points at a time.
/// </summary>
internal sealed class ThresholdGains
{
    /// <summary>Widens the limit by more than the recheck does, so that it finds no more gain.</summary>
    private const double LimitMargin = 1 + 1e-10;

    private readonly DiscBlock[] _positions;
    private readonly Lines[] _lines;
    private readonly double _blur;

    /// <param name="points">The points of the costs. Blocks are of little use unless neighbours are together.</param>
    /// <param name="cost">What they pay.</param>
    /// <param name="scale">The distance per unit of length.</param>
    /// <param name="multipliers">One for each point, of which at least one is positive.</param>
    /// <param name="blur">
    /// A factor above 1 on the limit, for the gain of a box's centre. That then reaches the bound of a small enough
    /// box, though the gain jumps at the limit. </param>
    public ThresholdGains(PointSet points, ThresholdCost cost, double scale, double[] multipliers, double blur)
    {
        int[] paying = Arrays.Where(points.Count, point => multipliers[point] > 0);
        Geometry = points.Geometry;
        Boxes = Box.Around(points.Subset(paying));
        _blur = blur;
        _positions = new DiscBlock[DiscBlock.BlocksFor(paying.Length)];
        _lines = new Lines[_positions.Length];

        OrderedMedian ordered = cost.Ordered;
        double arcError = Geometry.IsSphere ? 2 * RoundingAllowance.Arc : 0;
        for (int slot = 0; slot < _positions.Length * DiscBlock.Lanes; slot++)
        {
            // The last block is filled with copies of the last point that give nothing.
            (int block, int lane) = Math.DivRem(slot, DiscBlock.Lanes);
            int point = paying[Math.Min(slot, paying.Length - 1)];
            double share = slot < paying.Length ? 1 : 0;
            _positions[block].Set(lane, points[point], weight: 0, radius: 0, load: 0);

            ref Lines lines = ref _lines[block];
            double toLimit = cost.Limit / ordered.Factors[point] / scale * LimitMargin + arcError;
            double outerHeight = multipliers[point] + ordered.Masses[point] * cost.Base;
            lines.ToLimit = lines.ToLimit.WithElement(lane, toLimit);
            lines.InnerHeight = lines.InnerHeight.WithElement(lane, share * multipliers[point]);
            lines.InnerSlope = lines.InnerSlope.WithElement(lane, share * scale * ordered.Plain[point]);
            lines.OuterHeight = lines.OuterHeight.WithElement(lane, share * outerHeight);
            lines.OuterSlope = lines.OuterSlope.WithElement(lane, share * scale * cost.SlopeOf(point));
        }
    }

    public Geometry Geometry { get; }

    /// <summary>Boxes that hold a place with the highest gain.</summary>
    public Box[] Boxes { get; }

    /// <summary>Surveys a box, which lies within that of <paramref name="outer"/> if one is given.</summary>
    public GainSurvey Survey(Box box, GainSurvey? outer)
    {
        int[] blocks = outer?.Blocks ?? Arrays.Range(_lines.Length);
        double certain = outer?.Certain ?? 0;
        return Geometry.Kind switch
        {
            DistanceKind.Euclidean => Survey<Euclidean<TwoDims>>(box, blocks, certain),
            DistanceKind.Manhattan => Survey<Manhattan<TwoDims>>(box, blocks, certain),
            DistanceKind.Squared => Survey<Squared<TwoDims>>(box, blocks, certain),
            _ => Survey<GreatCircle>(box, blocks, certain),
        };
    }

    /// <summary>A lower bound on the lengths from a box, given those from its centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Least<TMetric>(Doubles length, double size)
        where TMetric : struct, IMetric
    {
        if (TMetric.Kind != DistanceKind.Squared)
            return length - Vector256.Create(TMetric.Kind == DistanceKind.Manhattan ? Math.Sqrt(2) * size : size);
        Doubles straight = Positive(Vector256.Sqrt(length) - Vector256.Create(size));
        return straight * straight;
    }

    /// <summary>An upper bound on them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Greatest<TMetric>(Doubles length, double size)
        where TMetric : struct, IMetric => Least<TMetric>(length, -size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Positive(Doubles values) => Vector256.MaxNative(values, Doubles.Zero);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GainSurvey Survey<TMetric>(Box box, int[] blocks, double certain)
        where TMetric : struct, IMetric
    {
        Span<double> centre = stackalloc double[Box.Axes];
        Span<double> offsets = stackalloc double[Box.Corners * Box.Axes];
        double size = box.Describe(centre, offsets);
        double widened = size * (1 + RoundingAllowance.BoxSize);
        int[] varying = ArrayPool<int>.Shared.Rent(blocks.Length);
        int count = 0;
        (Doubles first, Doubles second, Doubles third, Doubles fourth) = (default, default, default, default);
        (Doubles atCentre, Doubles constant) = (default, default);
        foreach (int block in blocks)
        {
            ref Lines lines = ref _lines[block];
            var planes = TangentPlaneBlock.Of<TMetric>(in _positions[block], centre, size);
            Doubles length = planes.Length;
            Doubles least = Least<TMetric>(length, widened);

            Doubles isWithin = Vector256.LessThan(length, lines.ToLimit);
            Doubles isBeyond = Vector256.GreaterThanOrEqual(least, lines.ToLimit);
            Doubles atLimit = Positive(lines.InnerHeight - lines.InnerSlope * lines.ToLimit);
            Doubles steepest = lines.OuterSlope - lines.InnerSlope;
            Doubles added = Vector256.AndNot(Vector256.MinNumber(steepest, atLimit / (length - least)), isWithin);
            Doubles slope = Vector256.ConditionalSelect(isBeyond, lines.OuterSlope, lines.InnerSlope + added);
            Doubles height = Vector256.ConditionalSelect(
                isBeyond,
                lines.OuterHeight,
                lines.InnerHeight + added * lines.ToLimit
            );
            Doubles gains = Vector256.GreaterThan(height, slope * least);
            Doubles isFlat =
                Vector256.Equals(lines.InnerSlope, Doubles.Zero)
                & Vector256.LessThan(Greatest<TMetric>(length, widened), lines.ToLimit);
            if (Vector256.AndNot(gains, isFlat).ExtractMostSignificantBits() == 0)
            {
                constant += lines.InnerHeight & isFlat;
                continue;
            }

            varying[count++] = block;
            atCentre += Positive(
                Vector256.ConditionalSelect(
                    Vector256.LessThan(length, lines.ToLimit * _blur),
                    lines.InnerHeight - lines.InnerSlope * length,
                    lines.OuterHeight - lines.OuterSlope * length
                )
            );
            Doubles level = (height - slope * planes.Height) & gains;
            Doubles tilt = (slope * planes.Slope) & gains;
            first += Positive(level - tilt * planes.FusedAlong<TMetric>(offsets, 0));
            second += Positive(level - tilt * planes.FusedAlong<TMetric>(offsets, 1));
            third += Positive(level - tilt * planes.FusedAlong<TMetric>(offsets, 2));
            fourth += Positive(level - tilt * planes.FusedAlong<TMetric>(offsets, 3));
        }

        int[] kept = count == blocks.Length ? blocks : varying[..count];
        ArrayPool<int>.Shared.Return(varying);
        certain += Vector256.Sum(constant);
        double top = certain + DiscBlock.GreatestTotal(first, second, third, fourth);
        return new GainSurvey(box, size, top, certain + Vector256.Sum(atCentre), certain, kept);
    }

    /// <summary>Four points' gains as functions of length: one line within the limit, and one beyond it.</summary>
    private struct Lines
    {
        public Doubles ToLimit;
        public Doubles InnerHeight;
        public Doubles InnerSlope;
        public Doubles OuterHeight;
        public Doubles OuterSlope;
    }
}
