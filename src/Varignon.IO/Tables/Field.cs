namespace Varignon.IO.Tables;

/// <summary>Collects one column of a table, row by row.</summary>
internal abstract class Field(int column)
{
    public int Column => column;

    /// <summary>Is told, before the first row, how many rows there probably are.</summary>
    public virtual void Expect(int rows) { }

    /// <summary>Reads the current row's cell without keeping it. Returns what is wrong with it, or null.</summary>
    public abstract Fault? Read(RowCursor row);

    /// <summary>Keeps the cell just read, once the whole row is known to be good.</summary>
    public abstract void Keep(RowCursor row);
}

/// <summary>Why a row cannot be read.</summary>
/// <param name="Text">The cause and the remedy, without a final full stop, as a message may go on from it.</param>
internal sealed record Fault(Phrase Text)
{
    public static Fault EmptyCell { get; } = new("the cell is empty. Fill it in");

    /// <summary>A further sentence, with its leading space, for when the fault ends the reading.</summary>
    public Phrase? Advice { get; init; }

    /// <summary>The same fault, preceded by where it is.</summary>
    public Fault At(string place) => this with { Text = $"{place}: {Text}" };
}
