using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>The best place for one site that is allowed and has all its points within reach; if no such place exists, the one that comes nearest.</summary>
/// <param name="geometry">How distance is measured.</param>
/// <param name="border">Null if sites may stand anywhere.</param>
/// <param name="reach">The longest raw length allowed.</param>
internal sealed class ConstrainedWeberPoint(Geometry geometry, Border? border, double reach)
{
    public Border? Border => border;

    /// <summary>Here the points' weights may be 0. Unless <paramref name="exactly"/>, a few steps from the start will do.</summary>
    public Place? Best(PointSet points, double[] start, bool exactly)
    {
        PointSet pulling = Array.TrueForAll(points.Weights, weight => weight > 0)
            ? points
            : points.Subset(Arrays.Where(points.Count, i => points.Weights[i] > 0));
        double[] position =
            pulling.Count == 0 ? start
            : exactly ? WeberPoint.Solve(pulling, start)
            : WeberPoint.Approach(pulling, start);
        ConvexFunction cost = Penalised(points, exactly ? 1e7 : 1e3);
        if (double.IsFinite(reach) && Farthest(points, position) > reach)
            position = EllipsoidMethod.Minimise(
                geometry,
                position,
                EllipsoidMethod.RadiusAround(points, position),
                Penalised(points, exactly ? 1e7 : 1e3, exactly ? 0 : 1e-6),
                exactly ? 1e-13 : 1e-6
            );
        double[] coordinates = geometry.Unembed(position);
        return border is null || border.Allows(coordinates)
            ? new Place(coordinates, position)
            : border.Best(cost, position, exactly ? 1e-14 : 1e-3);
    }

    private double Farthest(PointSet points, ReadOnlySpan<double> site)
    {
        double longest = 0;
        for (int i = 0; i < points.Count; i++)
            longest = double.MaxNative(longest, geometry.Length(site, points[i]));
        return longest;
    }

    /// <summary>
    /// The cost plus a steep charge on how far the farthest point is out of reach. It is convex, and its optimum is the
    /// constrained one. A rough search aims inside the reach by the share <paramref name="margin"/>.
    /// </summary>
    private ConvexFunction Penalised(PointSet points, double steepness, double margin = 0)
    {
        double charge = steepness * Math.Max(Sum.Of(points.Weights), 1e-100),
            limit = reach * (1 - margin);
        var pull = new double[points.Dims];
        return (site, gradient) =>
        {
            gradient.Clear();
            (double cost, double longest, int farthest) = (0, -1, 0);
            for (int i = 0; i < points.Count; i++)
            {
                double length = geometry.Gradient(site, points[i], pull);
                cost += points.Weights[i] * length;
                for (int axis = 0; axis < pull.Length; axis++)
                    gradient[axis] += points.Weights[i] * pull[axis];
                if (length > longest)
                    (longest, farthest) = (length, i);
            }

            if (longest <= limit)
                return cost;
            geometry.Gradient(site, points[farthest], pull);
            for (int axis = 0; axis < pull.Length; axis++)
                gradient[axis] += charge * pull[axis];
            return cost + charge * (longest - limit);
        };
    }
}
