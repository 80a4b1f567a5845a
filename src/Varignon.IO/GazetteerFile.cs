using Varignon.Geocoding;
using Varignon.IO.Cells;
using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads a user's own places: a GeoNames dump, or any table with a key and coordinates.</summary>
internal static class GazetteerFile
{
    private const string InputName = "gazetteer";

    /// <summary>
    /// The columns of GeoNames' dumps, which have no header, under names by which their roles are found.
    /// </summary>
    private const string PostalDump = "country,postcode,town,state,state code,,,,,lat,lon,accuracy";

    private const string PlaceDump =
        "number,town,ascii,alternatenames,lat,lon,class,kind,country,,state code,,,,population,,,,modified";

    /// <summary>The gazetteer of a request, which is read when it is first needed; null if there is none.</summary>
    public static OwnGazetteer? Of(ReadContext context)
    {
        if (context.Options.GazetteerFile is not { } source)
            return null;
        ReadContext apart = context.Apart(InputName, source.Own with { SkipInvalid = true });
        context.Shared.Gazetteer ??= Read(source.Open(), apart, context);
        return (OwnGazetteer)context.Shared.Gazetteer;
    }

    /// <summary>The column that has the heading of the gazetteer's key, if that is no postcode or town.</summary>
    public static int? KeyColumnIn(ColumnRoles roles) =>
        Of(roles.Context)?.KeyHeading is { } heading
            ? ColumnNames.FirstOf(roles.Table.Header, ColumnNames.Plain(heading))
            : null;

    private static OwnGazetteer Read(InputFile file, ReadContext context, ReadContext request)
    {
        Wanted wanted = ColumnRoles.Wanted(context, "sites") with { FindHeader = DumpHeader };
        Table table = TableFormats.Open(file, format: null, context, wanted);
        var roles = new ColumnRoles(table, context);
        PlaceSource coordinates = CoordinateColumns.Find(roles) ?? throw MissingPlaces.Refusal(roles);

        TextField? Text(int? column) => column is { } index ? new TextField(index, repeats: true) : null;
        TextField? Role(ColumnRole role, int? column) => Text(column is { } index ? roles.Use(role, index) : null);

        TextField? postcode = Role(ColumnRole.Postcode, roles.Find(ColumnRole.Postcode));
        TextField? town = Role(ColumnRole.Town, roles.Find(ColumnRole.Town));
        bool hasOwnKey = roles.IsGiven(ColumnRole.Id) || (postcode is null && town is null);
        TextField? key = hasOwnKey ? Role(ColumnRole.Id, KeyOf(roles)) : null;
        TextField? country = Role(ColumnRole.Country, roles.Find(ColumnRole.Country));
        TextField[] regions = [.. RegionColumns(roles).Select(column => Role(ColumnRole.Region, column)!)];
        TextField? otherNames = Text(ColumnNames.FirstOf(table.Header, "alternatenames"));
        TextField? population = Text(ColumnNames.FirstOf(table.Header, "population"));

        Field?[] fields = [.. coordinates.Fields, postcode, town, key, country, .. regions, otherNames, population];
        var scan = new TableScan(table, context, fields);
        Places places = coordinates.Finish(scan)!;
        Require.That(
            places.Dimensions == 2,
            ErrorCode.InvalidValue,
            $"{table.Name} must have two coordinates to serve as {ReadProperty.Gazetteer}."
        );
        roles.Finish();

        Dictionary<string, string?>? codes = country?.Values.Distinct().ToDictionary(name => name, Countries.CodeOf);

        (double[] north, double[] east) = places.IsGeographic
            ? (places.Columns[0], places.Columns[1])
            : (places.Columns[1], places.Columns[0]);
        Locality LocalityAt(int row) =>
            new((key ?? town)?.Values[row] ?? "", north[row], east[row])
            {
                Postcode = (key ?? postcode)?.Values[row],
                Country = codes?[country!.Values[row]],
                RegionNames = [.. regions.Select(region => region.Values[row]).Where(name => name.Length > 0)],
                OtherNames = otherNames?.Values[row].Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [],
                Population =
                    NumberText.Parse(population?.Values[row], out double people) == Spelling.Invalid ? 0 : people,
            };

        string used = string.Join(", ", roles.Used.Select(column => table.QuotedHeader(column.Column)));
        request.Note($"{table.Name}: {scan.Rows:N0} places to look up{scan.Selection}, from {used}.");
        string? keyHeading = key is null ? null : table.Header[key.Column];
        return new OwnGazetteer([.. Enumerable.Range(0, scan.Rows).Select(LocalityAt)], keyHeading)
        {
            IsPlain = !places.IsGeographic,
        };
    }

    /// <summary>The ids, or else the first column that holds no coordinate.</summary>
    private static int KeyOf(ColumnRoles roles)
    {
        if (roles.Find(ColumnRole.Id) is { } id)
            return id;

        string[] header = roles.Table.Header;
        int[] columns = [.. RoleHeadings.LikeIds(header), .. Arrays.Range(header.Length)];
        int first = Array.FindIndex(columns, column => !roles.IsUsed(column));
        Require.That(
            first >= 0,
            ErrorCode.NotFound,
            $"{roles.Table.Name} has coordinates but no key. Add a column of postcodes, towns or ids."
        );
        return columns[first];
    }

    /// <summary>An address may give its region by any of the names and codes that the table has.</summary>
    private static int[] RegionColumns(ColumnRoles roles)
    {
        if (roles.IsGiven(ColumnRole.Region))
            return roles.Find(ColumnRole.Region) is { } given ? [given] : [];
        string[] header = roles.Table.Header;
        return Arrays.Where(header.Length, column => RoleHeadings.RoleOf(header[column]) == ColumnRole.Region);
    }

    /// <summary>Null unless the first row is that of a dump.</summary>
    private static TableHeader? DumpHeader(List<GridRow> rows)
    {
        GridRow first = rows[0];
        bool Fits(string[] columns) =>
            first[Array.IndexOf(columns, "country")] is [>= 'A' and <= 'Z', >= 'A' and <= 'Z']
            && NumberText.IsNumber(first[Array.IndexOf(columns, "lat")])
            && NumberText.IsNumber(first[Array.IndexOf(columns, "lon")]);

        string[]? names = Array.Find([PostalDump.Split(','), PlaceDump.Split(',')], Fits);
        return names is null ? null : new TableHeader(names, first.Index, IsInFile: true, HeaderFit.Sure);
    }
}
