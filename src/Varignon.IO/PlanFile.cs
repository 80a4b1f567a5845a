using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Verifying;

namespace Varignon.IO;

/// <summary>Saves plans, and rechecks saved ones.</summary>
public static class PlanFile
{
    /// <summary>What messages call a plan that came from a stream.</summary>
    private const string StreamName = "the stream";

    /// <summary>
    /// Writes a plan completely or not at all. The extension picks the format: .json, .geojson, .gpkg, .xlsx or .csv.
    /// CSV takes two files: <c>plan.csv</c> has the assignments, and <c>plan.sites.csv</c> the sites.
    /// </summary>
    /// <exception cref="InvalidInputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Plan plan, string path)
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(path);
        RequireFit(path, plan.Problem);

        var outputs = new List<(string Path, Action<Stream> Write)>();
        foreach ((string file, Action<Stream, Plan, LoadedRequest?> write) in Files(path))
            outputs.Add((file, stream => write(stream, plan, null)));
        OutputFiles.Write(outputs);
    }

    /// <summary>Writes to a stream what <see cref="Write(Plan, string)"/> writes to a file.</summary>
    /// <param name="plan">The plan to write.</param>
    /// <param name="stream">
    /// It is written from its current position, flushed and left open, and need not be seekable. Its own exceptions
    /// are passed on, and may leave part of the plan in it.
    /// </param>
    /// <param name="format">
    /// An extension, with or without its dot: <c>json</c>, <c>geojson</c>, <c>gpkg</c>, <c>xlsx</c>, <c>csv</c> for the
    /// table of assignments, or <c>sites.csv</c> for the table of sites.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// The format is unknown, or it is a map and the points do not have two coordinates.
    /// </exception>
    public static void Write(Plan plan, Stream stream, string format)
    {
        ArgumentNullException.ThrowIfNull(plan);
        OutputStreams.RequireWritable(stream);
        ArgumentNullException.ThrowIfNull(format);

        PlanFormat chosen = PlanFormat.Named(format)
            ?? throw OutputStreams.UnknownFormat(format, "json, csv, sites.csv, geojson, gpkg or xlsx");
        Require.That(
            chosen.Fits(plan.Problem),
            ErrorCode.UnwritableOutput,
            $"{OutputStreams.FormatParameter} is '{format}', a map, which needs points with two coordinates; "
                + $"give xlsx, csv or json."
        );

        chosen.RequireRoomFor(plan.Problem, $"The format {format}");
        if (chosen.IsZip)
            OutputStreams.WriteThroughMemory(stream, buffer => chosen.Write(buffer, plan, null));
        else
            chosen.Write(stream, plan, null);
        stream.Flush();
    }

    /// <summary>
    /// Rechecks a saved plan's cost, constraints and bound against a problem or, if that is null, against the files
    /// that the plan records.
    /// </summary>
    /// <exception cref="InvalidInputException">The plan or one of its inputs cannot be read.</exception>
    [SuppressMessage(
        "ApiDesign",
        "RS0027:API with optional parameter(s) should have the most parameters amongst its public overloads",
        Justification = "It is released, and the longer overload has no optional parameter to clash with."
    )]
    public static Verification Verify(string path, Problem? problem = null) =>
        Verify(path, problem, CancellationToken.None);

    /// <inheritdoc cref="Verify(string, Problem?)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Verification Verify(string path, Problem? problem, CancellationToken cancellation) =>
        Verify(InputFile.Read(path), problem, cancellation);

    /// <summary>Rechecks the cost, constraints and bound of a saved plan that is read from a stream.</summary>
    /// <param name="stream">
    /// It is read from its current position to its end and left open, and need not be seekable.
    /// </param>
    /// <param name="format">
    /// <c>json</c>, with or without a dot. The other formats do not hold all that is needed to recheck a plan.
    /// </param>
    /// <param name="problem">
    /// What to check the plan against. If null, the files that the plan records are read from the current folder or
    /// from the one that it was solved in; so give a problem if the plan comes from someone you do not trust.
    /// </param>
    /// <param name="cancellation">Ends the check.</param>
    /// <exception cref="InvalidInputException">The plan or one of its inputs cannot be read.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    [SuppressMessage(
        "ApiDesign",
        "RS0026:Do not add multiple public overloads with optional parameters",
        Justification = "The required parameters differ in type, so no call can bind to both overloads."
    )]
    public static Verification Verify(
        Stream stream,
        string format,
        Problem? problem = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(format);
        Require.That(
            PlanFormat.Named(format) == PlanFormat.Json,
            ErrorCode.InvalidValue,
            $"{OutputStreams.FormatParameter} is '{format}', but only a plan that was saved as json can be rechecked."
        );
        return Verify(
            new InputFile(StreamName, InputFile.ReadAll(stream, StreamName, cancellation)),
            problem,
            cancellation
        );
    }

    /// <summary>The files that one output path stands for.</summary>
    internal static (string Path, Action<Stream, Plan, LoadedRequest?> Write)[] Files(string path)
    {
        PlanFormat format = PlanFormat.OfPath(path)
            ?? throw OutputFiles.Unwritable(
                $"The output {path} has no known extension; end it in .json, .csv, .geojson, .gpkg or .xlsx."
            );
        if (format != PlanFormat.AssignmentsCsv)
            return [(path, format.Write)];

        string sitesPath = Path.ChangeExtension(path, PlanFormat.SitesCsv.Extension);
        return [(path, format.Write), (sitesPath, PlanFormat.SitesCsv.Write)];
    }

    /// <summary>Whether an output carries the inputs' other columns along.</summary>
    internal static bool CarriesColumns(string path) => PlanFormat.OfPath(path) is { CarriesColumns: true };

    /// <summary>Refuses an output that this problem cannot fill, before the problem is solved.</summary>
    /// <returns>A warning, in the words of the command line and the service; or null.</returns>
    internal static string? Check(string path, Problem problem)
    {
        RequireFit(path, problem);
        if (PlanFormat.OfPath(path) != PlanFormat.GeoJson || Origin.FrameOf(problem).Crs is not null)
            return null;

        Phrase warning =
            $"{path} holds plain x and y, which other tools will take for longitude and latitude. "
            + $"Name their system with {ReadProperty.Crs}, or save .gpkg.";
        return warning.In(OptionVocabulary.Instance);
    }

    private static void RequireFit(string path, Problem problem)
    {
        if (PlanFormat.OfPath(path) is { } format && !format.Fits(problem))
        {
            throw OutputFiles.Unwritable(
                $"The output {path} is a map, which needs points with two coordinates; save .xlsx, .csv or .json."
            );
        }

        PlanFormat.OfPath(path)?.RequireRoomFor(problem, $"The output {path}");
    }

    private static Verification Verify(InputFile file, Problem? problem, CancellationToken cancellation) =>
        problem is null
            ? SavedInputs.Verify(file, standardInput: null, cancellation)
            : Verifier.Check(problem, SavedPlan.ReadInFull(file).Claim!, Vocabulary.CSharp, cancellation);
}
