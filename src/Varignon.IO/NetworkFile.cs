using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Roads;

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
    /// <summary>
    /// Reads an edge list with the columns <c>from</c>, <c>to</c>, <c>length</c> and perhaps <c>oneway</c>, or
    /// with pgRouting's <c>source</c>, <c>target</c>, <c>cost</c> and <c>reverse_cost</c>.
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
    /// Reads the roads of an OpenStreetMap extract (.osm.pbf, .osm, .osm.gz or .osm.bz2). Points and sites are then
    /// matched to them by latitude and longitude.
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
        {
            Require.That(
                context.Own.Where is null,
                ErrorCode.ConflictingSettings,
                $"{file.Name} is an OpenStreetMap extract and no table, so {ReadProperty.Where} does not apply to it."
            );
            return OsmRoads.Read(file, travel ?? Travel.Drive, context);
        }

        var remedy = new Keyword(CSharp: $"use {nameof(NetworkFile)}.{nameof(Read)}", Word: "leave it out");
        Require.That(
            travel is null,
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.Travel} applies to OpenStreetMap files, but {file.Name} is an edge list, "
                + $"which brings its own lengths; {new SettingValue(remedy)}."
        );
        return EdgeList.Read(file, context);
    }

    private static Network ReadAlone(InputFile file, Travel? travel, ReadOptions? options) =>
        Read(file, travel, new ReadContext(options ?? new()));
}
