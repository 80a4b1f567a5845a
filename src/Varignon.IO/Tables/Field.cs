namespace Varignon.IO.Tables;

/// <summary>Collects one column of a table, row by row.</summary>
internal abstract class Field(int column)
{
    public int Column => column;

    /// <summary>Is told, before the first row, how many there probably are.</summary>
    public virtual void Expect(int rows) { }

    /// <summary>Reads the present row's cell without keeping it. Returns what is wrong with it, or null.</summary>
    public abstract string? Read(RowCursor row);

    /// <summary>Keeps the cell just read, once the whole row is known to be good.</summary>
    public abstract void Keep(RowCursor row);
}

/// <summary>A column of text. Where a few texts fill a long column, <paramref name="repeats"/> keeps each only once.</summary>
internal sealed class TextField(int column, bool required = false, bool repeats = false) : Field(column)
{
    private readonly HashSet<string>? _seen = repeats ? [] : null;

    public List<string> Values { get; } = [];

    public override string? Read(RowCursor row) =>
        required && row[Column].IsEmpty ? "the cell is empty. Fill it in" : null;

    public override void Keep(RowCursor row)
    {
        string text = row.Text(Column);
        Values.Add(_seen is not null && !_seen.Add(text) && _seen.TryGetValue(text, out string? known) ? known : text);
    }
}
