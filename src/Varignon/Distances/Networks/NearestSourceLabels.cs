using System.Runtime.CompilerServices;

namespace Varignon.Distances;

/// <summary>
/// For every node of a graph, its few nearest sources in ascending order, found by one multi-source Dijkstra search.
/// With one label per node this is the graph's Voronoi diagram, and ties go to the first source.
/// </summary>
internal sealed class NearestSourceLabels
{
    private readonly int _perNode;
    private readonly int[] _counts;

    // The labels of a node start at node * _perNode.
    private readonly int[] _sources;
    private readonly double[] _lengths;

    /// <summary>Runs the search. A source is named by its index in <paramref name="sourceNodes"/>.</summary>
    public NearestSourceLabels(Graph graph, int[] sourceNodes, int perNode)
    {
        _perNode = perNode;
        _counts = new int[graph.Nodes];
        _sources = new int[checked(graph.Nodes * perNode)];
        _lengths = new double[_sources.Length];
        Search(graph, sourceNodes);
    }

    /// <summary>The number of a node's labels. It falls short only if fewer sources reach the node.</summary>
    public int CountAt(int node) => _counts[node];

    public bool IsFull(int node) => _counts[node] == _perNode;

    /// <summary>A node's source of this rank, counted from 0.</summary>
    public int Source(int node, int rank) => _sources[node * _perNode + rank];

    /// <summary>The length of the shortest path from a node's source of this rank.</summary>
    public double Length(int node, int rank) => _lengths[node * _perNode + rank];

    /// <summary>The length of the last label of a node that has any.</summary>
    public double LongestAt(int node) => Length(node, _counts[node] - 1);

    /// <summary>The nearest source of a node, or -1 if none reaches it.</summary>
    public int NearestSource(int node) => _counts[node] == 0 ? -1 : Source(node, rank: 0);

    /// <summary>A source's search stops at nodes that are full, because no node behind them can need it.</summary>
    private void Search(Graph graph, int[] sourceNodes)
    {
        var frontier = new PriorityQueue<(int Node, int Source), double>();
        for (int source = 0; source < sourceNodes.Length; source++)
            frontier.Enqueue((sourceNodes[source], source), priority: 0);

        while (frontier.TryDequeue(out (int Node, int Source) next, out double length))
        {
            (int node, int source) = next;
            if (!TryLabel(node, source, length))
                continue;
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc++)
            {
                int head = graph.Head[arc];
                double extended = length + graph.Length[arc];
                if (HasRoomFor(head, source) || TiesWithOnlyLabel(head, extended))
                    frontier.Enqueue((head, source), extended);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLabel(int node, int source, double length)
    {
        if (TiesWithOnlyLabel(node, length) && source < _sources[node])
        {
            _sources[node] = source;
            return true;
        }

        if (!HasRoomFor(node, source))
            return false;
        int slot = node * _perNode + _counts[node];
        _sources[slot] = source;
        _lengths[slot] = length;
        _counts[node]++;
        return true;
    }

    /// <summary>Whether a node can take another label, and has none from this source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRoomFor(int node, int source) =>
        _counts[node] < _perNode && !_sources.AsSpan(node * _perNode, _counts[node]).Contains(source);

    /// <summary>Ties are resolved only with one label per node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TiesWithOnlyLabel(int node, double length) =>
        _perNode == 1 && _counts[node] == 1 && _lengths[node] == length;
}
