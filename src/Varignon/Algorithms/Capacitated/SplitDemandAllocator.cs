using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Shares the points of a subproblem among the sites of a <see cref="SplitDemandState"/> by solving the transportation
/// problem, and scores the state. It holds the flows of the last allocation.
/// </summary>
internal sealed class SplitDemandAllocator
{
    /// <summary>The overhead of one transportation solve, in the units of <see cref="Work"/>.</summary>
    private const int WorkPerSolve = 300;

    /// <summary>The effort of one arc in a transportation solve, in the same units.</summary>
    private const int WorkPerArc = 12;

    private readonly Subproblem _subproblem;
    private readonly DemandLevel _level;
    private readonly bool _hasLoadLimits;
    private readonly TransportationSolver _solver = new();

    /// <summary>For each point, 1 over its whole load; 1 if it has none.</summary>
    private readonly double[] _inverseLoads;

    // By slot: the points that it serves, and its share of each.
    private readonly List<int>[] _members;
    private readonly List<double>[] _shares;

    public SplitDemandAllocator(Subproblem subproblem, int slots)
    {
        _subproblem = subproblem;
        _level = subproblem.Level;
        _hasLoadLimits = _level.Model.HasLoadLimits;
        IsConcave = _level.Model.Cost.IsConcave;
        double[] wholeLoads = Arrays.Pick(_level.Loads, subproblem.Points);
        _inverseLoads = Array.ConvertAll(wholeLoads, load => load > 0 ? 1 / load : 1);
        _members = [.. Enumerable.Range(0, slots).Select(_ => new List<int>())];
        _shares = [.. Enumerable.Range(0, slots).Select(_ => new List<double>())];
        PointCosts = new double[subproblem.Points.Length];
        TotalLoad = subproblem.Loads.Sum();
    }

    /// <summary>Whether the cost of load is concave, so that an allocation depends on the loads of the last.</summary>
    public bool IsConcave { get; }

    public double TotalLoad { get; }

    /// <summary>What each point costs in the last allocation.</summary>
    public double[] PointCosts { get; }

    /// <summary>The effort so far, in pairs of point and site looked at.</summary>
    public long Work { get; private set; }

    /// <summary>The points that an open slot serves in the last allocation.</summary>
    public ReadOnlySpan<int> MembersOf(int slot) => CollectionsMarshal.AsSpan(_members[slot]);

    /// <summary>The slot's share of each of those points.</summary>
    public ReadOnlySpan<double> SharesOf(int slot) => CollectionsMarshal.AsSpan(_shares[slot]);

    /// <summary>Allocates the points to the state's sites, and updates its duals, loads, travel and score.</summary>
    public void Allocate(SplitDemandState state)
    {
        int[] slots = state.OpenSlots();
        FacilityData[] data = Array.ConvertAll(slots, slot => state.Facilities[slot]!.Data);
        double[][] costs = Arrays.Pick(state.Costs, slots);
        double[] duals = Arrays.Pick(state.Duals, slots);
        double[] slopes = Array.ConvertAll(slots, slot => _level.Slope(state.Loads[slot]));

        int fewArcs = SplitDemandParameters.Default.ArcsPerPoint;
        SolveTransportation(costs, data, duals, slopes, _hasLoadLimits ? fewArcs : 1);
        bool mayLackArcs = _solver.Excess > 0 && slots.Length > fewArcs;
        if (mayLackArcs && data.Sum(site => site.Capacity) >= TotalLoad)
        {
            Array.Clear(duals);
            SolveTransportation(costs, data, duals, slopes, arcsPerPoint: slots.Length);
        }

        ReadFlows(state, slots);
        for (int sink = 0; sink < slots.Length; sink++)
        {
            // Duals that include the penalty for a broken limit are a poor start for the next allocation.
            state.Duals[slots[sink]] = _solver.Excess > 0 ? 0 : duals[sink];
        }

        Score(state, slots);
    }

    /// <summary>Solves the problem on each point's cheapest sites at the duals, and updates the duals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveTransportation(
        double[][] costs,
        FacilityData[] limits,
        double[] duals,
        double[] slopes,
        int arcsPerPoint
    )
    {
        int sinkCount = costs.Length;
        int pointCount = PointCosts.Length;
        arcsPerPoint = Math.Min(arcsPerPoint, sinkCount);
        Span<double> leastCosts = stackalloc double[arcsPerPoint];
        Span<int> cheapest = stackalloc int[arcsPerPoint];
        Span<double> surcharges = stackalloc double[sinkCount];
        for (int sink = 0; sink < sinkCount; sink++)
            surcharges[sink] = duals[sink] + slopes[sink];

        double bigM = _level.BigM;
        _solver.Clear(pointCount);
        for (int point = 0; point < pointCount; point++)
        {
            // Duals and slopes are per unit of load, so a point without load does not pay them.
            double surchargeWeight = _subproblem.Loads[point] > 0 ? 1 : 0;
            double inverseLoad = _inverseLoads[point];
            int count = 0;
            for (int sink = 0; sink < sinkCount; sink++)
            {
                double cost = costs[sink][point] * inverseLoad + surchargeWeight * surcharges[sink];
                Selection.KeepLeast(leastCosts, cheapest, ref count, cost, sink);
            }

            for (int rank = 0; rank < count; rank++)
            {
                // A site out of reach is an option only for a point that has no other.
                int sink = cheapest[rank];
                if (rank > 0 && costs[sink][point] >= bigM)
                    break;
                _solver.AddArc(sink, costs[sink][point] * inverseLoad + surchargeWeight * slopes[sink]);
            }

            _solver.EndPoint();
        }

        _solver.Solve(_subproblem.Loads, limits, duals);
        Work += WorkPerSolve + (long)pointCount * (sinkCount + WorkPerArc * arcsPerPoint);
    }

    /// <summary>Turns the solver's flows into each slot's members, shares and load, and each point's cost.</summary>
    private void ReadFlows(SplitDemandState state, int[] slots)
    {
        Array.Clear(state.Loads);
        foreach (int slot in slots)
        {
            _members[slot].Clear();
            _shares[slot].Clear();
        }

        double bigM = _level.BigM;
        for (int point = 0; point < PointCosts.Length; point++)
        {
            double pointCost = 0;
            for (int arc = _solver.FirstArc(point); arc < _solver.FirstArc(point + 1); arc++)
            {
                double flow = _solver.Flow(arc);
                if (flow <= 0)
                    continue;
                int slot = slots[_solver.SinkOf(arc)];
                double share = _subproblem.Loads[point] > 0 ? flow * _inverseLoads[point] : _subproblem.Shares[point];
                _members[slot].Add(point);
                _shares[slot].Add(share);
                state.Loads[slot] += share * _level.Loads[_subproblem.Points[point]];

                // Even a small share that is out of reach pays big M in full.
                double cost = state.Costs[slot][point];
                pointCost += cost >= bigM ? cost : share * cost;
            }

            PointCosts[point] = pointCost;
        }
    }

    private void Score(SplitDemandState state, int[] slots)
    {
        double bigM = _level.BigM;
        double total = 0;
        double travel = 0;
        foreach (double cost in PointCosts)
        {
            total += cost;
            if (cost < bigM)
                travel += cost;
        }

        foreach (int slot in slots)
        {
            total += state.Facilities[slot]!.Data.FixedCost;
            if (IsConcave)
                total += _level.Model.Cost.OfLoad(state.Loads[slot]);
        }

        state.Travel = travel;
        state.Score = total + _level.PenaltyFor(_solver.Excess);
    }
}
