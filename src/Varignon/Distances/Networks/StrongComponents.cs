namespace Varignon.Distances;

/// <summary>The strongly connected components of a graph. Within one, every node reaches every other.</summary>
/// <param name="ComponentOf">The component of each node, numbered from 0.</param>
/// <param name="Count">The number of components.</param>
/// <param name="PostOrder">The nodes as a depth-first search finishes them, which keeps neighbours together.</param>
internal sealed record StrongComponents(int[] ComponentOf, int Count, int[] PostOrder)
{
    private const int Unassigned = -1;

    /// <summary>Kosaraju's algorithm. The second graph must be the first with its arcs reversed.</summary>
    public static StrongComponents Find(Graph forward, Graph backward)
    {
        int[] postOrder = DepthFirstPostOrder(forward);
        int[] componentOf = Arrays.Filled(forward.Nodes, Unassigned);
        var pending = new Stack<int>();
        int count = 0;
        for (int k = postOrder.Length - 1; k >= 0; k--)
        {
            int root = postOrder[k];
            if (componentOf[root] != Unassigned)
                continue;
            AssignReachable(backward, root, component: count, componentOf, pending);
            count++;
        }

        return new StrongComponents(componentOf, count, postOrder);
    }

    /// <summary>The search keeps its own stack, because a path can be millions of nodes long.</summary>
    private static int[] DepthFirstPostOrder(Graph graph)
    {
        var finished = new List<int>(graph.Nodes);
        int[] nextArc = [.. graph.Start];
        var seen = new bool[graph.Nodes];
        var path = new Stack<int>();
        for (int root = 0; root < graph.Nodes; root++)
        {
            if (seen[root])
                continue;
            seen[root] = true;
            path.Push(root);
            while (path.TryPeek(out int node))
            {
                if (nextArc[node] == graph.Start[node + 1])
                {
                    path.Pop();
                    finished.Add(node);
                    continue;
                }

                int head = graph.Head[nextArc[node]];
                nextArc[node]++;
                if (!seen[head])
                {
                    seen[head] = true;
                    path.Push(head);
                }
            }
        }

        return [.. finished];
    }

    /// <summary>Puts the root, and all that it reaches through unassigned nodes, into a component.</summary>
    private static void AssignReachable(Graph graph, int root, int component, int[] componentOf, Stack<int> pending)
    {
        componentOf[root] = component;
        pending.Push(root);
        while (pending.TryPop(out int node))
        {
            for (int arc = graph.Start[node]; arc < graph.Start[node + 1]; arc++)
            {
                int head = graph.Head[arc];
                if (componentOf[head] != Unassigned)
                    continue;
                componentOf[head] = component;
                pending.Push(head);
            }
        }
    }
}
