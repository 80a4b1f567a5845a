using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Capacitated;

// Finding a shortest augmenting path, and sending load along it.
internal sealed partial class TransportationSolver
{
    /// <summary>
    /// Dijkstra's algorithm on the reduced costs, up to the nearest node that is short of load. It also raises the
    /// duals of the nodes nearer than that, so that the path's reduced cost is 0.
    /// </summary>
    /// <returns>That node, or <see cref="Sink.None"/> if only rounding errors are left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindPath(int source)
    {
        double shortageNoise = _loadNoise / (_sinkCount + 1);
        int target = Sink.None;
        double targetLength = 0;
        _frontier.Clear();
        Reach(source, previous: Sink.None, length: 0);
        while (_frontier.TryDequeue(out int node, out double length))
        {
            Sink sink = _nodes[node];
            if (sink.IsSettled)
                continue;
            if (sink.Surplus < -shortageNoise)
            {
                target = node;
                targetLength = length;
                break;
            }

            sink.IsSettled = true;
            if (node == SlackNode)
                ScanSlackNode(length);
            else
                ScanSink(node, length);
        }

        foreach (int node in _reached)
        {
            Sink sink = _nodes[node];
            if (sink.IsSettled && target != Sink.None)
                sink.Dual += targetLength - sink.PathLength;
            sink.IsSettled = false;
            sink.PathLength = double.PositiveInfinity;
        }

        _reached.Clear();
        return target;
    }

    /// <summary>From the slack node a path goes on to any sink, which is then taken to hold less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScanSlackNode(double length)
    {
        double slackDual = _nodes[SlackNode].Dual;
        for (int node = 0; node < _sinkCount; node++)
        {
            Sink sink = _nodes[node];
            double reducedCost = sink.Dual - slackDual - sink.SlopeDown(_penalty);
            Reach(node, SlackNode, length + Math.Max(0, reducedCost));
        }
    }

    /// <summary>A sink is either taken to hold more, or passes load on to a neighbour by the cheapest exit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScanSink(int node, double length)
    {
        Sink sink = _nodes[node];
        double holdingCost = sink.SlopeUp(_penalty) + _nodes[SlackNode].Dual - sink.Dual;
        Reach(SlackNode, node, length + Math.Max(0, holdingCost));

        while (sink.FirstPendingArc != Sink.None)
        {
            AddExits(sink.FirstPendingArc);
            sink.FirstPendingArc = _nextPendingArc[sink.FirstPendingArc];
        }

        for (int k = 0; k < sink.HeapCount; k++)
        {
            ExitHeap heap = sink.Heaps[k];
            Sink neighbour = _nodes[heap.Target];
            if (neighbour.IsSettled)
                continue;
            while (heap.Count > 0 && _flow[heap.Top.FromArc] <= 0)
                heap.Pop();
            if (heap.Count == 0)
                continue;

            Exit exit = heap.Top;
            double reducedCost = exit.Cost + neighbour.Dual - sink.Dual;
            Reach(heap.Target, node, length + double.MaxNative(0, reducedCost), exit.FromArc, exit.ToArc);
        }
    }

    /// <summary>Records a path to a node if it is the shortest so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int node, int previous, double length, int fromArc = Sink.None, int toArc = Sink.None)
    {
        Sink sink = _nodes[node];
        if (length >= sink.PathLength)
            return;
        if (double.IsInfinity(sink.PathLength))
            _reached.Add(node);
        sink.PathLength = length;
        sink.Previous = previous;
        sink.FromArc = fromArc;
        sink.ToArc = toArc;
        _frontier.Enqueue(node, length);
    }

    /// <summary>Sends as much load as will pass along the path that <see cref="FindPath"/> has found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Augment(int source, int target)
    {
        double amount = Math.Min(_nodes[source].Surplus, -_nodes[target].Surplus);
        for (int node = target; node != source; node = _nodes[node].Previous)
        {
            ShortenStepInto(_nodes[node]);
            amount = Math.Min(amount, CapacityOfStepInto(node));
        }

        for (int node = target; node != source; node = _nodes[node].Previous)
            TakeStepInto(node, amount);
        _nodes[source].Surplus -= amount;
        _nodes[target].Surplus += amount;
    }

    /// <summary>
    /// Lets a point that would only pass through the previous sink come here directly. Otherwise a tiny flow of it at
    /// that sink would limit every path.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ShortenStepInto(Sink sink)
    {
        while (sink.FromArc != Sink.None)
        {
            Sink via = _nodes[sink.Previous];
            if (via.ToArc != sink.FromArc)
                break;
            sink.FromArc = via.FromArc;
            sink.Previous = via.Previous;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CapacityOfStepInto(int node)
    {
        Sink sink = _nodes[node];
        if (sink.FromArc != Sink.None)
            return _flow[sink.FromArc];
        return node == SlackNode ? _nodes[sink.Previous].RoomUp : sink.RoomDown;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeStepInto(int node, double amount)
    {
        Sink sink = _nodes[node];
        if (sink.FromArc != Sink.None)
        {
            bool wasUnused = _flow[sink.ToArc] <= 0;
            _flow[sink.FromArc] -= amount;
            _flow[sink.ToArc] += amount;
            if (wasUnused)
                AddExits(sink.ToArc);
        }
        else if (node == SlackNode)
        {
            _nodes[sink.Previous].HoldMore(amount);
        }
        else
        {
            sink.HoldLess(amount);
        }
    }

    /// <summary>Records what it would cost to move an arc's load to each of its point's other sinks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddExits(int arc)
    {
        Sink sink = _nodes[_sinkOf[arc]];
        int point = _pointOf[arc];
        int end = _firstArc[point + 1];
        for (int other = _firstArc[point]; other < end; other++)
        {
            if (other != arc)
                sink.HeapTo(_sinkOf[other]).Push(new Exit(_unitCost[other] - _unitCost[arc], arc, other));
        }
    }
}
