using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Confirms in plain loops that no place lies in discs of more than a given weight together.</summary>
/// <param name="points">The centres and weights of the discs, in up to two dimensions or on the sphere.</param>
/// <param name="radii">As raw lengths.</param>
/// <param name="peak">The weight that no place is said to exceed.</param>
/// <param name="context">Ends the check when it stops.</param>
internal sealed class DiscPeakCheck(PointSet points, double[] radii, double peak, SearchContext context)
{
    /// <summary>More than the relative error of a distance. Discs are widened by it.</summary>
    private const double Margin = 5e-15;

    /// <summary>More than the error of a sum of two offsets, as a share of their size.</summary>
    private const double OffsetError = 5e-16;

    /// <summary>A forged peak at a tie could take for ever, so no more boxes than this are halved.</summary>
    private const long MostBoxes = 200_000_000;

    /// <summary>Up to this many squares, all their corners are tried, which takes cubic time at worst.</summary>
    private const int MostSquares = 600;

    private readonly Geometry _geometry = points.Geometry;
    private readonly double _allowedWeight = peak / (1 + RoundingAllowance.ForSum(points.Count) / 2);
    private long _boxes;

    /// <summary>False if some place exceeds the peak, or if none can be ruled out.</summary>
    public bool Holds()
    {
        if (points.Count == 0)
            return peak >= 0;

        // Boxes would never end along the sides of two squares that nearly touch.
        bool areSquares = points.Dims == 1 || _geometry.Kind == DistanceKind.Manhattan;
        if (areSquares && points.Count <= MostSquares)
            return HoldsAtCorners();
        return Box.Around(points).All(box => HoldsIn(box, Arrays.Range(points.Count), certainWeight: 0));
    }

    /// <param name="box">The places to be ruled out.</param>
    /// <param name="near">The points whose rim may cross the box.</param>
    /// <param name="certainWeight">The weight of the other discs that hold all of it.</param>
    private bool HoldsIn(Box box, int[] near, double certainWeight)
    {
        var centre = new double[Box.Axes];
        double size = box.Describe(centre, new double[Box.Corners * Box.Axes]);
        double extent = _geometry.Kind == DistanceKind.Manhattan ? Math.Sqrt(2) * size : size;
        extent = extent * (1 + Margin) + (_geometry.IsSphere ? RoundingAllowance.Arc : 0);

        var crossing = new List<int>();
        double possibleWeight = 0;
        double weightAtCentre = 0;
        foreach (int point in near)
        {
            double distance = AsMetric(_geometry.Length(centre.AsSpan(0, points.Dims), points[point]));
            double radius = AsMetric(radii[point]);
            if (distance + extent < radius)
            {
                certainWeight += points.Weights[point];
            }
            else if (distance - extent <= radius * (1 + Margin))
            {
                crossing.Add(point);
                possibleWeight += points.Weights[point];
                weightAtCentre += distance <= radius ? points.Weights[point] : 0;
            }
        }

        if (certainWeight + possibleWeight <= _allowedWeight)
            return true;
        if (certainWeight + weightAtCentre > _allowedWeight || !box.CanSplit || ++_boxes > MostBoxes)
            return false;

        context.ThrowIfOverdue();
        (Box first, Box second) = box.Halves();
        int[] kept = [.. crossing];
        return HoldsIn(first, kept, certainWeight) && HoldsIn(second, kept, certainWeight);
    }

    /// <summary>
    /// Along the diagonals the discs are upright squares. What some of them share has a corner on the left side of one
    /// and the bottom of another.
    /// </summary>
    private bool HoldsAtCorners()
    {
        Square[] squares = Array.ConvertAll(Arrays.Range(points.Count), SquareOf);
        foreach (double left in squares.Select(square => square.Left))
        {
            Square[] column = Array.FindAll(squares, square => square.Left <= left && left <= square.Right);
            double WeightAt(double height) =>
                column.Sum(square => square.Bottom <= height && height <= square.Top ? square.Weight : 0);
            if (column.Any(square => WeightAt(square.Bottom) > _allowedWeight))
                return false;
        }

        return true;
    }

    private Square SquareOf(int point)
    {
        double x = points[point][0] - points[0][0];
        double y = points.Dims == 1 ? 0 : points[point][1] - points[0][1];
        double half = AsMetric(radii[point]) * (1 + Margin) + OffsetError * (Math.Abs(x) + Math.Abs(y));
        return new Square(x + y - half, x + y + half, x - y - half, x - y + half, points.Weights[point]);
    }

    /// <summary>Squared distances do not obey the triangle inequality, but their roots do.</summary>
    private double AsMetric(double length) => _geometry.Kind == DistanceKind.Squared ? Math.Sqrt(length) : length;

    private readonly record struct Square(double Left, double Right, double Bottom, double Top, double Weight);
}
