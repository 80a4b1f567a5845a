using System.Collections.Concurrent;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>Distances along a network, which are found by shortest-path searches as they are needed.</summary>
/// <remarks>A <em>length</em> is in the steps of the graphs, and a <em>distance</em> is in the user's unit.</remarks>
/// <param name="routes">The network.</param>
/// <param name="pointNodes">The node of each demand point.</param>
/// <param name="siteNodes">The node of each site. No two sites may share one.</param>
/// <param name="ruler">Turns the network's lengths into the user's distances.</param>
internal sealed class NetworkSpace(Routes routes, int[] pointNodes, int[] siteNodes, Ruler ruler)
    : Space(pointNodes.Length, siteNodes.Length)
{
    private readonly NetworkSpaceParameters _parameters = NetworkSpaceParameters.Default;

    // A search holds an array over all nodes, so those that start at a site are pooled.
    private readonly ConcurrentBag<PathSearch> _idleSearches = [];

    public override bool IsComplete { get; } = AreStronglyConnected(routes, pointNodes, siteNodes) && !ruler.IsLimited;

    public override bool IsIntegral => ruler.Round is not null || (routes.IsIntegral && double.IsInteger(ruler.Scale));

    public override double Longest =>
        Math.Min(ruler.Limit, ruler.Unlimited.Measure(routes.Total / routes.StepsPerUnit));

    public override double PairCost => _parameters.CostPerNode * Nodes / Math.Max(1, Sites);

    private int Nodes => routes.FromPoints.Nodes;

    /// <summary>The same distances as a table if that is small and quick to fill, and otherwise this space.</summary>
    public Space TabulateIfSmall(SearchContext context)
    {
        long pairs = (long)Points * Sites;
        long work = (long)Math.Min(Points, Sites) * Nodes;
        if (pairs > _parameters.MaxTablePairs || work > _parameters.MaxTableWork)
            return this;
        NearRows table = Points <= Sites ? TableFromPoints(context) : TableFromSites(context);
        return new MatrixSpace(table, Sites);
    }

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        NearestSourceLabels labels = LabelWithSites(open, perNode: 1);
        var nearest = new int[Points];
        var distances = new double[Points];
        for (int point = 0; point < Points; point++)
        {
            int node = pointNodes[point];
            bool isReached = labels.CountAt(node) > 0;
            distances[point] = isReached ? Measure(labels.Length(node, rank: 0)) : double.PositiveInfinity;
            nearest[point] = double.IsInfinity(distances[point]) ? -1 : labels.NearestSource(node);
        }

        return (nearest, distances);
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances)
    {
        PathSearch search = RentSearch();
        search.StartAt(siteNodes[site]);
        double settledLength = double.NegativeInfinity;
        for (int k = 0; k < from.Length; k++)
        {
            // A node's length is final once the search has come as far as that length.
            int node = pointNodes[from[k]];
            while (settledLength < search[node] && search.Next(out _, out double length))
                settledLength = length;
            distances[k] = Measure(search[node]);
        }

        _idleSearches.Add(search);
    }

    public override Func<NearFinder> Finders(int[] among)
    {
        int[] siteAtNode = Arrays.IndexOfEach(Arrays.Pick(siteNodes, among), Nodes);
        return () => new Finder(this, new PathSearch(routes.FromPoints), pointNodes, siteAtNode, among.Length);
    }

    public override int[] NearestPoints()
    {
        var labels = new NearestSourceLabels(routes.FromPoints, pointNodes, perNode: 1);
        return Array.ConvertAll(siteNodes, labels.NearestSource);
    }

    public override int[] OrderPoints(int[] some) => [.. some.OrderBy(point => routes.Rank[pointNodes[point]])];

    public override int[] OrderSites(int[] some) => [.. some.OrderBy(site => routes.Rank[siteNodes[site]])];

    /// <inheritdoc/>
    /// <remarks>
    /// With far more points than sites, the searches start at the sites. Rows with a radius then hold at least
    /// <see cref="NetworkSpaceParameters.MinRadiusRowLength"/> sites, whatever <paramref name="least"/> is.
    /// </remarks>
    public override NearRows Near(int[] from, int[] among, double[]? radii, int least, int most, SearchContext context)
    {
        bool hasManyPoints = from.Length >= _parameters.MinPointsPerSite * among.Length;
        bool suitsLabels = radii is null
            ? least <= _parameters.MaxLabelledRowLength
            : (long)from.Length * Nodes >= _parameters.MinWorkForRadiusSearchFromSites;
        if (!hasManyPoints || !suitsLabels)
            return base.Near(from, among, radii, least, most, context);

        int[] rowNodes = Arrays.Pick(pointNodes, from);
        return radii is null
            ? NearestRowsFromSites(rowNodes, among, least, context)
            : RadiusRowsFromSites(rowNodes, among, radii, most, context);
    }

    private static bool AreStronglyConnected(Routes routes, int[] pointNodes, int[] siteNodes) =>
        pointNodes.Concat(siteNodes).All(node => routes.ComponentOf[node] == routes.ComponentOf[pointNodes[0]]);

    private double Measure(double length) => ruler.Measure(length / routes.StepsPerUnit);

    private void AddIfReachable(NearList list, int site, double length)
    {
        double distance = Measure(length);
        if (double.IsFinite(distance))
            list.Add(site, distance);
    }

    private PathSearch RentSearch() =>
        _idleSearches.TryTake(out PathSearch? idle) ? idle : new PathSearch(routes.FromSites);

    private NearestSourceLabels LabelWithSites(int[] sites, int perNode) =>
        new(routes.FromSites, Arrays.Pick(siteNodes, sites), perNode);

    private NearRows TableFromPoints(SearchContext context) =>
        base.Near(Arrays.Range(Points), Arrays.Range(Sites), radii: null, least: Sites, most: Sites, context);

    private NearRows TableFromSites(SearchContext context)
    {
        int[] allPoints = Arrays.Range(Points);
        var columns = new double[Sites][];
        context.For(Sites, site =>
        {
            columns[site] = new double[Points];
            Column(site, allPoints, columns[site]);
        });
        return NearRows.Build(Points, context, () => FillRow);

        double FillRow(int point, NearList list)
        {
            list.Count = 0;
            for (int site = 0; site < Sites; site++)
            {
                double distance = columns[site][point];
                if (double.IsFinite(distance))
                    list.Add(site, distance);
            }

            list.Sort();
            return double.PositiveInfinity;
        }
    }

    /// <summary>The rows of the <paramref name="count"/> nearest sites of some nodes.</summary>
    private NearRows NearestRowsFromSites(int[] rowNodes, int[] among, int count, SearchContext context)
    {
        // The extra label gives the lower bound on the sites that a row leaves out.
        NearestSourceLabels labels = LabelWithSites(among, perNode: Math.Min(count, among.Length) + 1);
        return NearRows.Build(rowNodes.Length, context, () => FillRow);

        double FillRow(int row, NearList list)
        {
            int node = rowNodes[row];
            list.Count = 0;
            for (int rank = 0; rank < labels.CountAt(node); rank++)
                AddIfReachable(list, labels.Source(node, rank), labels.Length(node, rank));
            return list.Trim(NearFinder.NoRadius, least: count, most: count) ?? double.PositiveInfinity;
        }
    }

    /// <summary>The rows of the sites within the radii of some nodes.</summary>
    private NearRows RadiusRowsFromSites(int[] rowNodes, int[] among, double[] radii, int most, SearchContext context)
    {
        double[] reach = ReachOfRows(rowNodes, among, radii);
        List<(int Site, double Length)>?[] sitesAtNode = SearchFromSites(among, NodeLimits(rowNodes, reach), context);
        return NearRows.Build(rowNodes.Length, context, () => FillRow);

        double FillRow(int row, NearList list)
        {
            list.Count = 0;
            foreach ((int site, double length) in sitesAtNode[rowNodes[row]] ?? [])
            {
                if (length <= reach[row])
                    AddIfReachable(list, site, length);
            }

            list.Sort();
            if (list.Trim(radius: double.PositiveInfinity, least: 0, most) is { } firstDropped)
                return firstDropped;
            bool hasAllReachable =
                list.Count == among.Length || reach[row] >= routes.Total || radii[row] >= ruler.Limit;
            return hasAllReachable ? double.PositiveInfinity : Measure(reach[row]);
        }
    }

    /// <summary>For each row, its radius as a finite length, widened so that it holds the nearest few sites.</summary>
    private double[] ReachOfRows(int[] rowNodes, int[] among, double[] radii)
    {
        int perNode = Math.Min(_parameters.MinRadiusRowLength, among.Length + 1);
        NearestSourceLabels labels = LabelWithSites(among, perNode);
        var reach = new double[rowNodes.Length];
        for (int row = 0; row < reach.Length; row++)
        {
            int node = rowNodes[row];
            double wanted = ruler.Reach(radii[row]) * routes.StepsPerUnit;
            reach[row] = labels.IsFull(node)
                ? Math.Clamp(wanted, labels.LongestAt(node), 2 * routes.Total)
                : routes.Total;
        }

        return reach;
    }

    /// <summary>
    /// For each node, the most reach that any row has left on arriving there, or a negative number if none arrives.
    /// A site that is farther from the node than this is of no use to a row whose path runs through the node.
    /// </summary>
    private double[] NodeLimits(int[] rowNodes, double[] reach)
    {
        Graph graph = routes.FromPoints;
        double[] limits = Arrays.Filled(graph.Nodes, -1.0);

        // This is Dijkstra's search for the largest remainder, so the priorities are negated.
        var frontier = new PriorityQueue<int, double>(rowNodes.Select((node, row) => (node, -reach[row])));
        while (frontier.TryDequeue(out int node, out double priority))
        {
            if (limits[node] >= 0)
                continue;
            double remainder = -priority;
            limits[node] = remainder;
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc++)
            {
                int head = graph.Head[arc];
                if (limits[head] < 0 && graph.Length[arc] <= remainder)
                    frontier.Enqueue(head, graph.Length[arc] - remainder);
            }
        }

        return limits;
    }

    /// <summary>For each node, the sites within its limit, by their index in <paramref name="among"/>.</summary>
    private List<(int Site, double Length)>?[] SearchFromSites(int[] among, double[] limits, SearchContext context)
    {
        var nodesOfSite = new List<(int Node, double Length)>[among.Length];
        context.For(among.Length, site => nodesOfSite[site] = NodesWithinLimits(siteNodes[among[site]], limits));

        var sitesAtNode = new List<(int Site, double Length)>?[Nodes];
        for (int site = 0; site < among.Length; site++)
        {
            foreach ((int node, double length) in nodesOfSite[site])
            {
                sitesAtNode[node] ??= [];
                sitesAtNode[node]!.Add((site, length));
            }
        }

        return sitesAtNode;
    }

    private List<(int Node, double Length)> NodesWithinLimits(int source, double[] limits)
    {
        List<(int Node, double Length)> reached = [];
        PathSearch search = RentSearch();
        search.StartAt(source, limits);
        while (search.Next(out int node, out double length))
            reached.Add((node, length));
        _idleSearches.Add(search);
        return reached;
    }

    /// <summary>Searches outwards from a point, and so meets the sites in ascending order of distance.</summary>
    private sealed class Finder(NetworkSpace space, PathSearch search, int[] pointNodes, int[] siteAtNode, int sites)
        : NearFinder
    {
        public override void Within(int point, double radius, NearList list) =>
            Sorted(point, radius, least: 0, most: int.MaxValue, list);

        public override void Nearest(int point, int count, NearList list) =>
            Sorted(point, NoRadius, least: count, most: count, list);

        public override double Sorted(int point, double radius, int least, int most, NearList list)
        {
            list.Count = 0;
            search.StartAt(pointNodes[point]);
            while (list.Count < sites && search.Next(out int node, out double length))
            {
                double distance = space.Measure(length);
                bool isRowComplete = list.Count >= most || (list.Count >= least && distance > radius);
                if (isRowComplete || double.IsInfinity(distance))
                    return distance;
                if (siteAtNode[node] >= 0)
                    list.Add(siteAtNode[node], distance);
            }

            return double.PositiveInfinity;
        }
    }
}
