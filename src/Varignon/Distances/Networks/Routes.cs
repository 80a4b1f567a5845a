namespace Varignon.Distances;

/// <summary>A network that is prepared for shortest paths between points and sites.</summary>
/// <remarks>
/// Lengths with a few decimals are counted in integer steps, so that every sum is exact: five edges of 0.2 make 1,
/// from either end.
/// </remarks>
internal sealed class Routes
{
    /// <summary>The most decimals for which lengths are counted in steps. Road costs are rounded to as many.</summary>
    public const int MaxDecimals = 9;

    /// <summary>Integers below this, which is less than 2^53, are added exactly in double precision.</summary>
    private const double MaxExactSum = 1e15;

    /// <summary>The relative margin by which <see cref="Total"/> covers the round-off of summing.</summary>
    private const double TotalMargin = 1e-6;

    public Routes(int nodes, List<Edge> given, Direction direction)
    {
        double totalLength = given.Sum(edge => edge.Length);
        double? exactSteps = FindExactStepsPerUnit(given, totalLength);
        StepsPerUnit = exactSteps ?? 1;
        IsIntegral = exactSteps == 1;
        Total = totalLength * StepsPerUnit * (1 + TotalMargin);

        Edge[] edges = exactSteps is null ? [.. given] : [.. given.Select(InSteps)];
        bool isDirected = Array.Exists(edges, edge => edge.OneWay);
        FromPoints = new Graph(nodes, edges, reversed: direction == Direction.FromSite);
        FromSites = isDirected ? new Graph(nodes, edges, reversed: direction == Direction.ToSite) : FromPoints;

        var components = StrongComponents.Find(FromPoints, FromSites);
        ComponentOf = components.ComponentOf;
        Parts = components.Count;
        Rank = Arrays.IndexOfEach(components.PostOrder, nodes);
    }

    /// <summary>The graph to search when starting at a point.</summary>
    public Graph FromPoints { get; }

    /// <summary>The graph to search when starting at a site.</summary>
    public Graph FromSites { get; }

    /// <summary>The strongly connected component of each node. The nodes of one all reach each other.</summary>
    public int[] ComponentOf { get; }

    /// <summary>The number of strongly connected components.</summary>
    public int Parts { get; }

    /// <summary>Each node's index in an order that keeps neighbours together.</summary>
    public int[] Rank { get; }

    /// <summary>The factor that turns the network's lengths into those of the graphs.</summary>
    public double StepsPerUnit { get; }

    /// <summary>An upper bound on the length of any shortest path in the graphs.</summary>
    public double Total { get; }

    /// <summary>Whether the network's own lengths are integers, and all their sums are exact.</summary>
    public bool IsIntegral { get; }

    /// <summary>The least power of ten that makes all lengths integers with exact sums; null if none does.</summary>
    private static double? FindExactStepsPerUnit(List<Edge> edges, double totalLength)
    {
        for (int decimals = 0; decimals <= MaxDecimals; decimals++)
        {
            double steps = Math.Pow(10, decimals);
            bool sumsAreExact = totalLength * steps < MaxExactSum;
            if (sumsAreExact && edges.TrueForAll(edge => Math.Round(edge.Length * steps) / steps == edge.Length))
                return steps;
        }

        return null;
    }

    private Edge InSteps(Edge edge) => edge with { Length = Math.Round(edge.Length * StepsPerUnit) };
}
