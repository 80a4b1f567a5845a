using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The constrained Weber problem: the best place for one site that is in the allowed region and has all its points
/// within reach. If there is no such place, it finds the one that comes nearest.
/// </summary>
/// <param name="geometry">How distance is measured.</param>
/// <param name="border">The border of the allowed region, or null if sites may stand anywhere.</param>
/// <param name="reach">The longest raw length allowed.</param>
internal sealed class ConstrainedWeberPoint(Geometry geometry, Border? border, double reach)
{
    /// <summary>Keeps the penalty positive when no point has any weight.</summary>
    private const double MinTotalWeight = 1e-100;

    public Border? Border => border;

    /// <summary>Places the site.</summary>
    /// <param name="points">The site's points. Their weights may be 0 here; such points must still be in reach.</param>
    /// <param name="start">Where the search begins.</param>
    /// <param name="exactly">Whether the optimum is needed. If not, a few steps from the start will do.</param>
    public Place? Best(PointSet points, double[] start, bool exactly)
    {
        var parameters = exactly ? ConstrainedWeberPointParameters.Exact : ConstrainedWeberPointParameters.Rough;
        double[] position = Unconstrained(points, start, exactly);
        if (double.IsFinite(reach) && LongestLength(points, position) > reach)
            position = MoveWithinReach(points, position, parameters);

        double[] coordinates = geometry.Unembed(position);
        if (border is null || border.Allows(coordinates))
            return new Place(coordinates, position);

        ConvexFunction cost = PenalisedCost(points, parameters.PenaltyFactor, reach);
        return border.Best(cost, position, parameters.BorderPrecision);
    }

    private static double[] Unconstrained(PointSet points, double[] start, bool exactly)
    {
        PointSet weighted = Array.TrueForAll(points.Weights, weight => weight > 0)
            ? points
            : points.Subset(Arrays.Where(points.Count, i => points.Weights[i] > 0));
        if (weighted.Count == 0)
            return start;
        return exactly ? WeberPoint.Solve(weighted, start) : WeberPoint.Approach(weighted, start);
    }

    private double[] MoveWithinReach(PointSet points, double[] start, ConstrainedWeberPointParameters parameters)
    {
        double limit = reach * (1 - parameters.ReachMargin);
        ConvexFunction cost = PenalisedCost(points, parameters.PenaltyFactor, limit);
        double radius = EllipsoidMethod.RadiusAround(points, start);
        return EllipsoidMethod.Minimise(geometry, start, radius, cost, parameters.ReachPrecision);
    }

    private double LongestLength(PointSet points, ReadOnlySpan<double> site)
    {
        double longest = 0;
        for (int i = 0; i < points.Count; i++)
            longest = double.MaxNative(longest, geometry.Length(site, points[i]));
        return longest;
    }

    /// <summary>
    /// The cost plus a steep penalty on how far the farthest point is beyond the <paramref name="limit"/>. The function
    /// is convex, and its optimum is the constrained one.
    /// </summary>
    private ConvexFunction PenalisedCost(PointSet points, double penaltyFactor, double limit)
    {
        double penalty = penaltyFactor * Math.Max(Sum.Of(points.Weights), MinTotalWeight);
        var lengthGradient = new double[points.Dims];
        return Evaluate;

        double Evaluate(ReadOnlySpan<double> site, Span<double> gradient)
        {
            gradient.Clear();
            double cost = 0;
            double longest = -1;
            int farthest = 0;
            for (int i = 0; i < points.Count; i++)
            {
                double length = geometry.Gradient(site, points[i], lengthGradient);
                cost += points.Weights[i] * length;
                for (int axis = 0; axis < lengthGradient.Length; axis++)
                    gradient[axis] += points.Weights[i] * lengthGradient[axis];
                if (length > longest)
                {
                    longest = length;
                    farthest = i;
                }
            }

            if (longest <= limit)
                return cost;

            geometry.Gradient(site, points[farthest], lengthGradient);
            for (int axis = 0; axis < lengthGradient.Length; axis++)
                gradient[axis] += penalty * lengthGradient[axis];
            return cost + penalty * (longest - limit);
        }
    }
}
