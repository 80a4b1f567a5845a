using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads candidates, existing sites, a start, or sites to evaluate.</summary>
public static class SiteFile
{
    /// <summary>Reads a table of sites, which may have <c>cost</c>, <c>capacity</c> and <c>min_load</c> columns, or the sites of a saved plan.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read; the message names the line, the column and the remedy.</exception>
    public static SiteList Read(string path, ReadOptions? options = null) =>
        Read(
            InputFile.Read(path).At(options?.Layer),
            options?.Format,
            new ReadContext(options ?? new()),
            demand: null,
            needsPlaces: false
        );

    /// <summary>The context's columns are those of the <paramref name="demand"/>, and apply here only if this file has them too.</summary>
    internal static SiteList Read(InputFile file, string? format, ReadContext context, Demand? demand, bool needsPlaces)
    {
        if (format is null && SavedPlan.IsIn(file))
            return SavedPlan.Read(file).SitesIn(context.Frame);
        ReadOptions options = context.Options;
        Table table = TableFormats.Open(
            file,
            format,
            context,
            new(row => CoordinateColumns.AreIn(row, options), "sites")
        );
        PlaceSource? coordinates = demand is { Places: null }
            ? null
            : CoordinateColumns.Find(table, context, demand?.Places);
        string? idName =
            options.Id is not null
            && (demand is null || (!NumberText.IsNumber(options.Id) && table.IndexOf(options.Id) >= 0))
                ? options.Id
                : null;
        IdColumn? id = IdColumn.Find(table, idName, required: coordinates is null);
        if (coordinates is null && needsPlaces)
            throw file.Error(
                $"no columns of coordinates were found. {table.ListColumns()} Call them lat and lon, x and y, or what they are called in the demand."
            );
        if (coordinates is null && id is null)
            throw file.Error($"no column names the sites. {table.ListColumns()} Add a header line that calls it id.");
        var terms = new TermColumns(table);

        var scan = new TableScan(table, context, [.. coordinates?.Fields ?? [], id, .. terms.Fields]);
        context.Notes.Add($"{table.Name}: {scan.Rows:N0} {(scan.Rows == 1 ? "site" : "sites")}{terms.Description}.");
        SiteList sites = terms.Finish(scan, coordinates?.Finish(scan), IdColumn.Finish(id, table, scan, context));
        Origin.Record(
            sites,
            scan,
            context,
            [.. coordinates?.Choice ?? [], .. id is null ? [] : new[] { ("id", id.Column) }]
        );
        return sites;
    }
}
