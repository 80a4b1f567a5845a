using Varignon.IO.Sweeps;
using Varignon.IO.Writing;

namespace Varignon.IO;

/// <summary>Saves the results of a sweep.</summary>
public static class SweepFile
{
    /// <summary>Writes the results completely or not at all, as .json or as .csv with a row per scenario.</summary>
    /// <exception cref="InvalidInputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(IReadOnlyList<ScenarioResult> results, string path)
    {
        ArgumentNullException.ThrowIfNull(results);
        ArgumentNullException.ThrowIfNull(path);

        Action<Stream> write = WriterOf(results, Path.GetExtension(path))
            ?? throw OutputFiles.Unwritable($"The output {path} has no known extension; end it in .json or .csv.");
        OutputFiles.Write([(path, write)]);
    }

    /// <summary>Writes to a stream what the overload with a path writes to a file.</summary>
    /// <param name="results">The results to write.</param>
    /// <param name="stream">
    /// It is written from its current position, flushed and left open, and need not be seekable. Its own exceptions
    /// are passed on, and may leave part of the results in it.
    /// </param>
    /// <param name="format">An extension, with or without its dot: <c>json</c> or <c>csv</c>.</param>
    /// <exception cref="InvalidInputException">The format is unknown.</exception>
    public static void Write(IReadOnlyList<ScenarioResult> results, Stream stream, string format)
    {
        ArgumentNullException.ThrowIfNull(results);
        OutputStreams.RequireWritable(stream);
        ArgumentNullException.ThrowIfNull(format);

        Action<Stream> write = WriterOf(results, OutputStreams.ExtensionOf(format))
            ?? throw OutputStreams.UnknownFormat(format, "json or csv");
        write(stream);
        stream.Flush();
    }

    /// <summary>Null if the extension is unknown.</summary>
    private static Action<Stream>? WriterOf(IReadOnlyList<ScenarioResult> results, string extension) =>
        extension.ToLowerInvariant() switch
        {
            ".json" => stream => SweepJson.Write(stream, results, warnings: []),
            ".csv" => stream => SweepCsv.Write(stream, results),
            _ => null,
        };
}
