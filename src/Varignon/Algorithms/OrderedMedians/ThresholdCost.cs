using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// What each point pays in the median problem that stands for some thresholds of an ordered median: its plain term and,
/// if its value is at least <paramref name="Limit"/>, its mass times what the value is above <paramref name="Base"/>.
/// The base is at most the limit. As curves, the costs are per unit of <see cref="WeightOf"/>.
/// </summary>
internal sealed record ThresholdCost(OrderedMedian Ordered, double Base, double Limit) : IPointCurves
{
    /// <summary>Widens an inverse by more than its rounding error.</summary>
    private const double InverseMargin = 1 + 1e-11;

    /// <summary>
    /// The share of its value that a point pays below the threshold in <see cref="ForSearch"/>, so that it goes to a
    /// near site where that costs nothing.
    /// </summary>
    private const double TieBreakShare = 1e-5;

    /// <summary>The costs of one threshold, with ties broken by distance. They prove nothing.</summary>
    public static ThresholdCost ForSearch(OrderedMedian ordered, double threshold)
    {
        double PlainOf(double plain, int point) =>
            plain > 0 ? plain : TieBreakShare * ordered.Masses[point] * ordered.Factors[point];
        return new ThresholdCost(ordered with { Plain = [.. ordered.Plain.Select(PlainOf)] }, threshold, threshold);
    }

    /// <summary>What a point pays at a finite distance.</summary>
    public double Of(int point, double distance)
    {
        double value = Ordered.Factors[point] * distance;
        double excess = value >= Limit ? value - Base : 0;
        return Ordered.Plain[point] * distance + Ordered.Masses[point] * excess;
    }

    /// <summary>What all points pay at these distances.</summary>
    public double Total(double[] distances)
    {
        double total = 0;
        for (int point = 0; point < distances.Length; point++)
            total += Of(point, distances[point]);
        return total;
    }

    /// <summary>A distance beyond which a point pays more than this.</summary>
    public double DistanceFor(int point, double cost)
    {
        double plain = Ordered.Plain[point];
        double slope = SlopeOf(point);
        if (slope == 0)
            return double.MaxValue;

        double widened = cost * InverseMargin;
        double toLimit = Limit / Ordered.Factors[point];
        double beyond = (widened + Ordered.Masses[point] * Base) / slope;
        return InverseMargin * (widened < plain * toLimit ? widened / plain : Math.Max(toLimit, beyond));
    }

    /// <summary>What a unit of distance costs a point beyond the limit.</summary>
    public double SlopeOf(int point) => Ordered.Plain[point] + Ordered.Masses[point] * Ordered.Factors[point];

    /// <summary>
    /// A point's weight in the median problem. A negative base is a penalty that all points pay alike, and would be out
    /// of scale in the curve of a light one.
    /// </summary>
    public double WeightOf(int point) => Base < 0 ? Math.Sign(SlopeOf(point)) : SlopeOf(point);

    public double At(int point, double distance) =>
        WeightOf(point) is > 0 and var weight ? Of(point, distance) / weight : 0;

    public double Inverse(int point, double value) => DistanceFor(point, value * WeightOf(point));

    /// <summary>The demand under the weights that go with these curves.</summary>
    public DemandData Weighted(DemandData demand) =>
        demand.WithWeights(Array.ConvertAll(Arrays.Range(Ordered.Count), WeightOf));

    /// <summary>The median problem whose objective is the total of these costs. The model must be discrete.</summary>
    public LocationModel MedianOn(LocationModel model) =>
        model with
        {
            Demand = Weighted(model.Demand),
            Sites = ((DiscreteDomain)model.Sites).Through(this),
        };

    /// <summary>More than the rounding error of a place's gain, if the multipliers add up to this.</summary>
    public double GainError(double multipliers, ContinuousDomain domain)
    {
        double slopes = Enumerable.Range(0, Ordered.Count).Sum(SlopeOf);
        double arcs = domain.Geometry.IsSphere ? RoundingAllowance.Arc * domain.Ruler.Scale * slopes : 0;
        double terms = multipliers + Limit * Sum.Of(Ordered.Masses);
        return arcs + RoundingAllowance.ForSum(Ordered.Count) * multipliers + RoundingAllowance.Distance * terms;
    }
}
