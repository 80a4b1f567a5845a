namespace Varignon.IO.Tables;

/// <summary>A column of text.</summary>
/// <param name="column">Its index.</param>
/// <param name="required">Whether an empty cell is a fault.</param>
/// <param name="repeats">Whether a few texts fill the whole column, so that each should be stored only once.</param>
internal sealed class TextField(int column, bool required = false, bool repeats = false) : Field(column)
{
    private readonly HashSet<string>? _distinct = repeats ? [] : null;

    public List<string> Values { get; } = [];

    public override Fault? Read(RowCursor row) => required && row[Column].IsEmpty ? Fault.EmptyCell : null;

    public override void Keep(RowCursor row) => Values.Add(Shared(row.Text(Column)));

    private string Shared(string text)
    {
        if (_distinct is null)
            return text;
        if (_distinct.TryGetValue(text, out string? known))
            return known;
        _distinct.Add(text);
        return text;
    }
}
