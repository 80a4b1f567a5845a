using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>First positions for sites.</summary>
internal static class ContinuousStarts
{
    /// <summary>So many different numbers below <paramref name="limit"/>, each as likely as any other.</summary>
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

    /// <summary>Adds sites to those <paramref name="given"/>, each on a point drawn by weight times distance (k-means++).</summary>
    public static double[] Spread(PointSet points, double[] given, int count, Rng rng)
    {
        int dims = points.Dims;
        var sites = new double[count * dims];
        given.CopyTo(sites, 0);
        double[] costs = new KdTree(points.Geometry, given).Assign(points.Positions, SearchContext.Serial).Lengths;
        for (int i = 0; i < costs.Length; i++)
            costs[i] = points.Weights[i] * Math.Min(costs[i], points.Cap(i));
        for (int s = given.Length / dims; s < count; s++)
        {
            ReadOnlySpan<double> site = points[
                Math.Max(0, rng.Draw(double.IsInfinity(costs[0]) ? points.Weights : costs))
            ];
            site.CopyTo(sites.AsSpan(s * dims));
            for (int i = 0; i < costs.Length; i++)
                costs[i] = double.MinNative(costs[i], points.Weights[i] * points.Geometry.Length(site, points[i]));
        }

        return sites;
    }

    /// <summary>
    /// Adds sites to those <paramref name="given"/>, at the centres of the worst-served coarse cells. Cells have equal
    /// costs, as the clusters of a good plan do, so this gives each area about the right number in n log n time.
    /// </summary>
    public static double[] FromCells(Coarsening coarsening, double[] given, int count, int existing)
    {
        PointSet cells = coarsening.Cells(count + existing);
        double[] costs = new KdTree(cells.Geometry, given).Assign(cells.Positions, SearchContext.Serial).Lengths;
        for (int c = 0; c < costs.Length; c++)
            costs[c] = -cells.Weights[c] * Math.Min(costs[c], cells.Cap(c));
        int[] order = Arrays.Range(cells.Count);
        Array.Sort(costs, order);
        int missing = count - given.Length / cells.Dims;
        return
        [
            .. given,
            .. PointSet.Gather(
                cells.Positions,
                cells.Dims,
                [.. Enumerable.Range(0, missing).Select(k => order[k % order.Length])]
            ),
        ];
    }
}
