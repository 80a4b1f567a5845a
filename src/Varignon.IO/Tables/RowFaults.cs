using System.Runtime.CompilerServices;
using Varignon.IO.Cells;

namespace Varignon.IO.Tables;

/// <summary>
/// Decides what becomes of the rows of one pass that cannot be read. They stop the reading, unless the options have
/// them skipped or they are no data at all: remarks beside the table, and sums and footnotes below it.
/// </summary>
internal sealed class RowFaults(Table table, ReadContext context)
{
    /// <summary>
    /// A lone cell of so many words is a sentence, and not the name of a row whose numbers are missing.
    /// </summary>
    private const int FewestWordsOfSentence = 5;

    /// <summary>The rows that are footnotes if no good row follows them.</summary>
    private readonly List<(Fault Fault, CellExample Start)> _footnotes = [];

    private readonly int _columns = table.ColumnsInFile;
    private Fault? _firstSkipped;
    private int _skipped;
    private CellExample? _firstRemark;

    /// <summary>A colon counts as in "Source: finance", and not as in an id such as node:12.</summary>
    public static bool IsSentence(string text) =>
        text.Contains(": ", StringComparison.Ordinal)
        || text.EndsWith(':')
        || text.Split(' ').Length >= FewestWordsOfSentence;

    /// <summary>The fault of a row that has more cells than the table has columns, unless they are a remark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fault? OfWidth(RowCursor row) => row.Cells > _columns ? OfSurplusCells(row.InFile) : null;

    /// <summary>Takes a row that cannot be read.</summary>
    /// <param name="fault">What is wrong with it, and where.</param>
    /// <param name="row">The row.</param>
    /// <param name="lastGoodLine">The line of the last row that was read; 0 if none was.</param>
    /// <exception cref="InvalidInputException">It ends the reading.</exception>
    public void Add(Fault fault, RowCursor row, int lastGoodLine)
    {
        if (lastGoodLine > 0 && StartOfFootnote(row.InFile, lastGoodLine) is { } start)
        {
            _footnotes.Add((fault, start));
            return;
        }

        NoteGoodRow();
        SkipOrRefuse(fault);
    }

    /// <summary>Notes that the data goes on, so that what looked like footnotes were faulty rows.</summary>
    public void NoteGoodRow()
    {
        if (_footnotes.Count > 0)
            FaultFootnotes();
    }

    /// <summary>After the last row, warns of what was left out, and refuses a table of which nothing is left.</summary>
    public void Report(long rowsRead)
    {
        if (rowsRead == 0)
        {
            Phrase text = _firstSkipped is { } first
                ? Phrase.Of($"No row is readable. The first: {first.Text}.{first.Advice}")
                : Phrase.Of($"{table.Name} has a header but no rows; add one row per item.");
            throw new InvalidInputException(ErrorCode.UnreadableInput, text);
        }

        if (_firstSkipped is not null)
        {
            context.Warn(
                $"{_skipped:N0} of {rowsRead + _skipped:N0} rows were skipped. The first: {_firstSkipped.Text}."
            );
        }

        if (_firstRemark is { } remark)
        {
            context.Warn(
                $"{table.Place(remark.Line)}: {Table.Quote(remark.Text)} stands beside the table, under no heading. "
                    + $"Such cells were left out."
            );
        }

        if (_footnotes is [(_, var start), ..])
        {
            context.Warn(
                $"{table.Place(start.Line)}: {Table.Quote(start.Text)}{Advice.LikeOthers(_footnotes.Count)} "
                    + $"was taken for a sum or a note below the table, and left out."
            );
        }
    }

    /// <summary>
    /// In a text file, a separator within a cell also makes a row too wide. So there a remark is text that an empty
    /// cell sets apart.
    /// </summary>
    private Fault? OfSurplusCells(RowCursor row)
    {
        int width = row.Width();
        if (width <= _columns)
            return null;

        int first = _columns;
        while (row[first].IsEmpty)
            first++;
        bool isRemark = table.Separator is null || (first > _columns && !NumberText.IsNumber(row.Text(first)));
        if (isRemark && context.Rules.Apply(Amendment.Remarks))
        {
            _firstRemark ??= CellExample.At(row, first);
            return null;
        }

        var fault = new Fault(
            $"there are {width} cells but {_columns} columns. "
                + $"Put quotes around a cell that holds the separator, or give every column a heading"
        );
        return fault.At(table.Place(row.Line));
    }

    /// <summary>The first cell of a row that is a sum, or a lone text that is set apart or is a sentence.</summary>
    private CellExample? StartOfFootnote(RowCursor row, int lastGoodLine)
    {
        int[] filled = Arrays.Where(row.Cells, column => !row[column].IsEmpty);
        if (filled.Length == 0 || !table.IsGrid)
            return null;

        var start = CellExample.At(row, filled[0]);
        bool isSetApart = _footnotes.Count > 0 || row.Line > lastGoodLine + 1;
        bool isSentence = IsSentence(start.Text);
        bool isNote = filled.Length == 1 && _columns > 1 && start.Text.Any(char.IsLetter) && (isSetApart || isSentence);
        return isNote || Totals.IsName(start.Text) ? start : null;
    }

    private void FaultFootnotes()
    {
        foreach ((Fault fault, _) in _footnotes)
            SkipOrRefuse(fault);
        _footnotes.Clear();
    }

    private void SkipOrRefuse(Fault fault)
    {
        if (!context.Options.SkipInvalid)
        {
            Phrase orSkip = table.AdvisesSkipping
                ? Phrase.Of($", or drop such rows with {ReadProperty.SkipInvalid}")
                : Phrase.Empty;
            throw new InvalidInputException(fault.Code, $"{fault.Text}{orSkip}.{fault.Advice}");
        }

        _firstSkipped ??= fault;
        _skipped++;
    }
}
