using Varignon.Verifying;

namespace Varignon.IO.Requests;

/// <summary>Takes a saved plan back to the files that it records.</summary>
internal static class SavedInputs
{
    public static Verification Verify(InputFile planFile, Func<Stream>? standardInput)
    {
        var saved = SavedPlan.Read(planFile, whole: true);
        Request request = saved.Request?.With(Settings.Silhouette, null)
            ?? throw planFile.Error(
                "it records no input files, as a program saved it. Check it there, with PlanFile.Verify and its problem."
            );
        try
        {
            var loaded = new LoadedRequest(request, (setting, path) =>
                Find(setting, path, saved, planFile, standardInput)
            );
            Verification rest = Verifier.Check(
                loaded.Problem,
                saved.Claim! with
                {
                    Evaluated = loaded.Sites(Settings.Sites),
                }
            );
            return new Verification(
                [
                    $"The inputs are the ones that were solved: {string.Join(", ", loaded.Inputs.Select(input => input.Path))}.",
                    .. rest.Findings,
                ],
                rest.Fault
            );
        }
        catch (FalseClaimException fault)
        {
            return new Verification([], fault.Message);
        }
    }

    /// <summary>The plan with its inputs, repriced but with its bound as saved. A <paramref name="baseline"/> takes the place of the one that it records.</summary>
    public static (Plan Plan, LoadedRequest Source) Restore(
        InputFile planFile,
        string? baseline,
        Func<Stream>? standardInput,
        Action<InputFile> opened
    )
    {
        var saved = SavedPlan.Read(planFile, whole: true);
        Request request = saved.Request
            ?? throw planFile.Error(
                "it records no input files, as a program saved it. Write the report there, with Report.Write."
            );
        InputFile Open(Setting setting, string path)
        {
            InputFile file =
                setting == Settings.Baseline && baseline is not null
                    ? InputFile.Read(path, standardInput)
                    : Find(setting, path, saved, planFile, standardInput);
            opened(file);
            return file;
        }

        try
        {
            var loaded = new LoadedRequest(
                request.With(Settings.Baseline, baseline ?? request[Settings.Baseline]),
                Open,
                keepsTables: true
            );
            Plan plan = Verifier.Restore(
                loaded.Problem,
                saved.Claim! with
                {
                    Evaluated = loaded.Sites(Settings.Sites),
                },
                saved.StopReason,
                saved.Seed
            );
            loaded.Warnings.Clear();
            loaded.Warnings.AddRange(saved.Warnings);
            loaded.Complete(plan, loaded.Sites(Settings.Baseline));
            return (plan, loaded);
        }
        catch (FalseClaimException fault)
        {
            throw planFile.Error($"it does not fit its inputs. {fault.Message} Solve again.");
        }
    }

    /// <summary>The file with the recorded hash: at its path from one of the folders, or under its name in one, as when plan and inputs were sent on together.</summary>
    private static InputFile Find(
        Setting setting,
        string path,
        SavedPlan saved,
        InputFile planFile,
        Func<Stream>? standardInput
    )
    {
        string[] folders = ["", saved.Directory, Path.GetDirectoryName(Path.GetFullPath(planFile.Path))!];
        string name = path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
        string[] places =
            path == InputFile.StandardInput
                ? [path]
                :
                [
                    .. new[] { path, name }
                        .SelectMany(end => folders.Select(folder => Path.Combine(folder, end)))
                        .Distinct()
                        .Where(place => File.Exists(InputFile.Split(place, File.Exists).File)),
                ];
        Require.That(places.Length > 0, $"The plan's input {path} is missing; put it beside the plan.");
        return places
            .Select(place => InputFile.Read(place, standardInput))
            .FirstOrDefault(file => file.Sha256() == saved.Hashes.GetValueOrDefault(setting.JsonName))
            ?? throw new FalseClaimException(
                $"{(path == InputFile.StandardInput ? "Standard input" : places[0])} is not the file that was solved: its SHA-256 differs from the plan's."
            );
    }
}
