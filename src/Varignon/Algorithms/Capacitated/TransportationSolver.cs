using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The transport problem with few sinks, solved exactly by successive shortest paths on the graph of the sinks alone.
/// Every point always sits at the sinks that are cheapest for it at their prices; each path moves load from a sink with
/// too much to one with too little and adjusts the prices. It starts from the caller's prices, so a similar problem is
/// solved in a few paths. Load limits are soft, at a price that no feasible flow would pay, so there is always an answer.
/// One instance may solve many problems, and reuses its memory.
/// </summary>
internal sealed class TransportationSolver
{
    private int[] _start = [],
        _sink = [],
        _pointOf = [],
        _nextAtSink = [];
    private double[] _unitCost = [],
        _flow = [];
    private int _points,
        _arcs;

    private Sink[] _sinks = [];
    private int _count;
    private double _penalty,
        _noise;
    private readonly PriorityQueue<int, double> _frontier = new();
    private readonly List<int> _settled = [];

    /// <summary>The load by which the last solution breaks the limits.</summary>
    public double Excess { get; private set; }

    /// <summary>Starts a problem with so many points.</summary>
    public void Clear(int points)
    {
        if (_start.Length <= points)
            _start = new int[points + 1];
        (_points, _arcs) = (0, 0);
    }

    /// <summary>Lets the point being added go to a sink, at a cost per unit of load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddArc(int sink, double unitCost)
    {
        if (_arcs == _sink.Length)
            Grow();
        (_sink[_arcs], _unitCost[_arcs], _pointOf[_arcs], _flow[_arcs]) = (sink, unitCost, _points, 0);
        _arcs++;
    }

    /// <summary>Ends a point, which needs at least one arc.</summary>
    public void EndPoint() => _start[++_points] = _arcs;

    /// <summary>The arcs of a point are those from First(point) to First(point + 1).</summary>
    public int First(int point) => _start[point];

    public int SinkOf(int arc) => _sink[arc];

    /// <summary>The load on an arc. A point without load puts 1 on its cheapest arc, whose cost is then for the whole point.</summary>
    public double Flow(int arc) => _flow[arc];

