using Varignon.Spaces;

namespace Varignon.Location;

/// <summary>The best position for one site, given its points. Caps are ignored.</summary>
internal static class OneSite
{
    /// <summary>
    /// The exact optimum. On the sphere it is the local one nearest <paramref name="start"/>, which is global when all
    /// points lie within 45 degrees of one place. An optimum on a point is that point's position to the last bit.
    /// </summary>
    public static double[] Solve(PointSet points, double[]? start = null) => points.Count == 1 ? points[0].ToArray() : points.Geometry.Kind switch
    {
        DistanceKind.Squared => points.Mean(),
        DistanceKind.Manhattan => AxisMedians(points),
        _ => new GeometricMedian(points).Solve(start ?? points.Mean()),
    };

    private static double[] AxisMedians(PointSet points)
    {
        var site = new double[points.Dims];
        var values = new double[points.Count];
        for (int axis = 0; axis < site.Length; axis++)
        {
            for (int i = 0; i < values.Length; i++) values[i] = points[i][axis];
            site[axis] = Selection.WeightedMedian(values, [.. points.Weights]);
        }

        return site;
    }
}
