using Varignon.IO.Cells;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO.Matrices;

/// <summary>
/// Reads the cells of a wide matrix, without its margins and with what was left for the reader to fill in.
/// </summary>
internal sealed class MatrixTable
{
    private readonly Table _table;
    private readonly ReadContext _context;

    /// <summary>Reads the file.</summary>
    /// <param name="file">The file.</param>
    /// <param name="hasHeader">Whether its first row has the ids of the columns.</param>
    /// <param name="hasIdColumn">Whether its first column has the ids of the rows.</param>
    /// <param name="adviceIfText">Ends the refusal of a whole column of text.</param>
    /// <param name="context">How to read it.</param>
    public MatrixTable(InputFile file, bool hasHeader, bool hasIdColumn, Phrase adviceIfText, ReadContext context)
    {
        _context = context;
        Wanted wanted = MatrixHeader.Wanted(hasHeader, hasIdColumn, context.Rules);
        _table = TableFormats.Open(file, format: null, context, wanted);
        _table.AdvisesSkipping = false;
        int firstColumn = _table.Indent + (hasIdColumn ? 1 : 0);
        CheckHeader(hasHeader, firstColumn);
        Corner = hasHeader && hasIdColumn ? _table.Header[_table.Indent] : "";

        var units = new UnitTally();
        int[] columns = hasHeader
            ? MatrixMargins.ColumnsToRead(_table, firstColumn, context)
            : [.. Enumerable.Range(firstColumn, _table.Header.Length - firstColumn)];
        NumberField FieldOf(int column) =>
            new(column, Quantity.Distance, context.Rules, AdviceFor(column, adviceIfText)) { Units = units };

        NumberField[] fields = Array.ConvertAll(columns, FieldOf);
        TextField? ids = hasIdColumn ? new TextField(_table.Indent, required: true) : null;
        var lengths = new RowLengths(ids?.Column, context.Rules);
        var scan = new TableScan(_table, context, [ids, .. fields, lengths]);

        var whole = new MatrixGrid(
            ids is null ? [.. scan.RowNumbersWithGaps() ?? new RowNumbers(scan.Rows)] : [.. ids.Values],
            hasHeader ? Arrays.Pick(_table.Header, columns) : [.. new RowNumbers(columns.Length)],
            Array.ConvertAll(fields, scan.Numbers)
        );
        (int[] keptRows, int[] keptColumns) = MatrixMargins.PlacesIn(whole, _table, context);
        MatrixGrid grid = whole.Pick(keptRows, keptColumns);
        AreTimes = units.AreTimes;
        Selection = scan.Selection;
        Grid = Mirrored(grid) ?? Checked(grid, lengths.FirstShorter(keptRows, cells: columns[keptColumns[^1]] + 1));
    }

    /// <summary>What messages call it: the file, and the sheet if it has any.</summary>
    public string Name => _table.Name;

    public MatrixGrid Grid { get; }

    /// <summary>The cell above the ids of the rows; empty if there is none.</summary>
    public string Corner { get; }

    /// <summary>Whether the cells were spans of time, which are now minutes.</summary>
    public bool AreTimes { get; }

    /// <inheritdoc cref="TableScan.Selection"/>
    public Phrase Selection { get; }

    private Phrase AdviceFor(int column, Phrase adviceIfText) =>
        _table.Sample[column].Exists(MatrixHeader.IsValue)
            ? " For a pair that is unreachable, leave the cell empty or write inf."
            : adviceIfText;

    private void CheckHeader(bool hasHeader, int firstColumn)
    {
        Require.That(
            (_table.HasHeader || !hasHeader) && _table.Header.Length > firstColumn,
            ErrorCode.UnreadableInput,
            $"{_table.Name} needs a header of site ids, after one cell above the point ids. "
                + $"If it has no ids, say so with {ReadProperty.MatrixIds}."
        );
        foreach ((string id, int count) in _table.Header.Skip(firstColumn).CountBy(id => id))
        {
            Require.That(
                count == 1,
                ErrorCode.UnreadableInput,
                $"{_table.Name}: two columns are headed {Table.Quote(id)}. The header must give each site its own id. "
                    + $"If there is no header, say so with {ReadProperty.MatrixIds}."
            );
        }

        if (hasHeader && firstColumn > _table.Indent && NumberText.IsNumber(_table.Header[_table.Indent]))
        {
            _context.Warn(
                $"{_table.Name}: the first row and the first column were read as ids. "
                    + $"If either holds distances, say which ids there are with {ReadProperty.MatrixIds}."
            );
        }
    }

    private MatrixGrid? Mirrored(MatrixGrid grid)
    {
        if (HalfMatrix.Mirrored(grid) is not { } whole || !_context.Rules.Apply(Amendment.HalfMatrices))
            return null;
        _context.Warn(
            $"{_table.Name} is a triangle, and was read as the same in both directions. "
                + $"If its other half is unreachable, write inf there."
        );
        return whole;
    }

    /// <summary>Refuses a row that stops short, and fills a blank diagonal in.</summary>
    private MatrixGrid Checked(MatrixGrid grid, (int Line, int Cells)? shortRow)
    {
        if (shortRow is var (line, cells) && _table.Separator is not null && _context.Rules.Apply(Amendment.ShortRows))
        {
            throw new InvalidInputException(
                ErrorCode.UnreadableInput,
                $"{_table.Place(line)}: there are {cells} cells but {_table.Header.Length} columns. Is the file "
                    + $"complete? For a pair that is unreachable, write inf or leave the cell empty between its "
                    + $"separators."
            );
        }

        int[] rowOfColumn = grid.RowOfEachColumn();
        if (HalfMatrix.HasBlankDiagonal(grid, rowOfColumn) && _context.Rules.Apply(Amendment.HalfMatrices))
        {
            foreach ((int column, int row) in rowOfColumn.Index())
                grid.Columns[column][row] = 0;
            _context.Warn(
                $"{_table.Name}: its blank diagonal was read as 0. If no place can serve itself, write inf there."
            );
        }
        else if (HalfMatrix.HasLargestDiagonal(grid, rowOfColumn))
        {
            _context.Warn(
                $"{_table.Name}: its diagonal holds its largest values, as in a table of similarities or of cover, but "
                    + $"it was read as distances. If larger means nearer, give the largest value minus each."
            );
        }

        return grid;
    }

    /// <summary>Notes where each row stands, and how many cells it has. A sentence by itself is no row.</summary>
    private sealed class RowLengths(int? idColumn, ReadingRules rules) : Field(column: -1)
    {
        private readonly List<int> _lines = [];
        private readonly List<int> _cells = [];

        public override Fault? Read(RowCursor row)
        {
            bool isSentence = idColumn is { } id && row.Width() == id + 1 && RowFaults.IsSentence(row.Text(id));
            return isSentence && rules.Apply(Amendment.Remarks)
                ? new Fault("the row has no distances. Fill them in, or delete it if it is a note")
                : null;
        }

        public override void Keep(RowCursor row)
        {
            _lines.Add(row.Line);
            _cells.Add(row.Cells);
        }

        /// <summary>The first of these rows that has fewer cells; null if none has.</summary>
        public (int Line, int Cells)? FirstShorter(int[] rows, int cells)
        {
            int first = Array.FindIndex(rows, row => _cells[row] < cells);
            return first < 0 ? null : (_lines[rows[first]], _cells[rows[first]]);
        }
    }
}
