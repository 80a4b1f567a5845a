using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads the points to be served.</summary>
public static class DemandFile
{
    /// <summary>Reads a table or a layer. Coordinates in a known system become latitude and longitude.</summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static Demand Read(string path, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromPath(path, options), options);

    /// <summary>Reads a table or a layer from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>towns.csv</c>, whose extension picks the format and which messages use.
    /// A Shapefile must come as a zip file.
    /// </param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static Demand Read(Stream stream, string name, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromStream(stream, name, options), options);

    /// <summary>Reads the demand of a request.</summary>
    /// <param name="file">The file.</param>
    /// <param name="context">What the request's files share.</param>
    /// <param name="needsPlaces">Whether coordinates are required, as no matrix or network knows the ids.</param>
    /// <param name="asSites">Whether the same rows are also read as candidates, with their costs and limits.</param>
    internal static (Demand Demand, SiteList? Sites) Read(
        InputFile file,
        ReadContext context,
        bool needsPlaces,
        bool asSites
    )
    {
        ReadOptions options = context.Options;
        var wanted = new Wanted(row => CoordinateColumns.AreIn(row, options), "assignments");
        Table table = TableFormats.Open(file.At(options.Layer), options.Format, context, wanted);
        var columns = new DemandColumns(table, context, needsPlaces);
        FacilityDataColumns? facilityData = asSites ? new FacilityDataColumns(table) : null;

        var scan = new TableScan(table, context, [.. columns.Fields, .. facilityData?.Fields ?? []]);
        Places? places = columns.Coordinates?.Finish(scan);
        RefuseIdleOptions(options, columns.Coordinates);
        context.Note($"{table.Name}: {scan.Rows:N0} points; {columns.Describe()}{facilityData?.Description}.");

        double[]? weights = columns.Weights(scan);
        double[]? loads = columns.Loads(scan);
        IReadOnlyList<string>? ids = columns.Ids(scan);
        var demand = new Demand(weights, loads, places, ids);
        Origin.Record(demand, scan, context, columns.Choice());

        SiteList? sites = facilityData?.Finish(scan, places, ids);
        if (sites is not null)
            Origin.Share(demand, sites);
        return (demand, sites);
    }

    private static Demand ReadAlone(InputFile file, ReadOptions? options) =>
        Read(file, new ReadContext(options ?? new()), needsPlaces: false, asSites: false).Demand;

    /// <summary>Refuses the options that describe another kind of coordinates than the file has.</summary>
    private static void RefuseIdleOptions(ReadOptions options, PlaceSource? coordinates)
    {
        Require.That(
            options.AxisOrder is null || coordinates is PairSource,
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.AxisOrder} applies to a column that holds both coordinates; "
                + $"name it with {ReadProperty.Location}, or leave the option out."
        );
        Require.That(
            options.PolygonPoint is null || coordinates is ShapeSource,
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.PolygonPoint} applies to demand that has a geometry; leave it out."
        );
        Require.That(
            coordinates is not null || (options.Crs is null && !options.Radians),
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.Crs} and {ReadProperty.Radians} describe coordinates, but the demand has none; "
                + $"leave them out."
        );
    }
}
