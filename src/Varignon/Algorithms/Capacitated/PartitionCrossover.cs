using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The best of two whole layouts, part by part. Sites that share a point or a candidate form a part, which serves the same
/// points in both layouts; so either layout's version of it can be taken, and every load limit still holds.
/// </summary>
internal static class PartitionCrossover
{
    /// <summary>Both layouts must be feasible, with the same number of listed sites and no existing one. The result has as many.</summary>
    public static Layout Of(DemandLevel ground, Layout first, Layout second, SearchContext context)
    {
        // The first layout's sites are numbered from 0, and the second's after them.
        int count = first.Facilities.Length;
        (Facility[] facilities, int[] parent) = ([.. first.Facilities, .. second.Facilities], Arrays.Range(2 * count));
        int Part(int site) => parent[site] == site ? site : parent[site] = Part(parent[site]);
        (int[] own, int[] other) = (
            first.Flow.Allocation.Sites,
            Array.ConvertAll(second.Flow.Allocation.Sites, site => count + site)
        );
        for (int point = 0; point < own.Length; point++)
            parent[Part(own[point])] = Part(other[point]);
        foreach (IGrouping<int, int> same in Arrays.Range(2 * count).GroupBy(site => facilities[site].Site))
            parent[Part(same.First())] = Part(same.Last());

        // What taking the second's version of each part would add.
        (double[] cost, int[] sites, double[] loads) = (
            new double[2 * count],
            new int[2 * count],
            [.. ground.LoadsOf(first), .. ground.LoadsOf(second)]
        );
        for (int point = 0; point < own.Length; point++)
            cost[Part(own[point])] +=
                ground.Weights[point] * (second.Flow.Distances[point] - first.Flow.Distances[point]);
        for (int site = 0; site < 2 * count; site++)
        {
            sites[Part(site)] += site < count ? -1 : 1;
            cost[Part(site)] +=
                (site < count ? -1 : 1) * (facilities[site].Data.FixedCost + ground.Instance.LoadCost(loads[site]));
        }

        // The cheapest choice of parts for each change in the number of sites.
        var best = new Dictionary<int, (double Cost, int[] Parts)> { [0] = (0, []) };
        foreach (int part in Arrays.Where(2 * count, site => Part(site) == site))
        {
            foreach ((int change, (double sum, int[] parts)) in best.ToArray())
            {
                if (!best.TryGetValue(change + sites[part], out var known) || sum + cost[part] < known.Cost)
                    best[change + sites[part]] = (sum + cost[part], [.. parts, part]);
            }
        }

        HashSet<int> taken = [.. best[0].Parts];
        int[] kept = Arrays.Where(2 * count, site => taken.Contains(Part(site)) == site >= count),
            placeOf = MatrixSpace.PlacesOf(kept, 2 * count);
        return CapacitatedSearch.SingleSource(
            ground,
            Arrays.Pick(facilities, kept),
            [.. own.Select((site, point) => Math.Max(placeOf[site], placeOf[other[point]]))],
            new double[count],
            context
        );
    }
}
