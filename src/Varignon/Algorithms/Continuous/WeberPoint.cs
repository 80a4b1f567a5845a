using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>The best position for one site, given its points. Caps are ignored.</summary>
internal static class WeberPoint
{
    /// <summary>
    /// The exact optimum. On the sphere it is the local one nearest <paramref name="start"/>, which is global when all
    /// points lie within 45 degrees of one place. An optimum on a point is that point's position to the last bit.
    /// </summary>
    public static double[] Solve(PointSet points, double[]? start = null) =>
        points.Count == 1
            ? points[0].ToArray()
            : points.Geometry.Kind switch
            {
                DistanceKind.Squared => points.Mean(),
                DistanceKind.Manhattan => AxisMedians(points),
                _ => new GeometricMedian(points).Solve(start ?? points.Mean()),
            };

    /// <summary>A position nearer the optimum than the start: two Weiszfeld steps, for searches that come back many times.</summary>
    public static double[] Approach(PointSet points, double[] start)
    {
        if (points.Count == 1 || points.Geometry.Kind is DistanceKind.Squared or DistanceKind.Manhattan)
            return Solve(points);
        double[] site = [.. start];
        Span<double> pull = stackalloc double[site.Length];
        for (int step = 0; step < 2; step++)
        {
            // As in the exact solver, the point that pulls hardest keeps its cone.
            (int anchor, double strongest, double stiffness) = (-1, 0, 0);
            pull.Clear();
            for (int i = 0; i < points.Count; i++)
            {
                (int added, double bend) = (
                    i,
                    points.Weights[i] / Math.Max(1e-100, Math.Sqrt(points.Geometry.Key(site, points[i])))
                );
                if (bend > strongest)
                    (added, bend, anchor, strongest) = (anchor, strongest, i, bend);
                if (added < 0)
                    continue;
                stiffness += bend;
                for (int axis = 0; axis < pull.Length; axis++)
                    pull[axis] += bend * (points[added][axis] - site[axis]);
            }

            if (stiffness == 0)
                break;
            for (int axis = 0; axis < pull.Length; axis++)
                site[axis] += 1.7 * pull[axis] / stiffness;
            points.Geometry.Project(site);
            double kept = Math.Max(
                0,
                1
                    - 1.7
                        * points.Weights[anchor]
                        / (stiffness * Math.Sqrt(points.Geometry.Key(site, points[anchor])) + 1e-300)
            );
            for (int axis = 0; axis < pull.Length; axis++)
                site[axis] = points[anchor][axis] + kept * (site[axis] - points[anchor][axis]);
            if (kept > 0)
                points.Geometry.Project(site);
        }

        return site;
    }

    private static double[] AxisMedians(PointSet points)
    {
        var site = new double[points.Dims];
        var values = new double[points.Count];
        for (int axis = 0; axis < site.Length; axis++)
        {
            for (int i = 0; i < values.Length; i++)
                values[i] = points[i][axis];
            site[axis] = Selection.WeightedMedian(values, [.. points.Weights]);
        }

        return site;
    }
}
