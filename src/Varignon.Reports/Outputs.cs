using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;
using Varignon.Reports.Views;

namespace Varignon.Reports;

/// <summary>Every format that the command line and the service can save a plan or a sweep in, by extension.</summary>
internal static class Outputs
{
    public const string Html = ".html";
    public const string Svg = ".svg";

    /// <summary>The extension in lower case, with its dot.</summary>
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    /// <summary>The files that one output path stands for, each with its writer.</summary>
    public static (string Path, Action<Stream, Plan, LoadedRequest?> Write)[] OfPlan(string path)
    {
        string extension = Extension(path);
        if (extension is Html or Svg)
            return [(path, PlanWriter(extension))];
        if (PlanFormat.OfPath(path) is not null)
            return PlanFile.Files(path);

        throw OutputFiles.Unwritable(
            $"The output {path} has no known extension; end it in .json, .csv, .geojson, .gpkg, .xlsx, .html or .svg."
        );
    }

    /// <summary>The writer of one file of a plan.</summary>
    /// <param name="extension">A known extension with its dot; <c>.sites.csv</c> is the table of sites.</param>
    public static Action<Stream, Plan, LoadedRequest?> PlanWriter(string extension)
    {
        if (extension is Html or Svg)
            return (stream, plan, source) => WritePicture(stream, extension, plan, source?.Comparison, source);
        return PlanFormat.Named(extension)!.Write;
    }

    public static Action<Stream, IReadOnlyList<ScenarioResult>, SweepRequest> OfSweep(string path) =>
        Extension(path) switch
        {
            ".json" => (stream, results, source) => SweepJson.Write(stream, results, source.Loaded.Warnings),
            ".csv" => (stream, results, _) => SweepCsv.Write(stream, results),
            Html => (stream, results, source) => HtmlPage.Write(stream, SweepView.Of(results, source)),
            _ => throw OutputFiles.Unwritable(
                $"The output {path} has no extension that a sweep can be saved with; end it in .json, .csv or .html."
            ),
        };

    /// <summary>Refuses an output that this problem cannot fill, before the problem is solved.</summary>
    /// <returns>A warning, or null.</returns>
    public static string? Check(string path, Problem problem)
    {
        if (Extension(path) == Svg && !Extent.Fits(problem))
        {
            throw OutputFiles.Unwritable(
                $"The output {path} is a map, which needs points with coordinates; save .html for the figures alone."
            );
        }

        return PlanFile.Check(path, problem);
    }

    /// <summary>Writes all the files that these paths stand for, or none.</summary>
    public static void Write(Plan plan, LoadedRequest source, string[] paths)
    {
        var outputs = new List<(string Path, Action<Stream> Write)>();
        foreach ((string file, Action<Stream, Plan, LoadedRequest?> write) in paths.SelectMany(OfPlan))
            outputs.Add((file, stream => write(stream, plan, source)));
        OutputFiles.Write(outputs);
    }

    /// <summary>Writes a figure if the extension is <see cref="Svg"/>, and else a report.</summary>
    public static void WritePicture(
        Stream stream,
        string extension,
        Plan plan,
        Comparison? comparison,
        LoadedRequest? source
    )
    {
        if (extension == Svg)
            PlanFigure.Write(stream, plan, comparison, source?.Request);
        else
            HtmlPage.Write(stream, PlanView.Of(plan, comparison, source));
    }
}
