namespace Varignon.Tests.Support;

/// <summary>Draws one <see cref="SmallListed"/>. Its points are named p0, p1, ... and its sites s0, s1, ...</summary>
internal sealed class SmallListedGenerator
{
    private const int MostPrice = 30;
    private const int MostLength = 20;
    private const int MostOpenSites = 5;

    private readonly Chance _chance;
    private readonly int _points;
    private readonly int _sites;
    private readonly int _existing;

    /// <summary>Whether every price and distance is a whole number, which lets bounds be rounded up.</summary>
    private readonly bool _isIntegral;

    /// <summary>Whether the prices decide the number of sites.</summary>
    private readonly bool _isCountFree;

    private readonly string[] _pointIds;
    private readonly string[] _siteIds;

    public SmallListedGenerator(Chance chance, int mostPoints, int mostSites)
    {
        _chance = chance;
        _points = chance.Int(1, mostPoints);
        _sites = chance.Int(2, mostSites);
        _existing = chance.Maybe(0.25) ? 1 : 0;
        _isIntegral = chance.Maybe();
        _isCountFree = chance.Maybe(0.3);
        _pointIds = [.. Enumerable.Range(0, _points).Select(point => $"p{point}")];
        _siteIds = [.. Enumerable.Range(0, _sites).Select(site => $"s{site}")];
    }

    public SmallListed Draw()
    {
        bool hasPrices = _isCountFree || _chance.Maybe(0.3);
        double[] prices = hasPrices ? Chance.Many(_sites, () => Amount(MostPrice)) : new double[_sites];
        double[] weights = _chance.Weights(_points);
        Space space = _chance.Int(0, 2) switch
        {
            0 => DrawCoordinates(weights),
            1 => DrawMatrix(weights),
            _ => DrawNetwork(weights),
        };

        SiteList Sites(Range range) =>
            new(space.SitePlaces?.Pick(Arrays.Range(_sites)[range]), _siteIds[range], prices[range]);

        Problem problem = space.Problem with
        {
            Candidates = Sites(_existing..),
            Existing = _existing == 0 ? null : Sites(.._existing),
            Count = _isCountFree ? null : _chance.Int(1, Math.Min(_sites, MostOpenSites)),
        };
        return new SmallListed(problem, space.Distances, prices, _existing);
    }

    private Space DrawCoordinates(double[] weights)
    {
        DistanceKind kind = _chance.OneOf(DistanceKind.Euclidean, DistanceKind.Manhattan, DistanceKind.Squared);
        Places pointPlaces = _chance.Uniform(_points);
        Places sitePlaces = _chance.Uniform(_sites);

        double Distance(int point, int site)
        {
            double distance = Oracle.Distance(kind, pointPlaces[point], sitePlaces[site]);
            return _isIntegral ? Math.Floor(distance) : distance;
        }

        var problem = new Problem(new Demand(pointPlaces, weights, _pointIds))
        {
            Distance = kind,
            Round = _isIntegral ? Rounding.Floor : null,
        };
        return new Space(problem, Tabulate(Distance), sitePlaces);
    }

    private Space DrawMatrix(double[] weights)
    {
        double missingShare = _chance.OneOf(0, 0, 0.3, 0.6);
        double DrawEntry() => _chance.Maybe(missingShare) ? double.PositiveInfinity : Amount(MostLength);

        double[][] distances = Tabulate((_, _) => DrawEntry());
        IEnumerable<(string, string, double)> entries =
            from point in Enumerable.Range(0, _points)
            from site in Enumerable.Range(0, _sites)
            select (_pointIds[point], _siteIds[site], distances[point][site]);
        var problem = new Problem(new Demand(null, weights, _pointIds)) { Matrix = new CostMatrix(entries) };
        return new Space(problem, distances, SitePlaces: null);
    }

    private Space DrawNetwork(double[] weights)
    {
        string[] nodes = [.. _pointIds, .. _siteIds];

        Edge DrawEdge()
        {
            int from = _chance.Int(0, nodes.Length - 1);
            int to = _chance.Int(0, nodes.Length - 1);
            double length = Amount(MostLength);
            bool isOneWay = _chance.Maybe(0.6);
            return new Edge(from, to, length, isOneWay);
        }

        Edge[] edges = Chance.Many(_chance.Int(2, 4) * nodes.Length, DrawEdge);
        double[,] paths = Oracle.ShortestPaths(nodes.Length, edges);
        bool isToSite = _chance.Maybe();
        double Distance(int point, int site) => isToSite ? paths[point, _points + site] : paths[_points + site, point];

        var network = new Network(
            nodes,
            edges.Select(edge => (nodes[edge.From], nodes[edge.To], edge.Length, edge.OneWay))
        );
        var problem = new Problem(new Demand(null, weights, _pointIds))
        {
            Network = network,
            Direction = isToSite ? null : Direction.FromSite,
        };
        return new Space(problem, Tabulate(Distance), SitePlaces: null);
    }

    private double Amount(int most) => _isIntegral ? _chance.Int(0, most) : _chance.Real(0, most);

    /// <summary>A row for each point, with a column for each site.</summary>
    private double[][] Tabulate(Func<int, int, double> distance)
    {
        double[] Row(int point) => [.. Enumerable.Range(0, _sites).Select(site => distance(point, site))];

        return [.. Enumerable.Range(0, _points).Select(Row)];
    }

    /// <summary>A problem that has its demand and its way of measuring, but no sites yet.</summary>
    private sealed record Space(Problem Problem, double[][] Distances, Places? SitePlaces);
}
