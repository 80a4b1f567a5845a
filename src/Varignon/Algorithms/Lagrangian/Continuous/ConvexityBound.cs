using Varignon.Distances;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>The bound for one site off the sphere, in any dimension. It is exact at the optimum, and needs no search, so the recheck calls it too.</summary>
internal static class ConvexityBound
{
    /// <summary>No position has a lower sum of weight times length. Tight if <paramref name="site"/> is optimal.</summary>
    public static double Bound(PointSet points, ReadOnlySpan<double> site)
    {
        // For vectors u of norm at most w that sum to zero, cost(x) >= sum of u . (x - a), whatever x is. Each u starts
        // as the point's gradient at the site; those on the site cancel what they can, and the rest is spread by weight.
        int dims = points.Dims;
        DistanceKind kind = points.Geometry.Kind;
        Sum cost = default,
            weight = default;
        Sum[] pull = new Sum[dims],
            moment = new Sum[dims];
        var slack = new double[dims];
        for (int i = 0; i < points.Count; i++)
        {
            double w = points.Weights[i],
                length = points.Geometry.Length(site, points[i]);
            cost.Add(w * length);
            weight.Add(w);
            for (int axis = 0; axis < dims; axis++)
            {
                double offset = site[axis] - points[i][axis];
                moment[axis].Add(w * offset);
                if (kind == DistanceKind.Manhattan ? offset == 0 : length == 0)
                    slack[axis] += w;
                else
                    pull[axis].Add(kind == DistanceKind.Manhattan ? w * Math.Sign(offset) : w * offset / length);
            }
        }

        // Squared distance is its own tangent plane plus the weight times the squared step.
        double keep = 1 - RoundingAllowance.ForSum(dims);
        if (kind == DistanceKind.Squared)
            return cost.Value * keep * keep - moment.Sum(m => m.Value * m.Value) / weight.Value / keep;

        double norm = Math.Sqrt(pull.Sum(p => p.Value * p.Value));
        double[] rest =
        [
            .. pull.Select(
                (p, axis) =>
                    p.Value
                    * Math.Max(
                        0,
                        1
                            - slack[axis]
                                / Math.Max(kind == DistanceKind.Manhattan ? Math.Abs(p.Value) : norm, double.Epsilon)
                    )
            ),
        ];
        double restNorm = kind == DistanceKind.Manhattan ? rest.Max(Math.Abs) : Math.Sqrt(rest.Sum(r => r * r));
        double shift = rest.Select((r, axis) => r * moment[axis].Value / weight.Value).Sum();
        return (cost.Value * keep - Math.Abs(shift) / keep) / (1 + restNorm / weight.Value);
    }
}
