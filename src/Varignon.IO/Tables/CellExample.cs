namespace Varignon.IO.Tables;

/// <summary>A cell that a message can point to.</summary>
internal sealed record CellExample(int Line, int Column, string Text)
{
    public static CellExample At(RowCursor row, int column) => new(row.Line, column, row.Text(column));

    public string PlaceIn(Table table) => table.Place(Line, Column);
}
