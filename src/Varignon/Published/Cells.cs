using Varignon.Algorithms.Discrete;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// The alternation that Maranzana's and the discrete Lloyd algorithm share (Holder, Lim and Reese, section 4): give
/// each point its nearest site, choose each cell's new site from within the cell, and repeat until none changes. A
/// candidate lies in the cell of the site nearest to its own nearest point.
/// </summary>
internal static class Cells
{
    /// <summary>
    /// Scores within this share count as equal, or rounding would decide in place of the least index.
    /// </summary>
    private const double TieTolerance = 1e-10;

    private const int NoCell = -1;

    /// <summary>
    /// Scores each of a cell's candidates, given its points. The least wins, and of equals the first.
    /// </summary>
    public delegate double[] Scorer(int[] points, int[] candidates);

    /// <summary>An iteration is one assignment and one selection. The last one changes nothing.</summary>
    public static (int[] Sites, int Iterations) Alternate(
        DiscreteSetup setup,
        int[] start,
        Scorer score,
        SearchContext context
    )
    {
        HashSet<string> seen = [];
        int[] sites = start;
        for (int iterations = 1; ; iterations++)
        {
            int[] next = NextSites(setup, sites, score, context);
            if (next.SequenceEqual(sites) || context.Stopped)
                return (next, iterations);

            // Ties, or a projection that is not the medoid, can lead back to an earlier solution.
            bool isNew = seen.Add(string.Join(',', next));
            if (!isNew)
                return (next, iterations);
            sites = next;
        }
    }

    /// <summary>The best candidate of each new site's cell, ascending. A cell without weight keeps its site.</summary>
    private static int[] NextSites(DiscreteSetup setup, int[] sites, Scorer score, SearchContext context)
    {
        int[] open = [.. setup.Existing, .. sites];
        int[] cellOfPoint = setup.Table.Space.Nearest(open, context).Nearest;
        int[][] points = Arrays.Group(cellOfPoint, open.Length);
        int[][] candidates = Arrays.Group(CellOfEachSite(setup.Domain.NearestPoints, open, cellOfPoint), open.Length);
        double[] weights = setup.Model.Demand.Weights;

        int[] next = [.. sites];
        context.For(sites.Length, ChooseSite);
        Array.Sort(next);
        return next;

        void ChooseSite(int slot)
        {
            int cell = setup.Table.Existing + slot;
            if (context.Stopped || !points[cell].Any(point => weights[point] > 0))
                return;

            // Scores may be incomplete if the time ran out meanwhile.
            int best = FirstLeast(score(points[cell], candidates[cell]));
            if (!context.Stopped)
                next[slot] = candidates[cell][best];
        }
    }

    /// <summary>An open site is in its own cell, and any other in that of its home, the point nearest to it.</summary>
    private static int[] CellOfEachSite(int[] homes, int[] open, int[] cellOfPoint)
    {
        int[] ownCell = Arrays.IndexOfEach(open, homes.Length);
        var cells = new int[homes.Length];
        for (int site = 0; site < cells.Length; site++)
        {
            if (ownCell[site] >= 0)
                cells[site] = ownCell[site];
            else
                cells[site] = homes[site] >= 0 ? cellOfPoint[homes[site]] : NoCell;
        }

        return cells;
    }

    private static int FirstLeast(double[] scores)
    {
        double limit = scores.Min() * (1 + TieTolerance);
        return Array.FindIndex(scores, score => score <= limit);
    }
}
