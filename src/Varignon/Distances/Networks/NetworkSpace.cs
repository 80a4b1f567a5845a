using System.Collections.Concurrent;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>Distances along a network, found by shortest-path searches as they are needed. Points and sites are nodes; sites are distinct.</summary>
internal sealed class NetworkSpace(Routes routes, int[] pointNodes, int[] siteNodes, Ruler ruler)
    : Space(pointNodes.Length, siteNodes.Length)
{
    /// <summary>Up to this many pairs, a table is quicker than searching again and again.</summary>
    private const long LargestTable = 4_000_000;

    private readonly ConcurrentBag<PathSearch> _idle = [];

    public override bool IsComplete { get; } =
        pointNodes.Concat(siteNodes).All(node => routes.PartOf[node] == routes.PartOf[pointNodes[0]])
        && !ruler.IsLimited;

    public override bool IsIntegral => ruler.Round is not null || (routes.IsIntegral && double.IsInteger(ruler.Scale));

    public override double Longest =>
        Math.Min(ruler.Limit, ruler.Unlimited.Measure(routes.Total / routes.StepsPerUnit));

    public override double PairCost => 10.0 * routes.FromPoints.Nodes / Math.Max(1, Sites);

    /// <summary>The same distances as a table if that is small, else this space.</summary>
    public Space Quickest(SearchContext context) =>
        (long)Points * Sites > LargestTable
        || (long)Math.Min(Points, Sites) * routes.FromPoints.Nodes > 25 * LargestTable
            ? this
            : new MatrixSpace(
                Points <= Sites
                    ? base.Near(Arrays.Range(Points), Arrays.Range(Sites), null, Sites, Sites, context)
                    : ByColumns(context),
                Sites
            );

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        Labels labels = Label(routes.FromSites, Arrays.Pick(siteNodes, open), 1);
        double[] distances = Array.ConvertAll(pointNodes, node =>
            labels.Counts[node] == 0 ? double.PositiveInfinity : Measure(labels.Lengths[node])
        );
        return (
            [.. pointNodes.Select((node, point) => double.IsInfinity(distances[point]) ? -1 : labels.Sites[node])],
            distances
        );
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances)
    {
        PathSearch search = _idle.TryTake(out PathSearch? idle) ? idle : new(routes.FromSites);
        search.StartAt(siteNodes[site]);
        for (int k = 0, last = -1; k < from.Length; k++)
        {
            // A node's length is final once the search has passed it.
            while ((last < 0 || search[last] < search[pointNodes[from[k]]]) && search.Next(out int node, out _))
                last = node;
            distances[k] = Measure(search[pointNodes[from[k]]]);
        }

        _idle.Add(search);
    }

    public override Func<NearFinder> Finders(int[] among)
    {
        int[] placeAt = MatrixSpace.PlacesOf(Arrays.Pick(siteNodes, among), routes.FromPoints.Nodes);
        return () => new Finder(new PathSearch(routes.FromPoints), pointNodes, placeAt, among.Length, this);
    }

    public override int[] OrderPoints(int[] some) => [.. some.OrderBy(point => routes.Rank[pointNodes[point]])];

    public override int[] OrderSites(int[] some) => [.. some.OrderBy(site => routes.Rank[siteNodes[site]])];

    /// <summary>With far more points than sites, searches from the sites beat one from each point; rows then hold at least 3 sites, not <paramref name="least"/>.</summary>
    public override NearRows Near(int[] from, int[] among, double[]? radii, int least, int most, SearchContext context)
    {
        if (
            from.Length < 4 * among.Length
            || (radii is null ? least > 24 : (long)from.Length * routes.FromPoints.Nodes < 3e7)
        )
            return base.Near(from, among, radii, least, most, context);
        int each = Math.Min(radii is null ? least : 2, among.Length) + 1;
        Labels labels = Label(routes.FromSites, Arrays.Pick(siteNodes, among), each);
        int[] nodes = Arrays.Pick(pointNodes, from);
        if (radii is null)
        {
            return NearRows.Build(from.Length, context, () => (row, list) =>
                {
                    list.Count = 0;
                    for (int k = nodes[row] * each, end = k + labels.Counts[nodes[row]]; k < end; k++)
                        Add(list, labels.Sites[k], labels.Lengths[k]);
                    return list.Trim(-1, least, least) ?? double.PositiveInfinity;
                });
        }

        double[] reach =
        [
            .. nodes.Select(
                (node, row) =>
                    labels.Counts[node] < each
                        ? routes.Total
                        : Math.Clamp(
                            ruler.Reach(radii[row]) * routes.StepsPerUnit,
                            labels.Lengths[(node + 1) * each - 1],
                            2 * routes.Total
                        )
            ),
        ];
        List<(int Site, double Length)>?[] found = WithinReach(nodes, reach, among, context);
        return NearRows.Build(from.Length, context, () => (row, list) =>
            {
                list.Count = 0;
                foreach ((int site, double length) in found[nodes[row]] ?? [])
                {
                    if (length <= reach[row])
                        Add(list, site, length);
                }

                list.Sort();
                return list.Trim(double.PositiveInfinity, 0, most)
                    ?? (
                        list.Count == among.Length || reach[row] >= routes.Total || radii[row] >= ruler.Limit
                            ? double.PositiveInfinity
                            : Measure(reach[row])
                    );
            });
    }

    public override int[] Homes()
    {
        Labels labels = Label(routes.FromPoints, pointNodes, 1);
        return Array.ConvertAll(siteNodes, node => labels.Counts[node] == 0 ? -1 : labels.Sites[node]);
    }

    private double Measure(double length) => ruler.Measure(length / routes.StepsPerUnit);

    private void Add(NearList list, int site, double length)
    {
        if (Measure(length) is var distance && double.IsFinite(distance))
            list.Add(site, distance);
    }

    /// <summary>For each node, the sites that it or a point behind it has within reach. A site's search ends where no point is left to want it.</summary>
    private List<(int Site, double Length)>?[] WithinReach(
        int[] nodes,
        double[] reach,
        int[] among,
        SearchContext context
    )
    {
        Graph outward = routes.FromPoints;
        double[] spare = Arrays.Filled(outward.Nodes, -1.0);
        var frontier = new PriorityQueue<int, double>(nodes.Select((node, row) => (node, -reach[row])));
        while (frontier.TryDequeue(out int node, out double negative))
        {
            if (spare[node] >= 0)
                continue;
            spare[node] = -negative;
            for (int arc = outward.Start[node]; arc < outward.Start[node + 1]; arc++)
            {
                if (spare[outward.Head[arc]] < 0 && outward.Length[arc] <= spare[node])
                    frontier.Enqueue(outward.Head[arc], outward.Length[arc] - spare[node]);
            }
        }

        var columns = new List<(int Node, double Length)>[among.Length];
        context.For(among.Length, place =>
        {
            PathSearch search = _idle.TryTake(out PathSearch? idle) ? idle : new(routes.FromSites);
            search.StartAt(siteNodes[among[place]], spare);
            for (columns[place] = []; search.Next(out int node, out double length); )
                columns[place].Add((node, length));
            _idle.Add(search);
        });
        var found = new List<(int, double)>?[outward.Nodes];
        for (int place = 0; place < among.Length; place++)
        {
            foreach ((int node, double length) in columns[place])
                (found[node] ??= []).Add((place, length));
        }

        return found;
    }

    private NearRows ByColumns(SearchContext context)
    {
        int[] all = Arrays.Range(Points);
        var columns = new double[Sites][];
        context.For(Sites, site => Column(site, all, columns[site] = new double[Points]));
        return NearRows.Build(Points, context, () => (row, list) =>
            {
                list.Count = 0;
                for (int site = 0; site < Sites; site++)
                {
                    if (double.IsFinite(columns[site][row]))
                        list.Add(site, columns[site][row]);
                }

                list.Sort();
                return double.PositiveInfinity;
            });
    }

    /// <summary>Gives every node its so many nearest sites. A site's search stops at nodes that are full, as none behind them can need it.</summary>
    private static Labels Label(Graph graph, int[] sites, int each)
    {
        var labels = new Labels(
            new int[graph.Nodes],
            new int[checked(graph.Nodes * each)],
            new double[graph.Nodes * each]
        );
        bool Wants(int node, int site) =>
            labels.Counts[node] < each && !labels.Sites.AsSpan(node * each, labels.Counts[node]).Contains(site);
        var frontier = new PriorityQueue<(int Node, int Site), double>();
        for (int place = 0; place < sites.Length; place++)
            frontier.Enqueue((sites[place], place), 0);
        while (frontier.TryDequeue(out (int Node, int Site) next, out double length))
        {
            (int node, int site) = next;
            bool winsTie =
                each == 1 && labels.Counts[node] == 1 && labels.Lengths[node] == length && site < labels.Sites[node];
            if (!winsTie && !Wants(node, site))
                continue;
            int at = winsTie ? node : node * each + labels.Counts[node]++;
            (labels.Sites[at], labels.Lengths[at]) = (site, length);
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc++)
            {
                if (
                    Wants(graph.Head[arc], site)
                    || (each == 1 && labels.Lengths[graph.Head[arc]] == length + graph.Length[arc])
                )
                    frontier.Enqueue((graph.Head[arc], site), length + graph.Length[arc]);
            }
        }

        return labels;
    }

    private sealed record Labels(int[] Counts, int[] Sites, double[] Lengths);

    private sealed class Finder(PathSearch search, int[] pointNodes, int[] placeAt, int sites, NetworkSpace space)
        : NearFinder
    {
        public override void Within(int point, double radius, NearList list) =>
            Sorted(point, radius, 0, int.MaxValue, list);

        public override void Nearest(int point, int count, NearList list) => Sorted(point, -1, count, count, list);

        public override double Sorted(int point, double radius, int least, int most, NearList list)
        {
            list.Count = 0;
            search.StartAt(pointNodes[point]);
            while (list.Count < sites && search.Next(out int node, out double length))
            {
                double distance = space.Measure(length);
                if (double.IsInfinity(distance) || list.Count >= most || (list.Count >= least && distance > radius))
                    return distance;
                if (placeAt[node] >= 0)
                    list.Add(placeAt[node], distance);
            }

            return double.PositiveInfinity;
        }
    }
}
