using System.Runtime.CompilerServices;
using Varignon.Allocation;
using Varignon.Evaluation;
using Varignon.Location;
using Varignon.Running;
using Varignon.Spaces;

namespace Varignon.Search.Loaded;

/// <summary>New sites may stand anywhere in the allowed region.</summary>
internal sealed class AnywhereGround : Ground
{
    private readonly ConstrainedSite _locator;

    private AnywhereGround(
        Instance instance,
        double[] positions,
        double[] weights,
        double[] loads,
        double charge,
        ConstrainedSite locator
    )
        : base(instance, weights, loads, charge) => (Positions, _locator) = (positions, locator);

    public double[] Positions { get; }

    /// <summary>Null if sites may stand everywhere.</summary>
    public Border? Border => _locator.Border;

    public Geometry Geometry => Instance.Geometry;

    public override Spot[] Existing
    {
        get
        {
            SiteList? existing = Instance.Problem.Existing;
            Instance.Embed(existing, "--existing");
            return
            [
                .. Enumerable
                    .Range(0, Instance.ExistingCount)
                    .Select(site => new Spot(
                        -1,
                        new Place(existing!.Places!.Row(site), Geometry.Embed(existing.Places.Row(site))),
                        existing.TermsOf(site, Instance.Problem),
                        IsFixed: true
                    )),
            ];
        }
    }

    public static AnywhereGround Of(Instance instance)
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
        var locator = new ConstrainedSite(instance.Geometry, border, reach);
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
        return new AnywhereGround(
            instance,
            instance.Positions,
            weights,
            instance.Demand.LoadArray,
            2 * (longest * Sum.Of(weights) + sites) + 1e-100,
            locator
        );
    }

    /// <summary>A new site at the allowed place nearest to a position.</summary>
    public Spot At(ReadOnlySpan<double> position) =>
        New(
            _locator.Best(new PointSet(Geometry, position.ToArray(), [1]), position.ToArray(), exactly: false)
                ?? throw new NoPlanFoundException(
                    "No allowed place was found: what --within and --forbidden leave is too thin for the digits of a coordinate."
                )
        );

    /// <summary>A new site on a point of the demand, to the last digit, or at the allowed place nearest to it.</summary>
    public Spot AtPoint(int point) =>
        Instance.Demand.Places!.Row(point) is var coordinates && Border?.Allows(coordinates) != false
            ? New(new Place(coordinates, Geometry.Embed(coordinates)))
            : At(Geometry.Embed(coordinates));

    public Spot New(Place place) => new(-1, place, Terms.Of(Instance.Problem), IsFixed: false);

    public override (Space Space, int[] Sites) SpaceTo(Spot[] spots) =>
        (new CoordinateSpace(Geometry, Positions, PositionsOf(spots), Instance.Ruler), Arrays.Range(spots.Length));

    public override Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng) =>
        Array.ConvertAll(points, Func<Placer> (some) => () => PlacerFor(some));

    public Placer PlacerFor(int[] points) =>
        new AnywherePlacer(
            this,
            new PointSet(Geometry, PointSet.Gather(Positions, Geometry.Dims, points), Arrays.Pick(Weights, points))
        );

    public override Ground Coarse(double cells) =>
        Cells(Geometry, Positions, cells) is var (positions, weights, loads)
            ? new AnywhereGround(Instance, positions, weights, loads, Charge, _locator)
            : this;

    public override Choice Choose(Layout layout, Effort effort)
    {
        double[] loads = LoadsOf(layout);
        int[] order =
        [
            .. Arrays.Range(loads.Length).OrderBy(s => layout.Spots[s].IsFixed ? double.NegativeInfinity : -loads[s]),
        ];
        Choice choice = SiteTables.Numbered(
            Instance,
            [.. order[Instance.ExistingCount..].Select(s => layout.Spots[s].Place!.Coordinates)],
            effort
        );
        Allotment served = layout.Shipment.Served;
        return choice with
        {
            Served = served with { Sites = Arrays.Pick(MatrixSpace.PlacesOf(order, order.Length), served.Sites) },
        };
    }

    public static double[] PositionsOf(IEnumerable<Spot> spots) => [.. spots.SelectMany(spot => spot.Place!.Position)];

    protected override double Adopt(Spot[] spots, Shipment shipment, Effort effort)
    {
        (int[] nearest, double[] lengths) = new KdTree(Geometry, PositionsOf(spots)).Assign(Positions, effort);
        double total = 0;
        foreach (int k in Arrays.Where(shipment.Distances.Length, k => double.IsInfinity(shipment.Distances[k])))
        {
            int point = shipment.Served.Points[k];
            shipment.Served.Sites[k] = nearest[point];
            total += Math.Max(Charge, CostAt(0, lengths[point]));
        }

        return total;
    }

    /// <summary>Out of reach, the charge grows with the distance, which shows the search the way back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostAt(double weight, double length)
    {
        double distance = length * Instance.Ruler.Scale,
            limit = Instance.Ruler.Limit;
        return distance <= limit ? weight * distance : Charge * (1 + 10 * (distance - limit) / (distance + limit));
    }

    private sealed class AnywherePlacer(AnywhereGround ground, PointSet points) : Placer
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double[] Costs(Spot spot)
        {
            double[] costs = GC.AllocateUninitializedArray<double>(points.Count),
                position = spot.Place!.Position,
                weights = points.Weights;
            Geometry geometry = points.Geometry;
            for (int i = 0; i < costs.Length; i++)
                costs[i] = ground.CostAt(weights[i], geometry.Length(position, points[i]));
            return costs;
        }

        public override Spot Best(
            Spot spot,
            ReadOnlySpan<int> members,
            ReadOnlySpan<double> shares,
            double load,
            Spot?[] others,
            bool exactly
        )
        {
            if (members.IsEmpty)
                return spot;
            PointSet own = points.Subset(members);
            for (int k = 0; k < shares.Length; k++)
                own.Weights[k] *= shares[k];
            Place? place = ground._locator.Best(own, spot.Place!.Position, exactly);
            return place is null || DistinctPositions.Equal(place.Position, spot.Place.Position)
                ? spot
                : spot with
                {
                    Place = place,
                };
        }

        public override Spot? Near(int point, Spot?[] others, Rng rng) => ground.At(points[point]);
    }
}
