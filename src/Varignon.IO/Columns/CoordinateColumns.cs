using Varignon.IO.Cells;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Finds the columns of a table that hold the coordinates of its rows.</summary>
internal static class CoordinateColumns
{
    /// <summary>Whether a row looks like a header that names coordinates.</summary>
    public static bool AreIn(string[] row, ReadContext context)
    {
        GivenCoordinates? given = GivenCoordinates.In(context.Own, context)
            ?? GivenCoordinates.In(context.Options, context);
        if (given is not null && ColumnNames.HasAllGiven(row, given.Names))
            return true;

        // A row with a number is likely to be data, so it takes two exact names to make it a header.
        string[] numbers = Array.FindAll(row, NumberText.IsNumber);
        string[] axes = [.. ColumnNames.Latitude, .. ColumnNames.Longitude, .. ColumnNames.X, .. ColumnNames.Y];
        if (numbers.Length > 0 && ColumnNames.Exact(row, axes).Length >= 2)
            return true;
        if (!numbers.All(TableHeader.IsYear))
            return false;

        bool hasNames =
            HasBoth(row, ColumnRole.Lat, ColumnRole.Lon, context.Rules)
            || HasBoth(row, ColumnRole.X, ColumnRole.Y, context.Rules)
            || ColumnNames.HasAny(row, [.. ColumnNames.Shape, .. ColumnNames.LatLon, .. ColumnNames.LonLat]);
        return hasNames && (numbers.Length == 0 || context.Rules.Apply(Amendment.HeaderByHeadings));
    }

    /// <summary>
    /// The columns that the options name, else a layer's geometry, else columns with usual names or contents. It is
    /// null if there are none.
    /// </summary>
    /// <param name="roles">The table.</param>
    /// <param name="demand">
    /// For a table of sites, the demand's places. The sites use its kind of coordinates, and its columns if they have
    /// them.
    /// </param>
    public static PlaceSource? Find(ColumnRoles roles, Places? demand = null)
    {
        ReadContext context = roles.Context;
        var given = GivenCoordinates.In(context.Own, context);
        if (given is null && GivenCoordinates.In(context.Options, context) is { AreOff: false } demands)
            given = SharesColumns(roles.Table, demands.Names) ? demands : null;
        if (given is not null)
            return given.AreOff ? null : ByGivenNames(roles, given);

        if (roles.Table.HasShapes)
            return new ShapeSource(roles, ShapeField.LayerGeometry);
        return ByUsualNames(roles, demand) ?? ByContent(roles, demand);
    }

    /// <summary>Whether a table of sites has the demand's columns. Their numbers count only without a header.</summary>
    private static bool SharesColumns(Table table, string[] names)
    {
        bool HasColumn(string name) => table.IndexOf(name) >= 0 && (!table.HasHeader || !NumberText.IsNumber(name));

        return !table.HasShapes && names.All(HasColumn);
    }

    private static PlaceSource ByGivenNames(ColumnRoles roles, GivenCoordinates given)
    {
        ReadContext context = roles.Context;
        Phrase purpose = given.First switch
        {
            ColumnRole.Location => Phrase.Of($"{context.ColumnSetting(ColumnRole.Location)}"),
            ColumnRole.Lat => Phrase.Of(
                $"{context.ColumnSetting(ColumnRole.Lat)} or {context.ColumnSetting(ColumnRole.Lon)}"
            ),
            _ => "a coordinate",
        };
        int[] columns = Array.ConvertAll(given.Names, name => roles.Table.Column(name, purpose));
        return given.First switch
        {
            ColumnRole.Location => InOneCell(roles, columns[0]),
            ColumnRole.Lat => AxisSource.Geographic(roles, columns[0], columns[1]),
            _ => AxisSource.Cartesian(roles, columns),
        };
    }

