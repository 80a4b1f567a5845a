using Varignon.Distances;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Finds the sets of points that one place can cover under Manhattan distance, or on a line. Along the diagonals such
/// discs are upright squares, and what some squares share has its left side on the left side of one of them. So a
/// sweep up every left side passes every such set. Squares are widened against rounding, and never narrowed.
/// </summary>
internal sealed class SquareSweep
{
    /// <summary>The share by which a square is widened, so that squares that only touch overlap.</summary>
    private const double Widening = 1e-13;

    /// <summary>More than the rounding error of a side, as a share of its point's distance from the origin.</summary>
    private const double RoundingMargin = 1e-15;

    private readonly PointSet _points;
    private readonly Square[] _squares;

    /// <param name="points">At least one, in one or two dimensions.</param>
    /// <param name="spans">How far each point reaches, as a <see cref="DiscPeaks.Span"/>.</param>
    public SquareSweep(PointSet points, double[] spans)
    {
        _points = points;
        _squares = new Square[points.Count];
        for (int point = 0; point < points.Count; point++)
        {
            double x = points[point][0] - points[0][0];
            double y = points.Dims == 1 ? 0 : points[point][1] - points[0][1];
            double half = spans[point] * (1 + Widening) + RoundingMargin * (Math.Abs(x) + Math.Abs(y));
            _squares[point] = new Square(x + y - half, x + y + half, x - y - half, x - y + half);
        }
    }

    public static bool Suits(Geometry geometry) =>
        geometry.Dims == 1 || (geometry.Dims == 2 && geometry.Kind == DistanceKind.Manhattan);

    /// <summary>The sets that are locally largest on one square's left side and contain it, each ascending.</summary>
    public IEnumerable<int[]> Along(int own)
    {
        Square side = _squares[own];
        int[] crossed = Arrays.Where(_squares.Length, other =>
            _squares[other].Left <= side.Left
            && _squares[other].Right >= side.Left
            && _squares[other].Bottom <= side.Top
            && _squares[other].Top >= side.Bottom
        );
        double[] bottoms = [.. crossed.Select(other => _squares[other].Bottom).Order()];
        double[] tops = [.. crossed.Select(other => _squares[other].Top).Order()];

        // A set is locally largest at a bottom if some square ends before the next begins.
        int ended = 0;
        for (int k = 0; k < bottoms.Length; k++)
        {
            double height = bottoms[k];
            while (tops[ended] < height)
                ended++;
            if (k + 1 == bottoms.Length || tops[ended] < bottoms[k + 1])
                yield return Array.FindAll(crossed, other =>
                    _squares[other].Bottom <= height && _squares[other].Top >= height
                );
        }
    }

    /// <summary>The position in the middle of what these squares share.</summary>
    public double[] Middle(int[] members)
    {
        Square[] squares = Arrays.Pick(_squares, members);
        double sum = (squares.Max(square => square.Left) + squares.Min(square => square.Right)) / 2;
        double difference = (squares.Max(square => square.Bottom) + squares.Min(square => square.Top)) / 2;
        double x = _points[0][0] + (sum + difference) / 2;
        return _points.Dims == 1 ? [x] : [x, _points[0][1] + (sum - difference) / 2];
    }

    /// <summary>Left and right bound the sum of the coordinates, and bottom and top their difference.</summary>
    private readonly record struct Square(double Left, double Right, double Bottom, double Top);
}
