namespace Varignon.IO.Tables;

/// <summary>Why a row cannot be read.</summary>
/// <param name="Text">The cause and the remedy, without a final full stop, as a message may go on from it.</param>
internal sealed record Fault(Phrase Text)
{
    public static Fault EmptyCell { get; } = new("the cell is empty. Fill it in");

    /// <summary>A further sentence, with its leading space, for when the fault ends the reading.</summary>
    public Phrase? Advice { get; init; }

    /// <summary>The column at fault, for a field that reads several.</summary>
    public int? Column { get; init; }

    public ErrorCode Code { get; init; } = ErrorCode.UnreadableInput;

    /// <summary>The fault of a cell that shows a spreadsheet's error.</summary>
    public static Fault OfError(string error) =>
        new($"{Table.Quote(error)} is an error, not a value. Mend the formula behind it, or type the value");

    /// <summary>The fault of a formula that has never been calculated.</summary>
    public static Fault OfFormula(string formula) =>
        new(
            $"the formula {Table.Quote(formula)} has no saved value. "
                + $"Open the file in a spreadsheet program, let it calculate, and save it"
        );

    /// <summary>The same fault, preceded by where it is.</summary>
    public Fault At(string place) => this with { Text = $"{place}: {Text}" };
}

/// <summary>A workbook's cell that has no value to use, and must not be taken for an empty one.</summary>
/// <param name="Text">What it shows.</param>
/// <param name="Fault">Why a row that needs it cannot be read.</param>
internal sealed record FlawedCell(string Text, Fault Fault)
{
    public override string ToString() => Text;
}
