using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// POPMUSIC for the multi-source Weber problem: improves a solution of any size region by region. A region is a group
/// of sites with their points. It keeps those points, so whatever a region saves, the whole solution saves.
/// </summary>
internal static class ContinuousDecomposition
{
    private static ContinuousDecompositionParameters Parameters => ContinuousDecompositionParameters.Default;

    /// <summary>Improves every region once, in parallel, and returns the sites of all regions.</summary>
    /// <param name="level">The demand.</param>
    /// <param name="sites">The solution to improve.</param>
    /// <param name="fixedCost">The cost of a site, if the number of sites is free.</param>
    /// <param name="regionSize">About how many sites a region has.</param>
    /// <param name="paired">Whether a region is made of two patches, so that sites can move between areas.</param>
    /// <param name="schedule">The annealing, with the work per site. Without any work the sites only settle.</param>
    /// <param name="rng">The source of random numbers.</param>
    /// <param name="context">Threads and stop rule.</param>
    public static double[] Round(
        PointSet level,
        double[] sites,
        double? fixedCost,
        int regionSize,
        bool paired,
        AnnealingSchedule schedule,
        Rng rng,
        SearchContext context
    )
    {
        Subproblem[] regions = DrawRegions(level, sites, regionSize, paired, rng, context);
        Rng[] rngs = rng.Fork(regions.Length);
        var improved = new double[regions.Length][];
        context.For(regions.Length, r => improved[r] = Improve(regions[r], rngs[r]));
        return [.. improved.SelectMany(regionSites => regionSites)];

        double[] Improve(Subproblem region, Rng regionRng)
        {
            double[] start = PointSet.Gather(sites, level.Dims, region.Sites);
            if (context.Stopped || region.Points is [])
                return start;

            PointSet points = region.Points is null ? level : level.Subset(region.Points);
            var chain = Annealer.Start(points, start, fixedCost, regionRng);
            if (schedule.Work > 0)
            {
                chain.Converge(Parameters.StartTolerance, context);
                chain.Run(schedule with { Work = schedule.Work * region.Sites.Length }, donors: [], context);
                chain.Converge(Parameters.AnnealedTolerance, context);
            }
            else
            {
                chain.Converge(Parameters.SettlingTolerance, context);
            }

            return chain.Sites;
        }
    }

    private static Subproblem[] DrawRegions(
        PointSet level,
        double[] sites,
        int regionSize,
        bool paired,
        Rng rng,
        SearchContext context
    )
    {
        List<int[]> groups = SiteGroups.Draw(sites, level.Dims, paired ? regionSize / 2 : regionSize, rng);
        if (groups.Count == 1)
            return [new Subproblem(groups[0], Points: null)];

        var tree = new KdTree(level.Geometry, sites);
        (int[] nearest, double[] lengths) = tree.Assign(level.Positions, context);
        if (paired)
            groups = PairPatches(groups, level, tree, nearest, lengths);
        if (groups.Count == 1)
            return [new Subproblem(groups[0], Points: null)];

        var groupOfSite = new int[tree.Count];
        for (int group = 0; group < groups.Count; group++)
        {
            foreach (int site in groups[group])
                groupOfSite[site] = group;
        }

        int[] groupOfPoint = Arrays.Pick(groupOfSite, nearest);
        int[][] pointsOfGroup = Arrays.Group(groupOfPoint, groups.Count);
        return [.. groups.Select((members, group) => new Subproblem(members, pointsOfGroup[group]))];
    }

    private static List<int[]> PairPatches(
        List<int[]> patches,
        PointSet level,
        KdTree sites,
        int[] nearest,
        double[] lengths
    )
    {
        // The loss from closing a site is estimated as if all its points went to the site next to it.
        int[] neighbours = Array.ConvertAll(Arrays.Range(sites.Count), sites.NearestOther);
        var costs = new double[sites.Count];
        var losses = new double[sites.Count];
        for (int i = 0; i < level.Count; i++)
        {
            int site = nearest[i];
            double cap = level.Cap(i);
            double length = Math.Min(lengths[i], cap);
            double lengthIfClosed = Math.Min(level.Geometry.Length(level[i], sites[neighbours[site]]), cap);
            costs[site] += level.Weights[i] * length;
            losses[site] += level.Weights[i] * (lengthIfClosed - length);
        }

        return SiteGroups.Pair(patches, costs, losses);
    }

    /// <summary>
    /// A region: the indices of its sites and of the points that they serve. Null stands for all points.
    /// </summary>
    private readonly record struct Subproblem(int[] Sites, int[]? Points);
}
