using System.Runtime.CompilerServices;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Column generation for the transportation problem. It solves the problem on each point's few nearest sites, and adds
/// an arc for each point that has one of negative reduced cost. When no point has, the solution is optimal among all
/// pairs.
/// </summary>
internal sealed class ArcGeneration
{
    /// <summary>A new arc must save more than this share of the cost and of the largest dual, or it is noise.</summary>
    private const double ReducedCostTolerance = 1e-13;

    /// <summary>A share of a point up to this size is a rounding error, and is left out of the solution.</summary>
    private const double NegligibleShare = 1e-11;

    /// <summary>The site of a point that reaches none.</summary>
    private const int NoSite = -1;

    private readonly double[] _weights;
    private readonly double[] _loads;
    private readonly double[] _slopes;
    private readonly SearchContext _context;
    private readonly Func<NearFinder> _createFinder;
    private readonly TransportationSolver _solver = new();

    /// <summary>The arcs that each point starts with.</summary>
    private readonly NearRows _nearest;

    /// <summary>The arcs that pricing has added to each point; null if there are none.</summary>
    private readonly List<Arc>?[] _added;

    /// <summary>The parameters are those of <see cref="TransportationSolution.Solve"/>.</summary>
    public ArcGeneration(
        Space space,
        int[] open,
        double[] weights,
        double[] loads,
        double[] slopes,
        SearchContext context
    )
    {
        _weights = weights;
        _loads = loads;
        _slopes = slopes;
        _context = context;
        _createFinder = space.Finders(open);
        int arcsPerPoint = Math.Min(open.Length, ArcGenerationParameters.Default.InitialArcsPerPoint);
        _nearest = space.Near(Arrays.Range(space.Points), open, radii: null, arcsPerPoint, arcsPerPoint, context);
        _added = new List<Arc>?[space.Points];
    }

    private int PointCount => _added.Length;

    /// <summary>Starts from these duals, and overwrites them with those of the solution.</summary>
    public TransportationSolution Solve(FacilityData[] limits, double[] duals)
    {
        while (true)
        {
            LoadArcsIntoSolver();
            _solver.Solve(_loads, limits, duals);
            if (!AddImprovingArcs(duals))
                return ReadSolution(duals);

            // Duals that include the penalty for a broken limit are a poor start.
            if (_solver.Excess > 0)
                Array.Clear(duals);
        }
    }

    /// <summary>The cost per unit of load. A point without load just prefers the nearest site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UnitCost(int point, int site, double distance) =>
        _loads[point] > 0 ? _weights[point] * distance / _loads[point] + _slopes[site] : distance;

    private int NearestCount(int point) => _nearest.Start[point + 1] - _nearest.Start[point];

    private void LoadArcsIntoSolver()
    {
        _solver.Clear(PointCount);
        for (int point = 0; point < PointCount; point++)
        {
            for (int k = _nearest.Start[point]; k < _nearest.Start[point + 1]; k++)
                _solver.AddArc(_nearest.Site[k], UnitCost(point, _nearest.Site[k], _nearest.Distance[k]));
            if (_added[point] is { } added)
            {
                foreach (Arc arc in added)
                    _solver.AddArc(arc.Site, UnitCost(point, arc.Site, arc.Distance));
            }

            // The solver needs an arc even for a point that reaches no site.
            if (NearestCount(point) == 0)
                _solver.AddArc(sink: 0, unitCost: 0);
            _solver.EndPoint();
        }
    }

    /// <summary>Prices all points, adds at most one arc to each, and tells whether it added any.</summary>
    private bool AddImprovingArcs(double[] duals)
    {
        double lowestSurcharge = duals.Zip(_slopes, (dual, slope) => dual + slope).Min();
        double dualNoise = ReducedCostTolerance * duals.Max(Math.Abs);
        var pricing = new Pricing(duals, lowestSurcharge, dualNoise);
        return _context.SumBlocks(PointCount, (from, to) => PriceBlock(from, to, pricing)) > 0;
    }

