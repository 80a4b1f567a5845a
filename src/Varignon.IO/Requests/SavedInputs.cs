using Varignon.Verifying;

namespace Varignon.IO.Requests;

/// <summary>Verifies a saved plan against the files that it records.</summary>
internal static class SavedInputs
{
    public static Verification Verify(InputFile planFile, Func<Stream>? standardInput)
    {
        var saved = SavedPlan.Read(planFile, whole: true);
        Request request = saved.Request ?? throw planFile.Error("it records no input files, as a program saved it. Check it there, with PlanFile.Verify and its problem.");
        string beside = Path.GetDirectoryName(Path.GetFullPath(planFile.Path))!;
        try
        {
            var loaded = new LoadedRequest(request, (setting, path) => Find(path, saved.Hashes.GetValueOrDefault(setting.JsonName), [saved.Directory, beside, ""], standardInput));
            Verification rest = Verifier.Check(loaded.Problem, saved.Claim! with { Evaluated = loaded.Sites(Settings.Sites) });
            return new Verification([$"The inputs are the ones that were solved: {string.Join(", ", loaded.Inputs.Select(input => input.Path))}.", .. rest.Findings], rest.Fault);
        }
        catch (FalseClaimException fault)
        {
            return new Verification([], fault.Message);
        }
    }

    /// <summary>The file with this hash: at its path from one of the folders, or under its name in one, as when plan and inputs were sent on together.</summary>
    private static InputFile Find(string path, string? hash, string[] folders, Func<Stream>? standardInput)
    {
        string name = path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
        string[] places = path == InputFile.StandardInput ? [path]
            : [.. new[] { path, name }.SelectMany(end => folders.Select(folder => Path.Combine(folder, end))).Distinct().Where(place => File.Exists(InputFile.Split(place, File.Exists).File))];
        Require.That(places.Length > 0, $"The plan's input {path} is missing; put it beside the plan.");
        return places.Select(place => InputFile.Read(place, standardInput)).FirstOrDefault(file => file.Sha256() == hash)
            ?? throw new FalseClaimException($"{(path == InputFile.StandardInput ? "Standard input" : places[0])} is not the file that was solved: its SHA-256 differs from the plan's.");
    }
}
