using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Cuts a layout into subproblems of neighbouring sites, as in POPMUSIC (Taillard and Voss, 2002).</summary>
internal static class CapacitatedDecomposition
{
    private static CapacitatedDecompositionParameters Parameters => CapacitatedDecompositionParameters.Default;

    /// <summary>
    /// Subproblems of about <paramref name="size"/> sites, with new borders at every call. If
    /// <paramref name="paired"/>, each consists of two halves paired at random, so that sites can move far.
    /// </summary>
    public static Subproblem[] Cut(
        DemandLevel level,
        Layout layout,
        int size,
        bool paired,
        Rng rng,
        SearchContext context
    )
    {
        int[][] groups = GroupSites(level, layout.Facilities, size, paired, rng, context);
        var groupOf = new int[layout.Facilities.Length];
        var indexInGroup = new int[layout.Facilities.Length];
        foreach ((int group, int[] sites) in groups.Index())
        {
            foreach ((int index, int site) in sites.Index())
            {
                groupOf[site] = group;
                indexInGroup[site] = index;
            }
        }

        Allocation allocation = layout.Flow.Allocation;
        int[][] entries = Arrays.Group(Arrays.Pick(groupOf, allocation.Sites), groups.Length);
        var subproblems = new Subproblem[groups.Length];
        for (int group = 0; group < groups.Length; group++)
            subproblems[group] = Extract(level, allocation, groups[group], entries[group], indexInGroup);
        return subproblems;
    }

    private static int[][] GroupSites(
        DemandLevel level,
        Facility[] facilities,
        int size,
        bool paired,
        Rng rng,
        SearchContext context
    )
    {
        int[] sites = Arrays.Range(facilities.Length);
        if (sites.Length <= Parameters.UndividedSizeFactor * size)
            return [sites];

        List<int>[] neighbours = FindNeighbours(level, facilities, context);
        int groupSize = paired ? size / 2 : size;
        int[][] groups = SiteGroups.Grow(sites, sites.Length, site => neighbours[site], groupSize, rng);
        if (!paired || groups.Length == 1)
            return groups;

        rng.Shuffle(groups.AsSpan());
        return [.. groups.Chunk(2).Select(pair => pair.SelectMany(group => group).ToArray())];
    }

    /// <summary>
    /// Two sites are neighbours if one is the nearest to a sampled point and the other among the next.
    /// </summary>
    private static List<int>[] FindNeighbours(DemandLevel level, Facility[] facilities, SearchContext context)
    {
        (Space space, int[] sites) = level.SpaceTo(facilities);
        int stride = Math.Max(1, level.Points / (Parameters.SampledPointsPerSite * facilities.Length));
        int[] sample = [.. Enumerable.Range(0, level.Points / stride).Select(k => k * stride)];
        int sitesPerPoint = Parameters.SitesPerSampledPoint;
        NearRows near = space.Near(sample, sites, radii: null, sitesPerPoint, sitesPerPoint, context);

        List<int>[] neighbours = Array.ConvertAll(facilities, _ => new List<int>());
        for (int row = 0; row < sample.Length; row++)
        {
            for (int k = near.Start[row] + 1; k < near.Start[row + 1]; k++)
            {
                int nearest = near.Site[near.Start[row]];
                int other = near.Site[k];
                if (neighbours[nearest].Contains(other))
                    continue;
                neighbours[nearest].Add(other);
                neighbours[other].Add(nearest);
            }
        }

        return neighbours;
    }

    /// <summary>
    /// The subproblem of some sites, from their entries of the allocation in the order of the points.
    /// </summary>
    private static Subproblem Extract(
        DemandLevel level,
        Allocation allocation,
        int[] sites,
        int[] entries,
        int[] indexInGroup
    )
    {
        List<int> points = [];
        List<double> shares = [];
        List<int> assignment = [];
        double largestShare = 0;
        foreach (int entry in entries)
        {
            int point = allocation.Points[entry];
            if (points.Count == 0 || points[^1] != point)
            {
                points.Add(point);
                shares.Add(0);
                assignment.Add(0);
                largestShare = 0;
            }

            double share = allocation.Shares[entry];
            shares[^1] += share;
            if (share > largestShare)
            {
                assignment[^1] = indexInGroup[allocation.Sites[entry]];
                largestShare = share;
            }
        }

        return new Subproblem(level, sites, [.. points], [.. shares], [.. assignment]);
    }
}
