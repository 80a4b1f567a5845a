using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The best places for all new facilities of an ordered median, while each keeps its points. At a fixed threshold each
/// has a convex problem of its own, and their total is convex in the threshold, which golden section search finds.
/// </summary>
/// <param name="domain">Gives the reach and the allowed region, which are both kept.</param>
/// <param name="ordered">The objective.</param>
/// <param name="start">A solution in that domain.</param>
/// <param name="siteOfPoint">Each point's index among its open sites.</param>
/// <param name="precision">The relative precision of the objective.</param>
internal sealed class AllocatedRecentring(
    ContinuousDomain domain,
    OrderedMedian ordered,
    MeasuredSolution start,
    int[] siteOfPoint,
    double precision
)
{
    private static readonly double GoldenShare = (Math.Sqrt(5) - 1) / 2;

    private readonly Facility[] _facilities = domain.NewFacilities(start.Solution);
    private readonly int[][] _clusters = Arrays.Group(siteOfPoint, start.Solution.Open.Length);

    /// <summary>The new facilities at their best places for the best threshold.</summary>
    public Facility[] Best(SearchContext context)
    {
        (double low, double high) = (0, start.Value / ordered.Total);
        Trial lower = At(high - GoldenShare * high, context);
        Trial upper = At(GoldenShare * high, context);
        for (double width = 1; width > precision && !context.Stopped; width *= GoldenShare)
        {
            if (lower.Value <= upper.Value)
            {
                (high, upper) = (upper.Threshold, lower);
                lower = At(high - GoldenShare * (high - low), context);
            }
            else
            {
                (low, lower) = (lower.Threshold, upper);
                upper = At(low + GoldenShare * (high - low), context);
            }
        }

        return (lower.Value <= upper.Value ? lower : upper).Facilities;
    }

    /// <summary>The new facilities at their best places for one threshold.</summary>
    public Facility[] For(double threshold, SearchContext context) => At(threshold, context).Facilities;

    private Trial At(double threshold, SearchContext context)
    {
        context.ThrowIfOverdue();
        var cost = new ThresholdCost(ordered, threshold, threshold);
        double value = ordered.Total * threshold;
        for (int site = 0; site < domain.ExistingCount; site++)
            value += _clusters[site].Sum(point => cost.Of(point, start.Distances[point]));

        var moved = new Facility[_facilities.Length];
        for (int slot = 0; slot < moved.Length; slot++)
        {
            (moved[slot], double paid) = Move(_facilities[slot], _clusters[domain.ExistingCount + slot], cost);
            value += paid;
        }

        return new Trial(threshold, value, moved);
    }

    private (Facility Facility, double Cost) Move(Facility facility, int[] cluster, ThresholdCost cost)
    {
        if (cluster.Length == 0)
            return (facility, 0);

        PointSet points = domain.Coordinates!.Weighted(ordered.Masses).Subset(cluster);
        double steepest = OrderedMedianSearchParameters.Default.ReachPenalty * cluster.Sum(cost.SlopeOf);
        double Cost(ReadOnlySpan<double> site, Span<double> gradient) =>
            CostOf(points, cluster, cost, steepest, site, gradient);

        double[] from = facility.Place!.Position;
        double radius = EllipsoidMethod.RadiusAround(points, from);
        double[] position = EllipsoidMethod.Minimise(points.Geometry, from, radius, Cost, precision);
        var place = new Place(points.Geometry.Unembed(position), position);
        if (domain.Border is { } border && !border.Allows(place.Coordinates))
            place = border.Best(Cost, position, precision) ?? facility.Place;

        var unused = new double[points.Dims];
        (double before, double after) = (Cost(from, unused), Cost(place.Position, unused));
        return after < before ? (domain.New(place), after) : (facility, before);
    }

    /// <summary>What a cluster pays, and a subgradient. A place beyond a point's reach pays a steep penalty.</summary>
    private double CostOf(
        PointSet points,
        int[] cluster,
        ThresholdCost cost,
        double steepest,
        ReadOnlySpan<double> site,
        Span<double> gradient
    )
    {
        Span<double> pull = stackalloc double[site.Length];
        double scale = domain.Ruler.Scale;

        // The penalty begins a little early, so that a place that is found imprecisely is still within reach.
        double reach = (domain.Reach ?? double.PositiveInfinity) * (1 - precision);
        double total = 0;
        gradient.Clear();
        for (int k = 0; k < cluster.Length; k++)
        {
            int point = cluster[k];
            double distance = scale * points.Geometry.Gradient(site, points[k], pull);
            double slope = ordered.Factors[point] * distance > cost.Limit ? cost.SlopeOf(point) : ordered.Plain[point];
            total += cost.Of(point, distance);
            if (distance > reach)
            {
                total += steepest * (distance - reach);
                slope += steepest;
            }

            for (int axis = 0; axis < pull.Length; axis++)
                gradient[axis] += scale * slope * pull[axis];
        }

        return total;
    }

    private sealed record Trial(double Threshold, double Value, Facility[] Facilities);
}
