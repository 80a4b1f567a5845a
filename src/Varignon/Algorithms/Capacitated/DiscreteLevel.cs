using System.Runtime.CompilerServices;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>New sites come from a table.</summary>
internal sealed class DiscreteLevel(
    Instance instance,
    FacilityTable table,
    Space space,
    double[] weights,
    double[] loads,
    double charge
) : DemandLevel(instance, weights, loads, charge)
{
    public FacilityTable Table => table;

    public Space Space => space;

    public override Facility[] Existing => Array.ConvertAll(Arrays.Range(table.Existing), At);

    public int[] Homes => field ??= space.Homes();

    public static DiscreteLevel Of(Instance instance, FacilityTable table)
    {
        double[] weights = Array.ConvertAll(instance.Weights, weight => instance.Problem.DistanceCost * weight);
        double charge =
            2
                * (
                    table.Space.Longest * Sum.Of(weights)
                    + Sum.Of(table.FixedCosts)
                    + (instance.Problem.Count ?? table.Count) * instance.UnavoidableCost
                )
            + 1e-100;
        return new DiscreteLevel(instance, table, table.Space, weights, instance.Demand.LoadArray, charge);
    }

    public Facility At(int site) => new(site, null, table.Data[site], site < table.Existing);

    public override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
        (space, Array.ConvertAll(facilities, facility => facility.Site));

    /// <summary>A closed candidate goes to the group that serves its nearest point. Where there are too many, those near a site are preferred.</summary>
    public override Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng)
    {
        if (!sitesMove)
            return
            [
                .. groups.Select(
                    Func<Placer> (group, g) =>
                        () => new ListedPlacer(this, points[g], Arrays.Pick(layout.Facilities, group))
                ),
            ];
        (int[] groupOfPoint, double[] distances, Allocation served) = (
            new int[Points],
            new double[Points],
            layout.Flow.Allocation
        );
        for (int group = 0; group < groups.Length; group++)
        {
            foreach (int point in points[group])
                groupOfPoint[point] = group;
        }

        for (int k = 0; k < served.Points.Length; k++)
            distances[served.Points[k]] = Math.Min(layout.Flow.Distances[k], Require.Largest);
        int[] groupOfSite = Array.ConvertAll(Homes, home => groups.Length == 1 ? 0
            : home < 0 ? rng.Next(groups.Length)
            : groupOfPoint[home]);
        foreach (Facility facility in layout.Facilities)
            groupOfSite[facility.Site] = -1;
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
                            [.. groups[group].Select(s => layout.Facilities[s]), .. pool.Select(At)]
                        );
                }
            ),
        ];
    }

    public override DemandLevel Coarse(double cells) =>
        space is CoordinateSpace full
        && Cells(full.Geometry, full.PointPositions, cells) is var (positions, cellWeights, cellLoads)
            ? new DiscreteLevel(
                Instance,
                table,
                new CoordinateSpace(full.Geometry, positions, full.SitePositions, full.Ruler),
                cellWeights,
                cellLoads,
                BigM
            )
            : this;

    public override Solution Choose(Layout layout, SearchContext context)
    {
        int[] order = [.. Arrays.Range(layout.Facilities.Length).OrderBy(s => layout.Facilities[s].Site)];
        Allocation served = layout.Flow.Allocation;
        return new Solution(
            table,
            Array.ConvertAll(order, s => layout.Facilities[s].Site),
            served with
            {
                Sites = Arrays.Pick(MatrixSpace.PlacesOf(order, order.Length), served.Sites),
            }
        );
    }

    protected override double Adopt(Facility[] facilities, TransportationSolution shipment, SearchContext context)
    {
        int[] stranded = Arrays.Where(shipment.Distances.Length, k => double.IsInfinity(shipment.Distances[k]));
        int[]? nearest = space is CoordinateSpace full
            ? new CoordinateSpace(full.Geometry, full.PointPositions, full.SitePositions, Ruler.Raw)
                .Nearest(SpaceTo(facilities).Sites, context)
                .Nearest
            : null;
        foreach (int k in stranded)
            shipment.Allocation.Sites[k] = nearest?[shipment.Allocation.Points[k]]
                ?? shipment.Allocation.Points[k] % facilities.Length;
        return BigM * stranded.Length;
    }

    /// <summary>Holds the costs of all its points at all its candidates, and each point's few cheapest.</summary>
    private sealed class ListedPlacer : Placer
    {
        private const int Favourites = 4;

        private readonly Facility[] _facilities;
        private readonly double[][] _costs;
        private readonly Dictionary<int, int> _places = [];
        private readonly int[] _favourites,
            _stamps;
        private readonly int _each;
        private int _stamp;

        public ListedPlacer(DiscreteLevel ground, int[] points, Facility[] facilities)
        {
            (_facilities, _costs, _stamps) = (facilities, new double[facilities.Length][], new int[facilities.Length]);
            var distances = new double[facilities.Length][];
            for (int c = 0; c < facilities.Length; c++)
            {
                ground.Space.Column(facilities[c].Site, points, distances[c] = new double[points.Length]);
                (_places[facilities[c].Site], _costs[c]) = (c, new double[points.Length]);
                for (int i = 0; i < points.Length; i++)
                    _costs[c][i] = double.IsInfinity(distances[c][i])
                        ? ground.BigM
                        : ground.Weights[points[i]] * distances[c][i];
            }

            (_each, _favourites) = (Math.Min(Favourites, facilities.Length), new int[points.Length * Favourites]);
            (double[] keys, int[] order) = (new double[facilities.Length], new int[facilities.Length]);
            for (int i = 0; i < points.Length; i++)
            {
                for (int c = 0; c < facilities.Length; c++)
                    (keys[c], order[c]) = (distances[c][i], c);
                Selection.Partition(keys, order.AsSpan(), _each - 1);
                Selection.SortShort(keys.AsSpan(0, _each), order.AsSpan(0, _each));
                order.AsSpan(0, _each).CopyTo(_favourites.AsSpan(i * Favourites));
            }
        }

        public override double[] Costs(Facility facility) => _costs[_places[facility.Site]];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Facility Best(
            Facility facility,
            ReadOnlySpan<int> members,
            ReadOnlySpan<double> shares,
            double load,
            Facility?[] others,
            bool exactly
        )
        {
            (Facility best, double allowed) = (facility, facility.Data.Excess(load));
            double least =
                (1 - 1e-13) * Total(Costs(facility), facility.Data.FixedCost, members, shares, double.PositiveInfinity);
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
                    double cost = Total(_costs[c], _facilities[c].Data.FixedCost, members, shares, least);
                    if (cost < least && _facilities[c].Data.Excess(load) <= allowed && !IsTaken(_facilities[c], others))
                        (best, least) = (_facilities[c], cost);
                }
            }

            return best;
        }

        public override Facility? Near(int point, Facility?[] others, Rng rng)
        {
            for (int tries = 0; tries < 8; tries++)
            {
                Facility facility = _facilities[
                    tries < _each && rng.Next(4) > 0
                        ? _favourites[point * Favourites + tries]
                        : rng.Next(_facilities.Length)
                ];
                if (!IsTaken(facility, others))
                    return facility;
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

        private static bool IsTaken(Facility facility, Facility?[] others)
        {
            foreach (Facility? other in others)
            {
                if (other?.Site == facility.Site)
                    return true;
            }

            return false;
        }
    }
}
