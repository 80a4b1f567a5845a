using Varignon.IO.Cells;

namespace Varignon.IO.Matrices;

/// <summary>
/// Completes a matrix between the same places of which only a triangle, or all but the diagonal, was typed.
/// </summary>
internal static class HalfMatrix
{
    /// <summary>Between two places, an empty cell is as likely to be a one-way road.</summary>
    public const int FewestPlaces = 3;

    /// <summary>The whole matrix if the grid is a triangle; otherwise null.</summary>
    public static MatrixGrid? Mirrored(MatrixGrid grid)
    {
        // A triangle without its diagonal also lacks its first row and last column, or the other way round.
        string[] rows = grid.RowIds;
        string[] columns = grid.ColumnIds;
        if (rows.Length != columns.Length)
            return null;
        if (rows.SequenceEqual(columns, StringComparer.OrdinalIgnoreCase))
            return Mirrored(grid, rows, firstRow: 0, firstColumn: 0);
        if (rows.AsSpan(..^1).SequenceEqual(columns.AsSpan(1)))
            return Mirrored(grid, [columns[0], .. rows], firstRow: 1, firstColumn: 0);
        return rows.AsSpan(1).SequenceEqual(columns.AsSpan(..^1))
            ? Mirrored(grid, [rows[0], .. columns], firstRow: 0, firstColumn: 1)
            : null;
    }

    /// <summary>
    /// Whether the rows and columns are the same places, and no cell from a place to itself has a value.
    /// </summary>
    public static bool HasBlankDiagonal(MatrixGrid grid, int[] rowOfColumn) =>
        AreSamePlaces(grid, rowOfColumn)
        && rowOfColumn.Index().All(cell => double.IsNaN(grid.Columns[cell.Index][cell.Item]));

    /// <summary>Whether each place is farther from itself than from any other, as in a table of similarities.</summary>
    public static bool HasLargestDiagonal(MatrixGrid grid, int[] rowOfColumn)
    {
        bool IsLargest(int row, double[] column) =>
            column.Any(cell => cell < column[row]) && !column.Any(cell => cell > column[row]);

        return AreSamePlaces(grid, rowOfColumn)
            && rowOfColumn.Zip(grid.Columns).All(each => IsLargest(each.First, each.Second));
    }

    /// <summary>
    /// Points and sites that are both numbered from 1 share ids without being the same, unless there are as many.
    /// </summary>
    private static bool AreSamePlaces(MatrixGrid grid, int[] rowOfColumn)
    {
        bool isSquare = grid.RowIds.Length == grid.ColumnIds.Length && grid.RowIds.Length >= FewestPlaces;
        bool areNames = grid.ColumnIds.Length > 1 && !grid.ColumnIds.Any(NumberText.IsNumber);
        return (isSquare || areNames) && !rowOfColumn.Contains(IdIndex.Missing);
    }

    /// <param name="grid">The cells.</param>
    /// <param name="places">The ids of its rows and columns together, in their order.</param>
    /// <param name="firstRow">Which of the places its first row is.</param>
    /// <param name="firstColumn">Which of them its first column is.</param>
    private static MatrixGrid? Mirrored(MatrixGrid grid, string[] places, int firstRow, int firstColumn)
    {
        double Cell(int from, int to)
        {
            bool isInGrid =
                (uint)(from - firstRow) < grid.RowIds.Length && (uint)(to - firstColumn) < grid.ColumnIds.Length;
            return isInGrid ? grid.Columns[to - firstColumn][from - firstRow] : double.NaN;
        }

        double Transposed(int to, int from) => Cell(from, to);

        Func<int, int, double> half;
        if (IsOnlyHalf(places.Length, used: Cell, unused: Transposed))
            half = Cell;
        else if (IsOnlyHalf(places.Length, used: Transposed, unused: Cell))
            half = Transposed;
        else
            return null;

        double Whole(int from, int to)
        {
            if (from != to)
                return half(Math.Max(from, to), Math.Min(from, to));
            return Cell(from, to) is >= 0 and var own ? own : 0;
        }

        int[] all = Arrays.Range(places.Length);
        double[][] columns = Array.ConvertAll(all, to => Array.ConvertAll(all, from => Whole(from, to)));
        return new MatrixGrid(places, places, columns);
    }

    /// <summary>Whether one half has all the distances. The other may be blank, or filled with zeros.</summary>
    private static bool IsOnlyHalf(int places, Func<int, int, double> used, Func<int, int, double> unused)
    {
        for (int later = 0; later < places; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                double value = used(later, earlier);
                double mirror = unused(later, earlier);
                bool fits = double.IsNaN(mirror) ? value >= 0 : mirror == 0 && value > 0;
                if (!fits)
                    return false;
            }
        }

        return places >= FewestPlaces;
    }
}
