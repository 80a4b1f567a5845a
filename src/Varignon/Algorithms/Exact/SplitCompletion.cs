using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Exact;

/// <summary>
/// With points free to be split, open sites leave a transportation problem. Its solution comes with multipliers that
/// prove it, or that prove there is none.
/// </summary>
internal sealed class SplitCompletion
{
    /// <summary>
    /// Multipliers that show a lack of room are scaled to this many times any cost, so that even a lack in the last
    /// digits that count makes the bound pass it.
    /// </summary>
    private const double RayLength = 1e13;

    private readonly AssignmentProblem _problem;
    private readonly double[] _cheapest;
    private readonly double[] _ones;
    private readonly Space _extraCosts;
    private readonly double _rayPerLoad;

    public SplitCompletion(AssignmentProblem problem)
    {
        _problem = problem;
        _cheapest = Array.ConvertAll(problem.ArcsOfPoint, arcs =>
            arcs.Select(arc => problem.Costs[arc]).DefaultIfEmpty(0).Min()
        );
        _ones = Arrays.Filled(problem.Points, 1.0);
        _extraCosts = new MatrixSpace(
            NearRows.Build(problem.Points, SearchContext.Serial, () => FillRow),
            problem.Sites.Length
        );
        double anyCost = problem.Costs.Sum(Math.Abs) + problem.Sites.Sum(site => site.FixedCost) + problem.Constant;
        double totalLoad = problem.Model.Demand.TotalLoad;
        _rayPerLoad = RayLength * (anyCost > 0 ? anyCost : 1) / (totalLoad > 0 ? totalLoad : 1);
    }

    /// <summary>
    /// Solves for these sites, in ascending order with the dummy. The solution is null if there is none.
    /// </summary>
    public (Solution? Solution, double Cost, double[] Multipliers) Solve(int[] open)
    {
        FacilityData[] limits = Arrays.Pick(_problem.Sites, open);
        var flow = TransportationSolution.Solve(
            _extraCosts,
            open,
            limits,
            _ones,
            _problem.Loads,
            null,
            null,
            SearchContext.Serial
        );
        Allocation allocation = flow.Allocation;
        if (allocation.Sites.Contains(-1) || open.Length == 1)
            return (null, double.PositiveInfinity, _cheapest);

        allocation = allocation with { Sites = Arrays.Pick(open, allocation.Sites) };
        var loads = new double[_problem.Sites.Length];
        var cost = default(Sum);
        foreach ((int entry, int point) in allocation.Points.Index())
        {
            int site = allocation.Sites[entry];
            loads[site] += allocation.Shares[entry] * _problem.Loads[point];
            cost.Add(
                allocation.Shares[entry]
                    * _problem.Costs[Array.Find(_problem.ArcsOfPoint[point], arc => _problem.SiteOf[arc] == site)]
            );
        }

        if (flow.Excess > 0)
            return (null, double.PositiveInfinity, Ray(open, allocation, loads));
        double siteCosts = open.Sum(site => _problem.Sites[site].FixedCost + _problem.ConcaveCost(loads[site]));
        return (
            _problem.ToSolution(open, allocation),
            cost.Value + siteCosts + _problem.Constant,
            Prices(open, flow.Duals)
        );
    }

    private double FillRow(int point, NearList list)
    {
        list.Count = 0;
        foreach (int arc in _problem.ArcsOfPoint[point])
            list.Add(_problem.SiteOf[arc], _problem.Costs[arc] - _cheapest[point]);
        list.Sort();
        return double.PositiveInfinity;
    }

    /// <summary>What each point pays at its cheapest site, with the site's dual on its load.</summary>
    private double[] Prices(int[] open, double[] duals)
    {
        int[] rankOf = Arrays.IndexOfEach(open, _problem.Sites.Length);
        double Price(int[] arcs, int point) =>
            arcs.Where(arc => rankOf[_problem.SiteOf[arc]] >= 0)
                .Min(arc => _problem.Costs[arc] + duals[rankOf[_problem.SiteOf[arc]]] * _problem.Loads[point]);

        return [.. _problem.ArcsOfPoint.Select(Price)];
    }

    /// <summary>
    /// The flow breaks the limits as little as can be. So the points at the sites to which an overfull one could pass
    /// load on are too many for them, or those at the sites from which a starved one could draw are too few.
    /// </summary>
    private double[] Ray(int[] open, Allocation allocation, double[] loads)
    {
        int worst = open.MaxBy(site => _problem.Sites[site].Excess(loads[site]));
        bool isOverfull = loads[worst] > _problem.Sites[worst].Capacity;
        HashSet<int> isOpen = [.. open];
        HashSet<int> sites = [worst];
        var ray = new double[_problem.Points];
        for (int known = 0; known < sites.Count; )
        {
            known = sites.Count;
            foreach ((int entry, int point) in allocation.Points.Index())
            {
                int[] reached = [.. Arrays.Pick(_problem.SiteOf, _problem.ArcsOfPoint[point]).Where(isOpen.Contains)];
                int own = allocation.Sites[entry];
                bool isInvolved = isOverfull ? sites.Contains(own) : reached.Any(sites.Contains);
                if (!isInvolved || _problem.Loads[point] == 0)
                    continue;
                sites.UnionWith(isOverfull ? reached : [own]);
                ray[point] = (isOverfull ? 1 : -1) * _rayPerLoad * _problem.Loads[point];
            }
        }

        return ray;
    }
}
