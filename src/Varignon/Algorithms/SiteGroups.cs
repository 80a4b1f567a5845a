using Varignon.Runtime;

namespace Varignon.Algorithms;

/// <summary>
/// Divides many sites into groups that can be improved independently, and therefore in parallel. The groups are the
/// subproblems of POPMUSIC (Taillard and Voss, 2002).
/// </summary>
internal static class SiteGroups
{
    private const int NoGroup = -1;

    private static SiteGroupsParameters Parameters => SiteGroupsParameters.Default;

    /// <summary>Groups of about <paramref name="size"/> neighbouring sites, with new borders at every call.</summary>
    public static List<int[]> Draw(double[] sites, int dims, int size, Rng rng)
    {
        int count = sites.Length / dims;
        var bisection = new RandomBisection(sites, dims, size, rng);
        bisection.Divide(Arrays.Range(count), keys: new double[count]);
        return bisection.Groups;
    }

    /// <summary>Groups sites that have no coordinates, by breadth-first search from random ones.</summary>
    /// <param name="sites">The sites to group.</param>
    /// <param name="limit">Every site is a number below this.</param>
    /// <param name="neighbours">The neighbours of a site. Negative numbers are ignored.</param>
    /// <param name="size">About how many sites a group should have.</param>
    /// <param name="rng">Chooses the sites that groups start from.</param>
    public static int[][] Grow(int[] sites, int limit, Func<int, IEnumerable<int>> neighbours, int size, Rng rng)
    {
        int[] seeds = [.. sites];
        rng.Shuffle(seeds.AsSpan());
        int groupCount = Math.Max(1, (int)Math.Round((double)sites.Length / size));
        double maxSize = Parameters.MaxGrowth * size;
        int[] groupOf = Arrays.Filled(limit, NoGroup);
        var sizes = new List<int>(new int[groupCount]);
        var frontier = new Queue<int>();

        // All groups grow at the same time, so that none is left with only scraps.
        for (int group = 0; group < groupCount; group++)
            Join(seeds[group], group);
        Expand();

        // Sites that no group reached or had room for join the last group while it is small, or else start a new one.
        foreach (int seed in seeds)
        {
            if (groupOf[seed] != NoGroup)
                continue;
            if (sizes[^1] > size / 2)
                sizes.Add(0);
            Join(seed, sizes.Count - 1);
            Expand();
        }

        return Arrays.Group(groupOf, sizes.Count);

        void Join(int site, int group)
        {
            groupOf[site] = group;
            sizes[group]++;
            frontier.Enqueue(site);
        }

        void Expand()
        {
            while (frontier.TryDequeue(out int site))
            {
                int group = groupOf[site];
                foreach (int neighbour in neighbours(site))
                {
                    bool isFree = neighbour >= 0 && groupOf[neighbour] == NoGroup;
                    if (isFree && sizes[group] < maxSize)
                        Join(neighbour, group);
                }
            }
        }
    }

    /// <summary>
    /// Joins each patch that has a costly cluster to one that can spare a site, so that sites can move between distant
    /// areas. If the number of patches is odd, one stays alone.
    /// </summary>
    /// <param name="patches">Disjoint groups of sites.</param>
    /// <param name="costs">For each site, the cost of serving its points.</param>
    /// <param name="losses">For each site, the rise in cost if it were closed.</param>
    public static List<int[]> Pair(List<int[]> patches, double[] costs, double[] losses)
    {
        int[] indices = Arrays.Range(patches.Count);
        var byNeed = new Queue<int>(indices.OrderBy(patch => -HighestCost(patch)));
        var bySurplus = new Queue<int>(indices.OrderBy(LowestLoss));
        var isTaken = new bool[patches.Count];

        int pairCount = (patches.Count + 1) / 2;
        var pairs = new List<int[]>(pairCount);
        for (int pair = 0; pair < pairCount; pair++)
        {
            int[] receiver = TakeNext(byNeed);
            int[] donor = TakeNext(bySurplus);
            pairs.Add([.. receiver, .. donor]);
        }

        return pairs;

        double HighestCost(int patch) => patches[patch].Max(site => costs[site]);

        double LowestLoss(int patch) => patches[patch].Min(site => losses[site]);

        int[] TakeNext(Queue<int> queue)
        {
            while (queue.TryDequeue(out int patch))
            {
                if (isTaken[patch])
                    continue;
                isTaken[patch] = true;
                return patches[patch];
            }

            return [];
        }
    }

    /// <summary>Cuts sites in two by random planes until every part has about the wanted size.</summary>
    private sealed class RandomBisection(double[] sites, int dims, int size, Rng rng)
    {
        public List<int[]> Groups { get; } = [];

        /// <summary>Adds the groups that the members fall into. The keys are scratch space of equal length.</summary>
        public void Divide(Span<int> members, Span<double> keys)
        {
            int parts = (int)Math.Round((double)members.Length / size);
            if (parts <= 1)
            {
                Groups.Add(members.ToArray());
                return;
            }

            (int from, int to) = DrawDirection(members);
            for (int k = 0; k < members.Length; k++)
                keys[k] = Projection(from, to, members[k]);

            int partsBelow = parts / 2;
            double jitter = Parameters.CutJitter * (rng.NextDouble() - 0.5);
            double shareBelow = (partsBelow + jitter) / parts;
            int cut = (int)(members.Length * shareBelow);
            Selection.Partition(keys, members, cut);
            Divide(members[..cut], keys[..cut]);
            Divide(members[cut..], keys[cut..]);
        }

        /// <summary>The farthest of a few random pairs, which gives a direction that favours the long side.</summary>
        private (int From, int To) DrawDirection(ReadOnlySpan<int> members)
        {
            (int From, int To) farthest = (0, 0);
            double longest = -1;
            for (int sample = 0; sample < Parameters.DirectionSamples; sample++)
            {
                int from = members[rng.Next(members.Length)];
                int to = members[rng.Next(members.Length)];
                double squaredLength = Projection(from, to, site: to) - Projection(from, to, site: from);
                if (squaredLength > longest)
                {
                    farthest = (from, to);
                    longest = squaredLength;
                }
            }

            return farthest;
        }

        /// <summary>The dot product of (to - from) and (site - from), where all three are indices of sites.</summary>
        private double Projection(int from, int to, int site)
        {
            double sum = 0;
            for (int axis = 0; axis < dims; axis++)
            {
                double origin = sites[from * dims + axis];
                sum += (sites[to * dims + axis] - origin) * (sites[site * dims + axis] - origin);
            }

            return sum;
        }
    }
}
