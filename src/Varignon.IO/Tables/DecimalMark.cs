using System.Runtime.CompilerServices;
using Varignon.IO.Cells;

namespace Varignon.IO.Tables;

/// <summary>Gathers how the numbers of a column are spelled, and decides its decimal mark once all are seen.</summary>
internal sealed class DecimalMark(int column)
{
    private const int SpellingCount = (int)Spelling.CommaOrThousands + 1;

    /// <summary>The first cell of each spelling.</summary>
    private readonly CellExample?[] _examples = new CellExample?[SpellingCount];

    /// <summary>Whether the column's own cells show the mark to be a comma; null if they do not show.</summary>
    public bool? ShowsComma
    {
        get
        {
            if (ExampleOf(Spelling.DecimalComma) is not null)
                return true;
            return ExampleOf(Spelling.DecimalPoint) is not null ? false : null;
        }
    }

    /// <summary>Whether some columns show the mark to be a comma; null unless those that show it agree.</summary>
    public static bool? CommonTo(List<DecimalMark> columns)
    {
        bool someShowComma = columns.Exists(mark => mark.ShowsComma == true);
        bool someShowPoint = columns.Exists(mark => mark.ShowsComma == false);
        return someShowComma == someShowPoint ? null : someShowComma;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(RowCursor row, Spelling spelling) => _examples[(int)spelling] ??= CellExample.At(row, column);

    /// <summary>Whether the mark is a comma.</summary>
    /// <param name="table">Its format may settle the mark, and else the options, and else the column itself.</param>
    /// <param name="othersShowComma">Failing those, what the table's other columns show.</param>
    /// <param name="mayGroup">Whether the numbers may be in the thousands. Angles never are.</param>
    /// <param name="context">Has the options, and takes the warning.</param>
    public bool IsComma(Table table, bool? othersShowComma, bool mayGroup, ReadContext context)
    {
        bool? given = table.DecimalComma ?? context.Options.DecimalComma;
        if ((given ?? ShowsComma) is not { } known)
            return mayGroup && Infer(table, othersShowComma, context);
        RefuseOtherMark(known, isGiven: given is not null, table);
        return known;
    }

    private CellExample? ExampleOf(Spelling spelling) => _examples[(int)spelling];

    /// <summary>Refuses a cell whose decimal mark differs from the one that was given or that others show.</summary>
    private void RefuseOtherMark(bool isComma, bool isGiven, Table table)
    {
        if (ExampleOf(isComma ? Spelling.DecimalPoint : Spelling.DecimalComma) is not { } odd)
            return;

        Phrase standard = $"{ReadProperty.DecimalComma}";
        if (!isGiven && ExampleOf(Spelling.DecimalComma) is { } other)
            standard = $"{table.LineWord} {other.Line} ({other.Text})";
        throw new InvalidInputException(
            ErrorCode.UnreadableInput,
            $"{odd.PlaceIn(table)}: {odd.Text} has another decimal mark than {standard}. "
                + $"Write the column's numbers one way."
        );
    }

    /// <summary>Decides the mark of a column in which no cell shows it, and warns where that is doubtful.</summary>
    private bool Infer(Table table, bool? othersShowComma, ReadContext context)
    {
        CellExample? example = ExampleOf(Spelling.CommaOrThousands) ?? ExampleOf(Spelling.PointOrThousands);
        if (example is null)
            return false;

        bool hasCommas = ExampleOf(Spelling.CommaOrThousands) is not null;
        string doubt = $"{example.PlaceIn(table)}: {example.Text} could have a decimal mark or a thousands mark";
        Require.That(
            othersShowComma is not null || !hasCommas,
            ErrorCode.Ambiguous,
            $"{doubt}. Say which with {ReadProperty.DecimalComma.SetTo(false)} "
                + $"or {ReadProperty.DecimalComma.SetTo(true)}."
        );

        // A decimal point is the usual reading and needs no warning, unless semicolons hint at a decimal comma.
        bool isComma = othersShowComma ?? false;
        bool separatorHintsAtComma = othersShowComma is null && table.Separator == ';';
        if (isComma || hasCommas || separatorHintsAtComma)
        {
            context.Warn(
                $"{doubt}; it was read as a {(isComma == hasCommas ? "decimal" : "thousands")} mark. "
                    + $"If that is wrong, give {ReadProperty.DecimalComma.SetTo(!isComma)}."
            );
        }

        return isComma;
    }
}
