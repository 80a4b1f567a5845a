using System.Runtime.CompilerServices;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Bounds from above the most weight that one place can cover, by branch and bound over boxes. A point that all of a
/// box covers is counted once and dropped, and a point that none of it covers is dropped; the undecided rest count in
/// full.
/// </summary>
/// <param name="points">In two dimensions or on the sphere.</param>
/// <param name="radii">How far each point reaches, as a raw length.</param>
internal sealed class DiscPeaks(PointSet points, double[] radii)
{
    /// <summary>The numbers that <see cref="Box.Describe"/> writes for a centre.</summary>
    public const int CentreLength = 3;

    /// <summary>The numbers that <see cref="Box.Describe"/> writes for the four corners.</summary>
    public const int CornerOffsetsLength = 4 * CentreLength;

    /// <summary>The share by which a box's extent is rounded up.</summary>
    private const double ExtentMargin = 1e-12;

    /// <summary>The share by which a point's reach is widened before a box is taken not to cover it.</summary>
    private const double ReachMargin = 1e-14;

    /// <summary>Keeps a division by a sum of radii finite if they are all 0.</summary>
    private const double TinyDivisor = 1e-300;

    /// <summary>The relative size below which <see cref="Confirm"/> halves no box, so that it ends at a tie.</summary>
    private const double SmallestConfirmedSize = 1e-8;

    /// <summary>The boxes that <see cref="Confirm"/> halves at most, so that a false claim cannot hang it.</summary>
    private const long MaxConfirmedBoxes = 200_000_000;

    /// <summary>Points up to which squares are swept, which takes time cubic in their number at worst.</summary>
    private const int MostSweptPoints = 600;

    /// <summary>Room on the stack beyond the first two levels, so that a few points seldom make it grow.</summary>
    private const int SpareStack = 16;

    private readonly double[] _spans = Array.ConvertAll(radii, radius => Span(points.Geometry, radius));

    /// <summary>The undecided points of every box on the way down, each box's after those of its parent.</summary>
    private int[] _stack = new int[2 * points.Count + SpareStack];

    /// <summary>Says whether a box is settled, so that it need not be halved.</summary>
    /// <param name="centre">The position of the box's centre.</param>
    /// <param name="relativeSize">Its extent as a share of the mean reach of its undecided points.</param>
    /// <param name="weight">The weight that its centre covers.</param>
    /// <param name="upperBound">A weight that no place in it exceeds.</param>
    public delegate bool Judge(ReadOnlySpan<double> centre, double relativeSize, double weight, double upperBound);

    /// <summary>A length as a number that obeys the triangle inequality.</summary>
    public static double Span(Geometry geometry, double length) =>
        geometry.Kind == DistanceKind.Squared ? Math.Sqrt(length) : length;

    /// <summary>The span from a box's centre to its farthest place, rounded up, given the straight distance.</summary>
    public static double Extent(Geometry geometry, double size)
    {
        double span = geometry.Kind == DistanceKind.Manhattan ? Math.Sqrt(2) * size : size;
        double arcError = geometry.IsSphere ? RoundingAllowance.Arc : 0;
        return (1 + ExtentMargin) * span + arcError;
    }

    /// <summary>
    /// Halves boxes, the more promising half first, until the judge says of each that it is settled. Returns the
    /// highest upper bound of those boxes.
    /// </summary>
    public double Explore(Judge isSettled)
    {
        if (points.Count == 0)
            return 0;

        double highest = double.NegativeInfinity;
        foreach (Box root in Box.Around(points))
        {
            Arrays.Range(points.Count).CopyTo(_stack, 0);
            highest = Math.Max(highest, Explore(root, from: 0, to: points.Count, certainWeight: 0, isSettled));
        }

        return highest * (1 + RoundingAllowance.ForSum(points.Count));
    }

