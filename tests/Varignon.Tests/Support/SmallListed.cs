using Varignon.Modeling;

namespace Varignon.Tests.Support;

/// <summary>A problem with sites from a list that is small enough to be solved by enumeration.</summary>
/// <param name="Problem">The problem as the solver gets it.</param>
/// <param name="Distances">A row for each point, with a column for each site.</param>
/// <param name="Prices">What each site costs to open.</param>
/// <param name="Existing">The number of existing sites. They come before the candidates.</param>
internal sealed record SmallListed(Problem Problem, double[][] Distances, double[] Prices, int Existing)
{
    /// <summary>The site of a point that is left unserved.</summary>
    private const int Unserved = -1;

    public int Sites => Prices.Length;

    /// <summary>
    /// Coordinates, a sparse matrix that is no metric, or a directed network; with or without prices, rounding and a
    /// count.
    /// </summary>
    public static SmallListed Draw(Chance chance, int mostPoints = 14, int mostSites = 10) =>
        new SmallListedGenerator(chance, mostPoints, mostSites).Draw();

    /// <summary>Every choice of open sites that the count and the existing ones allow.</summary>
    public IEnumerable<int[]> Choices()
    {
        for (int set = 1; set < 1 << Sites; set++)
        {
            int[] open = [.. Enumerable.Range(0, Sites).Where(site => (set >> site & 1) == 1)];
            bool keepsExisting = open.Count(site => site < Existing) == Existing;
            bool meetsCount = Problem.Count is null || Problem.Count == open.Length;
            if (keepsExisting && meetsCount)
                yield return open;
        }
    }

    /// <summary>The optimum with every point at its nearest site; infinite if no plan is feasible.</summary>
    public double Optimum() => Choices().Min(TotalCost);

    /// <summary>The cost of opening these sites and serving every point from the nearest.</summary>
    public double TotalCost(int[] open)
    {
        double service = Distances.Select((row, point) => Cost(point, open.Min(site => row[site]))).Sum();
        return open.Sum(site => Prices[site]) + service;
    }

    /// <summary>The cost of serving a point. One that cannot be reached costs infinity, even without weight.</summary>
    public double Cost(int point, double distance) =>
        double.IsInfinity(distance) ? distance : Problem.Demand.Weights[point] * distance;

    /// <summary>The problem with small whole loads, and limits on some or all sites; and each site's limits.</summary>
    public (Problem Problem, FacilityData[] Terms) WithLimits(Chance chance, int mostLoad = 5, bool withLeast = true)
    {
        double[] loads = chance.WholeNumbers(Distances.Length, 0, mostLoad);
        bool hasMinLoads = withLeast && chance.Maybe(0.4);
        int usualCapacity = chance.Int(2, 2 * mostLoad);

        FacilityData DrawLimits()
        {
            int minLoad = hasMinLoads ? chance.Int(0, 2) : 0;
            int ownCapacity = chance.Int(2, 2 * mostLoad);
            double capacity = chance.OneOf(usualCapacity, usualCapacity, ownCapacity, double.PositiveInfinity);
            return new FacilityData(0, minLoad, capacity);
        }

        FacilityData[] limits = Chance.Many(Sites, DrawLimits);
        Demand demand = Problem.Demand;
        Problem limited = Problem with
        {
            Demand = new Demand(demand.Places, demand.Weights, demand.Ids, loads),
            Candidates = Limit(Problem.Candidates, limits[Existing..]),
            Existing = Limit(Problem.Existing, limits[..Existing]),
        };
        return (limited, limits);
    }

    /// <summary>
    /// Every choice of sites with every whole assignment that keeps the limits and the reach: the open sites, each
    /// point's site and each site's load. Under a radius, a point may have the site -1, which leaves it unserved.
    /// </summary>
    public IEnumerable<(int[] Open, int[] Sites, double[] Loads)> Assignments(Problem problem, FacilityData[] terms)
    {
        double reach = problem.MaxDistance ?? problem.Radius ?? double.MaxValue;
        foreach (int[] open in Choices())
        {
            int[] options = problem.Radius is null ? open : [.. open, Unserved];
            foreach (int[] sites in Sequences(options, Distances.Length))
            {
                double[] loads = LoadsOf(sites, problem.Demand);
                bool keepsLimits = open.All(site =>
                    loads[site] >= terms[site].MinLoad && loads[site] <= terms[site].Capacity
                );
                if (keepsLimits && IsWithin(reach, sites))
                    yield return (open, sites, loads);
            }
        }
    }

    private static SiteList? Limit(SiteList? sites, FacilityData[] limits)
    {
        if (sites is null)
            return null;

        // In a list, NaN stands for a site without a capacity of its own.
        IEnumerable<double> capacities = limits.Select(each =>
            double.IsFinite(each.Capacity) ? each.Capacity : double.NaN
        );
        return new SiteList(sites.Places, sites.Ids, sites.Costs, capacities, limits.Select(each => each.MinLoad));
    }

    /// <summary>Every sequence of this length whose elements are among the options.</summary>
    private static IEnumerable<int[]> Sequences(int[] options, int length)
    {
        if (length == 0)
            return
            [
                [],
            ];

        return from rest in Sequences(options, length - 1)
            from first in options
            select (int[])[first, .. rest];
    }

    private double[] LoadsOf(int[] sites, Demand demand)
    {
        var loads = new double[Sites];
        foreach ((int point, int site) in sites.Index())
        {
            if (site != Unserved)
                loads[site] += demand.Loads[point];
        }

        return loads;
    }

    private bool IsWithin(double reach, int[] sites) =>
        Enumerable
            .Range(0, sites.Length)
            .All(point => sites[point] == Unserved || Distances[point][sites[point]] <= reach);
}
