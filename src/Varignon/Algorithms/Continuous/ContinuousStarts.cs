using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>Constructs starting positions for sites.</summary>
internal static class ContinuousStarts
{
    /// <summary>
    /// Draws <paramref name="count"/> different numbers below <paramref name="limit"/> uniformly, by a partial
    /// Fisher-Yates shuffle.
    /// </summary>
    public static int[] Uniform(int limit, int count, Rng rng)
    {
        int[] all = Arrays.Range(limit);
        for (int k = 0; k < count; k++)
        {
            int other = k + rng.Next(limit - k);
            (all[k], all[other]) = (all[other], all[k]);
        }

        return all[..count];
    }

    /// <summary>
    /// Adds sites to those <paramref name="given"/> until there are <paramref name="count"/>. Each is put on a point
    /// drawn in proportion to weight times distance, as in k-means++ (Arthur and Vassilvitskii, 2007).
    /// </summary>
    public static double[] Spread(PointSet points, double[] given, int count, Rng rng)
    {
        int dims = points.Dims;
        var sites = new double[count * dims];
        given.CopyTo(sites, 0);
        double[] costs = CostOfEachPoint(points, given);
        for (int s = given.Length / dims; s < count; s++)
        {
            // While no site is open, every cost is infinite and the weights decide. If all costs are 0, nothing is
            // drawn, and the first point is as good as any.
            double[] amounts = double.IsInfinity(costs[0]) ? points.Weights : costs;
            int drawn = Math.Max(0, rng.Draw(amounts));
            ReadOnlySpan<double> site = points[drawn];
            site.CopyTo(sites.AsSpan(s * dims));
            for (int i = 0; i < costs.Length; i++)
                costs[i] = double.MinNative(costs[i], points.Weights[i] * points.Geometry.Length(site, points[i]));
        }

        return sites;
    }

    /// <summary>
    /// Adds sites to those <paramref name="given"/> until there are <paramref name="count"/>, at the centres of the
    /// worst-served coarse cells. Cells have about equal costs, as the clusters of a good solution do, so this gives
    /// each area about the right number of sites in O(n log n) time. There is one cell for each site, including the
    /// <paramref name="existing"/> ones.
    /// </summary>
    public static double[] FromCells(Coarsening coarsening, double[] given, int count, int existing)
    {
        PointSet cells = coarsening.Cells(count + existing);
        double[] negatedCosts = Array.ConvertAll(CostOfEachPoint(cells, given), cost => -cost);
        int[] worstFirst = Arrays.Range(cells.Count);
        Array.Sort(negatedCosts, worstFirst);

        var chosen = new int[count - given.Length / cells.Dims];
        for (int k = 0; k < chosen.Length; k++)
            chosen[k] = worstFirst[k % worstFirst.Length];
        return [.. given, .. PointSet.Gather(cells.Positions, cells.Dims, chosen)];
    }

    /// <summary>Each point's weight times its distance to the nearest of these sites and the existing ones.</summary>
    private static double[] CostOfEachPoint(PointSet points, double[] sites)
    {
        // The lengths are turned into costs in place.
        double[] costs = new KdTree(points.Geometry, sites).Assign(points.Positions, SearchContext.Serial).Lengths;
        for (int i = 0; i < costs.Length; i++)
            costs[i] = points.Weights[i] * Math.Min(costs[i], points.Cap(i));
        return costs;
    }
}
