namespace Varignon.IO.Tables;

/// <summary>Collects one column of a table, row by row.</summary>
internal abstract class Field(int column)
{
    public int Column => column;

    /// <summary>Every column that it reads. Most fields read only their own.</summary>
    public virtual int[] Columns => column < 0 ? [] : [column];

    /// <summary>Is told, before the first row, how many rows there probably are.</summary>
    public virtual void Expect(int rows) { }

    /// <summary>Reads the current row's cell without keeping it. Returns what is wrong with it, or null.</summary>
    public abstract Fault? Read(RowCursor row);

    /// <summary>Keeps the cell just read, once the whole row is known to be good.</summary>
    public abstract void Keep(RowCursor row);
}
