namespace Varignon.Algorithms.Discrete;

/// <summary>
/// A sparse piece of a listed problem: rows are points, columns are candidates, and each row holds the costs of its
/// nearest columns in ascending order. The search and the relaxation both work on this and on nothing else.
/// </summary>
internal sealed class SparseCostMatrix
{
    private Transposed? _byColumn;

    /// <summary>Row i is the range from Start[i] to Start[i + 1] of <see cref="Column"/> and <see cref="Cost"/>.</summary>
    public required int[] Start { get; init; }

    public required int[] Column { get; init; }

    public required double[] Cost { get; init; }

    /// <summary>The least that a row can pay if none of its columns is open: what a bound must assume. Not below any of its costs.</summary>
    public required double[] Beyond { get; init; }

    /// <summary>What the search takes a row to pay then. Not below <see cref="Beyond"/>.</summary>
    public required double[] Fallback { get; init; }

    /// <summary>What each column costs to open.</summary>
    public required double[] FixedCost { get; init; }

    /// <summary>Each column's number among the problem's candidates.</summary>
    public required int[] Candidate { get; init; }

    /// <summary>How many columns to open; null if their prices decide.</summary>
    public required int? Count { get; init; }

    public int Rows => Beyond.Length;

    public int Columns => FixedCost.Length;

    public int Size => Start[Rows];

    /// <summary>The same links, column by column.</summary>
    public Transposed ByColumn => LazyInitializer.EnsureInitialized(ref _byColumn, Transpose);

    /// <summary>A covering problem: each column serves its rows for nothing, and a row that none serves pays its penalty.</summary>
    public static SparseCostMatrix OfSets(int[][] sets, double[] penalties, double price, int? count)
    {
        var start = new int[penalties.Length + 1];
        foreach (int[] set in sets)
            Array.ForEach(set, row => start[row]++);
        for (int row = 0; row < penalties.Length; row++)
            start[row + 1] += start[row];
        var columns = new int[start[^1]];
        for (int column = 0; column < sets.Length; column++)
            Array.ForEach(sets[column], row => columns[--start[row]] = column);
        return new SparseCostMatrix
        {
            Start = start,
            Column = columns,
            Cost = new double[columns.Length],
            Beyond = penalties,
            Fallback = penalties,
            FixedCost = Arrays.Filled(sets.Length, price),
            Candidate = Arrays.Range(sets.Length),
            Count = count,
        };
    }

    /// <summary>The columns of those of these candidates that have one.</summary>
    public int[] ColumnsOf(int[] candidates)
    {
        HashSet<int> wanted = [.. candidates];
        return Arrays.Where(Columns, column => wanted.Contains(Candidate[column]));
    }

    /// <summary>Each row's cheapest open column, or -1, and what it pays.</summary>
    public (int[] Columns, double[] Costs) Assign(int[] open)
    {
        var isOpen = new bool[Columns];
        foreach (int column in open)
            isOpen[column] = true;
        (int[] columns, double[] costs) = (new int[Rows], new double[Rows]);
        for (int row = 0; row < Rows; row++)
        {
            int k = Start[row];
            while (k < Start[row + 1] && !isOpen[Column[k]])
                k++;
            (columns[row], costs[row]) = k < Start[row + 1] ? (Column[k], Cost[k]) : (-1, Fallback[row]);
        }

        return (columns, costs);
    }

    /// <summary>The search's view of a plan's cost.</summary>
    public double Total(int[] open) => Sum.Of(Assign(open).Costs) + Sum.Of(Arrays.Pick(FixedCost, open));

    /// <summary>The piece with only these rows (all if null) and columns, in which the <paramref name="opened"/> columns serve for free.</summary>
    public SparseCostMatrix Part(int[]? rows, int[] columns, int? count, ReadOnlySpan<int> opened = default)
    {
        const int Dropped = -1,
            Opened = -2;
        int[] renamed = Arrays.Filled(Columns, Dropped);
        for (int k = 0; k < columns.Length; k++)
            renamed[columns[k]] = k;
        foreach (int column in opened)
            renamed[column] = Opened;
        rows ??= Arrays.Range(Rows);
        (int[] start, double[] beyond, double[] fallback) = (
            new int[rows.Length + 1],
            Arrays.Pick(Beyond, rows),
            Arrays.Pick(Fallback, rows)
        );
        for (int r = 0; r < rows.Length; r++)
        {
            int size = 0;
            for (int k = Start[rows[r]], end = Start[rows[r] + 1]; k < end; k++)
            {
                int name = renamed[Column[k]];
                size += name >= 0 ? 1 : 0;
                if (name == Opened)
                    (beyond[r], fallback[r], end) = (Cost[k], Cost[k], k);
            }

            start[r + 1] = start[r] + size;
        }

        (int[] kept, double[] costs) = (
            GC.AllocateUninitializedArray<int>(start[^1]),
            GC.AllocateUninitializedArray<double>(start[^1])
        );
        for (int r = 0; r < rows.Length; r++)
        {
            for (int k = Start[rows[r]], at = start[r], end = start[r + 1]; at < end; k++)
            {
                (kept[at], costs[at]) = (renamed[Column[k]], Cost[k]);
                at += kept[at] >= 0 ? 1 : 0;
            }
        }

        return new SparseCostMatrix
        {
            Start = start,
            Column = kept,
            Cost = costs,
            Beyond = beyond,
            Fallback = fallback,
            FixedCost = Arrays.Pick(FixedCost, columns),
            Candidate = Arrays.Pick(Candidate, columns),
            Count = count,
        };
    }

    private Transposed Transpose()
    {
        var start = new int[Columns + 1];
        for (int k = 0; k < Size; k++)
            start[Column[k]]++;
        for (int column = 0; column < Columns; column++)
            start[column + 1] += start[column];
        var transposed = new Transposed(
            start,
            GC.AllocateUninitializedArray<int>(Size),
            GC.AllocateUninitializedArray<double>(Size)
        );
        for (int row = Rows - 1; row >= 0; row--)
        {
            for (int k = Start[row]; k < Start[row + 1]; k++)
            {
                int at = --start[Column[k]];
                (transposed.Row[at], transposed.Cost[at]) = (row, Cost[k]);
            }
        }

        return transposed;
    }

    /// <summary>Column j is the range from Start[j] to Start[j + 1].</summary>
    public sealed record Transposed(int[] Start, int[] Row, double[] Cost);
}
