using System.Diagnostics;
using Varignon.Modeling;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// A p-median or uncapacitated facility location problem in compressed sparse rows. Rows are demand points, columns
/// are candidates, and each row holds the costs of its nearest columns in ascending order. The search and the
/// relaxation both work on this and on nothing else.
/// </summary>
internal sealed partial class SparseCostMatrix
{
    /// <summary>
    /// The share by which a cost may fall below its predecessor. Sites on a sphere are sorted by chords, which near
    /// the antipodes determine only half the digits of the arc.
    /// </summary>
    private const double OrderTolerance = 1e-7;

    /// <summary>The share of its terms' magnitude by which a running sum may drift in millions of updates.</summary>
    private const double DriftTolerance = 1e-9;

    private Transposed? _byColumn;

    /// <summary>
    /// Row i is the range from Start[i] to Start[i + 1] of <see cref="Column"/> and <see cref="Cost"/>.
    /// </summary>
    public required int[] Start { get; init; }

    /// <summary>Each entry's column.</summary>
    public required int[] Column { get; init; }

    /// <summary>What each entry's row pays if the entry's column serves it.</summary>
    public required double[] Cost { get; init; }

    /// <summary>
    /// The least that a row can pay if none of its columns is open, which is what a lower bound must assume. It is not
    /// below any of the row's costs.
    /// </summary>
    public required double[] Beyond { get; init; }

    /// <summary>
    /// What the search assumes that a row pays if none of its columns is open. It is not below <see cref="Beyond"/>.
    /// </summary>
    public required double[] Fallback { get; init; }

    /// <summary>What each column costs to open.</summary>
    public required double[] FixedCost { get; init; }

    /// <summary>Each column's number among the model's candidates.</summary>
    public required int[] Candidate { get; init; }

    /// <summary>Which sets of columns may open.</summary>
    public required OpeningRule Opening { get; init; }

    /// <summary>The number of columns to open, if <see cref="Opening"/> fixes it.</summary>
    public int? Count => Opening.Count;

    public int Rows => Beyond.Length;

    public int Columns => FixedCost.Length;

    /// <summary>The number of entries.</summary>
    public int Size => Start[Rows];

    /// <summary>The same entries, column by column. They are copied on first use.</summary>
    public Transposed ByColumn => LazyInitializer.EnsureInitialized(ref _byColumn, Transpose);

    /// <summary>
    /// A covering problem: each column serves its rows at no cost, and a row that no open column serves pays its
    /// penalty.
    /// </summary>
    /// <param name="sets">The rows of each column.</param>
    /// <param name="penalties">Each row's penalty.</param>
    /// <param name="price">The fixed cost of every column.</param>
    /// <param name="opening">Which sets of columns may open.</param>
    public static SparseCostMatrix OfSets(int[][] sets, double[] penalties, double price, OpeningRule opening)
    {
        // A counting sort: each row's start is first set to its end, and moves back as the row is filled.
        var start = new int[penalties.Length + 1];
        foreach (int[] set in sets)
        {
            foreach (int row in set)
                start[row]++;
        }

        for (int row = 0; row < penalties.Length; row++)
            start[row + 1] += start[row];

        var columns = new int[start[^1]];
        for (int column = 0; column < sets.Length; column++)
        {
            foreach (int row in sets[column])
            {
                start[row]--;
                columns[start[row]] = column;
            }
        }

        return new SparseCostMatrix
        {
            Start = start,
            Column = columns,
            Cost = new double[columns.Length],
            Beyond = penalties,
            Fallback = penalties,
            FixedCost = Arrays.Filled(sets.Length, price),
            Candidate = Arrays.Range(sets.Length),
            Opening = opening,
        };
    }

    /// <summary>A covering problem in which <paramref name="count"/> columns open, or any number if null.</summary>
    public static SparseCostMatrix OfSets(int[][] sets, double[] penalties, double price, int? count) =>
        OfSets(sets, penalties, price, count is { } sites ? OpeningRule.Exactly(sites) : OpeningRule.Free);

    /// <summary>The columns of these candidates, ascending. A candidate without a column is skipped.</summary>
    public int[] ColumnsOf(int[] candidates)
    {
        HashSet<int> wanted = [.. candidates];
        return Arrays.Where(Columns, column => wanted.Contains(Candidate[column]));
    }

    /// <summary>Each row's cheapest open column, or -1 if it has none, and what the row pays.</summary>
    public (int[] Columns, double[] Costs) Assign(int[] open)
    {
        var isOpen = new bool[Columns];
        foreach (int column in open)
            isOpen[column] = true;

        var columns = new int[Rows];
        var costs = new double[Rows];
        for (int row = 0; row < Rows; row++)
        {
            int k = Start[row];
            int end = Start[row + 1];
            while (k < end && !isOpen[Column[k]])
                k++;
            columns[row] = k < end ? Column[k] : -1;
            costs[row] = k < end ? Cost[k] : Fallback[row];
        }

        return (columns, costs);
    }

    /// <summary>The cost of a solution as the search sees it, with <see cref="Fallback"/> for unserved rows.</summary>
    public double Total(int[] open) => Sum.Of(Assign(open).Costs) + FixedCostOf(open);

    /// <summary>What these columns cost to open.</summary>
    public double FixedCostOf(int[] columns) => Sum.Of(Arrays.Pick(FixedCost, columns));

    /// <summary>
    /// How far a running total of costs may be from a recount, for self-checks. It grows with the fallbacks, as those
    /// pass through the sums even if no row pays them in the end.
    /// </summary>
    public double RecountTolerance() => DriftTolerance * (Fallback.Sum(Math.Abs) + FixedCost.Sum(Math.Abs));

    /// <summary>Whether two costs of a row are in ascending order but for rounding, for self-checks.</summary>
    public static bool AreAscending(double first, double second) => first - second <= OrderTolerance * Math.Abs(first);

    /// <summary>Checks that each row's costs, its <see cref="Beyond"/> and its <see cref="Fallback"/> ascend.</summary>
    [Conditional("DEBUG")]
    public void AssertRowsAscend()
    {
        for (int row = 0; row < Rows; row++)
        {
            int end = Start[row + 1];
            for (int k = Start[row]; k < end; k++)
            {
                double next = k + 1 < end ? Cost[k + 1] : Beyond[row];
                Debug.Assert(AreAscending(Cost[k], next), "A row's costs do not ascend up to its Beyond.");
            }

            Debug.Assert(AreAscending(Beyond[row], Fallback[row]), "A row's Fallback is below its Beyond.");
        }
    }

    private Transposed Transpose()
    {
        // A counting sort: each column's start is first set to its end, and moves back as the column is filled.
        var start = new int[Columns + 1];
        for (int k = 0; k < Size; k++)
            start[Column[k]]++;
        for (int column = 0; column < Columns; column++)
            start[column + 1] += start[column];

        int[] rows = GC.AllocateUninitializedArray<int>(Size);
        double[] costs = GC.AllocateUninitializedArray<double>(Size);
        for (int row = Rows - 1; row >= 0; row--)
        {
            for (int k = Start[row]; k < Start[row + 1]; k++)
            {
                int column = Column[k];
                int target = start[column] - 1;
                start[column] = target;
                rows[target] = row;
                costs[target] = Cost[k];
            }
        }

        return new Transposed(start, rows, costs);
    }

    /// <summary>
    /// The entries in compressed sparse columns. Column j is the range from Start[j] to Start[j + 1], and its rows
    /// ascend.
    /// </summary>
    public sealed record Transposed(int[] Start, int[] Row, double[] Cost);
}
