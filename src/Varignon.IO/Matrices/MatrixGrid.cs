namespace Varignon.IO.Matrices;

/// <summary>The cells of a wide matrix as its file has them, whichever way it lies.</summary>
/// <param name="RowIds">The id of each row.</param>
/// <param name="ColumnIds">The id of each column.</param>
/// <param name="Columns">The cells of each column. One without a value is NaN.</param>
internal sealed record MatrixGrid(string[] RowIds, string[] ColumnIds, double[][] Columns)
{
    /// <summary>Only these rows and columns.</summary>
    public MatrixGrid Pick(int[] rows, int[] columns)
    {
        double[] CellsOf(int column) =>
            rows.Length == RowIds.Length ? Columns[column] : Arrays.Pick(Columns[column], rows);

        return new MatrixGrid(
            Arrays.Pick(RowIds, rows),
            Arrays.Pick(ColumnIds, columns),
            Array.ConvertAll(columns, CellsOf)
        );
    }

    /// <summary>For each column, the row that has its id, or <see cref="IdIndex.Missing"/>.</summary>
    public int[] RowOfEachColumn()
    {
        var rows = new IdIndex(RowIds);
        return rows.Count < RowIds.Length
            ? Arrays.Filled(ColumnIds.Length, IdIndex.Missing)
            : Array.ConvertAll(ColumnIds, id => rows.Match(id));
    }
}
