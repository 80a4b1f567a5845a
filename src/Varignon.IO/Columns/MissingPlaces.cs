using Varignon.IO.Cells;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>
/// The refusal of a table that does not say where its rows are, with the advice that fits its contents.
/// </summary>
internal static class MissingPlaces
{
    /// <summary>Measured degrees have at least so many decimals, which tells them from other small numbers.</summary>
    private const int FewestDecimalsOfDegrees = 3;

    public static InvalidInputException Refusal(ColumnRoles roles)
    {
        Table table = roles.Table;
        Phrase text = $"{table.Name}: no columns of coordinates were found. {table.ListColumns()} {AdviceFor(roles)}";
        return new InvalidInputException(ErrorCode.NotFound, text);
    }

    /// <summary>Whether the headings repeat the cells of the first column, as those of a square matrix do.</summary>
    public static bool IsSquareMatrix(Table table) =>
        table.Header.Length > 2
        && table.Header.Skip(1).Intersect(table.Sample[0]).Skip(1).Any()
        && table.Sample.IsNumeric(1);

    /// <summary>If exactly two columns without a role look like degrees, how to have them read so; else null.</summary>
    public static Phrase? UnnamedDegrees(ColumnRoles roles)
    {
        TableSample sample = roles.Table.Sample;
        static bool IsWithin(string cell, double limit) =>
            NumberText.Parse(cell, out double value) != Spelling.Invalid && Math.Abs(value) <= limit;
        bool AreWithin(int column, double limit) => sample[column].TrueForAll(cell => IsWithin(cell, limit));
        static bool IsPrecise(string cell) =>
            cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var mark && cell.Length - mark > FewestDecimalsOfDegrees;
        bool LooksLikeDegrees(int column) =>
            !roles.IsUsed(column)
            && 2 * sample[column].Count(IsPrecise) > sample.Rows
            && AreWithin(column, Degrees.MaxLongitude);

        if (Arrays.Where(roles.Table.Header.Length, LooksLikeDegrees) is not [var lat, var lon])
            return null;
        if (!AreWithin(lat, Degrees.MaxLatitude))
            (lat, lon) = (lon, lat);

        Table table = roles.Table;
        Phrase orSwapped = AreWithin(lon, Degrees.MaxLatitude) ? ", or the other way round" : "";
        return $"{table.QuotedHeader(lat)} and {table.QuotedHeader(lon)} look like degrees; if they are, give "
            + $"{roles.Context.ColumnSetting(ColumnRole.Lat, table.Header[lat])} and "
            + $"{roles.Context.ColumnSetting(ColumnRole.Lon, table.Header[lon])}{orSwapped}.";
    }

    private static Phrase AdviceFor(ColumnRoles roles)
    {
        Table table = roles.Table;
        ReadContext context = roles.Context;
        if (IsSquareMatrix(table))
            return $"It looks like a table of distances; give it as {Property.Matrix}.";
        if (OwnAssignments.IsHeader(table.Header))
            return "A plan's CSV has no places; its workbook and its layers can be read as demand.";
        if (UnnamedDegrees(roles) is { } degrees)
            return degrees;

        Phrase naming = context.Input is null
            ? Phrase.Of(
                $"Name them with {ReadProperty.Lat} and {ReadProperty.Lon}, or {ReadProperty.XAndY}; "
                    + $"or with {ReadProperty.Location} if both are in one column."
            )
            : Phrase.Of(
                $"Call them lat and lon, x and y, or what they are called in the demand; or name them with "
                    + $"{context.ColumnSetting(ColumnRole.Lat)} and so on."
            );
        Phrase byName =
            $"A column of postcodes or towns will also do: name it with {context.ColumnSetting(ColumnRole.Postcode)} "
            + $"or {context.ColumnSetting(ColumnRole.Town)}.";
        return $"{naming} {byName}{OtherReading(table)}";
    }

    /// <summary>A further sentence, with its leading space, on what else the table may be.</summary>
    private static Phrase OtherReading(Table table)
    {
        if (AddressSource.StreetColumn(table) is not null)
            return " Street addresses are not geocoded.";
        if (ColumnNames.HasAny(table.Header, "from", "source") && ColumnNames.HasAny(table.Header, "to", "target"))
            return $" If it lists distances, give it as {Property.Network} or {Property.Matrix}.";

        bool isAllNumbers =
            table.Header.Length > 2 && Enumerable.Range(1, table.Header.Length - 1).All(table.Sample.IsNumeric);
        return isAllNumbers
            ? Phrase.Of($" If it is a table of distances, give it as {Property.Matrix}.")
            : Phrase.Empty;
    }
}
