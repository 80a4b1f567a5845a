namespace Varignon.IO.Tables;

/// <summary>The columns of a table that say where its rows are.</summary>
internal sealed class CoordinateColumns
{
    private readonly Table _table;
    private readonly bool _geographic;

    private CoordinateColumns(Table table, bool geographic, params int[] columns)
    {
        Require.That(columns.Distinct().Count() == columns.Length, $"{table.Name}: one column is given for two coordinates; name a different column for each.");
        (_table, _geographic) = (table, geographic);
        Fields = [.. columns.Select((column, axis) => new NumberField(column, !geographic ? Quantity.Coordinate : axis == 0 ? Quantity.Latitude : Quantity.Longitude))];
    }

    public NumberField[] Fields { get; }

    /// <summary>For the summary.</summary>
    public string Description => $"{(_geographic ? "latitude and longitude" : "coordinates")} from {string.Join(", ", Fields.Select(f => Table.Quote(_table.Header[f.Column])))}";

    /// <summary>Whether a row looks like a header that names coordinates.</summary>
    public static bool AreIn(string[] row, ReadOptions options)
    {
        string[] given = [.. options.Coordinates ?? [], .. new[] { options.Lat, options.Lon }.OfType<string>()];
        if (given.Length > 0 && given.All(name => !NumberText.IsNumber(name) && ColumnNames.Exact(row, ColumnNames.Plain(name)).Length > 0)) return true;
        return !row.Any(NumberText.IsNumber)
            ? Pair(row, ColumnNames.Latitude, ColumnNames.Longitude) || Pair(row, ColumnNames.X, ColumnNames.Y)
            : ColumnNames.Exact(row, [.. ColumnNames.Latitude, .. ColumnNames.Longitude, .. ColumnNames.X, .. ColumnNames.Y]).Length >= 2;
    }

    /// <summary>The columns that the options name, or those with usual names; null if there are none.</summary>
    /// <param name="table">The table.</param>
    /// <param name="context">Its options name the demand's columns.</param>
    /// <param name="demand">For a table of sites, the demand's places: the sites use its kind of coordinates, and its columns if they have them.</param>
    public static CoordinateColumns? Find(Table table, ReadContext context, Places? demand = null)
    {
        ReadOptions options = context.Options;
        Require.That((options.Lat is null) == (options.Lon is null), "--lat and --lon go together; give both.");
        Require.That(options.Lat is null || options.Coordinates is null, "Give either --lat and --lon, or --x and --y (or --coordinates), not both.");
        IReadOnlyList<string>? names = options.Lat is null ? options.Coordinates : [options.Lat, options.Lon!];
        bool NamesApply() => demand is null || names.All(name => table.IndexOf(name) >= 0 && (!table.HasHeader || !NumberText.IsNumber(name)));
        if (names is not null && NamesApply())
            return new(table, options.Lat is not null, [.. names.Select(name => table.Column(name, options.Lat is null ? "a coordinate" : "--lat or --lon"))]);

        string[] header = table.Header;
        bool geographic = Pair(header, ColumnNames.Latitude, ColumnNames.Longitude), plain = Pair(header, ColumnNames.X, ColumnNames.Y);
        if (demand is { IsGeographic: false } && Numbered(header) is { Length: > 0 } numbered) return new(table, false, numbered);
        if (geographic && !(plain && demand is { IsGeographic: false }))
            return new(table, true, One(table, ColumnNames.Latitude, "--lat"), One(table, ColumnNames.Longitude, "--lon"));
        if (plain)
            return new(table, false, [One(table, ColumnNames.X, "--x"), One(table, ColumnNames.Y, "--y"), .. demand?.Dimensions == 2 ? [] : ColumnNames.Exact(header, "z").Take(1)]);
        if (table.HasHeader || header.Length != 2 || demand is { IsGeographic: true }) return null;
        context.Warn($"{table.Name} has no header, so its two columns were read as x and y. If they are degrees, give --lat 1 --lon 2, or the other way round.");
        return new(table, false, 0, 1);
    }

    public static InvalidInputException Missing(Table table) =>
        new($"{table.Name}: no columns of coordinates were found. {table.ListColumns()} Name them with --lat and --lon, or --x and --y.");

    public Places Finish(TableScan scan) => new([.. Fields.Select(scan.Numbers)], _geographic);

    /// <summary>x1, x2, ...: how plans name the axes when there are more than three.</summary>
    private static int[] Numbered(string[] header) =>
        [.. Enumerable.Range(1, header.Length).Select(axis => Array.IndexOf(header, $"x{axis}")).TakeWhile(column => column >= 0)];

    private static bool Pair(string[] header, string[] first, string[] second) =>
        ColumnNames.Loose(header, first) is { Length: > 0 } a && ColumnNames.Loose(header, second) is { Length: > 0 } b && !a.SequenceEqual(b);

    private static int One(Table table, string[] names, string option)
    {
        int[] found = ColumnNames.Loose(table.Header, names);
        Require.That(
            found.Length == 1,
            $"{table.Name}: {string.Join(" and ", found.Select(c => $"{Table.Quote(table.Header[c])} (column {c + 1})"))} could each be the coordinate; choose one with {option}.");
        return found[0];
    }
}
