namespace Varignon.Distances;

/// <summary>
/// Dijkstra's shortest-path search from one source, which settles one node at a time. Starting again costs only as
/// much as the last search touched. For one thread.
/// </summary>
internal sealed class PathSearch(Graph graph)
{
    private readonly double[] _lengths = Arrays.Filled(graph.Nodes, double.PositiveInfinity);
    private readonly List<int> _touched = [];
    private readonly PriorityQueue<int, double> _frontier = new();
    private double[]? _limits;

    /// <summary>
    /// The length of the shortest path found to a node. It is final once <see cref="Next"/> has settled the node, and
    /// for all nodes once the search has ended.
    /// </summary>
    public double this[int node] => _lengths[node];

    /// <summary>
    /// Starts a new search. With <paramref name="limits"/>, a node is entered only by a path no longer than its limit.
    /// </summary>
    public void StartAt(int source, double[]? limits = null)
    {
        _limits = limits;
        foreach (int node in _touched)
            _lengths[node] = double.PositiveInfinity;
        _touched.Clear();
        _frontier.Clear();
        Relax(source, length: 0);
    }

    /// <summary>Settles the nearest node that is not yet settled. Returns false if none is left.</summary>
    public bool Next(out int node, out double length)
    {
        while (_frontier.TryDequeue(out node, out length))
        {
            // The queue cannot lower a priority, so it still holds the paths that have since been beaten.
            if (length > _lengths[node])
                continue;
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc++)
                Relax(graph.Head[arc], length + graph.Length[arc]);
            return true;
        }

        return false;
    }

    private void Relax(int node, double length)
    {
        if (length >= _lengths[node])
            return;
        if (_limits is not null && length > _limits[node])
            return;
        if (double.IsInfinity(_lengths[node]))
            _touched.Add(node);
        _lengths[node] = length;
        _frontier.Enqueue(node, length);
    }
}
