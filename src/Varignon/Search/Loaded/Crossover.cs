using Varignon.Running;

namespace Varignon.Search.Loaded;

/// <summary>
/// The best of two whole layouts, part by part. Sites that share a point or a candidate form a part, which serves the same
/// points in both layouts; so either layout's version of it can be taken, and every load limit still holds.
/// </summary>
internal static class Crossover
{
    /// <summary>Both layouts must be feasible, with the same number of listed sites and no existing one. The result has as many.</summary>
    public static Layout Of(Ground ground, Layout first, Layout second, Effort effort)
    {
        // The first layout's sites are numbered from 0, and the second's after them.
        int count = first.Spots.Length;
        (Spot[] spots, int[] parent) = ([.. first.Spots, .. second.Spots], Arrays.Range(2 * count));
        int Part(int site) => parent[site] == site ? site : parent[site] = Part(parent[site]);
        (int[] own, int[] other) = (
            first.Shipment.Served.Sites,
            Array.ConvertAll(second.Shipment.Served.Sites, site => count + site)
        );
        for (int point = 0; point < own.Length; point++)
            parent[Part(own[point])] = Part(other[point]);
        foreach (IGrouping<int, int> same in Arrays.Range(2 * count).GroupBy(site => spots[site].Site))
            parent[Part(same.First())] = Part(same.Last());

        // What taking the second's version of each part would add.
        (double[] cost, int[] sites, double[] loads) = (
            new double[2 * count],
            new int[2 * count],
            [.. ground.LoadsOf(first), .. ground.LoadsOf(second)]
        );
        for (int point = 0; point < own.Length; point++)
            cost[Part(own[point])] +=
                ground.Weights[point] * (second.Shipment.Distances[point] - first.Shipment.Distances[point]);
        for (int site = 0; site < 2 * count; site++)
        {
            sites[Part(site)] += site < count ? -1 : 1;
            cost[Part(site)] +=
                (site < count ? -1 : 1) * (spots[site].Terms.Cost + ground.Instance.LoadCost(loads[site]));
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
            placeOf = Spaces.MatrixSpace.PlacesOf(kept, 2 * count);
        return LoadedSearch.Whole(
            ground,
            Arrays.Pick(spots, kept),
            [.. own.Select((site, point) => Math.Max(placeOf[site], placeOf[other[point]]))],
            new double[count],
            effort
        );
    }
}
