using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Formats;
using Varignon.IO.Roads;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>How roads are travelled, and so what distance is.</summary>
public enum Travel
{
    /// <summary>Minutes by car.</summary>
    Drive,

    /// <summary>The length of the shortest route that a car may take.</summary>
    Distance,

    /// <summary>Minutes by bicycle.</summary>
    Bike,

    /// <summary>Minutes on foot.</summary>
    Walk,
}

/// <summary>Reads a network.</summary>
public static class NetworkFile
{
    private static readonly EdgeColumn From = new(Position: 0, ["from", "source", "u", "start"]);
    private static readonly EdgeColumn To = new(Position: 1, ["to", "target", "v", "end"]);
    private static readonly EdgeColumn Length = new(
        Position: 2,
        ["length", "distance", "cost", "time", "minutes", "weight"]
    );
    private static readonly EdgeColumn[] RequiredColumns = [From, To, Length];

    /// <summary>
    /// Reads an edge list with the columns <c>from</c>, <c>to</c>, <c>length</c> and perhaps <c>oneway</c>.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static Network Read(string path, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromPath(path, options), travel: null, options);

    /// <summary>Reads an edge list from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>edges.csv</c>, whose extension picks the format and which messages use.
    /// A Shapefile must come as a zip file.
    /// </param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static Network Read(Stream stream, string name, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromStream(stream, name, options), travel: null, options);

    /// <summary>
    /// Reads the roads of an OpenStreetMap extract (.osm.pbf, .osm or .osm.gz). Points and sites are then matched to
    /// them by latitude and longitude.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, or has no road for this way of travel.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static Network ReadRoads(string path, Travel travel = Travel.Drive, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromPath(path, options), travel, options);

    /// <summary>Reads an OpenStreetMap extract from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>town.osm.pbf</c>, whose extension picks the format and which messages use.
    /// </param>
    /// <param name="travel">How the roads are travelled.</param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, or has no road for this way of travel.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static Network ReadRoads(
        Stream stream,
        string name,
        Travel travel = Travel.Drive,
        ReadOptions? options = null
    ) => ReadAlone(InputFile.FromStream(stream, name, options), travel, options);

    /// <summary>Reads roads or an edge list, whichever the file holds. Only roads can have a way of travel.</summary>
    internal static Network Read(InputFile file, Travel? travel, ReadContext context)
    {
        if (OsmFile.IsIn(file))
            return OsmRoads.Read(file, travel ?? Travel.Drive, context);

        var remedy = new Keyword(CSharp: $"use {nameof(NetworkFile)}.{nameof(Read)}", Word: "leave it out");
        Require.That(
            travel is null,
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.Travel} applies to OpenStreetMap files, but {file.Name} is an edge list, "
                + $"which brings its own lengths; {new SettingValue(remedy)}."
        );
        return ReadEdgeList(file, context);
    }

    private static Network ReadAlone(InputFile file, Travel? travel, ReadOptions? options) =>
        Read(file, travel, new ReadContext(options ?? new()));

    private static Network ReadEdgeList(InputFile file, ReadContext context)
    {
        var wanted = new Wanted(row => RequiredColumns.All(column => ColumnNames.HasAny(row, column.Names)));
        Table table = TableFormats.Open(file, format: null, context, wanted);
        var from = new TextField(IndexOf(From, table, file), required: true);
        var to = new TextField(IndexOf(To, table, file), required: true);
        var length = new NumberField(IndexOf(Length, table, file), Quantity.Amount);
        int[] oneWayColumns = ColumnNames.Exact(table.Header, "oneway", "directed");
        OneWayField? oneWay = oneWayColumns.Length > 0 ? new OneWayField(oneWayColumns[0]) : null;

        var scan = new TableScan(table, context, from, to, length, oneWay);
        double[] lengths = scan.Numbers(length);

        (string From, string To, double Length, bool OneWay) EdgeAt(int row)
        {
            context.ThrowIfCancelled();
            EdgeDirection direction = oneWay?.Values[row] ?? EdgeDirection.Both;
            return direction == EdgeDirection.Backward
                ? (to.Values[row], from.Values[row], lengths[row], OneWay: true)
                : (from.Values[row], to.Values[row], lengths[row], OneWay: direction == EdgeDirection.Forward);
        }

        var network = new Network(Enumerable.Range(0, scan.Rows).Select(EdgeAt));
        int oneWayEdges = oneWay?.Values.Count(direction => direction != EdgeDirection.Both) ?? 0;
        context.Note(
            $"{file.Name}: {network.NodeIds.Count:N0} nodes and {scan.Rows:N0} edges, "
                + $"{oneWayEdges:N0} of them one-way; lengths from {table.QuotedHeader(length.Column)}."
        );
        return network;
    }

    private static int IndexOf(EdgeColumn column, Table table, InputFile file)
    {
        if (!table.HasHeader && table.Header.Length == RequiredColumns.Length)
            return column.Position;
        return ColumnNames.FirstOf(table.Header, column.Names)
            ?? throw file.Error(
                $"there is no column '{column.Names[0]}'. {table.ListColumns()} "
                    + $"An edge list needs from, to and length.",
                ErrorCode.NotFound
            );
    }

    /// <summary>A column that every edge list has.</summary>
    /// <param name="Position">Its index in a list without a header.</param>
    /// <param name="Names">Its usual names, in order of preference.</param>
    private sealed record EdgeColumn(int Position, string[] Names);
}