    private static AxisSource? ByUsualNames(ColumnRoles roles, Places? demand)
    {
        string[] header = roles.Table.Header;
        ReadContext context = roles.Context;
        if (demand is { IsGeographic: false } && NumberedAxes(header) is { Length: > 0 } numbered)
            return AxisSource.Cartesian(roles, numbered);

        // Of a table with both kinds, x and y are read if a system is named for them or if the demand has them.
        bool hasXAndY = HasBoth(header, ColumnRole.X, ColumnRole.Y, context.Rules);
        bool prefersXAndY = context.Own.Crs is not null || demand is { IsGeographic: false };
        if (!(hasXAndY && prefersXAndY) && HasBoth(header, ColumnRole.Lat, ColumnRole.Lon, context.Rules))
            return AxisSource.Geographic(roles, roles.Find(ColumnRole.Lat)!.Value, roles.Find(ColumnRole.Lon)!.Value);
        if (!hasXAndY)
            return null;

        int x = roles.Only(roles.Detect(ColumnRole.X), ColumnRole.X);
        int y = roles.Only(roles.Detect(ColumnRole.Y), ColumnRole.Y);
        bool isFlat =
            demand?.Dimensions == 2 || (context.Own.Crs ?? context.Options.Crs) is not (null or ReadOptions.None);
        if (!isFlat && ColumnNames.FirstOf(header, "z") is { } z)
            return AxisSource.Cartesian(roles, [x, y, z]);
        return AxisSource.Cartesian(roles, [x, y]);
    }

    /// <summary>A column of geometries, else a column of pairs, else the two columns of a headerless table.</summary>
    private static PlaceSource? ByContent(ColumnRoles roles, Places? demand)
    {
        Table table = roles.Table;
        int[] found = ShapeField.ColumnsIn(table);
        if (found.Length == 0)
            found = PairColumns(roles);
        if (found.Length > 0)
            return InOneCell(roles, roles.Only(found, ColumnRole.Location));

        bool isBarePair = !table.HasHeader && table.Header.Length == 2;
        bool demandHasOnlyDegrees = demand is { IsGeographic: true } && roles.Context.Frame?.Second is null;
        if (!isBarePair || demandHasOnlyDegrees)
            return null;
        roles.Context.Warn(
            $"{table.Name} has no header, so its two columns were read as x and y. "
                + $"If they are degrees, give {ReadProperty.LatAndLon("1", "2")}, or the other way round."
        );
        return AxisSource.Cartesian(roles, [0, 1]);
    }

    /// <summary>
    /// Under any other heading every cell must be a pair with decimals, as 12/3 or 4 5 may be anything.
    /// </summary>
    private static int[] PairColumns(ColumnRoles roles)
    {
        TableSample sample = roles.Table.Sample;
        int[] named = Array.FindAll(roles.Detect(ColumnRole.Location), column =>
            PairField.Parse(sample.First(column)) is not null
        );
        if (named.Length > 0)
            return named;

        static bool IsPair(string cell) =>
            PairField.Parse(cell) is not null && (cell.AsSpan().Count('.') == 2 || cell.Contains('°'));
        bool HoldsPairs(int column)
        {
            if (PairSource.OrderIn(roles.Table.Header[column]) is not null)
                return PairField.Parse(sample.First(column)) is not null;
            return sample[column].Count > 0 && sample[column].TrueForAll(IsPair);
        }

        int[] found = Arrays.Where(roles.Table.Header.Length, HoldsPairs);
        return found.Length > 0 && roles.Context.Rules.Apply(Amendment.UsualHeadings) ? found : [];
    }

    private static PlaceSource InOneCell(ColumnRoles roles, int column) =>
        ShapeField.IsShape(roles.Table.Sample.First(column))
            ? new ShapeSource(roles, column)
            : new PairSource(roles, column);

    /// <summary>The columns x1, x2 and so on, which is how plans name the axes if there are more than three.</summary>
    private static int[] NumberedAxes(string[] header)
    {
        IEnumerable<int> columns = Enumerable.Range(1, header.Length).Select(axis => Array.IndexOf(header, $"x{axis}"));
        return [.. columns.TakeWhile(column => column >= 0)];
    }

    /// <summary>A single column such as lat_lon has both names, and does not count.</summary>
    private static bool HasBoth(string[] header, ColumnRole firstRole, ColumnRole secondRole, ReadingRules rules)
    {
        int[] first = RoleHeadings.Find(header, firstRole, rules);
        if (first.Length == 0)
            return false;
        int[] second = RoleHeadings.Find(header, secondRole, rules);
        return second.Length > 0 && !first.SequenceEqual(second);
    }
}
