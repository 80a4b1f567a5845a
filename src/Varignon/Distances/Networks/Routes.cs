namespace Varignon.Distances;

/// <summary>A network prepared for shortest paths from points to sites.</summary>
internal sealed class Routes
{
    public Routes(int nodes, List<Edge> given, Direction direction)
    {
        // Lengths with a few decimals are counted in whole steps, so that every sum is exact: five edges of 0.2 make 1, from either end.
        double total = given.Sum(edge => edge.Length);
        double? steps = Enumerable
            .Range(0, 10)
            .Select(decimals => (double?)Math.Pow(10, decimals))
            .FirstOrDefault(per =>
                total * per < 1e15
                && given.TrueForAll(edge => Math.Round(edge.Length * per!.Value) / per == edge.Length)
            );
        Edge[] edges =
        [
            .. given.Select(edge =>
                steps is null ? edge : edge with { Length = Math.Round(edge.Length * steps.Value) }
            ),
        ];
        (StepsPerUnit, Total, IsIntegral) = (steps ?? 1, total * (steps ?? 1) * (1 + 1e-6), steps == 1);
        FromPoints = new Graph(nodes, edges, reversed: direction == Direction.FromSite);
        FromSites = Array.Exists(edges, edge => edge.OneWay)
            ? new Graph(nodes, edges, reversed: direction == Direction.ToSite)
            : FromPoints;
        (PartOf, Parts, int[] order) = Graph.StrongParts(FromPoints, FromSites);
        Rank = MatrixSpace.PlacesOf(order, order.Length);
    }

    /// <summary>The graph to search when starting at a point.</summary>
    public Graph FromPoints { get; }

    /// <summary>The graph to search when starting at a site.</summary>
    public Graph FromSites { get; }

    /// <summary>Nodes of one part all reach each other.</summary>
    public int[] PartOf { get; }

    public int Parts { get; }

    /// <summary>Each node's place in an order that keeps neighbours together.</summary>
    public int[] Rank { get; }

    /// <summary>The graphs' lengths are the network's times this.</summary>
    public double StepsPerUnit { get; }

    /// <summary>No shortest path in the graphs is longer.</summary>
    public double Total { get; }

    public bool IsIntegral { get; }
}
