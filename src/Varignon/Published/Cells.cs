using Varignon.Distances;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>
/// The alternation that Maranzana's and the discrete Lloyd algorithm share (Holder, Lim and Reese, section 4): give each
/// point its nearest site, choose each cell's new site from within the cell, and repeat until none changes.
/// A candidate lies in the cell of the site nearest to its own nearest point.
/// </summary>
internal static class Cells
{
    /// <summary>A score for each of a cell's candidates, given its points; the least wins, and of equals the first.</summary>
    public delegate double[] Scorer(int[] points, int[] candidates);

    /// <summary>An iteration is one assignment and one selection, the last of which changes nothing.</summary>
    public static (int[] Sites, int Iterations) Alternate(
        DiscreteSetup setup,
        int[] start,
        Scorer score,
        SearchContext context
    )
    {
        int existing = setup.Table.Existing;
        int[] homes = setup.Homes;
        HashSet<string> seen = [];
        for ((int[] sites, int iterations) = (start, 1); ; iterations++)
        {
            int[] open = [.. setup.Existing, .. sites],
                nearest = setup.Table.Space.Nearest(open, context).Nearest;
            int[] placeOf = MatrixSpace.PlacesOf(open, homes.Length);
            int[][] points = Arrays.Group(nearest, open.Length);
            int[][] candidates = Arrays.Group(
                [
                    .. homes.Select(
                        (home, site) =>
                            placeOf[site] >= 0 ? placeOf[site]
                            : home < 0 ? -1
                            : nearest[home]
                    ),
                ],
                open.Length
            );
            int[] next = [.. sites];
            context.For(sites.Length, s =>
            {
                if (context.Stopped || !points[existing + s].Any(point => setup.Instance.Weights[point] > 0))
                    return;
                int best = FirstLeast(score(points[existing + s], candidates[existing + s]));
                if (!context.Stopped)
                    next[s] = candidates[existing + s][best];
            });
            Array.Sort(next);

            // Ties, or a projection that is not the medoid, can lead back to an earlier plan.
            if (next.SequenceEqual(sites) || context.Stopped || !seen.Add(string.Join(',', next)))
                return (next, iterations);
            sites = next;
        }
    }

    /// <summary>Scores that differ only by rounding count as equal, or the least-index rule would not decide.</summary>
    private static int FirstLeast(double[] scores)
    {
        double limit = scores.Min() * (1 + 1e-10);
        return Array.FindIndex(scores, score => score <= limit);
    }
}
