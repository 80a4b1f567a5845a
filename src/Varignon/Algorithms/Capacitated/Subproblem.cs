namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Some sites of a layout with the demand that they serve, which can be improved apart from the rest. A point that is
/// split across subproblems is in each of them with its share.
/// </summary>
/// <param name="Level">The demand level that it is taken from.</param>
/// <param name="Sites">Its sites' indices in the layout.</param>
/// <param name="Points">Its points' indices in the demand level.</param>
/// <param name="Shares">How much of each point is here.</param>
/// <param name="Assignment">For each point, the index in <paramref name="Sites"/> of the site with most of it.</param>
internal sealed record Subproblem(DemandLevel Level, int[] Sites, int[] Points, double[] Shares, int[] Assignment)
{
    /// <summary>The load of each point's share.</summary>
    public double[] Loads { get; } = [.. Points.Select((point, i) => Shares[i] * Level.Loads[point])];
}
