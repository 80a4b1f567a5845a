namespace Varignon.IO.Tables;

/// <summary>Finds the columns of a table that say where its rows are.</summary>
internal static class CoordinateColumns
{
    /// <summary>Whether a row looks like a header that names coordinates.</summary>
    public static bool AreIn(string[] row, ReadOptions options)
    {
        string?[] settings = [.. options.Coordinates ?? [], options.Lat, options.Lon, options.Location];
        string[] given = [.. settings.OfType<string>()];
        if (given.Length > 0 && ColumnNames.HasAllGiven(row, given))
            return true;

        // A row with a number is likely to be data, so it takes two exact names to make it a header.
        if (row.Any(NumberText.IsNumber))
        {
            string[] axes = [.. ColumnNames.Latitude, .. ColumnNames.Longitude, .. ColumnNames.X, .. ColumnNames.Y];
            return ColumnNames.Exact(row, axes).Length >= 2;
        }

        return HasLatAndLon(row)
            || HasXAndY(row)
            || ColumnNames.HasAny(row, [.. ColumnNames.Shape, .. ColumnNames.LatLon, .. ColumnNames.LonLat]);
    }

    /// <summary>
    /// The columns that the options name, else a layer's geometry, else columns with usual names or contents. It is
    /// null if there are none.
    /// </summary>
    /// <param name="table">The table.</param>
    /// <param name="context">Its options name the demand's columns.</param>
    /// <param name="demand">
    /// For a table of sites, the demand's places. The sites use its kind of coordinates, and its columns if they have
    /// them.
    /// </param>
    public static PlaceSource? Find(Table table, ReadContext context, Places? demand = null)
    {
        IReadOnlyList<string>? names = GivenNames(context.Options);
        if (names is not null && (demand is null || SharesColumns(table, names)))
            return ByGivenNames(table, context, names);
        if (table.HasShapes)
            return new ShapeSource(table, context, ShapeField.LayerGeometry);
        return ByUsualNames(table, context, demand) ?? ByContent(table, context, demand);
    }

    /// <summary>The refusal of demand in which <see cref="Find"/> found nothing.</summary>
    public static InvalidInputException Missing(Table table) =>
        new(
            ErrorCode.NotFound,
            $"{table.Name}: no columns of coordinates were found. {table.ListColumns()} "
                + $"Name them with {ReadProperty.Lat} and {ReadProperty.Lon}, or {ReadProperty.XAndY}; "
                + $"or with {ReadProperty.Location} if both are in one column."
        );

    /// <summary>The columns that the options name, which they may do in only one way.</summary>
    private static IReadOnlyList<string>? GivenNames(ReadOptions options)
    {
        Require.That(
            (options.Lat is null) == (options.Lon is null),
            ErrorCode.MissingSetting,
            $"{ReadProperty.Lat} and {ReadProperty.Lon} go together; give both."
        );
        object?[] ways = [options.Lat, options.Coordinates, options.Location];
        Require.That(
            ways.Count(way => way is not null) <= 1,
            ErrorCode.ConflictingSettings,
            $"Give one of {ReadProperty.Lat} and {ReadProperty.Lon}, {ReadProperty.AnyCoordinates} "
                + $"and {ReadProperty.Location}, not several."
        );
        return options switch
        {
            { Location: { } location } => [location],
            { Lat: { } lat, Lon: { } lon } => [lat, lon],
            _ => options.Coordinates,
        };
    }

    /// <summary>Whether a table of sites has the demand's columns. Their numbers count only without a header.</summary>
    private static bool SharesColumns(Table table, IReadOnlyList<string> names)
    {
        bool HasColumn(string name) => table.IndexOf(name) >= 0 && (!table.HasHeader || !NumberText.IsNumber(name));

        return !table.HasShapes && names.All(HasColumn);
    }

    private static PlaceSource ByGivenNames(Table table, ReadContext context, IReadOnlyList<string> names)
    {
        if (context.Options.Location is { } location)
            return InOneCell(table, context, table.Column(location, ReadProperty.Location));
        if (context.Options.Lat is null)
            return AxisSource.Cartesian(table, context, [.. names.Select(name => table.Column(name, "a coordinate"))]);

        Phrase purpose = $"{ReadProperty.Lat} or {ReadProperty.Lon}";
        return AxisSource.Geographic(table, context, table.Column(names[0], purpose), table.Column(names[1], purpose));
    }

