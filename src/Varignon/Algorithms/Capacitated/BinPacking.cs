using System.Runtime.CompilerServices;
using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Bin packing with minimum loads: decides by depth-first search whether the points fit into the sites at all without
/// being split, whatever it costs. Heavy points are placed first, and sites that are alike are tried only once.
/// </summary>
/// <param name="loads">The points' loads.</param>
/// <param name="limits">The sites' load limits.</param>
/// <param name="forced">How many of the first sites are open in any case.</param>
/// <param name="count">How many sites are open in all; null for any number.</param>
/// <param name="reaches">Whether a point may go to a site; null if every point may go to every site.</param>
internal sealed class BinPacking(
    double[] loads,
    FacilityData[] limits,
    int forced,
    int? count,
    Func<int, int, bool>? reaches
)
{
    /// <summary>The search recurses once for each point, so it is not tried on more points than this.</summary>
    private const int MaxPoints = 2000;

    /// <summary>A branch is cut for lack of room only if more than this share of the load is left over.</summary>
    private const double RoomTolerance = 1e-11;

    /// <summary><see cref="SitesNeeded"/> adds one site in this many at a time, to need few trials.</summary>
    private const int SitesPerIncrement = 50;

    private readonly int[] _heaviestFirst = [.. Arrays.Range(loads.Length).OrderBy(point => -loads[point])];
    private readonly double[] _siteLoads = new double[limits.Length];

    /// <summary>Each site's number of points, plus one if it is forced open. A site with none is closed.</summary>
    private readonly int[] _useCounts = [.. Arrays.Range(limits.Length).Select(site => site < forced ? 1 : 0)];

    /// <summary>The load by which a comparison of two sums may be off, with a rounding error in each.</summary>
    private readonly double _loadSlack = 2 * (Tolerances.Load * loads.Sum());

    private long _stepsLeft;

    /// <summary>Each point's site, after <see cref="Decide"/> has found a packing.</summary>
    public int[] Sites { get; } = new int[loads.Length];

    /// <summary>The open sites of that packing in ascending order, with empty ones to make up the count.</summary>
    public int[] Open
    {
        get
        {
            int[] used = Arrays.Where(limits.Length, IsOpen);
            int missing = (count ?? 0) - used.Length;
            return [.. used.Concat(SitesThatMayOpenEmpty().Take(missing)).Order()];
        }
    }

    /// <summary>
    /// A capacity with which this number of sites can hold the points: the largest load when each point, heaviest
    /// first, goes to the site with the minimum load (Graham's longest processing time rule).
    /// </summary>
    public static double EvenedOut(double[] loads, int sites)
    {
        var siteLoads = new PriorityQueue<double, double>(Enumerable.Repeat((0.0, 0.0), sites));
        foreach (double load in loads.OrderDescending())
        {
            double siteLoad = siteLoads.Dequeue() + load;
            siteLoads.Enqueue(siteLoad, siteLoad);
        }

        return siteLoads.UnorderedItems.Max(site => site.Element);
    }

    /// <summary>
    /// A number of sites of this capacity that can hold the points, if no point exceeds the capacity.
    /// </summary>
    public static int SitesNeeded(double[] loads, double capacity)
    {
        int sites = Math.Max(1, (int)Math.Ceiling(loads.Sum() / capacity * (1 - Tolerances.Load)));
        while (sites < loads.Length && EvenedOut(loads, sites) > capacity * (1 + Tolerances.Load))
            sites += 1 + sites / SitesPerIncrement;
        return Math.Min(sites, loads.Length);
    }

    /// <summary>Searches for a packing. Each node of the search takes one step for each site.</summary>
    /// <returns>True if there is one, false if there is none, and null if the search was too long to tell.</returns>
    public bool? Decide(long steps)
    {
        if (loads.Length > MaxPoints)
            return null;
        _stepsLeft = steps;
        if (TryPlace(rank: 0, loads.Sum(), openCount: forced))
            return true;
        return _stepsLeft > 0 ? false : null;
    }

    private bool IsOpen(int site) => _useCounts[site] > 0;

    private IEnumerable<int> SitesThatMayOpenEmpty() =>
        Arrays.Range(limits.Length).Where(site => !IsOpen(site) && limits[site].MinLoad == 0);

    /// <summary>Places the points from this rank on, and leaves the sites as they were if that fails.</summary>
    private bool TryPlace(int rank, double loadLeft, int openCount)
    {
        _stepsLeft -= limits.Length;
        if (_stepsLeft <= 0)
            return false;
        int sitesToOpen = (count ?? limits.Length) - openCount;
        if (IsHopeless(loadLeft, sitesToOpen))
            return false;
        if (rank == _heaviestFirst.Length)
            return IsFeasible(sitesToOpen);

        // Sites in the same state are interchangeable only if every point reaches every site.
        HashSet<SiteState>? tried = reaches is null ? [] : null;
        int point = _heaviestFirst[rank];
        for (int site = 0; site < limits.Length; site++)
        {
            if (!MayTake(site, point, sitesToOpen))
                continue;
            double loadBefore = _siteLoads[site];
            bool wasOpen = IsOpen(site);
            var state = new SiteState(loadBefore, limits[site].MinLoad, limits[site].Capacity, wasOpen);
            if (tried is not null && !tried.Add(state))
                continue;

            Sites[point] = site;
            _siteLoads[site] = loadBefore + loads[point];
            _useCounts[site]++;
            if (TryPlace(rank + 1, loadLeft - loads[point], wasOpen ? openCount : openCount + 1))
                return true;
            _siteLoads[site] = loadBefore;
            _useCounts[site]--;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayTake(int site, int point, int sitesToOpen)
    {
        bool fits = _siteLoads[site] + loads[point] <= limits[site].Capacity * (1 + Tolerances.Load);
        bool isAvailable = IsOpen(site) || sitesToOpen != 0;
        return fits && isAvailable && (reaches is null || reaches(point, site));
    }

    /// <summary>Whether the load that is left is too little for the minimum loads, or too much for the room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHopeless(double loadLeft, int sitesToOpen)
    {
        double lightest = loads[_heaviestFirst[^1]];
        double shortfall = 0;
        double room = 0;
        double largestClosed = 0;
        for (int site = 0; site < limits.Length; site++)
        {
            FacilityData limit = limits[site];
            if (!IsOpen(site))
            {
                largestClosed = Math.Max(largestClosed, limit.Capacity);
                continue;
            }

            double load = _siteLoads[site];
            shortfall += Math.Max(0, limit.MinLoad - load);
            bool takesLightest = limit.Excess(Math.Max(limit.MinLoad, load + lightest)) == 0;
            if (takesLightest)
                room += limit.Capacity - load;
        }

        if (sitesToOpen > 0)
            room += sitesToOpen * largestClosed;
        return shortfall > loadLeft + _loadSlack || room < loadLeft * (1 - RoomTolerance) - _loadSlack;
    }

    /// <summary>Whether a packing of all points keeps every limit, and empty sites can make up the count.</summary>
    private bool IsFeasible(int sitesToOpen)
    {
        for (int site = 0; site < limits.Length; site++)
        {
            if (IsOpen(site) && limits[site].Excess(_siteLoads[site]) > 0)
                return false;
        }

        return count is null || SitesThatMayOpenEmpty().Count() >= sitesToOpen;
    }

    private readonly record struct SiteState(double Load, double MinLoad, double Capacity, bool IsOpen);
}
