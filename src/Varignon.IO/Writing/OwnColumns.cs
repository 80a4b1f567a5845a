using Varignon.IO.Cells;
using Varignon.IO.Columns;
using Varignon.IO.Tables;

namespace Varignon.IO.Writing;

/// <summary>The columns of the user's own table, to be carried into an output.</summary>
internal static class OwnColumns
{
    /// <summary>A longer number has digits that a double would lose, and is more likely a code.</summary>
    private const int MaxDigits = 15;

    /// <summary>The smallest integer with more than <see cref="MaxDigits"/> digits.</summary>
    private const double IntegerLimit = 1e15;

    /// <summary>
    /// The columns, over the rows that were kept; none if the table is no longer in memory. A column holds numbers only
    /// if every cell surely is one, so 007 stays text.
    /// </summary>
    public static Column[] Of(Origin? origin)
    {
        if (origin?.Scan is not { } scan)
            return [];

        var collectors = new List<CellCollector>();
        foreach ((int column, string header) in origin.Header.Index())
        {
            // Every output has the ids, so a column that is called just "id" would add nothing.
            bool isId = origin.Used.Contains(new UsedColumn(ColumnRole.Id, column));
            if (isId && header == "id")
                continue;

            // An output that was read as demand has these, and the new one adds its own if it needs them.
            if (header is OwnAssignments.WeightColumn or OwnAssignments.LoadColumn)
                continue;

            bool isNamed = scan.Table.HasHeader && !string.IsNullOrEmpty(header);
            string name = isNamed ? header : $"column{column + 1}";
            collectors.Add(new CellCollector(name, column, scan.Rows, isId));
        }

        foreach ((int row, RowCursor cursor) in scan.Again().Index())
        {
            foreach (CellCollector collector in collectors)
                collector.Read(row, cursor);
        }

        return [.. collectors.Select(collector => collector.ToColumn())];
    }

    /// <summary>Collects the cells of one column both as text and as numbers, until its type is known.</summary>
    private sealed class CellCollector(string name, int column, int rows, bool isId)
    {
        private readonly string[] _texts = new string[rows];
        private readonly double[] _numbers = new double[rows];

        /// <summary>The spellings of the cells that are not empty.</summary>
        private readonly HashSet<Spelling> _spellings = [];

        public void Read(int row, RowCursor cursor)
        {
            string text = cursor.Text(column);
            _texts[row] = text;
            Spelling spelling = NumberText.Parse(text, out _numbers[row]);
            if (text.Length > 0)
                _spellings.Add(Classify(text, spelling, cursor));
        }

        public Column ToColumn()
        {
            if (isId || !IsNumeric())
                return Column.Text(name, row => _texts[row].Length == 0 ? null : _texts[row]);

            ColumnKind kind = Array.TrueForAll(_numbers, IsSafeInteger) ? ColumnKind.Integer : ColumnKind.Real;
            return new Column(name, kind, row => _texts[row].Length == 0 ? null : _numbers[row]);
        }

        private static bool IsSafeInteger(double number) => double.IsInteger(number) && Math.Abs(number) < IntegerLimit;

        /// <summary>A cell's spelling, which is <see cref="Spelling.Invalid"/> if the cell must stay text.</summary>
        private Spelling Classify(string text, Spelling spelling, RowCursor cursor)
        {
            bool startsLikeCode = text is ['0', >= '0' and <= '9', ..] or ['+', ..];
            bool isTooLong = spelling == Spelling.Neutral && text.Length > MaxDigits;
            if (startsLikeCode || isTooLong)
                return Spelling.Invalid;

            // A format with typed cells says itself which of them are numbers.
            if (cursor.Stored(column) is not null)
                return Spelling.Neutral;

            return cursor.InFile is StoredRows ? Spelling.Invalid : spelling;
        }

        private bool IsNumeric()
        {
            if (_spellings.Count == 0)
                return false;

            return AgreesOn(Spelling.DecimalPoint, ambiguous: Spelling.PointOrThousands)
                || AgreesOn(Spelling.DecimalComma, ambiguous: Spelling.CommaOrThousands);
        }

        /// <summary>
        /// Whether every cell is a number with this decimal mark. One such as 1.200, in which the mark might separate
        /// thousands, counts only if another cell settles it.
        /// </summary>
        private bool AgreesOn(Spelling mark, Spelling ambiguous) =>
            _spellings.Contains(mark)
                ? _spellings.IsSubsetOf([Spelling.Neutral, mark, ambiguous])
                : _spellings.IsSubsetOf([Spelling.Neutral]);
    }
}
