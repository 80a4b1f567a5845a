using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>The Weber problem in every metric: the best position for one site. The points' caps are ignored.</summary>
internal static class WeberPoint
{
    /// <summary>The Weiszfeld steps of <see cref="Approach"/>. Few will do, as its callers come back often.</summary>
    private const int ApproachSteps = 2;

    /// <summary>Lengthens a Weiszfeld step, which is too short by itself. Any factor below 2 still descends.</summary>
    private const double OverRelaxation = 1.7;

    /// <summary>Keeps the stiffness of a point finite when the site stands on it.</summary>
    private const double MinLength = 1e-100;

    /// <summary>Prevents a division by zero when a step ends exactly on the anchor.</summary>
    private const double MinDivisor = 1e-300;

    private const int NoPoint = -1;

    /// <summary>
    /// The exact optimum. On the sphere it is the local optimum nearest <paramref name="start"/>, which is global when
    /// all points lie within 45 degrees of one place. An optimum on a point is that point's position to the last bit.
    /// </summary>
    public static double[] Solve(PointSet points, double[]? start = null)
    {
        if (points.Count == 1)
            return points[0].ToArray();

        return points.Geometry.Kind switch
        {
            DistanceKind.Squared => points.Mean(),
            DistanceKind.Manhattan => AxisMedians(points),
            _ => new GeometricMedian(points).Solve(start ?? points.Mean()),
        };
    }

    /// <summary>A position nearer the optimum than the start, for searches that place a site many times.</summary>
    public static double[] Approach(PointSet points, double[] start)
    {
        bool hasClosedForm = points.Geometry.Kind is DistanceKind.Squared or DistanceKind.Manhattan;
        if (points.Count == 1 || hasClosedForm)
            return Solve(points);

        double[] site = [.. start];
        Span<double> pull = stackalloc double[site.Length];
        for (int step = 0; step < ApproachSteps; step++)
        {
            // As in GeometricMedian, the point with the largest stiffness is the anchor and keeps its exact cone.
            (int anchor, double stiffness) = SumPullsExceptAnchor(points, site, pull);
            if (stiffness == 0)
                break;

            for (int axis = 0; axis < pull.Length; axis++)
                site[axis] += OverRelaxation * pull[axis] / stiffness;
            points.Geometry.Project(site);
            MoveTowardsAnchor(points, anchor, stiffness, site);
        }

        return site;
    }

    /// <summary>Finds the anchor, and in the same pass sums the pull and the stiffness of all other points.</summary>
    private static (int Anchor, double Stiffness) SumPullsExceptAnchor(
        PointSet points,
        double[] site,
        Span<double> pull
    )
    {
        int anchor = NoPoint;
        double anchorStiffness = 0;
        double totalStiffness = 0;
        pull.Clear();
        for (int i = 0; i < points.Count; i++)
        {
            int point = i;
            double length = Math.Sqrt(points.Geometry.Key(site, points[point]));
            double stiffness = points.Weights[point] / Math.Max(MinLength, length);
            if (stiffness > anchorStiffness)
            {
                // This point becomes the anchor, and the former anchor is added in its place.
                (point, anchor) = (anchor, point);
                (stiffness, anchorStiffness) = (anchorStiffness, stiffness);
            }

            if (point == NoPoint)
                continue;
            totalStiffness += stiffness;
            for (int axis = 0; axis < pull.Length; axis++)
                pull[axis] += stiffness * (points[point][axis] - site[axis]);
        }

        return (anchor, totalStiffness);
    }

    /// <summary>Lets the anchor's weight pull the site against the others' stiffness, but not past itself.</summary>
    private static void MoveTowardsAnchor(PointSet points, int anchor, double stiffness, double[] site)
    {
        ReadOnlySpan<double> position = points[anchor];
        double length = Math.Sqrt(points.Geometry.Key(site, position));
        double lostShare = OverRelaxation * points.Weights[anchor] / (stiffness * length + MinDivisor);
        double keptShare = Math.Max(0, 1 - lostShare);
        for (int axis = 0; axis < site.Length; axis++)
            site[axis] = position[axis] + keptShare * (site[axis] - position[axis]);
        if (keptShare > 0)
            points.Geometry.Project(site);
    }

    /// <summary>The weighted median of each axis, which is the optimum for Manhattan distance.</summary>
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
