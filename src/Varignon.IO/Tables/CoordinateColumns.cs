namespace Varignon.IO.Tables;

/// <summary>Finds the columns of a table that say where its rows are.</summary>
internal static class CoordinateColumns
{
    /// <summary>Whether a row looks like a header that names coordinates.</summary>
    public static bool AreIn(string[] row, ReadOptions options)
    {
        string[] given =
        [
            .. options.Coordinates ?? [],
            .. new[] { options.Lat, options.Lon, options.Location }.OfType<string>(),
        ];
        if (
            given.Length > 0
            && given.All(name =>
                !NumberText.IsNumber(name) && ColumnNames.Exact(row, ColumnNames.Plain(name)).Length > 0
            )
        )
            return true;
        return !row.Any(NumberText.IsNumber)
            ? Pair(row, ColumnNames.Latitude, ColumnNames.Longitude)
                || Pair(row, ColumnNames.X, ColumnNames.Y)
                || ColumnNames.Exact(row, [.. ColumnNames.Shape, .. ColumnNames.LatLon, .. ColumnNames.LonLat]).Length
                    > 0
            : ColumnNames
                .Exact(row, [.. ColumnNames.Latitude, .. ColumnNames.Longitude, .. ColumnNames.X, .. ColumnNames.Y])
                .Length >= 2;
    }

    /// <summary>The columns that the options name, else a layer's geometry, else columns with usual names; null if there are none.</summary>
    /// <param name="table">The table.</param>
    /// <param name="context">Its options name the demand's columns.</param>
    /// <param name="demand">For a table of sites, the demand's places: the sites use its kind of coordinates, and its columns if they have them.</param>
    public static PlaceSource? Find(Table table, ReadContext context, Places? demand = null)
    {
        ReadOptions options = context.Options;
        Require.That((options.Lat is null) == (options.Lon is null), "--lat and --lon go together; give both.");
        Require.That(
            new object?[] { options.Lat, options.Coordinates, options.Location }.Count(given => given is not null) < 2,
            "Give one of --lat and --lon, --x and --y, --coordinates and --location, not several."
        );
        IReadOnlyList<string>? names =
            options.Location is not null ? [options.Location]
            : options.Lat is null ? options.Coordinates
            : [options.Lat, options.Lon!];
        bool NamesApply() =>
            demand is null
            || (
                !table.HasShapes
                && names.All(name => table.IndexOf(name) >= 0 && (!table.HasHeader || !NumberText.IsNumber(name)))
            );
        if (names is not null && NamesApply())
        {
            return options.Location is not null
                ? OneCell(table, table.Column(options.Location, "--location"), context)
                : new AxisSource(
                    table,
                    context,
                    options.Lat is not null,
                    [
                        .. names.Select(name =>
                            table.Column(name, options.Lat is null ? "a coordinate" : "--lat or --lon")
                        ),
                    ]
                );
        }

        return table.HasShapes
            ? new ShapeSource(table, context, -1)
            : ByUsualNames(table, context, demand) ?? ByContent(table, context, demand);
    }

    public static InvalidInputException Missing(Table table) =>
        new(
            $"{table.Name}: no columns of coordinates were found. {table.ListColumns()} Name them with --lat and --lon, or --x and --y; or with --location if both are in one column."
        );

    private static AxisSource? ByUsualNames(Table table, ReadContext context, Places? demand)
    {
        string[] header = table.Header;
        bool geographic = Pair(header, ColumnNames.Latitude, ColumnNames.Longitude),
            plain = Pair(header, ColumnNames.X, ColumnNames.Y);
        if (demand is { IsGeographic: false } && Numbered(header) is { Length: > 0 } numbered)
            return new(table, context, false, numbered);
        if (geographic && !(plain && (demand is null ? context.Options.Crs is not null : !demand.IsGeographic)))
            return new(
                table,
                context,
                true,
                One(table, ColumnNames.Latitude, "--lat"),
                One(table, ColumnNames.Longitude, "--lon")
            );
        bool isFlat = demand?.Dimensions == 2 || context.Options.Crs is not (null or "none");
        return plain
            ? new(
                table,
                context,
                false,
                [
                    One(table, ColumnNames.X, "--x"),
                    One(table, ColumnNames.Y, "--y"),
                    .. isFlat ? [] : ColumnNames.Exact(header, "z").Take(1),
                ]
            )
            : null;
    }

    private static PlaceSource? ByContent(Table table, ReadContext context, Places? demand)
    {
        int[] pairs =
        [
            .. ColumnNames
                .Loose(table.Header, [.. ColumnNames.Location, .. ColumnNames.LatLon, .. ColumnNames.LonLat])
                .Where(column => PairField.Parse(table.FirstRow[column]) is not null),
        ];
        int[] found = Arrays.Where(table.Header.Length, column => ShapeField.IsShape(table.FirstRow[column]))
            is { Length: > 0 } shapes
            ? shapes
            : pairs;
        if (found.Length > 0)
            return OneCell(table, Only(table, found, "--location"), context);
        if (
            table.HasHeader
            || table.Header.Length != 2
            || (demand is { IsGeographic: true } && context.Frame?.Second is null)
        )
            return null;
        context.Warn(
            $"{table.Name} has no header, so its two columns were read as x and y. If they are degrees, give --lat 1 --lon 2, or the other way round."
        );
        return new AxisSource(table, context, false, 0, 1);
    }

    private static PlaceSource OneCell(Table table, int column, ReadContext context) =>
        ShapeField.IsShape(table.FirstRow[column])
            ? new ShapeSource(table, context, column)
            : new PairSource(table, context, column);

    /// <summary>x1, x2, ...: how plans name the axes when there are more than three.</summary>
    private static int[] Numbered(string[] header) =>
        [
            .. Enumerable
                .Range(1, header.Length)
                .Select(axis => Array.IndexOf(header, $"x{axis}"))
                .TakeWhile(column => column >= 0),
        ];

    private static bool Pair(string[] header, string[] first, string[] second) =>
        ColumnNames.Loose(header, first) is { Length: > 0 } a
        && ColumnNames.Loose(header, second) is { Length: > 0 } b
        && !a.SequenceEqual(b);

    private static int One(Table table, string[] names, string option) =>
        Only(table, ColumnNames.Loose(table.Header, names), option);

    private static int Only(Table table, int[] found, string option)
    {
        Require.That(
            found.Length == 1,
            $"{table.Name}: {string.Join(" and ", found.Select(c => $"{Table.Quote(table.Header[c])} (column {c + 1})"))} could each be the coordinate; choose one with {option}."
        );
        return found[0];
    }
}
