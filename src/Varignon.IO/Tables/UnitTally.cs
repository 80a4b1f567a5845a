using System.Runtime.CompilerServices;
using Varignon.IO.Cells;

namespace Varignon.IO.Tables;

/// <summary>
/// Gathers what is typed beside numbers that belong together: those of a column, or of a whole matrix. Nothing is
/// converted, so they must all be in one unit.
/// </summary>
internal sealed class UnitTally
{
    private CellExample? _bare;
    private CellExample? _withUnit;
    private CellExample? _withOtherUnit;
    private CellExample? _doubtfulTime;
    private string? _unit;

    /// <summary>The first cell with a dash or a word in place of a number.</summary>
    public CellExample? FirstWithoutValue { get; private set; }

    public int CellsWithoutValue { get; private set; }

    /// <summary>Whether the numbers are spans of time, in minutes.</summary>
    public bool AreTimes => _unit == NumberReader.Time;

    /// <summary>Notes the cell that the reader has just read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(RowCursor row, int column, NumberReader reader)
    {
        if (reader.Unit is not null)
            NoteUnit(row, column, reader.Unit);
        else if (_bare is null && reader.Value > 0 && double.IsFinite(reader.Value))
            _bare = CellExample.At(row, column);
    }

    /// <summary>Refuses numbers in different units, and warns of times that can be read in two ways.</summary>
    public void Check(Table table, ReadContext context)
    {
        // A bare number beside $100 is dollars too. Beside 25% or 1:30 it could be on any scale.
        CellExample? odd = _withOtherUnit ?? (_unit is AmountText.Percent or NumberReader.Time ? _bare : null);
        if (odd is not null)
        {
            throw new InvalidInputException(
                ErrorCode.UnreadableInput,
                $"{odd.PlaceIn(table)}: {Table.Quote(odd.Text)} is not in the unit of {table.LineWord} "
                    + $"{_withUnit!.Line} ({Table.Quote(_withUnit.Text)}). Write all these numbers in one unit."
            );
        }

        if (_doubtfulTime is { } time)
        {
            context.Warn(
                $"{time.PlaceIn(table)}: {time.Text} was read as hours and minutes. "
                    + $"If it is minutes and seconds, write it like 0:12:30."
            );
            _doubtfulTime = null;
        }
    }

    private void NoteUnit(RowCursor row, int column, string unit)
    {
        if (unit == NumberReader.NoValue)
        {
            FirstWithoutValue ??= CellExample.At(row, column);
            CellsWithoutValue++;
        }
        else if (_unit is null && unit.Length > 0)
        {
            _unit = unit;
            _withUnit = CellExample.At(row, column);
            if (unit == NumberReader.Time && DurationText.HasTwoReadings(_withUnit.Text))
                _doubtfulTime = _withUnit;
        }
        else if (unit.Length > 0 && unit.TrimEnd('s') != _unit!.TrimEnd('s'))
        {
            _withOtherUnit ??= CellExample.At(row, column);
        }
    }
}