    private static AxisSource? ByUsualNames(Table table, ReadContext context, Places? demand)
    {
        int ColumnOf(string[] names, Property setting) => Only(table, ColumnNames.Loose(table.Header, names), setting);

        if (demand is { IsGeographic: false } && NumberedAxes(table.Header) is { Length: > 0 } numbered)
            return AxisSource.Cartesian(table, context, numbered);

        // Of a table with both kinds, x and y are read if a system is named for them or if the demand has them.
        bool hasXAndY = HasXAndY(table.Header);
        bool prefersXAndY = demand is null ? context.Options.Crs is not null : !demand.IsGeographic;
        if (HasLatAndLon(table.Header) && !(hasXAndY && prefersXAndY))
        {
            int lat = ColumnOf(ColumnNames.Latitude, ReadProperty.Lat);
            int lon = ColumnOf(ColumnNames.Longitude, ReadProperty.Lon);
            return AxisSource.Geographic(table, context, lat, lon);
        }

        if (!hasXAndY)
            return null;
        int x = ColumnOf(ColumnNames.X, ReadProperty.X);
        int y = ColumnOf(ColumnNames.Y, ReadProperty.Y);
        bool isFlat = demand?.Dimensions == 2 || context.Options.Crs is not (null or ReadOptions.None);
        if (!isFlat && ColumnNames.FirstOf(table.Header, "z") is { } z)
            return AxisSource.Cartesian(table, context, [x, y, z]);
        return AxisSource.Cartesian(table, context, [x, y]);
    }

    /// <summary>A column of geometries, else a column of pairs, else the two columns of a headerless table.</summary>
    private static PlaceSource? ByContent(Table table, ReadContext context, Places? demand)
    {
        int[] found = ShapeField.ColumnsIn(table);
        if (found.Length == 0)
            found = PairColumns(table);
        if (found.Length > 0)
            return InOneCell(table, context, Only(table, found, ReadProperty.Location));

        bool isBarePair = !table.HasHeader && table.Header.Length == 2;
        bool demandHasOnlyDegrees = demand is { IsGeographic: true } && context.Frame?.Second is null;
        if (!isBarePair || demandHasOnlyDegrees)
            return null;
        context.Warn(
            $"{table.Name} has no header, so its two columns were read as x and y. "
                + $"If they are degrees, give {ReadProperty.LatAndLon("1", "2")}, or the other way round."
        );
        return AxisSource.Cartesian(table, context, [0, 1]);
    }

    private static int[] PairColumns(Table table)
    {
        string[] names = [.. ColumnNames.Location, .. ColumnNames.LatLon, .. ColumnNames.LonLat];
        int[] named = ColumnNames.Loose(table.Header, names);
        return Array.FindAll(named, column => PairField.Parse(table.FirstRow[column]) is not null);
    }

    private static PlaceSource InOneCell(Table table, ReadContext context, int column) =>
        ShapeField.IsShape(table.FirstRow[column])
            ? new ShapeSource(table, context, column)
            : new PairSource(table, context, column);

    /// <summary>The columns x1, x2 and so on, which is how plans name the axes if there are more than three.</summary>
    private static int[] NumberedAxes(string[] header)
    {
        IEnumerable<int> columns = Enumerable.Range(1, header.Length).Select(axis => Array.IndexOf(header, $"x{axis}"));
        return [.. columns.TakeWhile(column => column >= 0)];
    }

    private static bool HasLatAndLon(string[] header) => HasBoth(header, ColumnNames.Latitude, ColumnNames.Longitude);

    private static bool HasXAndY(string[] header) => HasBoth(header, ColumnNames.X, ColumnNames.Y);

    /// <summary>A single column such as lat_lon has both names, and does not count.</summary>
    private static bool HasBoth(string[] header, string[] firstNames, string[] secondNames)
    {
        int[] first = ColumnNames.Loose(header, firstNames);
        if (first.Length == 0)
            return false;
        int[] second = ColumnNames.Loose(header, secondNames);
        return second.Length > 0 && !first.SequenceEqual(second);
    }

    /// <summary>The one column that was found. Among several the user must choose with the setting.</summary>
    private static int Only(Table table, int[] found, Property setting)
    {
        string Describe(int column) => $"{table.QuotedHeader(column)} (column {column + 1})";

        Require.That(
            found.Length == 1,
            ErrorCode.Ambiguous,
            $"{table.Name}: {string.Join(" and ", found.Select(Describe))} could each be the coordinate; "
                + $"choose one with {setting}."
        );
        return found[0];
    }
}
