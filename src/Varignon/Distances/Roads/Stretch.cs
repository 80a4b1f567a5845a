namespace Varignon.Distances;

/// <summary>The part of a road between two consecutive junctions.</summary>
/// <param name="From">The graph node of the junction at its start.</param>
/// <param name="To">The graph node of the junction at its end.</param>
/// <param name="Places">The places that it runs through, both junctions included.</param>
/// <param name="Along">The kilometres from its start to each of those places.</param>
/// <param name="Road">The road that it is a part of.</param>
internal sealed record Stretch(int From, int To, int[] Places, double[] Along, Road Road)
{
    /// <summary>In kilometres.</summary>
    public double Length => Along[^1];

    /// <summary>
    /// The edges between two nodes on the stretch, which lie <paramref name="start"/> and <paramref name="end"/>
    /// kilometres along it.
    /// </summary>
    public IEnumerable<Edge> Edges(int from, double start, int to, double end)
    {
        bool isSymmetric = Road.Forward == Road.Backward;
        if (double.IsFinite(Road.Forward))
            yield return new Edge(from, to, Cost(Road.Forward, start, end), OneWay: !isSymmetric);
        if (double.IsFinite(Road.Backward) && !isSymmetric)
            yield return new Edge(to, from, Cost(Road.Backward, start, end), OneWay: true);
    }

    /// <summary>
    /// Costs are rounded as counted from the start of the stretch, so that their sum along it does not depend on where
    /// it is cut.
    /// </summary>
    private static double Cost(double costPerKm, double start, double end)
    {
        double toStart = Math.Round(costPerKm * start, Routes.MaxDecimals);
        double toEnd = Math.Round(costPerKm * end, Routes.MaxDecimals);
        return Math.Round(toEnd - toStart, Routes.MaxDecimals);
    }
}
