using System.Runtime.CompilerServices;
using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>A demand level whose new sites may stand anywhere in the allowed region.</summary>
internal sealed class ContinuousLevel : DemandLevel
{
    /// <summary>
    /// Out of reach, a point pays up to this many times big M more, which shows the search the way back.
    /// </summary>
    private const double PenaltyGrowth = 10;

    private readonly ConstrainedWeberPoint _locator;
    private readonly double _scale;
    private readonly double _limit;

    private ContinuousLevel(LocationModel model, ContinuousDomain domain, MergedPoints points, double bigM)
        : base(model, points.Weights, points.Loads, bigM)
    {
        Domain = domain;
        Positions = points.Positions;
        _scale = domain.Ruler.Scale;
        _limit = domain.Ruler.Limit;
        _locator = new(domain.Geometry, domain.Border, domain.Reach / _scale ?? double.PositiveInfinity);
    }

    public ContinuousDomain Domain { get; }

    public double[] Positions { get; }

    public Geometry Geometry => Domain.Geometry;

    /// <summary>The level of the points themselves.</summary>
    public static ContinuousLevel Of(LocationModel model, ContinuousDomain domain)
    {
        // Big M is twice the cost of the worst solution that puts every site at one allowed place.
        double[] weights = model.CostsPerDistance();
        double longest = domain
            .SpaceTo([domain.At(domain.Coordinates!.PositionOf(0)), .. domain.Existing])
            .Space.Longest;
        double sites = (model.TotalCount ?? model.Demand.Count) * (domain.NewSite.FixedCost + model.UnavoidableCost);
        double bigM = 2 * (longest * Sum.Of(weights) + sites) + Tiny;
        return new ContinuousLevel(
            model,
            domain,
            new MergedPoints(domain.Positions, weights, model.Demand.Loads),
            bigM
        );
    }

    public override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
        (
            new CoordinateSpace(Geometry, Positions, Facility.PositionsOf(facilities), Domain.Ruler),
            Arrays.Range(facilities.Length)
        );

    public override Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng) =>
        Array.ConvertAll(points, Func<Placer> (some) => () => PlacerFor(some));

    public Placer PlacerFor(int[] points) =>
        new ContinuousPlacer(this, new PointSet(Geometry, Positions, Weights).Subset(points));

    public override ContinuousLevel Coarse(double cells) =>
        Merge(Geometry, Positions, cells) is { } merged ? new ContinuousLevel(Model, Domain, merged, BigM) : this;

    /// <summary>The existing sites, and then the new ones by falling load.</summary>
    protected override int[] ReportingOrder(Layout layout)
    {
        double[] loads = LoadsOf(layout);
        double Rank(int site) => layout.Facilities[site].IsExisting ? double.NegativeInfinity : -loads[site];
        return [.. Arrays.Range(loads.Length).OrderBy(Rank)];
    }

    protected override double AdoptStranded(Facility[] facilities, TransportationSolution flow, SearchContext context)
    {
        (int[] nearest, double[] lengths) = new KdTree(Geometry, Facility.PositionsOf(facilities)).Assign(
            Positions,
            context
        );
        double penalty = 0;
        foreach (int entry in StrandedEntries(flow))
        {
            int point = flow.Allocation.Points[entry];
            flow.Allocation.Sites[entry] = nearest[point];
            penalty += Math.Max(BigM, CostAt(weight: 0, lengths[point]));
        }

        return penalty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostAt(double weight, double length)
    {
        double distance = length * _scale;
        return distance <= _limit
            ? weight * distance
            : BigM * (1 + PenaltyGrowth * (distance - _limit) / (distance + _limit));
    }

    private sealed class ContinuousPlacer(ContinuousLevel level, PointSet points) : Placer
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double[] Costs(Facility facility)
        {
            double[] costs = GC.AllocateUninitializedArray<double>(points.Count);
            double[] position = facility.Place!.Position;
            double[] weights = points.Weights;
            Geometry geometry = points.Geometry;
            for (int i = 0; i < costs.Length; i++)
                costs[i] = level.CostAt(weights[i], geometry.Length(position, points[i]));
            return costs;
        }

        public override Facility Best(
            Facility facility,
            ReadOnlySpan<int> members,
            ReadOnlySpan<double> shares,
            double load,
            Facility?[] others,
            bool exactly
        )
        {
            if (members.IsEmpty)
                return facility;
            PointSet own = points.Subset(members);
            for (int k = 0; k < shares.Length; k++)
                own.Weights[k] *= shares[k];
            double[] from = facility.Place!.Position;
            Place? place = level._locator.Best(own, from, exactly);
            return place is null || DistinctPositions.Equal(place.Position, from)
                ? facility
                : facility with
                {
                    Place = place,
                };
        }

        public override Facility? Near(int point, Facility?[] others, Rng rng) => level.Domain.At(points[point]);
    }
}