    /// <summary>Prices a range of points on one thread, and returns the number of arcs added.</summary>
    private int PriceBlock(int from, int to, Pricing pricing)
    {
        NearFinder? finder = null;
        var candidates = new NearList();
        int addedCount = 0;
        for (int point = from; point < to; point++)
        {
            double load = _loads[point];
            double weight = _weights[point];
            double nextDistance = _nearest.Beyond[point];
            if (load == 0 || double.IsInfinity(nextDistance))
                continue;

            double cost = LeastCostOfNearest(point, pricing.Duals);
            double boundForOtherSites = weight * nextDistance / load + pricing.LowestSurcharge;
            if (boundForOtherSites >= cost)
                continue;
            cost = Math.Min(cost, LeastCostOfAdded(point, pricing.Duals));

            // A site farther than this would cost more even with the lowest surcharge.
            double radius = weight > 0 ? (cost - pricing.LowestSurcharge) * load / weight : double.PositiveInfinity;
            finder ??= _createFinder();
            finder.Within(point, radius, candidates);

            double costToBeat = cost - ReducedCostTolerance * Math.Abs(cost) - pricing.DualNoise;
            if (CheapestArc(point, candidates, costToBeat, pricing.Duals) is { } arc)
            {
                List<Arc> added = _added[point] ?? [];
                added.Add(arc);
                _added[point] = added;
                addedCount++;
            }
        }

        return addedCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeastCostOfNearest(int point, double[] duals)
    {
        double least = double.PositiveInfinity;
        for (int k = _nearest.Start[point]; k < _nearest.Start[point + 1]; k++)
        {
            int site = _nearest.Site[k];
            least = double.MinNative(least, UnitCost(point, site, _nearest.Distance[k]) + duals[site]);
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeastCostOfAdded(int point, double[] duals)
    {
        double least = double.PositiveInfinity;
        if (_added[point] is { } added)
        {
            foreach (Arc arc in added)
                least = Math.Min(least, UnitCost(point, arc.Site, arc.Distance) + duals[arc.Site]);
        }

        return least;
    }

    /// <summary>
    /// The arc to the candidate that is cheapest at the duals, if it beats the cost given. While the duals include the
    /// penalty, all sites with room look alike, and this picks the nearest of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Arc? CheapestArc(int point, NearList candidates, double costToBeat, double[] duals)
    {
        Arc? cheapest = null;
        for (int k = 0; k < candidates.Count; k++)
        {
            int site = candidates.Sites[k];
            double distance = candidates.Distances[k];
            if (!double.IsFinite(distance))
                continue;
            double cost = UnitCost(point, site, distance) + duals[site];
            if (cost < costToBeat)
            {
                cheapest = new Arc(site, distance);
                costToBeat = cost;
            }
        }

        return cheapest;
    }

    private TransportationSolution ReadSolution(double[] duals)
    {
        var points = new List<int>(PointCount);
        var sites = new List<int>(PointCount);
        var shares = new List<double>(PointCount);
        var distances = new List<double>(PointCount);
        for (int point = 0; point < PointCount; point++)
        {
            int firstEntry = points.Count;
            int firstArc = _solver.FirstArc(point);
            int arcCount = _solver.FirstArc(point + 1) - firstArc;
            for (int rank = 0; rank < arcCount; rank++)
            {
                double flow = _solver.Flow(firstArc + rank);
                double share = _loads[point] > 0 ? flow / _loads[point] : flow;
                if (share <= NegligibleShare)
                    continue;
                Arc arc = ArcOf(point, rank);
                points.Add(point);
                sites.Add(arc.Site);
                shares.Add(share);
                distances.Add(arc.Distance);
            }

            // The last share is what the others leave, so that they add up to 1 to the last digit.
            shares[^1] = 1;
            for (int entry = firstEntry; entry < shares.Count - 1; entry++)
                shares[^1] -= shares[entry];
        }

        var allocation = new Allocation([.. points], [.. sites], [.. shares]);
        return new TransportationSolution(allocation, [.. distances], duals, _solver.Excess);
    }

    /// <summary>One of a point's arcs, in the order in which the solver has them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Arc ArcOf(int point, int rank)
    {
        int nearestCount = NearestCount(point);
        if (nearestCount == 0)
            return new Arc(NoSite, double.PositiveInfinity);
        if (rank >= nearestCount)
            return _added[point]![rank - nearestCount];
        int k = _nearest.Start[point] + rank;
        return new Arc(_nearest.Site[k], _nearest.Distance[k]);
    }

    private readonly record struct Arc(int Site, double Distance);

    /// <summary>What one round of pricing needs to know of the duals.</summary>
    /// <param name="Duals">Each site's dual.</param>
    /// <param name="LowestSurcharge">The least sum of a site's dual and slope.</param>
    /// <param name="DualNoise">The rounding error that a dual may have.</param>
    private readonly record struct Pricing(double[] Duals, double LowestSurcharge, double DualNoise);
}
