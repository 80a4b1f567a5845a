using Varignon.Runtime;

namespace Varignon.Algorithms;

/// <summary>Cuts many sites into groups that can be improved apart, and so at once (POPMUSIC).</summary>
internal static class SiteGroups
{
    /// <summary>Groups of about <paramref name="size"/> neighbouring sites, with new borders at every call.</summary>
    public static List<int[]> Draw(double[] sites, int dims, int size, Rng rng)
    {
        int[] order = Arrays.Range(sites.Length / dims);
        var groups = new List<int[]>();
        Cut(sites, dims, order, new double[order.Length], size, rng, groups);
        return groups;
    }

    /// <summary>
    /// Groups of about <paramref name="size"/> sites without coordinates, grown breadth first from random ones. Sites are
    /// numbers below <paramref name="limit"/>; a negative neighbour is none.
    /// </summary>
    public static int[][] Grow(int[] sites, int limit, Func<int, IEnumerable<int>> neighbours, int size, Rng rng)
    {
        int[] groupOf = Arrays.Filled(limit, -1),
            seeds = [.. sites];
        rng.Shuffle(seeds.AsSpan());
        int groups = Math.Max(1, (int)Math.Round((double)sites.Length / size));
        var sizes = new int[groups];

        // All groups grow at once, so that none is left with scraps; what none reaches or has room for makes further groups.
        var frontier = new Queue<int>();
        void Join(int site, int group)
        {
            (groupOf[site], sizes[group]) = (group, sizes[group] + 1);
            frontier.Enqueue(site);
        }

        for (int group = 0; group < groups; group++)
            Join(seeds[group], group);
        for (int next = 0; ; Join(seeds[next], groups - 1))
        {
            while (frontier.TryDequeue(out int site))
            {
                foreach (
                    int neighbour in neighbours(site)
                        .Where(other => other >= 0 && groupOf[other] < 0 && sizes[groupOf[site]] < 1.5 * size)
                )
                    Join(neighbour, groupOf[site]);
            }

            while (next < seeds.Length && groupOf[seeds[next]] >= 0)
                next++;
            if (next == seeds.Length)
                return Arrays.Group(groupOf, groups);
            if (sizes[groups - 1] > size / 2)
                Array.Resize(ref sizes, ++groups);
        }
    }

    /// <summary>Joins each patch that has a costly cluster to one that can spare a site, so that sites can move between distant areas.</summary>
    public static List<int[]> Pair(List<int[]> patches, double[] costs, double[] losses)
    {
        var needy = new Queue<int>(
            Arrays.Range(patches.Count).OrderBy(patch => -patches[patch].Max(site => costs[site]))
        );
        var spare = new Queue<int>(
            Arrays.Range(patches.Count).OrderBy(patch => patches[patch].Min(site => losses[site]))
        );
        var taken = new bool[patches.Count];
        int[] Take(Queue<int> queue)
        {
            while (queue.TryDequeue(out int patch))
            {
                if (taken[patch])
                    continue;
                taken[patch] = true;
                return patches[patch];
            }

            return [];
        }

        return [.. Enumerable.Range(0, (patches.Count + 1) / 2).Select(int[] (_) => [.. Take(needy), .. Take(spare)])];
    }

    private static void Cut(
        double[] sites,
        int dims,
        Span<int> members,
        Span<double> keys,
        int size,
        Rng rng,
        List<int[]> groups
    )
    {
        int parts = (int)Math.Round((double)members.Length / size);
        if (parts <= 1)
        {
            groups.Add(members.ToArray());
            return;
        }

        // Across the line between the farthest of a few random pairs: a random direction that favours the long side.
        (int from, int to, double longest) = (0, 0, -1);
        for (int tries = 0; tries < 4; tries++)
        {
            int a = members[rng.Next(members.Length)],
                b = members[rng.Next(members.Length)];
            double length = Along(sites, dims, a, b, b) - Along(sites, dims, a, b, a);
            if (length > longest)
                (from, to, longest) = (a, b, length);
        }

        for (int k = 0; k < members.Length; k++)
            keys[k] = Along(sites, dims, from, to, members[k]);
        int cut = (int)(members.Length * ((parts / 2 + 0.6 * (rng.NextDouble() - 0.5)) / parts));
        Selection.Partition(keys, members, cut);
        Cut(sites, dims, members[..cut], keys[..cut], size, rng, groups);
        Cut(sites, dims, members[cut..], keys[cut..], size, rng, groups);
    }

    private static double Along(double[] sites, int dims, int from, int to, int site)
    {
        double sum = 0;
        for (int axis = 0; axis < dims; axis++)
            sum +=
                (sites[to * dims + axis] - sites[from * dims + axis])
                * (sites[site * dims + axis] - sites[from * dims + axis]);
        return sum;
    }
}
