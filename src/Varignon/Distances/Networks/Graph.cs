namespace Varignon.Distances;

/// <summary>A directed graph in forward star form: the arcs are packed by the node that they leave.</summary>
internal sealed class Graph
{
    /// <summary>
    /// A two-way edge gives two arcs. With <paramref name="reversed"/>, every arc points the other way.
    /// </summary>
    public Graph(int nodes, IReadOnlyList<Edge> edges, bool reversed)
    {
        Start = new int[nodes + 1];
        foreach (Edge edge in edges)
        {
            (int tail, int head) = EndsOf(edge, reversed);
            Start[tail]++;
            if (!edge.OneWay)
                Start[head]++;
        }

        // Each entry becomes the end of its node's range. Adding the arcs then moves it down to the start.
        for (int node = 0; node < nodes; node++)
            Start[node + 1] += Start[node];

        int arcs = Start[nodes];
        Head = new int[arcs];
        Length = new double[arcs];
        foreach (Edge edge in edges)
        {
            (int tail, int head) = EndsOf(edge, reversed);
            AddArc(tail, head, edge.Length);
            if (!edge.OneWay)
                AddArc(head, tail, edge.Length);
        }
    }

    public int Nodes => Start.Length - 1;

    /// <summary>The arcs that leave a node are those from Start[node] up to Start[node + 1].</summary>
    public int[] Start { get; }

    /// <summary>The node that each arc leads to.</summary>
    public int[] Head { get; }

    /// <summary>The length of each arc.</summary>
    public double[] Length { get; }

    private static (int Tail, int Head) EndsOf(Edge edge, bool reversed) =>
        reversed ? (edge.To, edge.From) : (edge.From, edge.To);

    private void AddArc(int from, int to, double length)
    {
        Start[from]--;
        int arc = Start[from];
        Head[arc] = to;
        Length[arc] = length;
    }
}
