using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Verifying;

namespace Varignon.IO;

/// <summary>Saves plans, and rechecks saved ones.</summary>
public static class PlanFile
{
    /// <summary>Writes a plan whole or not at all. The extension picks the format: .json, .geojson, .gpkg, .xlsx, or .csv, which comes with <c>plan.sites.csv</c>.</summary>
    /// <exception cref="InvalidInputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Plan plan, string path)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Check(path, plan.Problem);
        OutputFiles.Write(
            Files(path).Select(file => (file.Path, (Action<Stream>)(stream => file.Write(stream, plan, null))))
        );
    }

    /// <summary>Rechecks a saved plan's cost, constraints and bound against a problem, or if that is null against the files that the plan records.</summary>
    /// <exception cref="InvalidInputException">The plan or one of its inputs cannot be read.</exception>
    public static Verification Verify(string path, Problem? problem = null) =>
        problem is null
            ? SavedInputs.Verify(InputFile.Read(path), null)
            : Verifier.Check(problem, SavedPlan.Read(InputFile.Read(path), whole: true).Claim!);

    /// <summary>The files that one output path stands for.</summary>
    internal static (string Path, Action<Stream, Plan, LoadedRequest?> Write)[] Files(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".json" => [(path, PlanJson.Write)],
            ".csv" =>
            [
                (path, (stream, plan, source) => PlanCsv.WriteAssignments(stream, plan, source?.Silhouette)),
                (Path.ChangeExtension(path, ".sites.csv"), (stream, plan, source) =>
                    PlanCsv.WriteSites(stream, plan, source?.Silhouette)
                ),
            ],
            ".geojson" => [(path, (stream, plan, source) => PlanGeoJson.Write(stream, plan, source?.Silhouette))],
            ".gpkg" => [(path, (stream, plan, source) => PlanGeoPackage.Write(stream, plan, source?.Silhouette))],
            ".xlsx" => [(path, (stream, plan, source) => PlanWorkbook.Write(stream, plan, source?.Silhouette))],
            _ => throw new InvalidInputException(
                $"The output {path} has no known extension; end it in .json, .csv, .geojson, .gpkg or .xlsx."
            ),
        };

    /// <summary>Whether an output carries the inputs' other columns along.</summary>
    internal static bool CarriesColumns(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".geojson" or ".gpkg" or ".xlsx";

    /// <summary>Refuses an output that this problem cannot fill, before it is solved. Returns a warning, or null.</summary>
    internal static string? Check(string path, Problem problem)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is not (".geojson" or ".gpkg"))
            return null;
        Require.That(
            (problem.Demand.Places ?? problem.Candidates?.Places)?.Dimensions == 2,
            $"The output {path} is a map, which needs points with two coordinates; save .xlsx, .csv or .json."
        );
        return extension == ".geojson" && Origin.FrameOf(problem).Crs is null
            ? $"{path} holds plain x and y, which other tools will take for longitude and latitude. Name their system with --crs, or save .gpkg."
            : null;
    }
}
