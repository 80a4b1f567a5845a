namespace Varignon.IO.Tables;

/// <summary>What a column of numbers holds, which decides its range and what may stand in place of a number.</summary>
internal enum Quantity
{
    Coordinate,
    Latitude,
    Longitude,

    /// <summary>A weight or a load, which is not negative. A dash is 0.</summary>
    Amount,

    /// <summary>An amount that may be left out, which gives NaN.</summary>
    OptionalAmount,

    /// <summary>A term of a sum, which may be negative, as a return is, or be left out, which gives NaN.</summary>
    Addend,

    /// <summary>The length of an edge, or its time in minutes.</summary>
    Length,

    /// <summary>A length that may be left out, which gives NaN, or be infinite.</summary>
    Distance,

    /// <summary>A length that is negative where there is no edge, as pgRouting has it.</summary>
    SignedLength,
}
