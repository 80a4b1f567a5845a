using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Writing;
using Varignon.Reports.Views;

namespace Varignon.Reports;

/// <summary>Pictures of plans and sweeps. Each is one document that works offline.</summary>
public static class Report
{
    private const string OverloadsAreDistinct = "The required parameters differ in type, so no call is ambiguous.";

    /// <summary>Writes a plan completely or not at all, as a report with a map (.html) or as a figure (.svg).</summary>
    /// <param name="plan">What to show.</param>
    /// <param name="path">Its extension picks the format.</param>
    /// <param name="baseline">Today's sites, to compare the plan with.</param>
    /// <exception cref="VarignonException">
    /// The extension is unknown, the file cannot be written, or today's sites cannot be priced.
    /// </exception>
    [SuppressMessage(
        "ApiDesign",
        "RS0027:API with optional parameter(s) should have the most parameters amongst its public overloads",
        Justification = OverloadsAreDistinct
    )]
    public static void Write(Plan plan, string path, SiteList? baseline = null)
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(path);

        string extension = Outputs.Extension(path);
        if (extension is not (Outputs.Html or Outputs.Svg))
            throw OutputFiles.Unwritable($"The report {path} has no known extension; end it in .html or .svg.");
        Outputs.Check(path, plan.Problem);

        Comparison? comparison = Compare(plan, baseline);
        OutputFiles.Write([(path, stream => Outputs.WritePicture(stream, extension, plan, comparison, source: null))]);
    }

    /// <summary>Writes to a stream what <see cref="Write(Plan, string, SiteList)"/> writes to a file.</summary>
    /// <param name="plan">What to show.</param>
    /// <param name="stream">
    /// It is written from its current position, flushed and left open, and need not be seekable. Its own exceptions
    /// are passed on, and may leave part of the report in it.
    /// </param>
    /// <param name="format">An extension, with or without its dot: <c>html</c> or <c>svg</c>.</param>
    /// <param name="baseline">Today's sites, to compare the plan with.</param>
    /// <exception cref="VarignonException">
    /// The format is unknown, it is <c>svg</c> and nothing has coordinates, or today's sites cannot be priced. Nothing
    /// has then been written.
    /// </exception>
    [SuppressMessage(
        "ApiDesign",
        "RS0026:Do not add multiple public overloads with optional parameters",
        Justification = OverloadsAreDistinct
    )]
    public static void Write(Plan plan, Stream stream, string format, SiteList? baseline = null)
    {
        ArgumentNullException.ThrowIfNull(plan);
        OutputStreams.RequireWritable(stream);
        ArgumentNullException.ThrowIfNull(format);

        string extension = OutputStreams.ExtensionOf(format);
        if (extension is not (Outputs.Html or Outputs.Svg))
            throw OutputStreams.UnknownFormat(format, "html or svg");
        Require.That(
            extension != Outputs.Svg || Extent.Fits(plan.Problem),
            ErrorCode.UnwritableOutput,
            $"{OutputStreams.FormatParameter} is '{format}', a map, which needs points with coordinates; "
                + $"give html for the figures alone."
        );

        Outputs.WritePicture(stream, extension, plan, Compare(plan, baseline), source: null);
        stream.Flush();
    }

    /// <summary>Writes a sweep completely or not at all, as a report (.html) with charts, tables and maps.</summary>
    /// <exception cref="InvalidInputException">
    /// The extension is unknown, there are no results, or the file cannot be written.
    /// </exception>
    public static void Write(IReadOnlyList<ScenarioResult> results, string path)
    {
        ArgumentNullException.ThrowIfNull(results);
        ArgumentNullException.ThrowIfNull(path);
        if (Outputs.Extension(path) != Outputs.Html)
            throw OutputFiles.Unwritable($"The report {path} has no known extension; end it in .html.");

        SweepView view = ViewOf(results);
        OutputFiles.Write([(path, stream => HtmlPage.Write(stream, view))]);
    }

    /// <summary>Writes to a stream the report of a sweep that the overload with a path writes to a file.</summary>
    /// <param name="results">What to show.</param>
    /// <param name="stream">
    /// It is written from its current position, flushed and left open, and need not be seekable. Its own exceptions
    /// are passed on, and may leave part of the report in it.
    /// </param>
    /// <param name="format">An extension, with or without its dot. The only one for a sweep is <c>html</c>.</param>
    /// <exception cref="InvalidInputException">The format is unknown, or there are no results.</exception>
    public static void Write(IReadOnlyList<ScenarioResult> results, Stream stream, string format)
    {
        ArgumentNullException.ThrowIfNull(results);
        OutputStreams.RequireWritable(stream);
        ArgumentNullException.ThrowIfNull(format);
        if (OutputStreams.ExtensionOf(format) != Outputs.Html)
            throw OutputStreams.UnknownFormat(format, "html");

        HtmlPage.Write(stream, ViewOf(results));
        stream.Flush();
    }

    private static Comparison? Compare(Plan plan, SiteList? baseline) =>
        baseline is null ? null : new Comparison(plan, baseline);

    private static SweepView ViewOf(IReadOnlyList<ScenarioResult> results)
    {
        var parameter = new Property(Owner: "", nameof(results));
        Require.That(
            results.Count > 0,
            ErrorCode.InvalidValue,
            $"The sweep has no scenario to report; give {parameter} at least one."
        );
        return SweepView.Of(results, source: null);
    }
}
