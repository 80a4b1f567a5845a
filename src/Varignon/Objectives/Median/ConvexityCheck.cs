using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;

namespace Varignon.Objectives;

/// <summary>
/// Recomputes the bound for one site apart from the solver's code. It gives each point a direction such that the
/// weighted directions add up to zero, and measures the longest of them instead of estimating it.
/// </summary>
/// <param name="points">Not on the sphere.</param>
/// <param name="site">Any position; the bound is tight at the optimum.</param>
internal sealed class ConvexityCheck(PointSet points, double[] site)
{
    private readonly int[] _axes = Arrays.Range(points.Dims);
    private readonly double _totalWeight = Sum.Of(points.Weights);
    private readonly bool _isManhattan = points.Geometry.Kind == DistanceKind.Manhattan;

    /// <summary>No position has a lower sum of weight times length.</summary>
    public double Bound()
    {
        double[] lengths = Array.ConvertAll(Arrays.Range(points.Count), point =>
            points.Geometry.Length(site, points[point])
        );
        double bound = points.Geometry.Kind == DistanceKind.Squared ? CostOfCentroid() : ByDirections(lengths);
        return bound - RoundingAllowance.ForSum(points.Dims) / 2 * WeightedSum(point => lengths[point]);
    }

    private double CostOfCentroid() =>
        _axes.Sum(axis =>
        {
            double mean = WeightedSum(point => Offset(point, axis)) / _totalWeight;
            return WeightedSum(point => Math.Pow(Offset(point, axis) - mean, 2));
        });

    private double ByDirections(double[] lengths)
    {
        bool IsOnSite(int point, int axis) => _isManhattan ? Offset(point, axis) == 0 : lengths[point] == 0;
        double Slope(int point, int axis) =>
            _isManhattan ? Math.Sign(Offset(point, axis)) : Offset(point, axis) / lengths[point];

        double[] pull = Array.ConvertAll(_axes, axis =>
            WeightedSum(point => IsOnSite(point, axis) ? 0 : Slope(point, axis))
        );
        double wholePull = Math.Sqrt(pull.Sum(part => part * part));
        var squaredNorms = new double[points.Count];
        double total = 0;
        foreach (int axis in _axes)
        {
            // The points on the site pull back as hard as they can, and all points share what is left.
            double weightOnSite = WeightedSum(point => IsOnSite(point, axis) ? 1 : 0);
            double strength = Math.Max(weightOnSite, _isManhattan ? Math.Abs(pull[axis]) : wholePull);
            double back = strength > 0 ? -pull[axis] / strength : 0;
            double leftOver = (pull[axis] + weightOnSite * back) / _totalWeight;
            double Direction(int point) => (IsOnSite(point, axis) ? back : Slope(point, axis)) - leftOver;

            total += WeightedSum(point => Direction(point) * Offset(point, axis));
            for (int point = 0; point < points.Count; point++)
            {
                double square = Math.Pow(Direction(point), 2);
                squaredNorms[point] = _isManhattan
                    ? Math.Max(squaredNorms[point], square)
                    : squaredNorms[point] + square;
            }
        }

        return total / Math.Sqrt(Math.Max(1, squaredNorms.Max()));
    }

    private double Offset(int point, int axis) => site[axis] - points[point][axis];

    private double WeightedSum(Func<int, double> valueOf)
    {
        var sum = default(Sum);
        for (int point = 0; point < points.Count; point++)
            sum.Add(points.Weights[point] * valueOf(point));
        return sum.Value;
    }
}
