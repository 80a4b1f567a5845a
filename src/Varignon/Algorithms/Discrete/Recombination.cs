using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Takes the better of two plans wherever they differ. Columns that share a row in either plan form a component, and
/// components are independent of each other but for the count.
/// </summary>
internal static class Recombination
{
    /// <summary>A plan at least as good as both.</summary>
    public static int[] Best(SparseCostMatrix matrix, int[] first, int[] second, SearchContext context)
    {
        if (matrix.Total(second) < matrix.Total(first))
            (first, second) = (second, first);
        List<Component> components = Components(matrix, first, second);
        if (components.Count < 2)
            return first;

        // Components that would change the count are taken in pairs, one up and one down, the most rewarding first.
        List<Component> taken = [.. components.Where(c => c.Change < 0 && (c.Growth == 0 || matrix.Count is null))];
        foreach (
            int size in matrix.Count is null
                ? []
                : components.Select(c => c.Growth).Where(growth => growth > 0).Distinct()
        )
        {
            IEnumerable<Component> With(int growth) => components.Where(c => c.Growth == growth).OrderBy(c => c.Change);
            taken.AddRange(
                With(size)
                    .Zip(With(-size))
                    .TakeWhile(pair => pair.First.Change + pair.Second.Change < 0)
                    .SelectMany(pair => new[] { pair.First, pair.Second })
            );
        }

        if (taken.Count == 0)
            return first;
        HashSet<int> child = [.. first];
        child.SymmetricExceptWith(taken.SelectMany(component => component.Columns));
        int[] improved = InterchangeSearch.Descend(matrix, [.. child], context);
        return matrix.Total(improved) < matrix.Total(first) ? improved : first;
    }

    private static List<Component> Components(SparseCostMatrix matrix, int[] first, int[] second)
    {
        // 1 for a column of the second plan only, -1 for one of the first only.
        var side = new int[matrix.Columns];
        foreach (int column in first)
            side[column]--;
        foreach (int column in second)
            side[column]++;
        int[] parent = Arrays.Range(matrix.Columns);
        int Root(int column)
        {
            while (parent[column] != column)
                column = parent[column] = parent[parent[column]];
            return column;
        }

        (int[] firstColumns, double[] firstCosts) = matrix.Assign(first);
        (int[] secondColumns, double[] secondCosts) = matrix.Assign(second);
        var changes = new double[matrix.Columns];
        for (int row = 0; row < matrix.Rows; row++)
        {
            (int a, int b) = (firstColumns[row], secondColumns[row]);
            (bool aDiffers, bool bDiffers) = (a >= 0 && side[a] != 0, b >= 0 && side[b] != 0);
            if (aDiffers && bDiffers)
                parent[Root(a)] = Root(b);
            if (aDiffers || bDiffers)
                changes[aDiffers ? a : b] += secondCosts[row] - firstCosts[row];
        }

        return
        [
            .. Arrays
                .Where(matrix.Columns, column => side[column] != 0)
                .GroupBy(Root)
                .Select(group => new Component(
                    [.. group],
                    group.Sum(column => side[column]),
                    group.Sum(column => changes[column] + side[column] * matrix.FixedCost[column])
                )),
        ];
    }

    /// <summary>What taking the second plan's side would do to the count and, at worst, to the cost.</summary>
    private sealed record Component(int[] Columns, int Growth, double Change);
}
