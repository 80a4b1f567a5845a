using System.Runtime.CompilerServices;
using Varignon.Allocation;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Spaces;

namespace Varignon.Search.Loaded;

/// <summary>New sites come from a table.</summary>
internal sealed class ListedGround(
    Instance instance,
    SiteTable table,
    Space space,
    double[] weights,
    double[] loads,
    double charge
) : Ground(instance, weights, loads, charge)
{
    public SiteTable Table => table;

    public Space Space => space;

    public override Spot[] Existing => Array.ConvertAll(Arrays.Range(table.Existing), At);

    public int[] Homes => field ??= space.Homes();

    public static ListedGround Of(Instance instance, SiteTable table)
    {
        double[] weights = Array.ConvertAll(instance.Weights, weight => instance.Problem.DistanceCost * weight);
        double charge =
            2
                * (
                    table.Space.Longest * Sum.Of(weights)
                    + Sum.Of(table.Costs)
                    + (instance.Problem.Count ?? table.Count) * instance.UnavoidableCost
                )
            + 1e-100;
        return new ListedGround(instance, table, table.Space, weights, instance.Demand.LoadArray, charge);
    }

    public Spot At(int site) => new(site, null, table.Terms[site], site < table.Existing);

    public override (Space Space, int[] Sites) SpaceTo(Spot[] spots) =>
        (space, Array.ConvertAll(spots, spot => spot.Site));

    /// <summary>A closed candidate goes to the group that serves its nearest point. Where there are too many, those near a site are preferred.</summary>
    public override Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng)
    {
        if (!sitesMove)
            return
            [
                .. groups.Select(
                    Func<Placer> (group, g) => () => new ListedPlacer(this, points[g], Arrays.Pick(layout.Spots, group))
                ),
            ];
        (int[] groupOfPoint, double[] distances, Allotment served) = (
            new int[Points],
            new double[Points],
            layout.Shipment.Served
        );
        for (int group = 0; group < groups.Length; group++)
        {
            foreach (int point in points[group])
                groupOfPoint[point] = group;
        }

        for (int k = 0; k < served.Points.Length; k++)
            distances[served.Points[k]] = Math.Min(layout.Shipment.Distances[k], Require.Largest);
        int[] groupOfSite = Array.ConvertAll(Homes, home => groups.Length == 1 ? 0
            : home < 0 ? rng.Next(groups.Length)
            : groupOfPoint[home]);
        foreach (Spot spot in layout.Spots)
            groupOfSite[spot.Site] = -1;
        int[][] pools = Arrays.Group(groupOfSite, groups.Length);
        return
        [
            .. pools.Select(
                Func<Placer> (pool, group) =>
                {
                    int most = Math.Max(
                        4 * groups[group].Length,
                        Math.Min(1000, 2_000_000 / (points[group].Length + 1))
                    );
                    if (pool.Length > most)
                        pool =
                        [
                            .. pool.OrderBy(site =>
                                    Homes[site] < 0 ? 0 : distances[Homes[site]] * Math.Pow(rng.NextDouble(), 1.5)
                                )
                                .Take(most),
                        ];
                    return () =>
                        new ListedPlacer(
                            this,
                            points[group],
                            [.. groups[group].Select(s => layout.Spots[s]), .. pool.Select(At)]
                        );
                }
            ),
        ];
    }

    public override Ground Coarse(double cells) =>
        space is CoordinateSpace full
        && Cells(full.Geometry, full.PointPositions, cells) is var (positions, cellWeights, cellLoads)
            ? new ListedGround(
                Instance,
                table,
                new CoordinateSpace(full.Geometry, positions, full.SitePositions, full.Ruler),
                cellWeights,
                cellLoads,
                Charge
            )
            : this;

    public override Choice Choose(Layout layout, Effort effort)
    {
        int[] order = [.. Arrays.Range(layout.Spots.Length).OrderBy(s => layout.Spots[s].Site)];
        Allotment served = layout.Shipment.Served;
        return new Choice(
            table,
            Array.ConvertAll(order, s => layout.Spots[s].Site),
            served with
            {
                Sites = Arrays.Pick(MatrixSpace.PlacesOf(order, order.Length), served.Sites),
            }
        );
    }

    protected override double Adopt(Spot[] spots, Shipment shipment, Effort effort)
    {
        int[] stranded = Arrays.Where(shipment.Distances.Length, k => double.IsInfinity(shipment.Distances[k]));
        int[]? nearest = space is CoordinateSpace full
            ? new CoordinateSpace(full.Geometry, full.PointPositions, full.SitePositions, Ruler.Raw)
                .Nearest(SpaceTo(spots).Sites, effort)
                .Nearest
            : null;
        foreach (int k in stranded)
            shipment.Served.Sites[k] = nearest?[shipment.Served.Points[k]] ?? shipment.Served.Points[k] % spots.Length;
        return Charge * stranded.Length;
    }

    /// <summary>Holds the costs of all its points at all its candidates, and each point's few cheapest.</summary>
    private sealed class ListedPlacer : Placer
    {
        private const int Favourites = 4;

        private readonly Spot[] _spots;
        private readonly double[][] _costs;
        private readonly Dictionary<int, int> _places = [];
        private readonly int[] _favourites,
            _stamps;
        private readonly int _each;
        private int _stamp;

        public ListedPlacer(ListedGround ground, int[] points, Spot[] spots)
        {
            (_spots, _costs, _stamps) = (spots, new double[spots.Length][], new int[spots.Length]);
            var distances = new double[spots.Length][];
            for (int c = 0; c < spots.Length; c++)
            {
                ground.Space.Column(spots[c].Site, points, distances[c] = new double[points.Length]);
                (_places[spots[c].Site], _costs[c]) = (c, new double[points.Length]);
                for (int i = 0; i < points.Length; i++)
                    _costs[c][i] = double.IsInfinity(distances[c][i])
                        ? ground.Charge
                        : ground.Weights[points[i]] * distances[c][i];
            }

            (_each, _favourites) = (Math.Min(Favourites, spots.Length), new int[points.Length * Favourites]);
            (double[] keys, int[] order) = (new double[spots.Length], new int[spots.Length]);
            for (int i = 0; i < points.Length; i++)
            {
                for (int c = 0; c < spots.Length; c++)
                    (keys[c], order[c]) = (distances[c][i], c);
                Selection.Partition(keys, order.AsSpan(), _each - 1);
                Selection.SortShort(keys.AsSpan(0, _each), order.AsSpan(0, _each));
                order.AsSpan(0, _each).CopyTo(_favourites.AsSpan(i * Favourites));
            }
        }

        public override double[] Costs(Spot spot) => _costs[_places[spot.Site]];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Spot Best(
            Spot spot,
            ReadOnlySpan<int> members,
            ReadOnlySpan<double> shares,
            double load,
            Spot?[] others,
            bool exactly
        )
        {
            (Spot best, double allowed) = (spot, spot.Terms.Excess(load));
            double least = (1 - 1e-13) * Total(Costs(spot), spot.Terms.Cost, members, shares, double.PositiveInfinity);
            int tries =
                exactly ? _each
                : members.Length > 8 ? 1
                : Math.Min(2, _each);
            _stamp++;
            foreach (int member in members)
            {
                for (int k = 0; k < tries; k++)
                {
                    int c = _favourites[member * Favourites + k];
                    if (_stamps[c] == _stamp)
                        continue;
                    _stamps[c] = _stamp;
                    double cost = Total(_costs[c], _spots[c].Terms.Cost, members, shares, least);
                    if (cost < least && _spots[c].Terms.Excess(load) <= allowed && !IsTaken(_spots[c], others))
                        (best, least) = (_spots[c], cost);
                }
            }

            return best;
        }

        public override Spot? Near(int point, Spot?[] others, Rng rng)
        {
            for (int tries = 0; tries < 8; tries++)
            {
                Spot spot = _spots[
                    tries < _each && rng.Next(4) > 0 ? _favourites[point * Favourites + tries] : rng.Next(_spots.Length)
                ];
                if (!IsTaken(spot, others))
                    return spot;
            }

            return null;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Total(
            double[] costs,
            double total,
            ReadOnlySpan<int> members,
            ReadOnlySpan<double> shares,
            double enough
        )
        {
            for (int k = 0; k < members.Length && total < enough; k++)
                total += shares.IsEmpty ? costs[members[k]] : shares[k] * costs[members[k]];
            return total;
        }

        private static bool IsTaken(Spot spot, Spot?[] others)
        {
            foreach (Spot? other in others)
            {
                if (other?.Site == spot.Site)
                    return true;
            }

            return false;
        }
    }
}
