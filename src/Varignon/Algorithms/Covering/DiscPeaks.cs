using System.Runtime.CompilerServices;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The most weight that one place can have within reach, bounded from above by halving boxes. A point that all of a box
/// reaches is counted once and dropped, and so is one that none of it reaches; the rest count in full. Both the search and
/// the recheck use this.
/// </summary>
/// <param name="points">In two dimensions or on the sphere.</param>
/// <param name="radii">How far each point reaches, as a raw length.</param>
internal sealed class DiscPeaks(PointSet points, double[] radii)
{
    private readonly double[] _spans = Array.ConvertAll(radii, radius => Span(points.Geometry, radius));
    private int[] _stack = new int[2 * points.Count + 16];

    /// <summary>Is told of a box: its centre, its size against the mean reach around it, the weight that the centre reaches, and its ceiling.</summary>
    public delegate bool Judge(ReadOnlySpan<double> centre, double relativeSize, double weight, double ceiling);

    /// <summary>A length as a number that obeys the triangle inequality.</summary>
    public static double Span(Geometry geometry, double length) =>
        geometry.Kind == DistanceKind.Squared ? Math.Sqrt(length) : length;

    /// <summary>The span from a box's centre to its farthest place, rounded up.</summary>
    public static double Extent(Geometry geometry, double size) =>
        (1 + 1e-12) * (geometry.Kind == DistanceKind.Manhattan ? Math.Sqrt(2) * size : size)
        + (geometry.IsSphere ? RoundingAllowance.Arc : 0);

    /// <summary>Halves boxes, the more promising half first, until the judge says of each that it may be left. Returns the highest ceiling left.</summary>
    public double Explore(Judge isSettled) =>
        points.Count == 0
            ? 0
            : Box.Around(points)
                .Max(box =>
                {
                    Arrays.Range(points.Count).CopyTo(_stack, 0);
                    return Explore(box, 0, points.Count, 0, isSettled);
                }) * (1 + RoundingAllowance.ForSum(points.Count));

    /// <summary>The ceiling with every box halved until it is at most <paramref name="enough"/>, or tiny. Gives up, with a high ceiling, once a place is above that.</summary>
    public double Confirm(double enough)
    {
        (bool isRefuted, long boxes) = (false, 0);
        return Explore(
            (_, size, weight, ceiling) =>
                (isRefuted |= weight > enough) || ceiling <= enough || size < 1e-8 || ++boxes > 200_000_000
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Explore(Box box, int from, int to, double sure, Judge isSettled)
    {
        Span<double> centre = stackalloc double[3],
            offsets = stackalloc double[12];
        double extent = Extent(points.Geometry, box.Describe(centre, offsets)),
            unsure = 0,
            reached = 0,
            spans = 0,
            leaning = 0;
        if (_stack.Length < 2 * to - from)
            Array.Resize(ref _stack, 2 * (2 * to - from));
        int end = to,
            axis = box.Face < 0
                ? box.Right - box.Left >= box.Top - box.Bottom || points.Dims == 1
                    ? 0
                    : 1
                : (box.Face / 2 + (box.Right - box.Left >= box.Top - box.Bottom ? 1 : 2)) % 3;
        for (int k = from; k < to; k++)
        {
            int i = _stack[k];
            double span = Span(points.Geometry, points.Geometry.Length(centre[..points.Dims], points[i])),
                weight = points.Weights[i];
            if (span + extent < _spans[i])
                sure += weight;
            else if (span - extent <= _spans[i] * (1 + 1e-14))
                (_stack[end++], unsure, reached, spans, leaning) = (
                    i,
                    unsure + weight,
                    reached + (span <= _spans[i] ? weight : 0),
                    spans + _spans[i],
                    leaning + weight * (points[i][axis] - centre[axis]) / (span + extent)
                );
        }

        bool isLeft = isSettled(
            centre[..points.Dims],
            end == to ? 0 : extent * (end - to) / (spans + 1e-300),
            sure + reached,
            sure + unsure
        );
        if (isLeft || end == to || !box.CanSplit)
            return sure + unsure;
        (Box first, Box second) = leaning > 0 ? (box.Halves().Second, box.Halves().First) : box.Halves();
        return Math.Max(Explore(first, to, end, sure, isSettled), Explore(second, to, end, sure, isSettled));
    }
}
