using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>The points that count in an ordered median, with neighbours together, or a coarse copy of them.</summary>
/// <param name="Points">Their positions. The weights are not used.</param>
/// <param name="Ordered">The objective on them.</param>
/// <param name="ToExisting">Each one's distance to the nearest existing site.</param>
/// <param name="Links">Each point's index in the demand; or in a coarse copy, each original point's cell.</param>
internal sealed record ThresholdLevel(PointSet Points, OrderedMedian Ordered, double[] ToExisting, int[] Links)
{
    /// <summary>Lowers a distance by more than the recheck does, so that it caps no multiplier further.</summary>
    private const double CapMargin = 1 - 1e-10;

    public static ThresholdLevel Of(ContinuousDomain domain, OrderedMedian ordered, SearchContext context)
    {
        int[] counted = Arrays.Where(ordered.Count, point => ordered.Factors[point] > 0);
        CurveOrder.Sort(counted, domain.Coordinates!.Places);
        PointSet points = domain.Coordinates.Weighted(ordered.Masses).Subset(counted);
        return new(points, ordered.Subset(counted), DistancesToExisting(points, domain, context), counted);
    }

    /// <summary>What a point pays at its nearest existing site; infinity if there is none.</summary>
    public double Cap(ThresholdCost cost, int point) =>
        double.IsFinite(ToExisting[point]) ? cost.Of(point, ToExisting[point] * CapMargin) : double.PositiveInfinity;

    /// <summary>A copy with about this many cells, which are smaller where the points are more important.</summary>
    /// <remarks>All factors must be equal.</remarks>
    public ThresholdLevel Coarse(int cells, double[] importance, ContinuousDomain domain, SearchContext context)
    {
        var coarsening = new Coarsening(new PointSet(Points.Geometry, Points.Positions, importance), existing: []);
        int[] cellOf = coarsening.CellOfEachPoint(cells);
        int[][] members = Arrays.Group(cellOf, cellOf.Max() + 1);

        double[] CentreOf(int[] cell)
        {
            double[] mean = Points.Subset(cell).Mean();
            Points.Geometry.Project(mean);
            return mean;
        }

        double[] Totals(double[] values) => Array.ConvertAll(members, cell => Sum.Of(Arrays.Pick(values, cell)));
        double[] factors = Arrays.Filled(members.Length, Ordered.Factors[0]);
        var ordered = new OrderedMedian(factors, Totals(Ordered.Masses), Ordered.Total, Totals(Ordered.Plain));
        var points = new PointSet(Points.Geometry, [.. members.SelectMany(CentreOf)], ordered.Masses);
        return new(points, ordered, DistancesToExisting(points, domain, context), cellOf);
    }

    /// <summary>Shares the multipliers of this coarse copy among the original points.</summary>
    public double[] Spread(double[] multipliers, ThresholdCost cost, OrderedMedian original)
    {
        var spread = new double[Links.Length];
        foreach ((int point, int cell) in Links.Index())
        {
            // Up to the plain cost at the limit, a multiplier goes by the plain weights, and beyond that by mass.
            double plain = Ordered.Plain[cell];
            double radius = plain > 0 ? Math.Min(multipliers[cell] / plain, cost.Limit / Ordered.Factors[cell]) : 0;
            double rest = Math.Max(0, multipliers[cell] - plain * radius);
            spread[point] = original.Plain[point] * radius + rest * original.Masses[point] / Ordered.Masses[cell];
        }

        return spread;
    }

    private static double[] DistancesToExisting(PointSet points, ContinuousDomain domain, SearchContext context) =>
        new CoordinateSpace(points.Geometry, points.Positions, domain.ExistingPositions, domain.Ruler.Unlimited)
            .Nearest(Arrays.Range(domain.ExistingCount), context)
            .Distances;
}
