using Varignon.Verifying;

namespace Varignon.IO.Requests;

/// <summary>Reunites a saved plan with the input files that it records.</summary>
internal static class SavedInputs
{
    /// <summary>Rechecks a plan against its inputs. An input that has changed makes the verification fail.</summary>
    public static Verification Verify(
        InputFile planFile,
        Func<Stream>? standardInput,
        CancellationToken cancellation = default
    )
    {
        var saved = SavedPlan.ReadInFull(planFile);
        SavedRequest source = saved.Source
            ?? throw RecordsNoInputs(planFile, remedy: "Check it there, with PlanFile.Verify and its problem.");
        InputFile Open(Setting setting, string path) => Find(setting, path, source, planFile, standardInput);

        try
        {
            var loaded = new LoadedRequest(
                source.Request.With(Settings.Silhouette, text: null),
                Open,
                rules: ReadingRules.With(source.Amendments)
            );
            Claim claim = saved.Claim! with { Evaluated = loaded.Sites(Settings.Sites) };
            Verification verification = Verifier.Check(loaded.Problem, claim, OptionVocabulary.Instance, cancellation);

            string paths = string.Join(", ", loaded.Inputs.Select(input => input.Path));
            string[] findings = [$"The inputs are the ones that were solved: {paths}.", .. verification.Findings];
            return new Verification(findings, verification.Fault, verification.IsUndecided);
        }
        catch (FalseClaimException fault)
        {
            return new Verification(findings: [], fault.Message);
        }
    }

    /// <summary>Rebuilds a plan from its inputs. Its figures are computed again, but its bound is as saved.</summary>
    /// <param name="planFile">The saved plan.</param>
    /// <param name="baseline">If not null, the path of a baseline to use in place of the recorded one.</param>
    /// <param name="standardInput">Opens the standard input, in case an input came from there.</param>
    /// <param name="opened">Is told of each input when it has been found.</param>
    public static (Plan Plan, LoadedRequest Source) Restore(
        InputFile planFile,
        string? baseline,
        Func<Stream>? standardInput,
        Action<InputFile> opened
    )
    {
        var saved = SavedPlan.ReadInFull(planFile);
        SavedRequest source = saved.Source
            ?? throw RecordsNoInputs(planFile, remedy: "Write the report there, with Report.Write.");
        Request request = baseline is null ? source.Request : source.Request.With(Settings.Baseline, baseline);

        InputFile Open(Setting setting, string path)
        {
            bool isNewBaseline = setting == Settings.Baseline && baseline is not null;
            InputFile file = isNewBaseline
                ? InputFile.Read(path, standardInput)
                : Find(setting, path, source, planFile, standardInput);
            opened(file);
            return file;
        }

        try
        {
            var loaded = new LoadedRequest(request, Open, keepsTables: true, ReadingRules.With(source.Amendments));
            Claim claim = saved.Claim! with { Evaluated = loaded.Sites(Settings.Sites) };
            Plan plan = Verifier.Restore(
                loaded.Problem,
                claim,
                saved.StopReason,
                saved.Seed,
                OptionVocabulary.Instance
            );

            // The saved warnings include those that reading the inputs has just given again.
            loaded.Warnings.Clear();
            loaded.Warnings.AddRange(saved.Warnings);
            if (baseline is not null)
                loaded.Reading.Rules = ReadingRules.Current();
            loaded.Complete(plan, loaded.Sites(Settings.Baseline));
            return (plan, loaded);
        }
        catch (FalseClaimException fault)
        {
            throw planFile.Error($"it does not fit its inputs. {fault.Message} Solve again.");
        }
    }

    private static InvalidInputException RecordsNoInputs(InputFile planFile, string remedy) =>
        planFile.Error($"it records no input files, as a program saved it. {remedy}", ErrorCode.MissingSetting);

    /// <summary>Reads the file that has the hash which the plan records for a setting.</summary>
    /// <exception cref="FalseClaimException">There are files of that name, but none has that hash.</exception>
    private static InputFile Find(
        Setting setting,
        string path,
        SavedRequest source,
        InputFile planFile,
        Func<Stream>? standardInput
    )
    {
        bool isStandardInput = path == InputFile.StandardInput;
        string[] locations = isStandardInput ? [path] : Locations(path, source.Directory, planFile);
        Require.That(
            locations.Length > 0,
            ErrorCode.UnreadableInput,
            $"The plan's input {path} is missing; put it beside the plan."
        );

        string? recordedHash = source.Hashes.GetValueOrDefault(setting.JsonName);
        foreach (string location in locations)
        {
            InputFile file = RequestFiles.FromDisk(setting, location, standardInput);
            if (file.Sha256() == recordedHash)
                return file;

            // A database may have been opened in an editor since, or its log was not read when the plan was solved.
            if (file.WithoutLog() is { } alone && alone.Sha256() == recordedHash)
                return alone;
        }

        string name = isStandardInput ? "Standard input" : locations[0];
        throw new FalseClaimException($"{name} is not the file that was solved: its SHA-256 differs from the plan's.");
    }

    /// <summary>
    /// The files that a recorded path may mean. It is tried from the current folder, the folder that the plan was
    /// solved in, and the plan's own. Then its last part alone is tried in each, for a plan that was sent on together
    /// with its inputs.
    /// </summary>
    private static string[] Locations(string path, string solvedIn, InputFile planFile)
    {
        string planFolder = Path.GetDirectoryName(Path.GetFullPath(planFile.Path))!;
        string[] folders = ["", solvedIn, planFolder];

        // The plan may come from a system with the other separator.
        string fileName = path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
        string[] locations =
        [
            .. folders.Select(folder => Path.Combine(folder, path)),
            .. folders.Select(folder => Path.Combine(folder, fileName)),
        ];
        return [.. locations.Distinct().Where(Exists)];
    }

    /// <summary>Whether the file of a path exists. The path may name a sheet or a layer of it.</summary>
    private static bool Exists(string path) => File.Exists(InputFile.Split(path, File.Exists).File);
}
