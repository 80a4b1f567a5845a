using Varignon.Distances;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>
/// The discrete Lloyd algorithm of Holder, Lim and Reese: each cell's new site is its centre of mass, projected onto the
/// cell's own candidates. By their Theorem 4.3 it steps as Maranzana's does under squared distance and equal weights.
/// </summary>
internal static class DiscreteLloyd
{
    public static (int[] Sites, int Iterations) Run(DiscreteSetup setup, int[] start, SearchContext context)
    {
        var space =
            setup.Table.Space as CoordinateSpace
            ?? throw new InvalidInputException(
                "--method discrete-lloyd takes centres of mass, so it needs distances from coordinates; with --matrix or --network use maranzana."
            );
        int dims = space.Geometry.Dims;
        var straight = new Geometry(DistanceKind.Squared, dims);
        var all = new PointSet(straight, space.PointPositions, setup.Instance.Weights);
        return Cells.Alternate(
            setup,
            start,
            (points, candidates) =>
            {
                double[] centre = all.Subset(points).Mean();
                return Array.ConvertAll(candidates, site =>
                    straight.Key(centre, space.SitePositions.AsSpan(site * dims, dims))
                );
            },
            context
        );
    }
}
