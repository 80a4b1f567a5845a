using Varignon.Algorithms.Discrete;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// Maranzana's algorithm for the p-median problem: each cell's new site is the candidate in it that serves it most
/// cheaply, found by trying all.
/// </summary>
internal static class Maranzana
{
    public static (int[] Sites, int Iterations) Run(DiscreteSetup setup, int[] start, SearchContext context) =>
        Cells.Alternate(setup, start, (points, candidates) => Costs(setup, points, candidates, context), context);

    /// <summary>What each candidate costs if it serves these points; infinite once the time has run out.</summary>
    private static double[] Costs(DiscreteSetup setup, int[] points, int[] candidates, SearchContext context)
    {
        double[] costs = Arrays.Filled(candidates.Length, double.PositiveInfinity);
        double[] weights = Arrays.Pick(setup.Model.Demand.Weights, points);
        var distances = new double[points.Length];
        for (int k = 0; k < candidates.Length && !context.Stopped; k++)
        {
            int site = candidates[k];
            setup.Table.Space.Column(site, points, distances);
            costs[k] = setup.Model.Cost.PerDistance * Travel(weights, distances) + setup.Table.FixedCosts[site];
        }

        return costs;
    }

    /// <summary>The weighted sum of distances. It is infinite if any distance is, even that of a weight of 0.</summary>
    private static double Travel(double[] weights, double[] distances)
    {
        double travel = 0;
        for (int k = 0; k < distances.Length; k++)
            travel += double.IsInfinity(distances[k]) ? distances[k] : weights[k] * distances[k];
        return travel;
    }
}
