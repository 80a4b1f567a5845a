using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Improves a solution region by region, many at once (POPMUSIC, by Taillard and Voss). Neighbouring sites are found
/// through the rows that they share, so no coordinates are needed.
/// </summary>
internal static class DiscreteDecomposition
{
    /// <summary>A solution of fewer regions than this would round to a single one, and is improved as it is.</summary>
    private const double MinRegions = 1.5;

    private const int NoRegion = -1;

    /// <summary>Searches a subproblem from a solution of it. Calls for different regions may run at once.</summary>
    public delegate int[] Improver(SparseCostMatrix subproblem, int[] solution, Rng rng);

    /// <summary>Cuts a solution into random regions, improves each, and descends from their union.</summary>
    public static int[] Round(
        SparseCostMatrix matrix,
        int[] open,
        int sitesPerRegion,
        Improver improve,
        Rng rng,
        SearchContext context
    )
    {
        if (open.Length < MinRegions * sitesPerRegion)
            return improve(matrix, open, rng);

        Region[] regions = CutIntoRegions(matrix, open, sitesPerRegion, rng);
        HashSet<int> isOpen = [.. open];
        Rng[] rngs = rng.Fork(regions.Length);
        var solutions = new int[regions.Length][];
        context.For(regions.Length, r =>
        {
            (int[] rows, int[] columns) = regions[r];
            int[] solution = Arrays.Where(columns.Length, k => isOpen.Contains(columns[k]));
            if (!context.Stopped && solution.Length > 1 && rows.Length > 0)
            {
                // The sites of the other regions stay open, and the rule applies to what they leave.
                OpeningRule opening = matrix.Opening.After(open.Length - solution.Length);
                SparseCostMatrix subproblem = matrix.Part(rows, columns, opening);
                int[] improved = improve(subproblem, solution, rngs[r]);
                if (subproblem.Total(improved) <= subproblem.Total(solution))
                    solution = improved;
            }

            solutions[r] = Arrays.Pick(columns, solution);
        });

        int[] united = [.. solutions.SelectMany(solution => solution)];
        return InterchangeSearch.Descend(matrix, united, context);
    }

    /// <summary>Groups the open columns. Each row joins the region of the column that serves it.</summary>
    private static Region[] CutIntoRegions(SparseCostMatrix matrix, int[] open, int sitesPerRegion, Rng rng)
    {
        int[] servedBy = matrix.Assign(open).Columns;
        SparseCostMatrix.Transposed byColumn = matrix.ByColumn;
        IEnumerable<int> Neighbours(int column)
        {
            int[] rows = byColumn.Row[byColumn.Start[column]..byColumn.Start[column + 1]];
            return rows.Select(row => servedBy[row]);
        }

        int[][] groups = SiteGroups.Grow(open, matrix.Columns, Neighbours, sitesPerRegion, rng);
        int[] regionOfColumn = Arrays.Filled(matrix.Columns, NoRegion);
        for (int region = 0; region < groups.Length; region++)
        {
            foreach (int column in groups[region])
                regionOfColumn[column] = region;
        }

        int[] regionOfRow = Array.ConvertAll(servedBy, column => column < 0 ? NoRegion : regionOfColumn[column]);
        for (int column = 0; column < matrix.Columns; column++)
        {
            if (regionOfColumn[column] == NoRegion)
                regionOfColumn[column] = RegionOfClosedColumn(byColumn, column, regionOfRow);
        }

        int[][] rowsByRegion = Arrays.Group(regionOfRow, groups.Length);
        int[][] columnsByRegion = Arrays.Group(regionOfColumn, groups.Length);
        return [.. rowsByRegion.Zip(columnsByRegion, (rows, columns) => new Region(rows, columns))];
    }

    /// <summary>A closed column joins the region of the row that it would serve most cheaply.</summary>
    private static int RegionOfClosedColumn(SparseCostMatrix.Transposed byColumn, int column, int[] regionOfRow)
    {
        int region = NoRegion;
        double leastCost = double.PositiveInfinity;
        for (int k = byColumn.Start[column]; k < byColumn.Start[column + 1]; k++)
        {
            int rowRegion = regionOfRow[byColumn.Row[k]];
            if (byColumn.Cost[k] < leastCost && rowRegion != NoRegion)
            {
                leastCost = byColumn.Cost[k];
                region = rowRegion;
            }
        }

        return region;
    }

    private sealed record Region(int[] Rows, int[] Columns);
}
