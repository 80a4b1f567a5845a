namespace Varignon.Tests.Support;

/// <summary>A small problem with listed sites, beside its distances as a plain table. The existing sites are the first columns.</summary>
internal sealed record SmallListed(Problem Problem, double[][] Distances, double[] Prices, int Existing)
{
    public int Sites => Prices.Length;

    /// <summary>Coordinates, a sparse matrix that is no metric, or a directed network; with or without prices, rounding and a count.</summary>
    public static SmallListed Draw(Chance chance, int mostPoints = 14, int mostSites = 10)
    {
        int points = chance.Int(1, mostPoints),
            sites = chance.Int(2, mostSites),
            existing = chance.Maybe(0.25) ? 1 : 0;
        bool whole = chance.Maybe(),
            free = chance.Maybe(0.3);
        double Amount(double most) => whole ? chance.Int(0, (int)most) : chance.Real(0, most);
        double[] prices = free || chance.Maybe(0.3) ? Chance.Many(sites, () => Amount(30)) : new double[sites],
            weights = chance.Weights(points);
        string[] pointIds = [.. Enumerable.Range(0, points).Select(i => $"p{i}")],
            siteIds = [.. Enumerable.Range(0, sites).Select(j => $"s{j}")];
        Places? sitePlaces = null;
        var problem = new Problem(new Demand(null, weights, pointIds));
        double[][] distances;
        switch (chance.Int(0, 2))
        {
            case 0:
                DistanceKind kind = chance.OneOf(DistanceKind.Euclidean, DistanceKind.Manhattan, DistanceKind.Squared);
                Places places = chance.Uniform(points, 2);
                sitePlaces = chance.Uniform(sites, 2);
                distances =
                [
                    .. Oracle
                        .Rows(places)
                        .Select(a =>
                            Oracle
                                .Rows(sitePlaces)
                                .Select(b => Oracle.Distance(kind, a, b))
                                .Select(d => whole ? Math.Floor(d) : d)
                                .ToArray()
                        ),
                ];
                problem = new Problem(new Demand(places, weights, pointIds))
                {
                    Distance = kind,
                    Round = whole ? Rounding.Floor : null,
                };
                break;
            case 1:
                double sparse = chance.OneOf(0, 0, 0.3, 0.6);
                distances = Chance.Many(points, () =>
                    Chance.Many(sites, () => chance.Maybe(sparse) ? double.PositiveInfinity : Amount(20))
                );
                problem = problem with
                {
                    Matrix = new CostMatrix(
                        distances.SelectMany((row, i) => row.Select((cost, j) => (pointIds[i], siteIds[j], cost)))
                    ),
                };
                break;
            default:
                string[] nodes = [.. pointIds, .. siteIds];
                Edge[] edges = Chance.Many(chance.Int(2, 4) * nodes.Length, () =>
                    new Edge(
                        chance.Int(0, nodes.Length - 1),
                        chance.Int(0, nodes.Length - 1),
                        Amount(20),
                        chance.Maybe(0.6)
                    )
                );
                double[,] paths = Oracle.ShortestPaths(nodes.Length, edges);
                bool toSite = chance.Maybe();
                distances =
                [
                    .. Enumerable
                        .Range(0, points)
                        .Select(i =>
                            Enumerable.Range(points, sites).Select(j => toSite ? paths[i, j] : paths[j, i]).ToArray()
                        ),
                ];
                problem = problem with
                {
                    Network = new Network(nodes, edges.Select(e => (nodes[e.From], nodes[e.To], e.Length, e.OneWay))),
                    Direction = toSite ? null : Direction.FromSite,
                };
                break;
        }

        SiteList List(Range range) => new(sitePlaces?.Pick(Arrays.Range(sites)[range]), siteIds[range], prices[range]);
        return new(
            problem with
            {
                Candidates = List(existing..),
                Existing = existing == 0 ? null : List(..existing),
                Count = free ? null : chance.Int(1, Math.Min(sites, 5)),
            },
            distances,
            prices,
            existing
        );
    }

    /// <summary>Every choice of open sites that the count and the existing ones allow.</summary>
    public IEnumerable<int[]> Choices() =>
        Enumerable
            .Range(1, (1 << Sites) - 1)
            .Select(set => Enumerable.Range(0, Sites).Where(j => (set >> j & 1) == 1).ToArray())
            .Where(open => open.Count(j => j < Existing) == Existing && (Problem.Count ?? open.Length) == open.Length);

    /// <summary>The optimum with every point at its nearest site; infinite if no plan is feasible.</summary>
    public double Optimum() =>
        Choices()
            .Min(open => open.Sum(j => Prices[j]) + Distances.Select((row, i) => Cost(i, open.Min(j => row[j]))).Sum());

    /// <summary>The problem with small whole loads, and limits on some or all sites; and each site's limits.</summary>
    public (Problem Problem, FacilityData[] Terms) WithLimits(Chance chance, int mostLoad = 5, bool withLeast = true)
    {
        double[] loads = Chance.Many(Distances.Length, () => (double)chance.Int(0, mostLoad));
        (bool hasLeast, int usual) = (withLeast && chance.Maybe(0.4), chance.Int(2, 2 * mostLoad));
        FacilityData[] terms = Chance.Many(Sites, () =>
            new FacilityData(
                0,
                hasLeast ? chance.Int(0, 2) : 0,
                chance.OneOf(usual, usual, chance.Int(2, 2 * mostLoad), double.PositiveInfinity)
            )
        );
        SiteList? Limited(SiteList? sites, Range range) =>
            sites is null
                ? null
                : new(
                    sites.Places,
                    sites.Ids,
                    sites.Costs,
                    terms[range].Select(each => double.IsFinite(each.Capacity) ? each.Capacity : double.NaN),
                    terms[range].Select(each => each.MinLoad)
                );
        Demand demand = Problem.Demand;
        return (
            Problem with
            {
                Demand = new(demand.Places, demand.Weights, demand.Ids, loads),
                Candidates = Limited(Problem.Candidates, Existing..),
                Existing = Limited(Problem.Existing, ..Existing),
            },
            terms
        );
    }

    /// <summary>Every choice of sites with every whole assignment that keeps the limits and the reach. Under a radius, -1 leaves a point unserved.</summary>
    public IEnumerable<(int[] Open, int[] Sites, double[] Loads)> Assignments(Problem problem, FacilityData[] terms)
    {
        foreach (int[] open in Choices())
        {
            int[] options = problem.Radius is null ? open : [.. open, -1];
            for (int code = 0; code < Math.Pow(options.Length, Distances.Length); code++)
            {
                int[] sites =
                [
                    .. Enumerable
                        .Range(0, Distances.Length)
                        .Select(i => options[code / (int)Math.Pow(options.Length, i) % options.Length]),
                ];
                double[] loads =
                [
                    .. Enumerable
                        .Range(0, Sites)
                        .Select(j => sites.Select((site, i) => site == j ? problem.Demand.Loads[i] : 0).Sum()),
                ];
                bool reaches = sites
                    .Index()
                    .All(each =>
                        each.Item < 0
                        || Distances[each.Index][each.Item]
                            <= (problem.MaxDistance ?? problem.Radius ?? double.MaxValue)
                    );
                if (reaches && open.All(j => loads[j] >= terms[j].MinLoad && loads[j] <= terms[j].Capacity))
                    yield return (open, sites, loads);
            }
        }
    }

    public double Cost(int point, double distance) =>
        double.IsInfinity(distance) ? distance : Problem.Demand.Weights[point] * distance;
}
