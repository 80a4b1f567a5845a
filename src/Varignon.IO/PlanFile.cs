using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Verifying;

namespace Varignon.IO;

/// <summary>Saves plans, and rechecks saved ones.</summary>
public static class PlanFile
{
    /// <summary>Writes a plan whole or not at all. The extension picks the format; <c>plan.csv</c> comes with <c>plan.sites.csv</c>.</summary>
    /// <exception cref="InvalidInputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Plan plan, string path)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Write(plan, null, [path]);
    }

    /// <summary>Rechecks a saved plan's cost, constraints and bound against a problem, or if that is null against the files that the plan records.</summary>
    /// <exception cref="InvalidInputException">The plan or one of its inputs cannot be read.</exception>
    public static Verification Verify(string path, Problem? problem = null) =>
        problem is null ? SavedInputs.Verify(InputFile.Read(path), null) : Verifier.Check(problem, SavedPlan.Read(InputFile.Read(path), whole: true).Claim!);

    internal static void Write(Plan plan, LoadedRequest? source, IEnumerable<string> paths) =>
        OutputFiles.Write(paths.SelectMany(Files).Select(file => (file.Path, (Action<Stream>)(stream => file.Write(stream, plan, source)))));

    /// <summary>The files that one output path stands for.</summary>
    internal static (string Path, Action<Stream, Plan, LoadedRequest?> Write)[] Files(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".json" => [(path, PlanJson.Write)],
        ".csv" =>
        [
            (path, (stream, plan, _) => PlanCsv.WriteAssignments(stream, plan)),
            (Path.ChangeExtension(path, ".sites.csv"), (stream, plan, _) => PlanCsv.WriteSites(stream, plan)),
        ],
        _ => throw new InvalidInputException($"The output {path} has no known extension; end it in .json or .csv."),
    };
}
