using System.Runtime.CompilerServices;
using Varignon.IO.Cells;
using Varignon.IO.Geography;

namespace Varignon.IO.Tables;

/// <summary>Reads the cells of one column as numbers, one at a time.</summary>
internal sealed class NumberReader(int column, Quantity quantity, ReadingRules rules)
{
    /// <summary>The <see cref="Unit"/> of a span of time.</summary>
    public const string Time = "time";

    /// <summary>The <see cref="Unit"/> of a dash or a word that stands in for a number.</summary>
    public const string NoValue = "no value";

    private double _value;

    /// <summary>The number that was read last. A mark that may group digits counts as a decimal mark.</summary>
    public double Value => _value;

    public Spelling Spelling { get; private set; }

    /// <summary>What was typed beside it, such as a currency's sign; null for a bare number.</summary>
    public string? Unit { get; private set; }

    /// <summary>The <see cref="Fault.Advice"/> for a cell that holds text.</summary>
    public Phrase? AdviceIfNotANumber { get; init; }

    public bool IsAngle => quantity is Quantity.Latitude or Quantity.Longitude;

    private bool IsCoordinate => IsAngle || quantity == Quantity.Coordinate;

    private bool MayBeBlank => quantity is Quantity.OptionalAmount or Quantity.Addend or Quantity.Distance;

    private bool MayBeTime => quantity is Quantity.Length or Quantity.Distance or Quantity.SignedLength;

    /// <summary>Reads the current row's cell. Returns what is wrong with it, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fault? Read(RowCursor row)
    {
        Unit = null;
        if (row.Stored(column) is { } stored)
        {
            _value = stored;
            Spelling = Spelling.Neutral;
        }
        else
        {
            Spelling = NumberText.Parse(row[column], out _value);
        }

        return Spelling == Spelling.Invalid ? ReadOtherText(row) : CheckRange(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Fault? CheckRange(RowCursor row)
    {
        bool isInRange = quantity switch
        {
            Quantity.Latitude => Degrees.IsLatitude(_value),
            Quantity.Longitude => Degrees.IsLongitude(_value),
            Quantity.Coordinate or Quantity.Addend or Quantity.SignedLength => Math.Abs(_value) <= Require.Largest,
            _ => Require.IsAmount(_value),
        };
        return isInRange ? null : OutOfRange(row.Text(column));
    }

    private Fault OutOfRange(string text)
    {
        if (quantity == Quantity.Latitude)
        {
            return new Fault(
                $"{text} is not a latitude, which is from -90 to 90. If latitude and longitude are swapped, "
                    + $"name them with {ReadProperty.Lat} and {ReadProperty.Lon}; else correct it"
            );
        }

        if (quantity == Quantity.Longitude)
            return new Fault($"{text} is not a longitude, which is from -180 to 180 or 0 to 360. Correct it");
        if (Math.Abs(_value) <= Require.Largest)
            return new Fault($"{text} is negative. Give 0 or more");
        return new Fault($"{text} is beyond the limit of 1e30. Correct it");
    }

    /// <summary>Reads a cell that is no plain number.</summary>
    private Fault? ReadOtherText(RowCursor row)
    {
        string text = row.Text(column);
        Spelling = Spelling.Neutral;
        _value = double.NaN;
        if (text.Length == 0)
            return MayBeBlank ? null : Fault.EmptyCell;
        if (IsAngle && AngleText.Parse(text) is { } angle)
            return ReadAngle(angle, row);
        if (quantity == Quantity.Distance && CellWords.IsInfinity(text))
        {
            _value = double.PositiveInfinity;
            return null;
        }

        if (StandIn(text) is { } standIn && rules.Apply(Amendment.TypedCells))
        {
            _value = standIn;
            Unit = NoValue;
            return null;
        }

        if (Typed(text) is { } typed && rules.Apply(Amendment.TypedCells))
        {
            (_value, Spelling, Unit) = typed;
            return CheckRange(row);
        }

        return NotANumber(text);
    }

    /// <summary>The number that a dash or a word stands for; null if the text is none that may stand here.</summary>
    private double? StandIn(string text)
    {
        if (CellWords.IsDash(text) && quantity is Quantity.Amount or Quantity.Addend)
            return 0;

        bool isNoLimit =
            quantity == Quantity.OptionalAmount && (CellWords.IsInfinity(text) || CellWords.IsUnlimited(text));
        return MayBeBlank && (isNoLimit || CellWords.IsDash(text) || CellWords.IsMissing(text)) ? double.NaN : null;
    }

    private TypedAmount? Typed(string text)
    {
        if (MayBeTime && DurationText.Parse(text) is { } minutes)
            return new TypedAmount(minutes, Spelling.Neutral, Time);
        return IsCoordinate ? null : AmountText.Parse(text);
    }

    private Fault NotANumber(string text)
    {
        if (CellWords.IsError(text))
            return Fault.OfError(text);
        if (text.StartsWith('='))
            return Fault.OfFormula(text);
        if (CellWords.IsMissing(text) || CellWords.IsDash(text))
            return new Fault($"{Table.Quote(text)} says that the value is missing. Fill it in");

        string orEmpty = quantity == Quantity.OptionalAmount ? ", or empty the cell if the site has no such value" : "";
        return new Fault($"{Table.Quote(text)} is not a number. Correct it{orEmpty}") { Advice = AdviceIfNotANumber };
    }

    private Fault? ReadAngle(WrittenCoordinate angle, RowCursor row)
    {
        if (angle.IsLatitude is { } isLatitude && isLatitude != (quantity == Quantity.Latitude))
        {
            return new Fault(
                $"{Table.Quote(row.Text(column))} is a {(isLatitude ? "latitude" : "longitude")}. If the columns "
                    + $"are swapped, name them with {ReadProperty.Lat} and {ReadProperty.Lon}; else correct it"
            );
        }

        _value = angle.Value;
        return CheckRange(row);
    }
}