    /// <summary>
    /// The upper bound when every box is halved until its own is at most <paramref name="enough"/>, or it is tiny.
    /// Gives up, with a high bound, once a place is found to cover more than that.
    /// </summary>
    public double Confirm(double enough)
    {
        if (points.Count is > 0 and <= MostSweptPoints && SquareSweep.Suits(points.Geometry))
            return SweptPeak();

        bool isRefuted = false;
        long boxes = 0;
        return Explore(IsSettled);

        bool IsSettled(ReadOnlySpan<double> centre, double relativeSize, double weight, double upperBound)
        {
            isRefuted |= weight > enough;
            if (isRefuted || upperBound <= enough || relativeSize < SmallestConfirmedSize)
                return true;
            boxes++;
            return boxes > MaxConfirmedBoxes;
        }
    }

    /// <summary>
    /// The most weight in squares that share a place. Boxes would never end along sides that nearly touch.
    /// </summary>
    private double SweptPeak()
    {
        var sweep = new SquareSweep(points, _spans);
        IEnumerable<int[]> sets = Arrays.Range(points.Count).SelectMany(sweep.Along);
        double peak = sets.Max(set => set.Sum(point => points.Weights[point]));
        return peak * (1 + RoundingAllowance.ForSum(points.Count));
    }

    /// <summary>
    /// The upper bound of one box. Its parent's undecided points are this range of the stack, and every place in its
    /// parent covers the <paramref name="certainWeight"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Explore(Box box, int from, int to, double certainWeight, Judge isSettled)
    {
        Span<double> centre = stackalloc double[CentreLength];
        Span<double> cornerOffsets = stackalloc double[CornerOffsetsLength];
        double extent = Extent(points.Geometry, box.Describe(centre, cornerOffsets));
        int neededStack = to + (to - from);
        if (_stack.Length < neededStack)
            Array.Resize(ref _stack, 2 * neededStack);

        // These are sums over the undecided points. The pull says on which side of the cut more of their weight lies.
        double undecidedWeight = 0;
        double coveredByCentre = 0;
        double totalReach = 0;
        double pull = 0;
        int axis = CutAxis(box);
        int end = to;
        for (int k = from; k < to; k++)
        {
            int point = _stack[k];
            double span = Span(points.Geometry, points.Geometry.Length(centre[..points.Dims], points[point]));
            double weight = points.Weights[point];
            double reach = _spans[point];
            if (span + extent < reach)
            {
                certainWeight += weight;
            }
            else if (span - extent <= reach * (1 + ReachMargin))
            {
                _stack[end] = point;
                end++;
                undecidedWeight += weight;
                coveredByCentre += span <= reach ? weight : 0;
                totalReach += reach;
                pull += weight * (points[point][axis] - centre[axis]) / (span + extent);
            }
        }

        int undecided = end - to;
        double relativeSize = undecided == 0 ? 0 : extent * undecided / (totalReach + TinyDivisor);
        double upperBound = certainWeight + undecidedWeight;
        bool settled = isSettled(centre[..points.Dims], relativeSize, certainWeight + coveredByCentre, upperBound);
        if (settled || undecided == 0 || !box.CanSplit)
            return upperBound;

        (Box first, Box second) = box.Halves();
        if (pull > 0)
            (first, second) = (second, first);
        double firstBound = Explore(first, to, end, certainWeight, isSettled);
        double secondBound = Explore(second, to, end, certainWeight, isSettled);
        return Math.Max(firstBound, secondBound);
    }

    /// <summary>The axis of the positions along which the halves of a box lie side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CutAxis(Box box)
    {
        bool isWide = box.Right - box.Left >= box.Top - box.Bottom;
        if (box.Face < 0)
            return isWide || points.Dims == 1 ? 0 : 1;

        // A face of the cube spans the two axes that follow its own.
        int normalAxis = box.Face / 2;
        return (normalAxis + (isWide ? 1 : 2)) % CentreLength;
    }
}
