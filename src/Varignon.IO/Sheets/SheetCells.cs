using System.Globalization;
using Varignon.IO.Tables;

namespace Varignon.IO.Sheets;

/// <summary>The cells of one sheet. Rows and columns count from 0.</summary>
internal sealed class SheetCells(ReadingRules rules)
{
    private const int Letters = 26;

    private static readonly Fault Merged = new(
        "it is merged with the cell above. Unmerge them, and give each row its own value"
    );

    private readonly List<int> _hiddenRows = [];

    /// <summary>Each row without the empty cells at its end.</summary>
    public List<object?[]> Rows { get; init; } = [];

    public bool HasFlaws { get; private set; }

    /// <summary>Gives a cell a value. The sheet grows as needed.</summary>
    public void Set(int row, int column, object? value)
    {
        while (Rows.Count <= row)
            Rows.Add([]);
        object?[] cells = Rows[row];
        if (cells.Length <= column)
            Array.Resize(ref cells, column + 1);
        cells[column] = value;
        Rows[row] = cells;
    }

    /// <summary>Marks a cell that shows an error, such as #N/A.</summary>
    public void SetError(int row, int column, string error) =>
        SetFlaw(row, column, error, Fault.OfError(error), Amendment.ErrorCells);

    /// <summary>Marks a cell whose formula has never been calculated.</summary>
    public void SetUncalculated(int row, int column, string formula) =>
        SetFlaw(row, column, "=" + formula, Fault.OfFormula("=" + formula), Amendment.ErrorCells);

    /// <summary>
    /// Fills the rows of a merged cell from its first. A text then stands in each. A number may be each row's or their
    /// total, so the other rows cannot be read.
    /// </summary>
    public void Merge(int firstRow, int lastRow, int column)
    {
        object? value = At(firstRow, column);
        for (int row = firstRow + 1; value is not null && row <= Math.Min(lastRow, Rows.Count - 1); row++)
        {
            if (Rows[row].Length == 0 || At(row, column) is not null)
                continue;
            if (value is not string)
                SetFlaw(row, column, shown: "", Merged, Amendment.ShownCells);
            else if (rules.Apply(Amendment.ShownCells))
                Set(row, column, value);
        }
    }

    public void Hide(int row) => _hiddenRows.Add(row);

    /// <summary>Such as "row 4 is hidden"; null if no row with anything in it is.</summary>
    public string? DescribeHiddenRows()
    {
        int[] hidden = [.. _hiddenRows.Where(row => row < Rows.Count && Rows[row].Length > 0)];
        return hidden switch
        {
            [] => null,
            [var only] => FormattableString.Invariant($"row {only + 1} is hidden"),
            _ => FormattableString.Invariant($"{hidden.Length:N0} rows are hidden, from row {hidden[0] + 1} on"),
        };
    }

    /// <summary>A cell's name in a spreadsheet, such as B4.</summary>
    private static string NameOf(int row, int column)
    {
        string letters = "";
        for (int rest = column + 1; rest > 0; rest = (rest - 1) / Letters)
            letters = (char)('A' + (rest - 1) % Letters) + letters;
        return letters + (row + 1).ToString(CultureInfo.InvariantCulture);
    }

    private object? At(int row, int column) => row < Rows.Count ? Rows[row].ElementAtOrDefault(column) : null;

    private void SetFlaw(int row, int column, string shown, Fault fault, Amendment amendment)
    {
        if (!rules.Apply(amendment))
            return;
        Set(row, column, new FlawedCell(shown, fault with { Text = $"in cell {NameOf(row, column)}, {fault.Text}" }));
        HasFlaws = true;
    }
}
