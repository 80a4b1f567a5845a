using System.Diagnostics;
using System.Runtime.CompilerServices;
using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Solves the transportation problem with many points and few sinks exactly, by successive shortest paths on the graph
/// of the sinks alone.
/// </summary>
/// <remarks>
/// <para>
/// Every point always sits at the sinks that are cheapest for it at their duals. Each path moves load from a sink with
/// too much to one with too little, and adjusts the duals. The search starts from the caller's duals, so a problem like
/// an earlier one is solved in a few paths.
/// </para>
/// <para>
/// Load limits are soft, with a penalty that no feasible flow would pay, so there is always an answer. One more node,
/// the slack node, takes whatever the sinks are taken to hold; a path through it changes those amounts.
/// </para>
/// <para>
/// Call <see cref="Clear"/>, then <see cref="AddArc"/> and <see cref="EndPoint"/> for each point in turn, then
/// <see cref="Solve"/>. One object may solve many problems, and reuses its memory.
/// </para>
/// </remarks>
internal sealed partial class TransportationSolver
{
    /// <summary>A surplus below this share of the total load is a rounding error.</summary>
    private const double LoadNoiseShare = 1e-14;

    /// <summary>A limit counts as broken only by more than this multiple of that rounding error.</summary>
    private const double ExcessNoiseFactor = 4;

    /// <summary>
    /// The penalty is this multiple of the number of nodes times the widest spread of a point's costs. Two arcs of a
    /// point differ by at most twice the spread, so no path costs more than half the penalty.
    /// </summary>
    private const int PenaltyFactor = 4;

    /// <summary>Keeps the penalty positive when all costs are equal.</summary>
    private const double MinCostSpread = 1e-100;

    private const int InitialArcCapacity = 256;

    private readonly PriorityQueue<int, double> _frontier = new();

    /// <summary>The nodes that the present search for a path has reached.</summary>
    private readonly List<int> _reached = [];

    // By point, with one more entry for the end of the last.
    private int[] _firstArc = [];
    private int _pointCount;

    // By arc.
    private int[] _sinkOf = [];
    private int[] _pointOf = [];
    private int[] _nextPendingArc = [];
    private double[] _unitCost = [];
    private double[] _flow = [];
    private int _arcCount;

    // The sinks, followed by the slack node.
    private Sink[] _nodes = [];
    private int _sinkCount;

    /// <summary>The cost of each unit of load outside a sink's limits.</summary>
    private double _penalty;

    /// <summary>The load up to which a surplus is a rounding error.</summary>
    private double _loadNoise;

    /// <summary>The load by which the last solution breaks the limits.</summary>
    public double Excess { get; private set; }

    private int SlackNode => _sinkCount;

    /// <summary>Starts a problem with this number of points.</summary>
    public void Clear(int points)
    {
        if (_firstArc.Length <= points)
            _firstArc = new int[points + 1];
        _pointCount = 0;
        _arcCount = 0;
    }

    /// <summary>Lets the point being added go to a sink, at a cost per unit of load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddArc(int sink, double unitCost)
    {
        int arc = _arcCount;
        if (arc == _sinkOf.Length)
            GrowArcs();
        _sinkOf[arc] = sink;
        _unitCost[arc] = unitCost;
        _pointOf[arc] = _pointCount;
        _flow[arc] = 0;
        _arcCount++;
    }

    /// <summary>Ends a point, which needs at least one arc.</summary>
    public void EndPoint()
    {
        Debug.Assert(_arcCount > _firstArc[_pointCount], "A point has no arc.");
        _pointCount++;
        _firstArc[_pointCount] = _arcCount;
    }

    /// <summary>A point's arcs run from its first up to but not including the next point's first.</summary>
    public int FirstArc(int point) => _firstArc[point];

    public int SinkOf(int arc) => _sinkOf[arc];

    /// <summary>
    /// The load on an arc. A point without load puts 1 on its cheapest arc, whose cost is then for the whole point.
    /// </summary>
    public double Flow(int arc) => _flow[arc];

