using System.Globalization;
using Varignon.IO.Cells;
using Varignon.IO.Columns;
using Varignon.IO.Tables;

namespace Varignon.IO.Joins;

/// <summary>
/// One column of a joined table, gathered for each of the demand's keys both as a sum and as the text that its rows
/// share. What is wrong with either is told only if the column is then used so.
/// </summary>
internal sealed class JoinedColumn(Table table, int column, int keys, ReadContext context)
{
    /// <summary>After so many cells that are no numbers, and none that is, the column is taken to hold text.</summary>
    private const int MostTextsBeforeNumber = 100;

    private readonly NumberReader _reader = new(column, Quantity.Addend, context.Rules);
    private readonly UnitTally _units = new();

    /// <summary>The sum of each key's numbers; NaN until it has one.</summary>
    private readonly double[] _sums = Arrays.Filled(keys, double.NaN);

    private readonly string?[] _texts = new string?[keys];

    /// <summary>The sums of the numbers like 1.200, without their marks. They are not in <see cref="_sums"/>.</summary>
    private double[]? _pointThousandths;

    /// <summary>Likewise for the numbers like 1,200.</summary>
    private double[]? _commaThousandths;

    private long _numbers;
    private long _nonNumbers;
    private long _blanks;
    private Fault? _firstNonNumber;
    private CellExample? _firstBlank;

    /// <summary>The first cell that differs from an earlier one of its key, or that shows an error.</summary>
    private Fault? _firstUnlike;

    /// <summary>Null until a field uses the column.</summary>
    private bool? _isUsedAsSums;

    private bool _isComma;
    private double? _emptySum;

    public int Column => column;

    public DecimalMark Mark { get; } = new(column);

    public bool HoldsNumbers => _numbers > 0 && _nonNumbers == 0;

    /// <summary>
    /// Unless a field says otherwise, numbers are summed, but not those that are codes or coordinates.
    /// </summary>
    private bool ShowsSums =>
        _isUsedAsSums ??= HoldsNumbers && _commaThousandths is null && IsAmount(table.Header[column]);

    /// <summary>Takes the cell of a row that matches a key.</summary>
    public void Add(RowCursor row, int key)
    {
        if (_firstUnlike is null)
            AddText(row, key);

        bool isSettled =
            _nonNumbers > 0 && (!context.Options.SkipInvalid || (_numbers == 0 && _nonNumbers > MostTextsBeforeNumber));
        if (!isSettled)
            AddNumber(row, key);
    }

    /// <summary>From now on it shows sums. Refuses a cell that is no number, unless those are to be skipped.</summary>
    /// <param name="othersShowComma">What the table's other columns show of the decimal mark.</param>
    /// <param name="emptySum">What a key without a number shows; null for an empty cell.</param>
    public void UseAsSums(bool? othersShowComma, double? emptySum)
    {
        if (_firstNonNumber is { } fault)
        {
            Require.That(
                context.Options.SkipInvalid && _numbers > 0,
                ErrorCode.UnreadableInput,
                $"{fault.Text}, or leave such cells out of the sums with {ReadProperty.SkipInvalid}."
            );
            context.Warn($"{_nonNumbers:N0} cells were left out of the sums. The first: {fault.Text}.");
        }

        if (_firstBlank is { } blank && emptySum is not null)
        {
            context.Warn(
                $"{blank.PlaceIn(table)}: the cell{Advice.LikeOthers((int)_blanks)} has no value, and adds nothing."
            );
        }

        _units.Check(table, context);
        _isComma = Mark.IsComma(table, othersShowComma, mayGroup: true, context);
        _emptySum = emptySum;
        _isUsedAsSums = true;
    }

    /// <summary>
    /// From now on it shows texts. Refuses a key whose rows differ, as places and names cannot be summed.
    /// </summary>
    public void UseAsTexts()
    {
        Require.That(_firstUnlike is null, ErrorCode.Ambiguous, $"{_firstUnlike?.Text}.");
        _isUsedAsSums = false;
    }

    /// <summary>Null if the column shows texts, or the key has no number.</summary>
    public double? Sum(int key)
    {
        if (!ShowsSums)
            return null;
        if (key == IdIndex.Missing || double.IsNaN(_sums[key]))
            return _emptySum;

        double grouped = (_isComma ? _pointThousandths : _commaThousandths)?[key] ?? 0;
        double thousandths = (_isComma ? _commaThousandths : _pointThousandths)?[key] ?? 0;
        return _sums[key] + grouped + thousandths / NumberText.Thousand;
    }

    public string Text(int key)
    {
        if (ShowsSums)
            return Sum(key)?.ToString(CultureInfo.InvariantCulture) ?? "";
        return key == IdIndex.Missing || _firstUnlike is not null ? "" : _texts[key] ?? "";
    }

    private static bool IsAmount(string heading) => !ColumnNames.IsCode(heading) && !RoleHeadings.Locates(heading);

    private void AddText(RowCursor row, int key)
    {
        ReadOnlySpan<char> text = row.Exact(column);
        if (row.Flaw(column) is { } flaw)
        {
            _firstUnlike = flaw.At(table.Place(row.Line, column));
        }
        else if (_texts[key] is not { Length: > 0 } earlier)
        {
            _texts[key] = text.ToString();
        }
        else if (!text.IsEmpty && !text.Equals(earlier, StringComparison.OrdinalIgnoreCase))
        {
            var fault = new Fault(
                $"{Table.Quote(text.ToString())} differs from {Table.Quote(earlier)} in an earlier row of the same "
                    + $"key, and only amounts can be summed. Make them agree, or choose rows with "
                    + $"{ReadProperty.JoinFilter}"
            );
            _firstUnlike = fault.At(table.Place(row.Line, column));
        }
    }

    private void AddNumber(RowCursor row, int key)
    {
        if ((row.Flaw(column) ?? _reader.Read(row)) is { } fault)
        {
            _firstNonNumber ??= fault.At(table.Place(row.Line, column));
            _nonNumbers++;
            return;
        }

        double value = _reader.Value;
        if (double.IsNaN(value))
        {
            _firstBlank ??= CellExample.At(row, column);
            _blanks++;
            return;
        }

        _numbers++;
        Mark.Note(row, _reader.Spelling);
        _units.Note(row, column, _reader);
        if (double.IsNaN(_sums[key]))
            _sums[key] = 0;
        if (_reader.Spelling == Spelling.PointOrThousands)
            (_pointThousandths ??= new double[keys])[key] += Math.Round(value * NumberText.Thousand);
        else if (_reader.Spelling == Spelling.CommaOrThousands)
            (_commaThousandths ??= new double[keys])[key] += Math.Round(value * NumberText.Thousand);
        else
            _sums[key] += value;
    }
}
