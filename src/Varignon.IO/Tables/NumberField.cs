namespace Varignon.IO.Tables;

/// <summary>What a column of numbers holds, which decides its range.</summary>
internal enum Quantity
{
    Coordinate,
    Latitude,
    Longitude,

    /// <summary>A weight, a load, a length or a cost: not negative.</summary>
    Amount,

    /// <summary>An amount that may be left blank, which gives NaN.</summary>
    OptionalAmount,

    /// <summary>An amount where blank or inf means unreachable, which gives infinity.</summary>
    Distance,
}

/// <summary>A column of numbers. Its decimal mark is decided once all of it has been seen.</summary>
internal sealed class NumberField(int column, Quantity quantity) : Field(column)
{
    private readonly GrowingArray<double> _values = new();

    // The rows that are a thousand times larger if their mark groups digits, and the first cell of each spelling.
    private readonly List<int> _pointRows = [],
        _commaRows = [];
    private readonly (int Line, string Text)?[] _first = new (int, string)?[6];
    private double _value;
    private Spelling _spelling;

    /// <summary>Whether the column's own cells show the decimal mark to be a comma; null if they do not show.</summary>
    public bool? ShowsComma =>
        Seen(Spelling.DecimalComma) is not null ? true
        : Seen(Spelling.DecimalPoint) is not null ? false
        : null;

    private bool IsAngle => quantity is Quantity.Latitude or Quantity.Longitude;

    public override void Expect(int rows) => _values.Expect(rows);

    public override string? Read(RowCursor row)
    {
        _spelling = Parse(row, out _value);
        if (_spelling == Spelling.Invalid && IsAngle && AngleText.Parse(row.Text(Column)) is var (degrees, isLatitude))
        {
            if (isLatitude == (quantity == Quantity.Longitude))
                return $"{Table.Quote(row.Text(Column))} is a {(isLatitude.Value ? "latitude" : "longitude")}. If the columns are swapped, name them with --lat and --lon; else correct it";
            (_spelling, _value) = (Spelling.Neutral, degrees);
        }

        if (_spelling == Spelling.Invalid)
            return ReadWord(row.Text(Column));
        return quantity switch
        {
            Quantity.Latitude when Math.Abs(_value) > 90 =>
                $"{row.Text(Column)} is not a latitude, which is from -90 to 90. If latitude and longitude are swapped, name them with --lat and --lon; else correct it",
            Quantity.Longitude when _value is < -180 or > 360 =>
                $"{row.Text(Column)} is not a longitude, which is from -180 to 180 or 0 to 360. Correct it",
            >= Quantity.Amount when _value < 0 => $"{row.Text(Column)} is negative. Give 0 or more",
            _ when !(Math.Abs(_value) <= Require.Largest) =>
                $"{row.Text(Column)} is beyond the limit of 1e30. Correct it",
            _ => null,
        };
    }

    public override void Keep(RowCursor row)
    {
        _first[(int)_spelling] ??= (row.Line, row.Text(Column));
        if (!IsAngle && _spelling >= Spelling.PointOrThousands)
            (_spelling == Spelling.PointOrThousands ? _pointRows : _commaRows).Add(_values.Count);
        _values.Add(_value);
    }

    /// <summary>The numbers. Where the column does not show its decimal mark, <paramref name="othersShowComma"/> may.</summary>
    public double[] Finish(Table table, bool? othersShowComma, ReadContext context)
    {
        bool? given = table.DecimalComma ?? context.Options.DecimalComma,
            comma = given ?? ShowsComma;
        if (comma is not null && Seen(comma.Value ? Spelling.DecimalPoint : Spelling.DecimalComma) is var (line, text))
        {
            string other =
                given is null && Seen(Spelling.DecimalComma) is var (otherLine, otherText)
                    ? $"{table.LineWord} {otherLine} ({otherText})"
                    : "--decimal";
            throw new InvalidInputException(
                $"{table.Place(line, Column)}: {text} has another decimal mark than {other}. Write the column's numbers one way."
            );
        }

        comma ??= Infer(table, othersShowComma, context);
        double[] values = _values.Take();
        foreach (int row in comma.Value ? _pointRows : _commaRows)
            values[row] = Math.Round(values[row] * 1000);
        return values;
    }

    private Spelling Parse(RowCursor row, out double value)
    {
        if (row.Stored(Column) is not { } stored)
            return NumberText.Parse(row[Column], out value);
        value = stored;
        return Spelling.Neutral;
    }

    private (int Line, string Text)? Seen(Spelling spelling) => _first[(int)spelling];

    private bool Infer(Table table, bool? othersShowComma, ReadContext context)
    {
        if (IsAngle || (Seen(Spelling.CommaOrThousands) ?? Seen(Spelling.PointOrThousands)) is not var (line, text))
            return false;
        bool hasCommas = _commaRows.Count > 0;
        string either = $"{table.Place(line, Column)}: {text} could have a decimal mark or a thousands mark";
        Require.That(
            othersShowComma is not null || !hasCommas,
            $"{either}. Say which with --decimal point or --decimal comma."
        );
        bool comma = othersShowComma ?? false;
        if (comma || hasCommas || (othersShowComma is null && table.Separator == ';'))
            context.Warn(
                $"{either}; it was read as a {(comma == hasCommas ? "decimal" : "thousands")} mark. If that is wrong, give --decimal {(comma ? "point" : "comma")}."
            );
        return comma;
    }

    private string? ReadWord(string word)
    {
        _spelling = Spelling.Neutral;
        _value = quantity == Quantity.Distance ? double.PositiveInfinity : double.NaN;
        if (quantity == Quantity.Distance && word.ToLowerInvariant() is "inf" or "+inf" or "infinity" or "∞")
            return null;
        if (word.Length == 0)
            return quantity >= Quantity.OptionalAmount ? null : "the cell is empty. Fill it in";
        return $"{Table.Quote(word)} is not a number. Correct it";
    }
}