    /// <summary>Finds a flow of least cost.</summary>
    /// <param name="loads">Each point's load.</param>
    /// <param name="limits">Each sink's limits.</param>
    /// <param name="duals">
    /// Each sink's dual per unit of load, both the start and the result. It is positive at a full sink, and negative at
    /// one that is held up by its minimum load.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> loads, ReadOnlySpan<FacilityData> limits, Span<double> duals)
    {
        Begin(loads, limits, duals);
        for (int source = 0; source <= SlackNode; source++)
        {
            while (_nodes[source].Surplus > _loadNoise)
            {
                int target = FindPath(source);
                if (target == Sink.None)
                    break;
                Augment(source, target);
            }
        }

        Excess = 0;
        for (int sink = 0; sink < _sinkCount; sink++)
        {
            duals[sink] = _nodes[sink].Dual - _nodes[SlackNode].Dual;
            double excess = limits[sink].Excess(_nodes[sink].Held);
            if (excess > ExcessNoiseFactor * _loadNoise)
                Excess += excess;
        }

        AssertOptimal(loads, duals);
    }

    /// <summary>Makes a flow that meets complementary slackness at these duals, but leaves surpluses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(ReadOnlySpan<double> loads, ReadOnlySpan<FacilityData> limits, ReadOnlySpan<double> duals)
    {
        _sinkCount = limits.Length;
        if (_nodes.Length <= SlackNode)
            GrowNodes();

        double totalLoad = 0;
        for (int point = 0; point < _pointCount; point++)
            totalLoad += loads[point];
        _loadNoise = LoadNoiseShare * totalLoad;
        _penalty = PenaltyFactor * (_sinkCount + 1) * Math.Max(WidestCostSpread(loads), MinCostSpread);

        for (int sink = 0; sink < _sinkCount; sink++)
        {
            // Only a limit that can bind may start with a dual.
            double lowest = limits[sink].MinLoad > 0 ? -_penalty / 2 : 0;
            double highest = limits[sink].Capacity < totalLoad ? _penalty / 2 : 0;
            _nodes[sink].Reset(limits[sink], Math.Clamp(duals[sink], lowest, highest));
        }

        _nodes[SlackNode].Reset(limits: default, dual: 0);
        for (int point = 0; point < _pointCount; point++)
            SendToCheapestSink(point, loads[point]);

        for (int node = 0; node < _sinkCount; node++)
        {
            Sink sink = _nodes[node];
            sink.Held = LoadImpliedByDual(sink);
            sink.Surplus -= sink.Held;
            _nodes[SlackNode].Surplus -= sink.Surplus;
        }
    }

    /// <summary>
    /// The most by which an arc's cost differs from that of its point's first, among points with load.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WidestCostSpread(ReadOnlySpan<double> loads)
    {
        double widest = 0;
        for (int point = 0; point < _pointCount; point++)
        {
            if (loads[point] <= 0)
                continue;
            int first = _firstArc[point];
            int end = _firstArc[point + 1];
            for (int arc = first; arc < end; arc++)
                widest = double.MaxNative(widest, Math.Abs(_unitCost[arc] - _unitCost[first]));
        }

        return widest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendToCheapestSink(int point, double load)
    {
        int first = _firstArc[point];
        int end = _firstArc[point + 1];
        bool hasLoad = load > 0;
        double dualWeight = hasLoad ? 1 : 0;
        int cheapest = first;
        double leastCost = double.PositiveInfinity;
        for (int arc = first; arc < end; arc++)
        {
            double cost = _unitCost[arc] + dualWeight * _nodes[_sinkOf[arc]].Dual;
            if (cost < leastCost)
            {
                cheapest = arc;
                leastCost = cost;
            }
        }

        Sink sink = _nodes[_sinkOf[cheapest]];
        _flow[cheapest] = hasLoad ? load : 1;
        sink.Surplus += load;
        if (hasLoad && end - first > 1)
        {
            _nextPendingArc[cheapest] = sink.FirstPendingArc;
            sink.FirstPendingArc = cheapest;
        }
    }

    /// <summary>A sink with a dual must be at that limit. Any other holds what it was sent, as far as it may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LoadImpliedByDual(Sink sink) =>
        sink.Dual switch
        {
            > 0 => sink.Limits.Capacity,
            < 0 => sink.Limits.MinLoad,
            _ => Math.Clamp(sink.Surplus, sink.Limits.MinLoad, sink.Limits.Capacity),
        };

    private void GrowNodes()
    {
        int known = _nodes.Length;
        Array.Resize(ref _nodes, _sinkCount + 1);
        for (int node = known; node < _nodes.Length; node++)
            _nodes[node] = new Sink();
    }

    private void GrowArcs()
    {
        int size = 2 * _arcCount + InitialArcCapacity;
        Array.Resize(ref _sinkOf, size);
        Array.Resize(ref _pointOf, size);
        Array.Resize(ref _nextPendingArc, size);
        Array.Resize(ref _unitCost, size);
        Array.Resize(ref _flow, size);
    }
}
