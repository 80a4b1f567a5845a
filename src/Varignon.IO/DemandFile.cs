using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads the points to be served.</summary>
public static class DemandFile
{
    /// <summary>Reads a table or a layer. Coordinates in a known system become latitude and longitude.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read; the message names the line, the column and the remedy.</exception>
    public static Demand Read(string path, ReadOptions? options = null) =>
        Read(InputFile.Read(path), new ReadContext(options ?? new()), needsPlaces: false, asSites: false).Demand;

    /// <summary>With <paramref name="asSites"/>, the same rows are also read as candidates, with their costs and limits.</summary>
    internal static (Demand Demand, SiteList? Sites) Read(
        InputFile file,
        ReadContext context,
        bool needsPlaces,
        bool asSites
    )
    {
        ReadOptions options = context.Options;
        Table table = TableFormats.Open(
            file.At(options.Layer),
            options.Format,
            context,
            new(row => CoordinateColumns.AreIn(row, options), "assignments")
        );
        PlaceSource? coordinates = CoordinateColumns.Find(table, context);
        IdColumn? id = IdColumn.Find(table, options.Id, required: coordinates is null);
        if (coordinates is null && (needsPlaces || id is null))
            throw CoordinateColumns.Missing(table);
        (NumberField? weight, string weightNote) = FindWeight(table, options, context);
        NumberField? load =
            options.Load is null || IsNone(options.Load, table)
                ? null
                : new(table.Column(options.Load, "--load"), Quantity.Amount);
        TermColumns? terms = asSites ? new(table) : null;

        var scan = new TableScan(
            table,
            context,
            [.. coordinates?.Fields ?? [], id, weight, load, .. terms?.Fields ?? []]
        );
        Places? places = coordinates?.Finish(scan);
        Require.That(
            options.AxisOrder is null || coordinates is PairSource,
            "--axis-order applies to a column that holds both coordinates; name it with --location, or leave the option out."
        );
        Require.That(
            options.PolygonPoint is null || coordinates is ShapeSource,
            "--polygon-point applies to demand that has a geometry; leave it out."
        );
        Require.That(
            places is not null || (options.Crs is null && !options.Radians),
            "--crs and --radians describe coordinates, but the demand has none; leave them out."
        );
        string?[] used =
        [
            coordinates?.Description + context.Frame?.Description,
            weightNote,
            From("ids", table, id),
            From("loads", table, load),
        ];
        context.Notes.Add(
            $"{table.Name}: {scan.Rows:N0} points; {string.Join("; ", used.Where(part => !string.IsNullOrEmpty(part)))}{terms?.Description}."
        );
        var demand = new Demand(
            weight is null ? null : scan.Numbers(weight),
            load is not null ? scan.Numbers(load)
                : options.Load is null ? null
                : Arrays.Filled(scan.Rows, 1.0),
            places,
            IdColumn.Finish(id, table, scan, context)
        );
        Origin.Record(
            demand,
            scan,
            context,
            [
                .. coordinates?.Choice ?? [],
                .. id is null ? [] : new[] { ("id", id.Column) },
                .. weight is null ? [] : new[] { ("weight", weight.Column) },
            ]
        );
        SiteList? sites = terms?.Finish(scan, demand.Places, demand.Ids);
        if (sites is not null)
            Origin.Share(demand, sites);
        return (demand, sites);
    }

    private static (NumberField? Field, string Note) FindWeight(Table table, ReadOptions options, ReadContext context)
    {
        const string Unweighted = "every point weighs 1";
        if (options.Weight is not null && IsNone(options.Weight, table))
            return (null, Unweighted);
        int[] named = options.Weight is null
            ? ColumnNames.Exact(table.Header, ColumnNames.Weight)
            : [table.Column(options.Weight, "--weight")];
        NumberField? field = named.Length == 1 ? new(named[0], Quantity.Amount) : null;
        string[] likely =
        [
            .. table
                .Header.Where(
                    (name, c) => c != field?.Column && ColumnNames.WeightHints.Any(ColumnNames.Plain(name).Contains)
                )
                .Take(6)
                .Select(Table.Quote),
        ];
        if (named.Length > 1)
            context.Warn(
                $"{table.Name}: {string.Join(" and ", likely)} could each be the weight, so none is used. Choose one with --weight."
            );
        string hint =
            options.Weight is null && likely.Length > 0
                ? $" (to weigh by {string.Join(" or ", likely)}, give --weight)"
                : "";
        return (field, (From("weights", table, field) ?? Unweighted) + hint);
    }

    private static bool IsNone(string column, Table table) =>
        column.Equals("none", StringComparison.OrdinalIgnoreCase) && !table.Header.Contains(column);

    private static string? From(string what, Table table, Field? field) =>
        field is null ? null : $"{what} from {Table.Quote(table.Header[field.Column])}";
}