    /// <summary>Solves the problem. The prices, per unit of load, are the start and the result: positive at a full sink, negative at one held up by its least load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> loads, ReadOnlySpan<FacilityData> limits, Span<double> prices)
    {
        Begin(loads, limits, prices);
        for (int source = 0; source <= _count; source++)
        {
            while (_sinks[source].Surplus > _noise && FindPath(source) is >= 0 and var target)
                Augment(source, target);
        }

        Excess = 0;
        for (int s = 0; s < _count; s++)
        {
            prices[s] = _sinks[s].Price - _sinks[_count].Price;
            if (limits[s].Excess(_sinks[s].Held) is var excess && excess > 4 * _noise)
                Excess += excess;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(ReadOnlySpan<double> loads, ReadOnlySpan<FacilityData> limits, ReadOnlySpan<double> prices)
    {
        // The node after the sinks stands for their slack: what each is taken to hold flows on to it.
        _count = limits.Length;
        if (_sinks.Length <= _count)
            _sinks = [.. _sinks, .. Enumerable.Range(0, _count + 1 - _sinks.Length).Select(_ => new Sink())];
        double dearest = 0,
            total = 0;
        for (int point = 0; point < _points; point++)
        {
            for (int arc = _start[point]; arc < _start[point + 1] && loads[point] > 0; arc++)
                dearest = double.MaxNative(dearest, Math.Abs(_unitCost[arc] - _unitCost[_start[point]]));
            total += loads[point];
        }

        (_penalty, _noise) = (4 * (_count + 1) * Math.Max(dearest, 1e-100), 1e-14 * total);
        for (int s = 0; s <= _count; s++)
        {
            FacilityData terms = s < _count ? limits[s] : default;
            _sinks[s]
                .Reset(
                    terms,
                    s == _count
                        ? 0
                        : Math.Clamp(
                            prices[s],
                            terms.MinLoad > 0 ? -_penalty / 2 : 0,
                            terms.Capacity < total ? _penalty / 2 : 0
                        )
                );
        }

        for (int point = 0; point < _points; point++)
        {
            (int best, double least, double priced) = (
                _start[point],
                double.PositiveInfinity,
                loads[point] > 0 ? 1 : 0
            );
            for (int arc = _start[point]; arc < _start[point + 1]; arc++)
            {
                if (_unitCost[arc] + priced * _sinks[_sink[arc]].Price is var cost && cost < least)
                    (best, least) = (arc, cost);
            }

            Sink sink = _sinks[_sink[best]];
            (_flow[best], sink.Surplus) = (loads[point] > 0 ? loads[point] : 1, sink.Surplus + loads[point]);
            if (loads[point] > 0 && _start[point + 1] - _start[point] > 1)
                (_nextAtSink[best], sink.FirstArc) = (sink.FirstArc, best);
        }

        for (int s = 0; s < _count; s++)
        {
            Sink sink = _sinks[s];
            sink.Held =
                sink.Price > 0 ? sink.Limits.Capacity
                : sink.Price < 0 ? sink.Limits.MinLoad
                : Math.Clamp(sink.Surplus, sink.Limits.MinLoad, sink.Limits.Capacity);
            sink.Surplus -= sink.Held;
            _sinks[_count].Surplus -= sink.Surplus;
        }
    }

    /// <summary>Dijkstra's search to the nearest node that is short of load, which also lifts the prices on the way. -1 if only rounding errors are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindPath(int source)
    {
        _frontier.Clear();
        Reach(source, -1, -1, -1, 0);
        (int target, double length) = (-1, 0);
        while (_frontier.TryDequeue(out int node, out length))
        {
            Sink sink = _sinks[node];
            if (sink.IsSettled)
                continue;
            if (sink.Surplus < -_noise / (_count + 1))
            {
                target = node;
                break;
            }

            sink.IsSettled = true;
            if (node == _count)
            {
                for (int s = 0; s < _count; s++)
                    Reach(
                        s,
                        node,
                        -1,
                        -1,
                        length + Math.Max(0, _sinks[s].Price - sink.Price - _sinks[s].SlopeDown(_penalty))
                    );
                continue;
            }

            Reach(
                _count,
                node,
                -1,
                -1,
                length + Math.Max(0, sink.SlopeUp(_penalty) + _sinks[_count].Price - sink.Price)
            );
            for (; sink.FirstArc >= 0; sink.FirstArc = _nextAtSink[sink.FirstArc])
                Offer(sink.FirstArc);
            for (int k = 0; k < sink.ExitCount; k++)
            {
                Exits exits = sink.Exits[k];
                Sink other = _sinks[exits.To];
                if (other.IsSettled)
                    continue;
                while (exits.Count > 0 && _flow[exits.Top.From] <= 0)
                    exits.Pop();
                if (exits.Count > 0)
                    Reach(
                        exits.To,
                        node,
                        exits.Top.From,
                        exits.Top.To,
                        length + double.MaxNative(0, exits.Top.Cost + other.Price - sink.Price)
                    );
            }
        }

        foreach (int node in _settled)
        {
            Sink sink = _sinks[node];
            if (sink.IsSettled && target >= 0)
                sink.Price += length - sink.Length;
            (sink.IsSettled, sink.Length) = (false, double.PositiveInfinity);
        }

        _settled.Clear();
        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int node, int previous, int fromArc, int toArc, double length)
    {
        Sink sink = _sinks[node];
        if (length >= sink.Length)
            return;
        if (double.IsInfinity(sink.Length))
            _settled.Add(node);
        (sink.Length, sink.Previous, sink.FromArc, sink.ToArc) = (length, previous, fromArc, toArc);
        _frontier.Enqueue(node, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Augment(int source, int target)
    {
        double amount = Math.Min(_sinks[source].Surplus, -_sinks[target].Surplus);
        for (int node = target; node != source; node = _sinks[node].Previous)
        {
            // A point that would only pass through a sink goes straight on; else a crumb of it there would limit every path.
            Sink sink = _sinks[node];
            for (Sink via; sink.FromArc >= 0 && (via = _sinks[sink.Previous]).ToArc == sink.FromArc; )
                (sink.FromArc, sink.Previous) = (via.FromArc, via.Previous);
            amount = Math.Min(
                amount,
                sink.FromArc >= 0 ? _flow[sink.FromArc]
                    : node == _count ? _sinks[sink.Previous].RoomUp
                    : sink.RoomDown
            );
        }

        for (int node = target; node != source; node = _sinks[node].Previous)
        {
            Sink sink = _sinks[node];
            if (sink.FromArc < 0)
            {
                (node == _count ? _sinks[sink.Previous] : sink).Hold(node == _count ? amount : -amount);
                continue;
            }

            bool isNew = _flow[sink.ToArc] <= 0;
            (_flow[sink.FromArc], _flow[sink.ToArc]) = (_flow[sink.FromArc] - amount, _flow[sink.ToArc] + amount);
            if (isNew)
                Offer(sink.ToArc);
        }

        _sinks[source].Surplus -= amount;
        _sinks[target].Surplus += amount;
    }

    /// <summary>Notes what it would cost to move an arc's load to each of its point's other sinks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int arc)
    {
        Sink sink = _sinks[_sink[arc]];
        for (int other = _start[_pointOf[arc]], end = _start[_pointOf[arc] + 1]; other < end; other++)
        {
            if (other != arc)
                sink.ExitsTo(_sink[other]).Push(new Exit(_unitCost[other] - _unitCost[arc], arc, other));
        }
    }

    private void Grow()
    {
        int size = 2 * _arcs + 256;
        Array.Resize(ref _sink, size);
        Array.Resize(ref _pointOf, size);
        Array.Resize(ref _nextAtSink, size);
        Array.Resize(ref _unitCost, size);
        Array.Resize(ref _flow, size);
    }
}
