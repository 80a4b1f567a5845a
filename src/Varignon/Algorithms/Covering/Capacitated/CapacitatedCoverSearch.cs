using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Looks for a given number of listed sites that serve every point within their capacities, by generating constraints.
/// A <see cref="MulticoverSearch"/> finds sites that reach every point. If the load does not fit, the points that are
/// too many for their sites give a new row, and the search goes on.
/// </summary>
internal sealed class CapacitatedCoverSearch
{
    private static readonly CapacitatedCoverParameters Parameters = CapacitatedCoverParameters.Default;

    private readonly LocationModel _model;
    private readonly FacilityTable _table;
    private readonly int[][] _sitesOfPoint;
    private readonly MulticoverSearch _search;
    private readonly DiscreteLevel _level;
    private readonly CapacitatedSearch _packing;
    private double _otherWork;

    /// <param name="model">Has no minimum loads. Each point reaches just the sites that may serve it.</param>
    /// <param name="domain">Its sites.</param>
    /// <param name="rng">The source of all random choices.</param>
    /// <param name="context">The threads.</param>
    public CapacitatedCoverSearch(LocationModel model, DiscreteDomain domain, Rng rng, SearchContext context)
    {
        _model = model;
        _table = domain.Table;
        _level = DiscreteLevel.Of(model, domain);
        _packing = new CapacitatedSearch(countIsFree: false, rng.Fork());
        int[] points = Arrays.Range(domain.Points);
        double[] radii = Arrays.Filled(points.Length, double.MaxValue);
        NearRows near = domain.Space.Near(points, Arrays.Range(_table.Count), radii, least: 0, _table.Count, context);
        _sitesOfPoint = Array.ConvertAll(points, point => near.Site[near.Start[point]..near.Start[point + 1]]);
        _search = new MulticoverSearch(_table.Count, _table.Existing, rng);
        foreach (int[] sites in _sitesOfPoint)
            _search.Add(CoverRow.AnyOf(sites));
    }

    public double Work => _search.Work + _otherWork;

    /// <summary>A solution with at most this many open sites; null if the work runs out.</summary>
    public Solution? Find(int count, double work, SearchContext context)
    {
        double lastWork = Work + work;
        while (Work < lastWork && _search.Run(count, lastWork - Work, context))
        {
            int[] open = _search.Open;
            if (AddCuts(open, spare: 0, context))
                continue;
            if (Allocated(open, context) is { } solution)
                return solution;

            // The points fit only if they are split, so the fullest sites are asked to keep some room.
            if (!Parameters.SpareShares.Any(spare => AddCuts(open, spare, context)))
                break;
        }

        return null;
    }

    /// <summary>Rounds the flow and repairs it briefly, as other sites are sooner found than a hard packing.</summary>
    private Solution? Allocated(int[] open, SearchContext context)
    {
        Layout layout = _level.Allocate(Array.ConvertAll(open, _level.Domain.At), context);
        if (!_model.AllowsSplit)
            layout = CapacitatedSearch.Rounded(_level, layout, context);
        for (int round = 0; round < Parameters.PackingRounds && !layout.IsFeasible && !_model.AllowsSplit; round++)
        {
            layout = _packing.SingleSourceRound(
                _level,
                layout,
                Parameters.Subproblem,
                paired: false,
                Parameters.Packing,
                sitesMove: false,
                context
            );
            _otherWork += Parameters.WorkPerTrial * Parameters.Packing.Work * open.Length;
        }

        return layout.IsFeasible ? _level.ToSolution(layout) : null;
    }

    /// <summary>
    /// Adds a row for each group of sites that is overfull with a share of its room kept spare, if any is.
    /// </summary>
    private bool AddCuts(int[] open, double spare, SearchContext context)
    {
        DemandData demand = _model.Demand;
        FacilityData[] limits = Array.ConvertAll(open, site => FacilityData.Free with { Capacity = Room(site, spare) });
        var flow = TransportationSolution.Solve(
            _table.Space,
            open,
            limits,
            demand.Weights,
            demand.Loads,
            duals: null,
            slopes: null,
            context
        );
        _otherWork += Parameters.FlowWorkPerPoint * demand.Count;
        if (flow.Excess == 0)
            return false;

        Allocation allocation = flow.Allocation;
        int[][] entriesOfSite = Arrays.Group(Arrays.Pick(open, allocation.Sites), _table.Count);
        double LoadOf(int site) =>
            entriesOfSite[site].Sum(entry => allocation.Shares[entry] * demand.Loads[allocation.Points[entry]]);
        int[][] pointsOfSite = Array.ConvertAll(entriesOfSite, entries => Arrays.Pick(allocation.Points, entries));
        HashSet<int> isOpen = [.. open];
        HashSet<int> handled = [];
        foreach (int site in open.Where(site => LoadOf(site) > Room(site, spare) * (1 + Tolerances.Load)))
        {
            if (!handled.Contains(site))
                _search.Add(RowOf(PointsBehind(site, pointsOfSite, isOpen, handled), spare));
        }

        return handled.Count > 0;
    }

    private double Room(int site, double spare) => _table.Data[site].Capacity * (1 - spare);

    /// <summary>The points of an overfull site, and of all open sites to which it could pass load on.</summary>
    private HashSet<int> PointsBehind(int overfull, int[][] pointsOfSite, HashSet<int> isOpen, HashSet<int> handled)
    {
        HashSet<int> points = [];
        HashSet<int> seen = [overfull];
        Stack<int> waiting = new([overfull]);
        while (waiting.TryPop(out int site))
        {
            foreach (
                int point in pointsOfSite[site].Where(point => _model.Demand.Loads[point] > 0 && points.Add(point))
            )
            {
                foreach (int other in _sitesOfPoint[point].Where(other => isOpen.Contains(other) && seen.Add(other)))
                    waiting.Push(other);
            }
        }

        handled.UnionWith(seen);
        return points;
    }

    /// <summary>A site has room for no more of some points than it reaches.</summary>
    private CoverRow RowOf(HashSet<int> points, double spare)
    {
        var reached = new double[_table.Count];
        foreach (int point in points)
        {
            foreach (int site in _sitesOfPoint[point])
                reached[site] += _model.Demand.Loads[point];
            _otherWork += _sitesOfPoint[point].Length;
        }

        int[] sites = Arrays.Where(reached.Length, site => reached[site] > 0);
        double[] rooms = Array.ConvertAll(sites, site => Math.Min(reached[site], Room(site, spare)));
        return CoverRow.RoomFor(points.Sum(point => _model.Demand.Loads[point]), sites, rooms);
    }
}
