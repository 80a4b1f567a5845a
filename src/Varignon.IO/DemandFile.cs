using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Columns;

namespace Varignon.IO;

/// <summary>Reads the points to be served.</summary>
public static class DemandFile
{
    /// <summary>
    /// Reads a table or a layer. Coordinates in a known system become latitude and longitude. A table without any is
    /// placed by its postcodes, towns, regions and countries.
    /// </summary>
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

    private static Demand ReadAlone(InputFile file, ReadOptions? options) =>
        new DemandReader(new ReadContext(options ?? new()), PlaceNeed.IfPossible).Read(file).Demand;
}
