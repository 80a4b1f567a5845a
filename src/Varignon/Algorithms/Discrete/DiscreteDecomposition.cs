using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>Improves a plan region by region, many at once (POPMUSIC). Neighbours are found through shared rows, so no coordinates are needed.</summary>
internal static class DiscreteDecomposition
{
    /// <summary>Cuts the plan into regions of about so many sites and hands each, with its rows and its own plan, to <paramref name="improve"/>.</summary>
    public static int[] Round(
        SparseCostMatrix matrix,
        int[] open,
        int size,
        Func<SparseCostMatrix, int[], Rng, int[]> improve,
        Rng rng,
        SearchContext context
    )
    {
        if (open.Length < 1.5 * size)
            return improve(matrix, open, rng);
        int[] served = matrix.Assign(open).Columns;
        SparseCostMatrix.Transposed byColumn = matrix.ByColumn;
        int[][] groups = SiteGroups.Grow(
            open,
            matrix.Columns,
            column => byColumn.Row[byColumn.Start[column]..byColumn.Start[column + 1]].Select(row => served[row]),
            size,
            rng
        );
        (int[] regionOf, int regions) = (Arrays.Filled(matrix.Columns, -1), groups.Length);
        for (int r = 0; r < regions; r++)
            Array.ForEach(groups[r], column => regionOf[column] = r);

        // A closed column joins the region of the row that it serves most cheaply.
        for (int column = 0; column < matrix.Columns; column++)
        {
            double least = regionOf[column] >= 0 ? double.NegativeInfinity : double.PositiveInfinity;
            for (int k = byColumn.Start[column]; k < byColumn.Start[column + 1]; k++)
            {
                if (byColumn.Cost[k] < least && served[byColumn.Row[k]] >= 0)
                    (least, regionOf[column]) = (byColumn.Cost[k], regionOf[served[byColumn.Row[k]]]);
            }
        }

        int[][] rows = Arrays.Group(Array.ConvertAll(served, column => column < 0 ? -1 : regionOf[column]), regions),
            columns = Arrays.Group(regionOf, regions);
        HashSet<int> isOpen = [.. open];
        Rng[] rngs = rng.Fork(regions);
        var plans = new int[regions][];
        context.For(regions, r =>
        {
            int[] plan = Arrays.Where(columns[r].Length, k => isOpen.Contains(columns[r][k]));
            if (!context.Stopped && plan.Length > 1 && rows[r].Length > 0)
            {
                SparseCostMatrix part = matrix.Part(rows[r], columns[r], matrix.Count is null ? null : plan.Length);
                int[] improved = improve(part, plan, rngs[r]);
                if (part.Total(improved) <= part.Total(plan))
                    plan = improved;
            }

            plans[r] = Arrays.Pick(columns[r], plan);
        });
        return InterchangeSearch.Descend(matrix, [.. plans.SelectMany(plan => plan)], context);
    }
}
