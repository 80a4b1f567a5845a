using System.Diagnostics;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Partition crossover: takes the better of two solutions wherever they differ. The columns that are open in only one
/// of them fall into components, two columns being joined if they serve the same row. Components are independent of
/// each other but for the opening rule.
/// </summary>
internal static class Recombination
{
    /// <summary>A solution at least as good as both.</summary>
    public static int[] Best(SparseCostMatrix matrix, int[] first, int[] second, SearchContext context)
    {
        if (matrix.Total(second) < matrix.Total(first))
            (first, second) = (second, first);

        List<Component> components = FindComponents(matrix, first, second);
        if (components.Count < 2)
            return first;

        List<Component> taken = ChooseImproving(components, matrix.Opening);
        if (taken.Count == 0)
            return first;

        HashSet<int> columns = [.. first];
        columns.SymmetricExceptWith(taken.SelectMany(component => component.Columns));
        int[] child = [.. columns];
        AssertSavesAsPredicted(matrix, first, child, taken);

        int[] improved = InterchangeSearch.Descend(matrix, child, context);
        return matrix.Total(improved) < matrix.Total(first) ? improved : first;
    }

    /// <summary>
    /// The components in which to follow the second solution. Those that the opening rule does not allow alone are
    /// taken in pairs, of which one adds as many sites as the other removes, the most rewarding first.
    /// </summary>
    private static List<Component> ChooseImproving(List<Component> components, OpeningRule opening)
    {
        bool IsAllowedAlone(Component component) => opening.AllowsMove(component.Opened, component.Closed);

        List<Component> taken = components.FindAll(component => component.Change < 0 && IsAllowedAlone(component));
        List<Component> toPair = components.FindAll(component => !IsAllowedAlone(component));
        IEnumerable<int> growths = toPair.Select(component => component.Growth).Where(growth => growth > 0);
        foreach (int growth in growths.Distinct())
        {
            IEnumerable<Component> growing = BestFirst(toPair, growth);
            IEnumerable<Component> shrinking = BestFirst(toPair, -growth);
            foreach ((Component grows, Component shrinks) in growing.Zip(shrinking))
            {
                if (grows.Change + shrinks.Change >= 0)
                    break;
                taken.Add(grows);
                taken.Add(shrinks);
            }
        }

        return taken;
    }

    private static IEnumerable<Component> BestFirst(List<Component> components, int growth) =>
        components.Where(component => component.Growth == growth).OrderBy(component => component.Change);

    private static List<Component> FindComponents(SparseCostMatrix matrix, int[] first, int[] second)
    {
        // This is 1 for a column of the second solution only, -1 for one of the first only, and otherwise 0.
        var side = new int[matrix.Columns];
        foreach (int column in first)
            side[column]--;
        foreach (int column in second)
            side[column]++;

        // Each row joins its two columns in a union-find forest, and books its change in cost on one of them.
        int[] parent = Arrays.Range(matrix.Columns);
        var rowChanges = new double[matrix.Columns];
        (int[] firstColumns, double[] firstCosts) = matrix.Assign(first);
        (int[] secondColumns, double[] secondCosts) = matrix.Assign(second);
        for (int row = 0; row < matrix.Rows; row++)
        {
            int before = firstColumns[row];
            int after = secondColumns[row];
            bool beforeCloses = before >= 0 && side[before] != 0;
            bool afterOpens = after >= 0 && side[after] != 0;
            if (beforeCloses && afterOpens)
                parent[Root(parent, before)] = Root(parent, after);
            if (beforeCloses || afterOpens)
                rowChanges[beforeCloses ? before : after] += secondCosts[row] - firstCosts[row];
        }

        var components = new List<Component>();
        int[] differing = Arrays.Where(matrix.Columns, column => side[column] != 0);
        foreach (IGrouping<int, int> columns in differing.GroupBy(column => Root(parent, column)))
        {
            int opened = columns.Count(column => side[column] > 0);
            double change = columns.Sum(column => rowChanges[column] + side[column] * matrix.FixedCost[column]);
            components.Add(new Component([.. columns], opened, change));
        }

        return components;
    }

    /// <summary>The root of a column's tree. The path to it is halved on the way.</summary>
    private static int Root(int[] parent, int column)
    {
        while (parent[column] != column)
        {
            parent[column] = parent[parent[column]];
            column = parent[column];
        }

        return column;
    }

    [Conditional("DEBUG")]
    private static void AssertSavesAsPredicted(SparseCostMatrix matrix, int[] first, int[] child, List<Component> taken)
    {
        double predicted = matrix.Total(first) + taken.Sum(component => component.Change);
        Debug.Assert(
            matrix.Total(child) <= predicted + matrix.RecountTolerance(),
            "A child costs more than its components predict."
        );
    }

    /// <summary>A part of the difference between the solutions.</summary>
    /// <param name="Columns">The columns that open or close if it follows the second solution.</param>
    /// <param name="Opened">How many of them open.</param>
    /// <param name="Change">What that adds to the cost at worst.</param>
    private sealed record Component(int[] Columns, int Opened, double Change)
    {
        public int Closed => Columns.Length - Opened;

        /// <summary>What it adds to the number of sites.</summary>
        public int Growth => Opened - Closed;
    }
}
