using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>The best way to share all points among given sites within their load limits.</summary>
/// <param name="Allocation">Which point goes where; a point that reaches no site has the site -1.</param>
/// <param name="Distances">The distance of each entry of <paramref name="Allocation"/>.</param>
/// <param name="Duals">Each site's dual per unit of load.</param>
/// <param name="Excess">The minimum load by which the limits must be broken; 0 if they can be met.</param>
internal sealed record TransportationSolution(Allocation Allocation, double[] Distances, double[] Duals, double Excess)
{
    /// <summary>Solves the transportation problem over all pairs of points and open sites.</summary>
    /// <param name="space">The distances.</param>
    /// <param name="open">The open sites, by their numbers in the space.</param>
    /// <param name="limits">Their load limits.</param>
    /// <param name="weights">Each point's cost per unit of distance.</param>
    /// <param name="loads">Each point's load.</param>
    /// <param name="duals">Duals to start from, or null. They are not changed.</param>
    /// <param name="slopes">Each site's cost per unit of load, or null for none.</param>
    /// <param name="context">Supplies threads only: the solve always runs to its end.</param>
    public static TransportationSolution Solve(
        Space space,
        int[] open,
        FacilityData[] limits,
        double[] weights,
        double[] loads,
        double[]? duals,
        double[]? slopes,
        SearchContext context
    )
    {
        double[] startDuals = duals is null ? new double[open.Length] : [.. duals];
        var generation = new ArcGeneration(space, open, weights, loads, slopes ?? new double[open.Length], context);
        return generation.Solve(limits, startDuals);
    }
}
