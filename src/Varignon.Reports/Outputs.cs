using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;
using Varignon.Reports.Views;

namespace Varignon.Reports;

/// <summary>Every format that a plan or a sweep can be saved in, by extension.</summary>
internal static class Outputs
{
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    /// <summary>The files that one output path stands for.</summary>
    public static (string Path, Action<Stream, Plan, LoadedRequest?> Write)[] OfPlan(string path) =>
        Extension(path) switch
        {
            ".html" or ".svg" =>
            [
                (path, (stream, plan, source) => WritePicture(stream, path, plan, source?.Comparison, source)),
            ],
            ".json" or ".csv" or ".geojson" or ".gpkg" or ".xlsx" => PlanFile.Files(path),
            _ => throw new InvalidInputException(
                $"The output {path} has no known extension; end it in .json, .csv, .geojson, .gpkg, .xlsx, .html or .svg."
            ),
        };

    public static Action<Stream, IReadOnlyList<ScenarioResult>, SweepRequest> OfSweep(string path) =>
        Extension(path) switch
        {
            ".json" => (stream, results, source) => SweepJson.Write(stream, results, source.Loaded.Warnings),
            ".csv" => (stream, results, _) => SweepFile.WriteCsv(stream, results),
            ".html" => (stream, results, source) => HtmlPage.Write(stream, SweepView.Of(results, source)),
            _ => throw new InvalidInputException(
                $"The output {path} has no extension that a sweep can be saved with; end it in .json, .csv or .html."
            ),
        };

    /// <summary>Refuses an output that this problem cannot fill, before it is solved. Returns a warning, or null.</summary>
    public static string? Check(string path, Problem problem)
    {
        Require.That(
            Extension(path) != ".svg" || Extent.Fits(problem),
            $"The output {path} is a map, which needs points with coordinates; save .html for the figures alone."
        );
        return PlanFile.Check(path, problem);
    }

    public static void Write(Plan plan, LoadedRequest source, string[] paths) =>
        OutputFiles.Write(
            paths
                .SelectMany(OfPlan)
                .Select(file => (file.Path, (Action<Stream>)(stream => file.Write(stream, plan, source))))
        );

    public static void WritePicture(
        Stream stream,
        string path,
        Plan plan,
        Comparison? comparison,
        LoadedRequest? source
    )
    {
        if (Extension(path) == ".svg")
            PlanFigure.Write(stream, plan, comparison);
        else
            HtmlPage.Write(stream, PlanView.Of(plan, comparison, source));
    }
}
