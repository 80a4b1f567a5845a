namespace Varignon.Spaces;

/// <summary>A network prepared for shortest paths from points to sites.</summary>
internal sealed class Routes
{
    public Routes(Network network, Direction direction)
    {
        Network = network;

        // On a grid of a power of two, every sum of lengths is exact, so a path measures the same from either end.
        Total = network.Edges.Sum(edge => edge.Length);
        double grain = Total > 0 ? Math.ScaleB(1, Math.ILogB(Total) - 51) : 1;
        Edge[] edges = [.. network.Edges.Select(edge => edge with { Length = Math.Round(edge.Length / grain) * grain })];
        FromPoints = new Graph(network.Nodes.Count, edges, reversed: direction == Direction.FromSite);
        FromSites = Array.Exists(edges, edge => edge.OneWay) ? new Graph(network.Nodes.Count, edges, reversed: direction == Direction.ToSite) : FromPoints;
        (PartOf, Parts, int[] order) = Graph.StrongParts(FromPoints, FromSites);
        Rank = MatrixSpace.PlacesOf(order, order.Length);
        IsWhole = Array.TrueForAll(edges, edge => double.IsInteger(edge.Length));
    }

    public Network Network { get; }

    /// <summary>The graph to search when starting at a point.</summary>
    public Graph FromPoints { get; }

    /// <summary>The graph to search when starting at a site.</summary>
    public Graph FromSites { get; }

    /// <summary>Nodes of one part all reach each other.</summary>
    public int[] PartOf { get; }

    public int Parts { get; }

    /// <summary>Each node's place in an order that keeps neighbours together.</summary>
    public int[] Rank { get; }

    public double Total { get; }

    public bool IsWhole { get; }
}
