using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads the points to be served.</summary>
public static class DemandFile
{
    /// <summary>Reads a table of points.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read; the message names the line, the column and the remedy.</exception>
    public static Demand Read(string path, ReadOptions? options = null) => Read(InputFile.Read(path), new ReadContext(options ?? new()), needsPlaces: false, asSites: false).Demand;

    /// <summary>With <paramref name="asSites"/>, the same rows are also read as candidates, with their costs and limits.</summary>
    internal static (Demand Demand, SiteList? Sites) Read(InputFile file, ReadContext context, bool needsPlaces, bool asSites)
    {
        ReadOptions options = context.Options;
        Table table = TableFormats.Open(file, options.Format, context, row => CoordinateColumns.AreIn(row, options));
        CoordinateColumns? coordinates = CoordinateColumns.Find(table, context);
        TextField? id = IdColumn.Find(table, options.Id, required: coordinates is null);
        if (coordinates is null && (needsPlaces || id is null)) throw CoordinateColumns.Missing(table);
        (NumberField? weight, string weightNote) = FindWeight(table, options, context);
        NumberField? load = options.Load is null || IsNone(options.Load, table) ? null : new(table.Column(options.Load, "--load"), Quantity.Amount);
        TermColumns? terms = asSites ? new(table) : null;

        var scan = new TableScan(table, context, [.. coordinates?.Fields ?? [], id, weight, load, .. terms?.Fields ?? []]);
        string?[] used = [coordinates?.Description, weightNote, From("ids", table, id), From("loads", table, load)];
        context.Notes.Add($"{file.Name}: {scan.Rows:N0} points; {string.Join("; ", used.OfType<string>())}{terms?.Description}.");
        var demand = new Demand(
            coordinates?.Finish(scan),
            weight is null ? null : scan.Numbers(weight),
            IdColumn.Finish(id, table, scan, context),
            load is not null ? scan.Numbers(load) : options.Load is null ? null : Arrays.Filled(scan.Rows, 1.0));
        return (demand, terms?.Finish(scan, demand.Places, demand.Ids));
    }

    private static (NumberField? Field, string Note) FindWeight(Table table, ReadOptions options, ReadContext context)
    {
        const string Unweighted = "every point weighs 1";
        if (options.Weight is not null && IsNone(options.Weight, table)) return (null, Unweighted);
        int[] named = options.Weight is null ? ColumnNames.Exact(table.Header, ColumnNames.Weight) : [table.Column(options.Weight, "--weight")];
        NumberField? field = named.Length == 1 ? new(named[0], Quantity.Amount) : null;
        string[] likely = [.. table.Header.Where((name, c) => c != field?.Column && ColumnNames.WeightHints.Any(ColumnNames.Plain(name).Contains)).Take(4).Select(Table.Quote)];
        if (named.Length > 1) context.Warn($"{table.Name}: {string.Join(" and ", likely)} could each be the weight, so none is used. Choose one with --weight.");
        string hint = options.Weight is null && likely.Length > 0 ? $" (to weigh by {string.Join(" or ", likely)}, give --weight)" : "";
        return (field, (From("weights", table, field) ?? Unweighted) + hint);
    }

    private static bool IsNone(string column, Table table) => column.Equals("none", StringComparison.OrdinalIgnoreCase) && !table.Header.Contains(column);

    private static string? From(string what, Table table, Field? field) => field is null ? null : $"{what} from {Table.Quote(table.Header[field.Column])}";
}
