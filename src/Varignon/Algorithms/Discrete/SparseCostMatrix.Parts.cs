using Varignon.Modeling;

namespace Varignon.Algorithms.Discrete;

// The matrices that are cut from another.
internal sealed partial class SparseCostMatrix
{
    /// <summary>In <see cref="Part"/>, the new number of a column that is left out.</summary>
    private const int Dropped = -1;

    /// <summary>In <see cref="Part"/>, the new number of a column that is left out because it is always open.</summary>
    private const int AlwaysOpen = -2;

    /// <summary>A subproblem, whose rows and columns are numbered in the order given.</summary>
    /// <param name="rows">The rows to keep; all if null.</param>
    /// <param name="columns">The columns to keep.</param>
    /// <param name="opening">Which sets of the kept columns may open.</param>
    /// <param name="opened">
    /// Other columns, which are open for good and whose fixed costs are left out. A row ends at the first of them, and
    /// pays that column's cost if nothing cheaper is open.
    /// </param>
    public SparseCostMatrix Part(int[]? rows, int[] columns, OpeningRule opening, ReadOnlySpan<int> opened = default)
    {
        int[] renumbered = Arrays.Filled(Columns, Dropped);
        for (int k = 0; k < columns.Length; k++)
            renumbered[columns[k]] = k;
        foreach (int column in opened)
            renumbered[column] = AlwaysOpen;

        rows ??= Arrays.Range(Rows);
        double[] beyond = Arrays.Pick(Beyond, rows);
        double[] fallback = Arrays.Pick(Fallback, rows);
        int[] start = MeasureRows(rows, renumbered, beyond, fallback);
        (int[] keptColumns, double[] keptCosts) = CopyEntries(rows, renumbered, start);
        return new SparseCostMatrix
        {
            Start = start,
            Column = keptColumns,
            Cost = keptCosts,
            Beyond = beyond,
            Fallback = fallback,
            FixedCost = Arrays.Pick(FixedCost, columns),
            Candidate = Arrays.Pick(Candidate, columns),
            Opening = opening,
        };
    }

    /// <summary>
    /// The same problem without the entries that no optimal solution uses. If a column may open by itself, a row never
    /// pays more than the least that an entry and its column cost together.
    /// </summary>
    public SparseCostMatrix WithoutDominatedEntries()
    {
        if (!Opening.AllowsMove(opened: 1, closed: 0))
            return this;

        return Shortened(row =>
        {
            double least = double.PositiveInfinity;
            for (int k = Start[row]; k < Start[row + 1] && Cost[k] < least; k++)
                least = Math.Min(least, Cost[k] + FixedCost[Column[k]]);
            return least;
        });
    }

    /// <summary>
    /// Ends each row before its first entry that costs more than the row's limit. The row then pays that entry's cost
    /// if none of its columns is open, so lower bounds stay valid.
    /// </summary>
    public SparseCostMatrix Shortened(Func<int, double> limitOfRow)
    {
        var start = new int[Rows + 1];
        double[] beyond = [.. Beyond];
        double[] fallback = [.. Fallback];
        for (int row = 0; row < Rows; row++)
        {
            double limit = limitOfRow(row);
            int end = Start[row];
            while (end < Start[row + 1] && Cost[end] <= limit)
                end++;

            start[row + 1] = start[row] + end - Start[row];
            if (end < Start[row + 1])
                beyond[row] = fallback[row] = Cost[end];
        }

        if (start[Rows] == Size)
            return this;
        (int[] columns, double[] costs) = CopyEntries(Arrays.Range(Rows), Arrays.Range(Columns), start);
        return WithRows(start, columns, costs, beyond, fallback);
    }

    /// <summary>A copy whose <see cref="Beyond"/> and <see cref="Fallback"/> may be changed in place.</summary>
    public SparseCostMatrix WithOwnFallbacks()
    {
        SparseCostMatrix copy = WithRows(Start, Column, Cost, [.. Beyond], [.. Fallback]);
        copy._byColumn = ByColumn;
        return copy;
    }

    private SparseCostMatrix WithRows(int[] start, int[] columns, double[] costs, double[] beyond, double[] fallback) =>
        new()
        {
            Start = start,
            Column = columns,
            Cost = costs,
            Beyond = beyond,
            Fallback = fallback,
            FixedCost = FixedCost,
            Candidate = Candidate,
            Opening = Opening,
        };

    /// <summary>
    /// Returns the row starts of a subproblem, and lowers <paramref name="beyond"/> and <paramref name="fallback"/>
    /// for the rows that end at a column that is always open.
    /// </summary>
    private int[] MeasureRows(int[] rows, int[] renumbered, double[] beyond, double[] fallback)
    {
        var start = new int[rows.Length + 1];
        for (int r = 0; r < rows.Length; r++)
        {
            int size = 0;
            int end = Start[rows[r] + 1];
            for (int k = Start[rows[r]]; k < end; k++)
            {
                int column = renumbered[Column[k]];
                if (column == AlwaysOpen)
                {
                    beyond[r] = Cost[k];
                    fallback[r] = Cost[k];
                    break;
                }

                size += column >= 0 ? 1 : 0;
            }

            start[r + 1] = start[r] + size;
        }

        return start;
    }

    /// <summary>Fills the rows of a subproblem that begin at <paramref name="start"/>.</summary>
    private (int[] Columns, double[] Costs) CopyEntries(int[] rows, int[] renumbered, int[] start)
    {
        int[] columns = GC.AllocateUninitializedArray<int>(start[^1]);
        double[] costs = GC.AllocateUninitializedArray<double>(start[^1]);
        for (int r = 0; r < rows.Length; r++)
        {
            int target = start[r];
            int end = start[r + 1];
            for (int k = Start[rows[r]]; target < end; k++)
            {
                // Every entry is written, and a dropped one is overwritten by the next, which saves a branch.
                int column = renumbered[Column[k]];
                columns[target] = column;
                costs[target] = Cost[k];
                target += column >= 0 ? 1 : 0;
            }
        }

        return (columns, costs);
    }
}
