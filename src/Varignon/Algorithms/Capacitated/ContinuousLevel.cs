using System.Runtime.CompilerServices;
using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>New sites may stand anywhere in the allowed region.</summary>
internal sealed class ContinuousLevel : DemandLevel
{
    private readonly ConstrainedWeberPoint _locator;

    private ContinuousLevel(
        Instance instance,
        double[] positions,
        double[] weights,
        double[] loads,
        double charge,
        ConstrainedWeberPoint locator
    )
        : base(instance, weights, loads, charge) => (Positions, _locator) = (positions, locator);

    public double[] Positions { get; }

    /// <summary>Null if sites may stand everywhere.</summary>
    public Border? Border => _locator.Border;

    public Geometry Geometry => Instance.Geometry;

    public override Facility[] Existing
    {
        get
        {
            SiteList? existing = Instance.Problem.Existing;
            Instance.Embed(existing, "--existing");
            return
            [
                .. Enumerable
                    .Range(0, Instance.ExistingCount)
                    .Select(site => new Facility(
                        -1,
                        new Place(existing!.Places!.Row(site), Geometry.Embed(existing.Places.Row(site))),
                        existing.DataOf(site, Instance.Problem),
                        IsExisting: true
                    )),
            ];
        }
    }

    public static ContinuousLevel Of(Instance instance)
    {
        Border? border = instance.Region is null
            ? null
            : new Border(instance.Region, instance.Geometry, instance.IsGeographic);
        if (
            border is { IsEmpty: true }
            && (instance.Problem.Within is not null || instance.Problem.Objective == Objective.AntiCentrum)
        )
            throw new ImpossibleException(
                "No place is allowed: --within is empty, or lies wholly inside --forbidden. Widen the one or shrink the other."
            );

        // Twice the cost of the worst plan that puts every site at one allowed place.
        double reach = instance.Problem.MaxDistance / instance.Ruler.Scale ?? double.PositiveInfinity;
        var locator = new ConstrainedWeberPoint(instance.Geometry, border, reach);
        double[] weights = Array.ConvertAll(instance.Weights, weight => instance.Problem.DistanceCost * weight);
        double[] corner = locator
            .Best(
                new PointSet(instance.Geometry, instance.Positions[..instance.Geometry.Dims], [1]),
                instance.Positions[..instance.Geometry.Dims],
                exactly: false
            )
            ?.Position
            ?? [];
        double longest = new CoordinateSpace(
            instance.Geometry,
            instance.Positions,
            [.. corner, .. instance.Embed(instance.Problem.Existing, "--existing")],
            instance.Ruler
        ).Longest;
        double sites =
            (instance.Problem.Count ?? instance.Demand.Count) * (instance.Problem.SiteCost + instance.UnavoidableCost);
        return new ContinuousLevel(
            instance,
            instance.Positions,
            weights,
            instance.Demand.LoadArray,
            2 * (longest * Sum.Of(weights) + sites) + 1e-100,
            locator
        );
    }

    /// <summary>A new site at the allowed place nearest to a position.</summary>
    public Facility At(ReadOnlySpan<double> position) =>
        New(
            _locator.Best(new PointSet(Geometry, position.ToArray(), [1]), position.ToArray(), exactly: false)
                ?? throw new NoPlanFoundException(
                    "No allowed place was found: what --within and --forbidden leave is too thin for the digits of a coordinate."
                )
        );

    /// <summary>A new site on a point of the demand, to the last digit, or at the allowed place nearest to it.</summary>
    public Facility AtPoint(int point) =>
        Instance.Demand.Places!.Row(point) is var coordinates && Border?.Allows(coordinates) != false
            ? New(new Place(coordinates, Geometry.Embed(coordinates)))
            : At(Geometry.Embed(coordinates));

    public Facility New(Place place) => new(-1, place, FacilityData.Of(Instance.Problem), IsExisting: false);

    public override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
        (
            new CoordinateSpace(Geometry, Positions, PositionsOf(facilities), Instance.Ruler),
            Arrays.Range(facilities.Length)
        );

    public override Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng) =>
        Array.ConvertAll(points, Func<Placer> (some) => () => PlacerFor(some));

    public Placer PlacerFor(int[] points) =>
        new AnywherePlacer(
            this,
            new PointSet(Geometry, PointSet.Gather(Positions, Geometry.Dims, points), Arrays.Pick(Weights, points))
        );

    public override DemandLevel Coarse(double cells) =>
        Cells(Geometry, Positions, cells) is var (positions, weights, loads)
            ? new ContinuousLevel(Instance, positions, weights, loads, BigM, _locator)
            : this;

    public override Solution Choose(Layout layout, SearchContext context)
    {
        double[] loads = LoadsOf(layout);
        int[] order =
        [
            .. Arrays
                .Range(loads.Length)
                .OrderBy(s => layout.Facilities[s].IsExisting ? double.NegativeInfinity : -loads[s]),
        ];
        Solution choice = SiteTables.Numbered(
            Instance,
            [.. order[Instance.ExistingCount..].Select(s => layout.Facilities[s].Place!.Coordinates)],
            context
        );
        Allocation served = layout.Flow.Allocation;
        return choice with
        {
            Allocation = served with { Sites = Arrays.Pick(MatrixSpace.PlacesOf(order, order.Length), served.Sites) },
        };
    }

    public static double[] PositionsOf(IEnumerable<Facility> facilities) =>
        [.. facilities.SelectMany(facility => facility.Place!.Position)];

    protected override double Adopt(Facility[] facilities, TransportationSolution shipment, SearchContext context)
    {
        (int[] nearest, double[] lengths) = new KdTree(Geometry, PositionsOf(facilities)).Assign(Positions, context);
        double total = 0;
        foreach (int k in Arrays.Where(shipment.Distances.Length, k => double.IsInfinity(shipment.Distances[k])))
        {
            int point = shipment.Allocation.Points[k];
            shipment.Allocation.Sites[k] = nearest[point];
            total += Math.Max(BigM, CostAt(0, lengths[point]));
        }

        return total;
    }

    /// <summary>Out of reach, the charge grows with the distance, which shows the search the way back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostAt(double weight, double length)
    {
        double distance = length * Instance.Ruler.Scale,
            limit = Instance.Ruler.Limit;
        return distance <= limit ? weight * distance : BigM * (1 + 10 * (distance - limit) / (distance + limit));
    }

    private sealed class AnywherePlacer(ContinuousLevel ground, PointSet points) : Placer
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double[] Costs(Facility facility)
        {
            double[] costs = GC.AllocateUninitializedArray<double>(points.Count),
                position = facility.Place!.Position,
                weights = points.Weights;
            Geometry geometry = points.Geometry;
            for (int i = 0; i < costs.Length; i++)
                costs[i] = ground.CostAt(weights[i], geometry.Length(position, points[i]));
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
            Place? place = ground._locator.Best(own, facility.Place!.Position, exactly);
            return place is null || DistinctPositions.Equal(place.Position, facility.Place.Position)
                ? facility
                : facility with
                {
                    Place = place,
                };
        }

        public override Facility? Near(int point, Facility?[] others, Rng rng) => ground.At(points[point]);
    }
}
