namespace Varignon.Distances;

/// <summary>Directed arcs, packed by the node that they leave.</summary>
internal sealed class Graph
{
    /// <summary>A two-way edge gives two arcs. With <paramref name="reversed"/>, every arc points the other way.</summary>
    public Graph(int nodes, IReadOnlyList<Edge> edges, bool reversed)
    {
        Start = new int[nodes + 1];
        foreach (Edge edge in edges)
        {
            Start[reversed ? edge.To : edge.From]++;
            if (!edge.OneWay)
                Start[reversed ? edge.From : edge.To]++;
        }

        for (int node = 0; node < nodes; node++)
            Start[node + 1] += Start[node];
        (Head, Length) = (new int[Start[nodes]], new double[Start[nodes]]);
        foreach (Edge edge in edges)
        {
            (int from, int to) = reversed ? (edge.To, edge.From) : (edge.From, edge.To);
            (Head[--Start[from]], Length[Start[from]]) = (to, edge.Length);
            if (!edge.OneWay)
                (Head[--Start[to]], Length[Start[to]]) = (from, edge.Length);
        }
    }

    public int Nodes => Start.Length - 1;

    /// <summary>The arcs from a node are those from Start[node] to Start[node + 1].</summary>
    public int[] Start { get; }

    public int[] Head { get; }

    public double[] Length { get; }

    /// <summary>Numbers the parts within which every node reaches every other (Kosaraju). Also gives an order that keeps neighbours together.</summary>
    public static (int[] PartOf, int Parts, int[] Order) StrongParts(Graph forward, Graph backward)
    {
        var finished = new List<int>(forward.Nodes);
        int[] next = [.. forward.Start],
            partOf = Arrays.Filled(forward.Nodes, -1);
        var seen = new bool[forward.Nodes];
        var path = new Stack<int>();
        for (int root = 0; root < forward.Nodes; root++)
        {
            if (!seen[root])
                path.Push(root);
            for (seen[root] = true; path.TryPeek(out int node); )
            {
                if (next[node] == forward.Start[node + 1])
                    finished.Add(path.Pop());
                else if (forward.Head[next[node]++] is var head && !seen[head])
                    path.Push(Mark(seen, head));
            }
        }

        int parts = 0;
        for (int k = finished.Count - 1; k >= 0; k--)
        {
            if (partOf[finished[k]] >= 0)
                continue;
            path.Push(finished[k]);
            for (partOf[finished[k]] = parts; path.TryPop(out int node); )
            {
                for (int arc = backward.Start[node]; arc < backward.Start[node + 1]; arc++)
                {
                    if (partOf[backward.Head[arc]] >= 0)
                        continue;
                    partOf[backward.Head[arc]] = parts;
                    path.Push(backward.Head[arc]);
                }
            }

            parts++;
        }

        return (partOf, parts, [.. finished]);
    }

    private static int Mark(bool[] seen, int node)
    {
        seen[node] = true;
        return node;
    }
}

/// <summary>Dijkstra's search from one node, a node at a time. For one thread; starting again costs only what the last search touched.</summary>
internal sealed class PathSearch(Graph graph)
{
    private readonly double[] _lengths = Arrays.Filled(graph.Nodes, double.PositiveInfinity);
    private readonly List<int> _touched = [];
    private readonly PriorityQueue<int, double> _frontier = new();
    private double[]? _limits;

    /// <summary>The length of the shortest path to a node that <see cref="Next"/> has given, or to any once it has ended.</summary>
    public double this[int node] => _lengths[node];

    /// <summary>With <paramref name="limits"/>, a node is entered only by a path no longer than its limit.</summary>
    public void StartAt(int source, double[]? limits = null)
    {
        _limits = limits;
        foreach (int node in _touched)
            _lengths[node] = double.PositiveInfinity;
        _touched.Clear();
        _frontier.Clear();
        Offer(source, 0);
    }

    /// <summary>The nearest node not yet given.</summary>
    public bool Next(out int node, out double length)
    {
        while (_frontier.TryDequeue(out node, out length))
        {
            if (length > _lengths[node])
                continue;
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc++)
                Offer(graph.Head[arc], length + graph.Length[arc]);
            return true;
        }

        return false;
    }

    private void Offer(int node, double length)
    {
        if (length >= _lengths[node] || length > _limits?[node])
            return;
        if (double.IsInfinity(_lengths[node]))
            _touched.Add(node);
        _frontier.Enqueue(node, _lengths[node] = length);
    }
}
