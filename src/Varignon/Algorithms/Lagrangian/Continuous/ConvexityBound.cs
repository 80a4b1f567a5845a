using Varignon.Distances;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The dual bound for the Weber problem with one site, in any dimension but not on the sphere. It is exact at the
/// optimum and needs no search.
/// </summary>
/// <remarks>
/// Give each point a vector u no longer than its weight, such that the vectors add up to zero. Then the cost of any
/// position x is at least the sum of u . (x - point), which does not depend on x. Each u starts as the point's
/// gradient at the site. The points on the site cancel what they can of the sum, and the rest is spread over all
/// points by weight.
/// </remarks>
internal static class ConvexityBound
{
    /// <summary>
    /// No position has a lower sum of weight times length. The bound is tight if the site is optimal.
    /// </summary>
    public static double Bound(PointSet points, ReadOnlySpan<double> site)
    {
        Totals totals = TotalsAt(points, site);
        DistanceKind kind = points.Geometry.Kind;

        // The totals are compensated sums, so their error is that of one length, a sum over the axes. What raises the
        // bound is multiplied by this factor, and what lowers it is divided by it.
        double safety = 1 - RoundingAllowance.ForSum(points.Dims);

        // A squared distance is its own tangent plane plus the squared step, so the least cost is known exactly.
        if (kind == DistanceKind.Squared)
            return totals.Cost * safety * safety - SquaredNorm(totals.Moment) / totals.Weight / safety;

        bool isManhattan = kind == DistanceKind.Manhattan;
        double[] residual = Residual(totals, isManhattan);
        double residualNorm = isManhattan ? residual.Max(Math.Abs) : Math.Sqrt(SquaredNorm(residual));

        // Spreading the residual shifts the sum. It also lengthens the vectors, which must be scaled back.
        double shift = 0;
        for (int axis = 0; axis < residual.Length; axis++)
            shift += residual[axis] * totals.Moment[axis] / totals.Weight;
        double lengthening = 1 + residualNorm / totals.Weight;
        return (totals.Cost * safety - Math.Abs(shift) / safety) / lengthening;
    }

    private static Totals TotalsAt(PointSet points, ReadOnlySpan<double> site)
    {
        int dims = points.Dims;
        bool isManhattan = points.Geometry.Kind == DistanceKind.Manhattan;
        var cost = default(Sum);
        var totalWeight = default(Sum);
        var gradient = new Sum[dims];
        var moment = new Sum[dims];
        var weightOnSite = new double[dims];
        for (int i = 0; i < points.Count; i++)
        {
            double weight = points.Weights[i];
            double length = points.Geometry.Length(site, points[i]);
            cost.Add(weight * length);
            totalWeight.Add(weight);
            for (int axis = 0; axis < dims; axis++)
            {
                double offset = site[axis] - points[i][axis];
                moment[axis].Add(weight * offset);
                bool isOnSite = isManhattan ? offset == 0 : length == 0;
                if (isOnSite)
                    weightOnSite[axis] += weight;
                else if (isManhattan)
                    gradient[axis].Add(weight * Math.Sign(offset));
                else
                    gradient[axis].Add(weight * offset / length);
            }
        }

        return new Totals(
            cost.Value,
            totalWeight.Value,
            Array.ConvertAll(gradient, sum => sum.Value),
            Array.ConvertAll(moment, sum => sum.Value),
            weightOnSite
        );
    }

    /// <summary>What is left of the gradient when the points on the site have cancelled what they can.</summary>
    private static double[] Residual(Totals totals, bool isManhattan)
    {
        double[] gradient = totals.Gradient;
        double norm = Math.Sqrt(SquaredNorm(gradient));
        var residual = new double[gradient.Length];
        for (int axis = 0; axis < gradient.Length; axis++)
        {
            double pull = isManhattan ? Math.Abs(gradient[axis]) : norm;
            double cancelledShare = totals.WeightOnSite[axis] / Math.Max(pull, double.Epsilon);
            residual[axis] = gradient[axis] * Math.Max(0, 1 - cancelledShare);
        }

        return residual;
    }

    private static double SquaredNorm(double[] vector) => vector.Sum(component => component * component);

    /// <summary>Sums over the points, for one position of the site.</summary>
    /// <param name="Cost">The sum of weight times length.</param>
    /// <param name="Weight">The sum of the weights.</param>
    /// <param name="Gradient">The gradient of the cost of the points that are not on the site.</param>
    /// <param name="Moment">The sum of weight times the site's offset from the point.</param>
    /// <param name="WeightOnSite">
    /// For each axis, the weight of the points on the site. Manhattan distance treats the axes separately, so there a
    /// point counts if it shares that coordinate with the site.
    /// </param>
    private sealed record Totals(double Cost, double Weight, double[] Gradient, double[] Moment, double[] WeightOnSite);
}
