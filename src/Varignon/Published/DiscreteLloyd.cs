using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// The discrete Lloyd algorithm of Holder, Lim and Reese: each cell's new site is its centre of mass, projected onto
/// the cell's own candidates. By their Theorem 4.3 it steps as Maranzana's does under squared distance and equal
/// weights.
/// </summary>
internal static class DiscreteLloyd
{
    public static (int[] Sites, int Iterations) Run(DiscreteSetup setup, int[] start, SearchContext context)
    {
        if (setup.Table.Space is not CoordinateSpace space)
        {
            throw new InvalidInputException(
                ErrorCode.ConflictingSettings,
                $"{Property.Method.SetTo("discrete-lloyd")} takes centres of mass, so it needs distances from "
                    + $"coordinates; with {Property.Matrix} or {Property.Network} use {new SettingValue("maranzana")}."
            );
        }

        int dims = space.Geometry.Dims;
        var squared = new Geometry(DistanceKind.Squared, dims);
        var demand = new PointSet(squared, space.PointPositions, setup.Model.Demand.Weights);
        return Cells.Alternate(setup, start, SquaredDistancesToCentre, context);

        double[] SquaredDistancesToCentre(int[] points, int[] candidates)
        {
            double[] centre = demand.Subset(points).Mean();
            return Array.ConvertAll(candidates, site => squared.Key(centre, PositionOf(site)));
        }

        ReadOnlySpan<double> PositionOf(int site) => space.SitePositions.AsSpan(site * dims, dims);
    }
}
