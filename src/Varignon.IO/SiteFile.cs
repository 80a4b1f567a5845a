using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads candidates, existing sites, a start, or sites to evaluate.</summary>
public static class SiteFile
{
    /// <summary>
    /// Reads a table of sites, which may have <c>cost</c>, <c>capacity</c> and <c>min_load</c> columns, or the sites of
    /// a saved plan.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static SiteList Read(string path, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromPath(path, options), options);

    /// <summary>Reads a table of sites or a saved plan from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>depots.csv</c>, whose extension picks the format and which messages use.
    /// A Shapefile must come as a zip file.
    /// </param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static SiteList Read(Stream stream, string name, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromStream(stream, name, options), options);

    /// <summary>
    /// Reads sites for a request. The columns that the context names are those of the <paramref name="demand"/>, and
    /// apply here only if this file has them too.
    /// </summary>
    internal static SiteList Read(InputFile file, string? format, ReadContext context, Demand? demand, bool needsPlaces)
    {
        if (format is null && SavedPlan.IsIn(file))
            return SavedPlan.Read(file).SitesIn(context.Frame);

        var wanted = new Wanted(row => CoordinateColumns.AreIn(row, context.Options), "sites");
        Table table = TableFormats.Open(file, format, context, wanted);

        // Beside demand that is known only by its ids, coordinates are of no use.
        PlaceSource? coordinates = demand is { Places: null }
            ? null
            : CoordinateColumns.Find(table, context, demand?.Places);
        IdColumn? id = IdColumn.Find(table, GivenIdColumn(table, context, demand), required: coordinates is null);
        if (coordinates is null && needsPlaces)
        {
            throw file.Error(
                $"no columns of coordinates were found. {table.ListColumns()} "
                    + $"Call them lat and lon, x and y, or what they are called in the demand.",
                ErrorCode.NotFound
            );
        }

        if (coordinates is null && id is null)
        {
            throw file.Error(
                $"no column names the sites. {table.ListColumns()} Add a header line that calls it id.",
                ErrorCode.NotFound
            );
        }

        return ReadRows(table, coordinates, id, context);
    }

    private static SiteList ReadAlone(InputFile file, ReadOptions? options) =>
        Read(file, options?.Format, new ReadContext(options ?? new()), demand: null, needsPlaces: false);

    /// <summary>The demand's column of ids carries over by its name, and never by its number.</summary>
    private static string? GivenIdColumn(Table table, ReadContext context, Demand? demand)
    {
        string? name = context.Options.Id;
        if (name is null || demand is null)
            return name;
        return !NumberText.IsNumber(name) && table.IndexOf(name) >= 0 ? name : null;
    }

    private static SiteList ReadRows(Table table, PlaceSource? coordinates, IdColumn? id, ReadContext context)
    {
        var facilityData = new FacilityDataColumns(table);
        var scan = new TableScan(table, context, [.. coordinates?.Fields ?? [], id, .. facilityData.Fields]);
        context.Note($"{table.Name}: {scan.Rows:N0} {(scan.Rows == 1 ? "site" : "sites")}{facilityData.Description}.");

        Places? places = coordinates?.Finish(scan);
        SiteList sites = facilityData.Finish(scan, places, IdColumn.IdsOf(id, scan, context));

        List<(string, int)> choice = [.. coordinates?.Choice ?? []];
        if (id is not null)
            choice.Add(("id", id.Column));
        Origin.Record(sites, scan, context, [.. choice]);
        return sites;
    }
}
