using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Matrices;

namespace Varignon.IO;

/// <summary>Reads a table of distances. A blank, <c>inf</c> or absent entry means unreachable.</summary>
public static class MatrixFile
{
    /// <summary>
    /// Reads a wide matrix: point ids down the first column, and site ids across the header, unless
    /// <see cref="ReadOptions.MatrixRows"/> and <see cref="ReadOptions.MatrixIds"/> say otherwise.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static CostMatrix Read(string path, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromPath(path, options), columns: null, options);

    /// <summary>Reads a wide matrix from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>minutes.csv</c>, whose extension picks the format and which messages use.
    /// </param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static CostMatrix Read(Stream stream, string name, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromStream(stream, name, options), columns: null, options);

    /// <summary>Reads a long matrix, which has one row per pair, from these three columns.</summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static CostMatrix ReadPairs(
        string path,
        string demandColumn,
        string siteColumn,
        string costColumn,
        ReadOptions? options = null
    ) => ReadAlone(InputFile.FromPath(path, options), [demandColumn, siteColumn, costColumn], options);

    /// <summary>Reads a long matrix from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>minutes.csv</c>, whose extension picks the format and which messages use.
    /// </param>
    /// <param name="demandColumn">The column of the points' ids.</param>
    /// <param name="siteColumn">The column of the sites' ids.</param>
    /// <param name="costColumn">The column of distances.</param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static CostMatrix ReadPairs(
        Stream stream,
        string name,
        string demandColumn,
        string siteColumn,
        string costColumn,
        ReadOptions? options = null
    ) => ReadAlone(InputFile.FromStream(stream, name, options), [demandColumn, siteColumn, costColumn], options);

    /// <summary>Reads a long matrix from these <paramref name="columns"/>, or a wide one if they are null.</summary>
    internal static MatrixDraft Read(InputFile file, string[]? columns, ReadContext context) =>
        columns is null ? new WideMatrix(file, context) : new LongMatrix(file, columns, context);

    private static CostMatrix ReadAlone(InputFile file, string[]? columns, ReadOptions? options) =>
        Read(file, columns, new ReadContext(options ?? new())).Finish(demandIds: null, siteIds: null);
}
