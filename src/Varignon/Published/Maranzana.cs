using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>Maranzana's algorithm: each cell's new site is the candidate in it that serves it most cheaply, found by trying all.</summary>
internal static class Maranzana
{
    public static (int[] Sites, int Iterations) Run(DiscreteSetup setup, int[] start, SearchContext context) =>
        Cells.Alternate(
            setup,
            start,
            (points, candidates) =>
            {
                var distances = new double[points.Length];
                return Array.ConvertAll(candidates, site =>
                {
                    if (context.Stopped)
                        return double.PositiveInfinity;
                    setup.Table.Space.Column(site, points, distances);
                    double travel = 0;
                    for (int k = 0; k < points.Length; k++)
                        travel += double.IsInfinity(distances[k])
                            ? distances[k]
                            : setup.Instance.Weights[points[k]] * distances[k];
                    return setup.Instance.Problem.DistanceCost * travel + setup.Table.FixedCosts[site];
                });
            },
            context
        );
}
