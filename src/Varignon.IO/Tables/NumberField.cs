using Varignon.IO.Geography;

namespace Varignon.IO.Tables;

/// <summary>What a column of numbers holds, which decides its range.</summary>
internal enum Quantity
{
    Coordinate,
    Latitude,
    Longitude,

    /// <summary>A weight, a load, a length or a cost, which is not negative.</summary>
    Amount,

    /// <summary>An amount that may be left blank, which gives NaN.</summary>
    OptionalAmount,

    /// <summary>An amount where blank or inf means unreachable, which gives infinity.</summary>
    Distance,
}

/// <summary>A column of numbers. Its decimal mark is decided once all of it has been seen.</summary>
internal sealed class NumberField(int column, Quantity quantity) : Field(column)
{
    private const int SpellingCount = (int)Spelling.CommaOrThousands + 1;

    /// <summary>How much larger 1.200 is if its mark groups digits than if it is a decimal mark.</summary>
    private const double Thousand = 1000;

    private readonly GrowingArray<double> _values = new();

    /// <summary>The rows written like 1.200, which are stored as if the point were a decimal mark.</summary>
    private readonly List<int> _ambiguousPointRows = [];

    /// <summary>The rows written like 1,200, likewise.</summary>
    private readonly List<int> _ambiguousCommaRows = [];

    /// <summary>The first cell of each spelling.</summary>
    private readonly Example?[] _examples = new Example?[SpellingCount];

    // The cell that was read last.
    private double _value;
    private Spelling _spelling;

    /// <summary>The <see cref="Fault.Advice"/> for a cell that holds text.</summary>
    public Phrase? AdviceIfNotANumber { get; init; }

    /// <summary>Whether the column's own cells show the decimal mark to be a comma; null if they do not show.</summary>
    public bool? ShowsComma
    {
        get
        {
            if (ExampleOf(Spelling.DecimalComma) is not null)
                return true;
            return ExampleOf(Spelling.DecimalPoint) is not null ? false : null;
        }
    }

    private bool IsAngle => quantity is Quantity.Latitude or Quantity.Longitude;

    private bool IsAmount => quantity is Quantity.Amount or Quantity.OptionalAmount or Quantity.Distance;

    public override void Expect(int rows) => _values.Expect(rows);

    public override Fault? Read(RowCursor row)
    {
        if (row.Stored(Column) is { } stored)
        {
            _value = stored;
            _spelling = Spelling.Neutral;
        }
        else
        {
            _spelling = NumberText.Parse(row[Column], out _value);
        }

        return _spelling == Spelling.Invalid ? ReadOtherText(row) : CheckRange(row);
    }

    public override void Keep(RowCursor row)
    {
        _examples[(int)_spelling] ??= new Example(row.Line, row.Text(Column));

        // An angle is never in the thousands, so its mark is a decimal mark.
        if (_spelling == Spelling.PointOrThousands && !IsAngle)
            _ambiguousPointRows.Add(_values.Count);
        else if (_spelling == Spelling.CommaOrThousands && !IsAngle)
            _ambiguousCommaRows.Add(_values.Count);
        _values.Add(_value);
    }

    /// <summary>
    /// Hands over the numbers. Where neither the file, the options nor the column itself settles the decimal mark,
    /// <paramref name="othersShowComma"/> may.
    /// </summary>
    public double[] Finish(Table table, bool? othersShowComma, ReadContext context)
    {
        bool? given = table.DecimalComma ?? context.Options.DecimalComma;
        bool? known = given ?? ShowsComma;
        if (known is not null)
            RefuseOtherMark(known.Value, isGiven: given is not null, table);
        bool isComma = known ?? InferComma(table, othersShowComma, context);

        double[] values = _values.Take();
        List<int> groupedRows = isComma ? _ambiguousPointRows : _ambiguousCommaRows;
        foreach (int row in groupedRows)
            values[row] = Math.Round(values[row] * Thousand);
        return values;
    }

    private Example? ExampleOf(Spelling spelling) => _examples[(int)spelling];

    private Fault? CheckRange(RowCursor row)
    {
        bool isInRange = quantity switch
        {
            Quantity.Latitude => Degrees.IsLatitude(_value),
            Quantity.Longitude => Degrees.IsLongitude(_value),
            Quantity.Coordinate => Math.Abs(_value) <= Require.Largest,
            _ => Require.IsAmount(_value),
        };
        return isInRange ? null : OutOfRange(row.Text(Column));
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
        if (IsAmount && _value < 0)
            return new Fault($"{text} is negative. Give 0 or more");
        return new Fault($"{text} is beyond the limit of 1e30. Correct it");
    }

    /// <summary>Reads a cell that is no plain number. It may still be an angle, a blank or infinity.</summary>
    private Fault? ReadOtherText(RowCursor row)
    {
        string text = row.Text(Column);
        _spelling = Spelling.Neutral;
        if (IsAngle && AngleText.Parse(text) is { } angle)
            return ReadAngle(angle, row);

        if (quantity == Quantity.Distance && text.ToLowerInvariant() is "" or "inf" or "+inf" or "infinity" or "∞")
        {
            _value = double.PositiveInfinity;
            return null;
        }

        _value = double.NaN;
        if (text.Length == 0)
            return quantity == Quantity.OptionalAmount ? null : Fault.EmptyCell;
        return new Fault($"{Table.Quote(text)} is not a number. Correct it") { Advice = AdviceIfNotANumber };
    }

    private Fault? ReadAngle(WrittenCoordinate angle, RowCursor row)
    {
        if (angle.IsLatitude is { } isLatitude && isLatitude != (quantity == Quantity.Latitude))
        {
            return new Fault(
                $"{Table.Quote(row.Text(Column))} is a {(isLatitude ? "latitude" : "longitude")}. If the columns "
                    + $"are swapped, name them with {ReadProperty.Lat} and {ReadProperty.Lon}; else correct it"
            );
        }

        _value = angle.Value;
        return CheckRange(row);
    }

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
            $"{table.Place(odd.Line, Column)}: {odd.Text} has another decimal mark than {standard}. "
                + $"Write the column's numbers one way."
        );
    }

    /// <summary>Decides the mark of a column in which no cell shows it, and warns where that is doubtful.</summary>
    private bool InferComma(Table table, bool? othersShowComma, ReadContext context)
    {
        Example? example = ExampleOf(Spelling.CommaOrThousands) ?? ExampleOf(Spelling.PointOrThousands);
        if (IsAngle || example is null)
            return false;

        bool hasCommas = _ambiguousCommaRows.Count > 0;
        string doubt =
            $"{table.Place(example.Line, Column)}: {example.Text} could have a decimal mark or a thousands mark";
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

    /// <summary>A cell that a message can point to.</summary>
    private sealed record Example(int Line, string Text);
}
