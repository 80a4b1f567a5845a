using Varignon.IO.Cells;

namespace Varignon.IO.Tables;

/// <summary>The first rows of a table that pass its filters, by which columns are judged before all is read.</summary>
internal sealed class TableSample
{
    /// <summary>For each column, its cells that are not empty.</summary>
    private readonly List<string>[] _cells;

    public TableSample(Table table)
    {
        _cells = new List<string>[table.Header.Length];
        for (int column = 0; column < _cells.Length; column++)
            _cells[column] = [];

        using RowCursor row = table.Open();
        while (Rows < Table.RowsSearched && table.NextRow(row))
        {
            if (!table.Selects(row))
                continue;
            Rows++;
            for (int column = 0; column < _cells.Length; column++)
            {
                if (TextOrNothing(row, column) is { Length: > 0 } text)
                    _cells[column].Add(text);
            }
        }
    }

    public int Rows { get; }

    /// <summary>A column's cells that are not empty.</summary>
    public List<string> this[int column] => _cells[column];

    /// <summary>A column's first cell that is not empty; empty if there is none.</summary>
    public string First(int column) => _cells[column] is [var first, ..] ? first : "";

    /// <summary>Whether most of a column's cells that have a value are numbers, bare or with a unit.</summary>
    public bool IsNumeric(int column)
    {
        List<string> values = _cells[column].FindAll(text => !CellWords.IsDash(text) && !CellWords.IsMissing(text));
        List<string> numbers = values.FindAll(text => NumberText.IsNumber(text) || AmountText.Parse(text) is not null);
        return 2 * numbers.Count > values.Count;
    }

    /// <summary>Whether every row has a cell in a column, and no two have the same.</summary>
    public bool TellsRowsApart(int column) => _cells[column].Distinct().Count() == Rows;

    /// <summary>A column that cannot be unpacked is no fault until it is used.</summary>
    private static string TextOrNothing(RowCursor row, int column)
    {
        try
        {
            return row.Text(column);
        }
        catch (InvalidInputException)
        {
            return "";
        }
    }
}
