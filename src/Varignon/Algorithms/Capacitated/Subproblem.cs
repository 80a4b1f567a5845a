using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Some sites of a layout with what they serve, as a problem of its own. A point that is split across pieces is in each with its share.</summary>
/// <param name="Level">The level that it is from.</param>
/// <param name="Sites">Its sites' places in the layout.</param>
/// <param name="Points">Its points' numbers in the ground.</param>
/// <param name="Shares">How much of each is here.</param>
/// <param name="Served">For each, the place in <paramref name="Sites"/> of the site with most of it.</param>
internal sealed record Subproblem(DemandLevel Level, int[] Sites, int[] Points, double[] Shares, int[] Served)
{
    public double[] Loads { get; } = [.. Points.Select((point, i) => Shares[i] * Level.Loads[point])];

    /// <summary>Cuts a layout into pieces of about so many sites, with new borders at every call. With <paramref name="paired"/>, each is two distant halves.</summary>
    public static Subproblem[] Cut(
        DemandLevel ground,
        Layout layout,
        int size,
        bool paired,
        Rng rng,
        SearchContext context
    )
    {
        int sites = layout.Facilities.Length;
        int[][] groups =
            sites <= 1.4 * size
                ? [Arrays.Range(sites)]
                : Grow(ground, layout.Facilities, paired ? size / 2 : size, rng, context);
        if (paired && groups.Length > 1)
        {
            rng.Shuffle(groups.AsSpan());
            groups = [.. groups.Chunk(2).Select(pair => pair.SelectMany(group => group).ToArray())];
        }

        var groupOf = new int[sites];
        var placeOf = new int[sites];
        foreach ((int g, int[] group) in groups.Index())
        {
            foreach ((int place, int site) in group.Index())
                (groupOf[site], placeOf[site]) = (g, place);
        }

        Allocation served = layout.Flow.Allocation;
        return
        [
            .. Arrays
                .Group(Arrays.Pick(groupOf, served.Sites), groups.Length)
                .Select(
                    (entries, g) =>
                    {
                        (List<int> points, List<double> shares, List<int> main, double most) = ([], [], [], 0);
                        foreach (int k in entries)
                        {
                            if (points.Count == 0 || points[^1] != served.Points[k])
                            {
                                points.Add(served.Points[k]);
                                shares.Add(most = 0);
                                main.Add(0);
                            }

                            shares[^1] += served.Shares[k];
                            if (served.Shares[k] > most)
                                (main[^1], most) = (placeOf[served.Sites[k]], served.Shares[k]);
                        }

                        return new Subproblem(ground, groups[g], [.. points], [.. shares], [.. main]);
                    }
                ),
        ];
    }

    /// <summary>Grows groups from random sites, breadth first. Sites are neighbours if they are among the nearest three of one point.</summary>
    private static int[][] Grow(DemandLevel ground, Facility[] facilities, int size, Rng rng, SearchContext context)
    {
        (Space space, int[] sites) = ground.SpaceTo(facilities);
        int step = Math.Max(1, ground.Points / (30 * facilities.Length));
        NearRows near = space.Near(
            [.. Enumerable.Range(0, ground.Points / step).Select(k => k * step)],
            sites,
            null,
            3,
            3,
            context
        );
        List<int>[] neighbours = [.. facilities.Select(_ => new List<int>())];
        for (int row = 0; row < near.Beyond.Length; row++)
        {
            for (int k = near.Start[row] + 1; k < near.Start[row + 1]; k++)
            {
                (int a, int b) = (near.Site[near.Start[row]], near.Site[k]);
                if (neighbours[a].Contains(b))
                    continue;
                neighbours[a].Add(b);
                neighbours[b].Add(a);
            }
        }

        return SiteGroups.Grow(Arrays.Range(facilities.Length), facilities.Length, site => neighbours[site], size, rng);
    }
}
