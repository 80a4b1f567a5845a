using Varignon.Geocoding;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Places from the postcodes, towns, regions and countries of a table that has no coordinates.</summary>
internal sealed class AddressSource : PlaceSource
{
    private readonly AddressField _field;

    private AddressSource(ColumnRoles roles, AddressField field)
        : base(roles) => _field = field;

    /// <summary>The roles of an address, from the finest.</summary>
    public static ColumnRole[] Roles => [ColumnRole.Postcode, ColumnRole.Town, ColumnRole.Region, ColumnRole.Country];

    public override Field[] Fields => [_field];

    public override string Description => _field.Describe();

    /// <summary>Null if the table has no column of an address.</summary>
    /// <param name="roles">The table.</param>
    /// <param name="mayFail">Whether a row that cannot be placed leaves all without places, and is no fault.</param>
    public static AddressSource? Find(ColumnRoles roles, bool mayFail)
    {
        if (MissingPlaces.IsSquareMatrix(roles.Table))
            return null;

        int?[] columns = Array.ConvertAll(Roles, role => ColumnOf(roles, role));
        if (roles.Context.Options.GazetteerFile is not null && !roles.IsGiven(ColumnRole.Postcode))
            columns[0] = GazetteerFile.KeyColumnIn(roles) ?? columns[0];
        if (columns is [null, null, ..] && !roles.IsGiven(ColumnRole.Town))
            columns[1] = NamesUnderLocation(roles);
        if (!columns.Any(column => column is not null) || !roles.Context.Rules.Apply(Amendment.PlaceNames))
            return null;

        // Without towns, a county is finer than the state beside it.
        int? states = null;
        if (columns is [null, null, { } region, _] && CountiesBeside(region, roles) is { } counties)
        {
            states = region;
            columns[(int)AddressPart.Region] = counties;
        }

        foreach ((ColumnRole role, int? column) in Roles.Zip(columns))
        {
            if (column is not null)
                roles.Use(role, column.Value);
        }

        return new AddressSource(roles, new AddressField(columns, roles) { MayFail = mayFail, StateColumn = states });
    }

    /// <summary>The first column of street addresses, if there is one.</summary>
    public static int? StreetColumn(Table table)
    {
        string[] names = ["address", "street", "addr", "adresse", "straße", "strasse", "anschrift", "dirección"];
        return ColumnNames.Loose(table.Header, names) is [var column, ..] ? column : null;
    }

    public override Places? Finish(TableScan scan)
    {
        Context.Shared.HasPlacedByName = true;
        if (!_field.Report())
            return null;

        if (StreetColumn(Table) is { } street && !ColumnRoles.IsUsed(street))
        {
            Context.Warn(
                $"{Table.Name}: street addresses are not geocoded, so {Table.QuotedHeader(street)} was not used. "
                    + $"Each row stands at the middle of its postcode or town."
            );
        }

        if (MissingPlaces.UnnamedDegrees(ColumnRoles) is { } degrees)
            Context.Warn($"{Table.Name} was placed by its names, but {degrees}");
        return ToFrame(_field.X.Take(), _field.Y.Take(), _field.IsPlain ? null : Crs.Wgs84, scan);
    }

    /// <summary>
    /// Of several columns of regions, such as a sales region and a county, only one of states is sure.
    /// </summary>
    private static int? ColumnOf(ColumnRoles roles, ColumnRole role)
    {
        if (role != ColumnRole.Region || roles.IsGiven(role) || roles.Detect(role) is not { Length: > 1 } regions)
            return roles.Find(role);
        int[] states = Array.FindAll(regions, column =>
            ColumnNames.Plain(roles.Table.Header[column]).Contains("state", StringComparison.Ordinal)
        );
        return roles.Only(states.Length > 0 ? states : regions, role);
    }

    private static int? CountiesBeside(int region, ColumnRoles roles)
    {
        int? counties = ColumnNames.FirstOf(roles.Table.Header, "county", "countyname");
        bool holdsNames = counties is not null && !roles.Table.Sample.IsNumeric(counties.Value);
        return holdsNames && counties != region && !roles.IsGiven(ColumnRole.Region) ? counties : null;
    }

    /// <summary>A column called Location that holds no coordinates is likely to hold the likes of Dallas, TX.</summary>
    private static int? NamesUnderLocation(ColumnRoles roles)
    {
        int? column = ColumnNames.FirstOf(roles.Table.Header, "location", "locationname");
        return column is not null && roles.Table.Sample[column.Value].Exists(cell => CellParts.Split(cell) is not null)
            ? column
            : null;
    }
}
