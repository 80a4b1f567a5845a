using Varignon.Running;
using Varignon.Spaces;

namespace Varignon.Search.Loaded;

/// <summary>Some sites of a layout with what they serve, as a problem of its own. A point that is split across pieces is in each with its share.</summary>
/// <param name="Ground">The level that it is from.</param>
/// <param name="Sites">Its sites' places in the layout.</param>
/// <param name="Points">Its points' numbers in the ground.</param>
/// <param name="Shares">How much of each is here.</param>
/// <param name="Served">For each, the place in <paramref name="Sites"/> of the site with most of it.</param>
internal sealed record Piece(Ground Ground, int[] Sites, int[] Points, double[] Shares, int[] Served)
{
    public double[] Loads { get; } = [.. Points.Select((point, i) => Shares[i] * Ground.Loads[point])];

    /// <summary>Cuts a layout into pieces of about so many sites, with new borders at every call. With <paramref name="paired"/>, each is two distant halves.</summary>
    public static Piece[] Cut(Ground ground, Layout layout, int size, bool paired, Rng rng, Effort effort)
    {
        int sites = layout.Spots.Length;
        int[][] groups =
            sites <= 1.4 * size
                ? [Arrays.Range(sites)]
                : Grow(ground, layout.Spots, paired ? size / 2 : size, rng, effort);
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

        Allotment served = layout.Shipment.Served;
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

                        return new Piece(ground, groups[g], [.. points], [.. shares], [.. main]);
                    }
                ),
        ];
    }

    /// <summary>Grows groups from random sites, breadth first. Sites are neighbours if they are among the nearest three of one point.</summary>
    private static int[][] Grow(Ground ground, Spot[] spots, int size, Rng rng, Effort effort)
    {
        (Space space, int[] sites) = ground.SpaceTo(spots);
        int step = Math.Max(1, ground.Points / (30 * spots.Length));
        NearRows near = space.Near(
            [.. Enumerable.Range(0, ground.Points / step).Select(k => k * step)],
            sites,
            null,
            3,
            3,
            effort
        );
        List<int>[] neighbours = [.. spots.Select(_ => new List<int>())];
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

        return Regions.Grow(Arrays.Range(spots.Length), spots.Length, site => neighbours[site], size, rng);
    }
}
