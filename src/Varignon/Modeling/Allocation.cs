using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>
/// Which shares of which points go to which sites, as entries in the order of the points. A site is an index among the
/// open ones, and -1 leaves the share unserved.
/// </summary>
internal sealed record Allocation(int[] Points, int[] Sites, double[] Shares)
{
    /// <summary>Each point goes wholly to one site.</summary>
    public static Allocation SingleSource(int[] sites) =>
        new(Arrays.Range(sites.Length), sites, Arrays.Filled(sites.Length, 1.0));

    /// <summary>The distance of each entry, from its point to its site; infinite without one.</summary>
    public double[] DistancesIn(Space space, int[] open, SearchContext context)
    {
        double[] distances = Arrays.Filled(Sites.Length, double.PositiveInfinity);
        int[][] entriesOfSite = Arrays.Group(Sites, open.Length);
        void Measure(int site)
        {
            int[] entries = entriesOfSite[site];
            var column = new double[entries.Length];
            space.Column(open[site], Arrays.Pick(Points, entries), column);
            for (int k = 0; k < column.Length; k++)
                distances[entries[k]] = column[k];
        }

        context.For(open.Length, Measure);
        return distances;
    }
}
