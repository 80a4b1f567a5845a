using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>Improves a plan of any size region by region. A region keeps its own points, so what it saves, the plan saves.</summary>
internal static class ContinuousDecomposition
{
    /// <summary>One pass over all regions. The schedule's work is per site; with none, the sites only settle.</summary>
    public static double[] Round(
        PointSet level,
        double[] sites,
        double? fixedCost,
        int size,
        bool paired,
        AnnealingSchedule schedule,
        Rng rng,
        SearchContext context
    )
    {
        int dims = level.Dims;
        List<int[]> regions = SiteGroups.Draw(sites, dims, paired ? size / 2 : size, rng);
        var tree = new KdTree(level.Geometry, sites);
        (int[] nearest, double[] lengths) = regions.Count == 1 ? ([], []) : tree.Assign(level.Positions, context);
        if (paired && regions.Count > 1)
            regions = Pair(regions, level, tree, nearest, lengths);
        var regionOfSite = new int[sites.Length / dims];
        for (int r = 0; r < regions.Count; r++)
        {
            foreach (int site in regions[r])
                regionOfSite[site] = r;
        }

        int[][]? members = regions.Count == 1 ? null : Arrays.Group(Arrays.Pick(regionOfSite, nearest), regions.Count);
        Rng[] rngs = rng.Fork(regions.Count);
        var improved = new double[regions.Count][];
        context.For(regions.Count, r =>
        {
            improved[r] = PointSet.Gather(sites, dims, regions[r]);
            if (context.Stopped || members?[r].Length == 0)
                return;
            var chain = Annealer.Start(
                members is null ? level : level.Subset(members[r]),
                improved[r],
                fixedCost,
                rngs[r]
            );
            if (schedule.Work > 0)
            {
                chain.Converge(1e-4, context);
                chain.Run(schedule with { Work = schedule.Work * regions[r].Length }, [], context);
            }

            chain.Converge(schedule.Work > 0 ? 1e-5 : 1e-8, context);
            improved[r] = chain.Sites;
        });
        return [.. improved.SelectMany(region => region)];
    }

    private static List<int[]> Pair(List<int[]> patches, PointSet level, KdTree sites, int[] nearest, double[] lengths)
    {
        // A site's loss is estimated as if all its points went to the site next to it.
        int[] neighbours = Array.ConvertAll(Arrays.Range(sites.Count), sites.NearestOther);
        double[] costs = new double[sites.Count],
            losses = new double[sites.Count];
        for (int i = 0; i < level.Count; i++)
        {
            double length = Math.Min(lengths[i], level.Cap(i));
            costs[nearest[i]] += level.Weights[i] * length;
            losses[nearest[i]] +=
                level.Weights[i]
                * (Math.Min(level.Geometry.Length(level[i], sites[neighbours[nearest[i]]]), level.Cap(i)) - length);
        }

        return SiteGroups.Pair(patches, costs, losses);
    }
}
