namespace Varignon.IO.Requests;

/// <summary>Gets the files that a request names, gives each the context to read it in, and records them.</summary>
internal sealed class RequestFiles
{
    private readonly Func<Setting, string, InputFile> _open;

    /// <param name="request">What the user asked for.</param>
    /// <param name="open">Gets the file that a setting names by a path.</param>
    /// <param name="shared">What the files share while they are read.</param>
    /// <param name="warn">Takes the readers' warnings.</param>
    public RequestFiles(
        Request request,
        Func<Setting, string, InputFile> open,
        SharedReading shared,
        Action<string> warn
    )
    {
        Request = request;
        _open = open;
        ReadOptions common = RequestParser.ReadOptionsOf(request);
        Options = new InputOptions(request);

        // The gazetteer is read only if a table needs it, but is among the inputs in any case.
        InputFile? gazetteer = request.Has(Settings.Gazetteer) ? Open(Settings.Gazetteer) : null;
        ReadOptions options = Options.For(Settings.Demand, common) with
        {
            OnWarning = warn,
            Join = RequestParser.JoinOf(request, Options.JoinKey),
            JoinedFile = request.Has(Settings.Join)
                ? new FurtherFile(() => Open(Settings.Join), Options.For(Settings.Join))
                : null,
            GazetteerFile = gazetteer is null
                ? null
                : new FurtherFile(() => gazetteer, Options.For(Settings.Gazetteer)),
        };
        Context = new ReadContext(options, shared);
    }

    public Request Request { get; }

    public InputOptions Options { get; }

    /// <summary>The context of the demand.</summary>
    public ReadContext Context { get; }

    /// <summary>The files that have been opened so far, in that order.</summary>
    public List<RecordedInput> Inputs { get; } = [];

    /// <summary>
    /// Gets a setting's file from disk or from standard input. A table to join may be too large to hold.
    /// </summary>
    public static InputFile FromDisk(Setting setting, string path, Func<Stream>? standardInput) =>
        setting == Settings.Join ? InputFile.ReadOrLeave(path, standardInput) : InputFile.Read(path, standardInput);

    /// <summary>Runs a step of reading, and notes on a refusal which setting's file it was for.</summary>
    public static T Blaming<T>(Setting setting, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidInputException refusal)
        {
            Failures.NoteInput(refusal, setting);
            throw;
        }
    }

    /// <summary>Gets the file that a setting names, and reads it.</summary>
    public T Read<T>(Setting setting, Func<InputFile, ReadContext, T> read)
    {
        InputFile file = Open(setting);
        ReadContext context = setting == Settings.Demand ? Context : Context.For(setting.Name, Options.For(setting));
        return Blaming(setting, () => read(file, context));
    }

    private InputFile Open(Setting setting)
    {
        string path = Request[setting]!;
        Require.That(
            path != InputFile.StandardInput || Inputs.TrueForAll(input => input.Path != path),
            ErrorCode.ConflictingSettings,
            "Only one input can come from standard input; name a file for the others."
        );
        InputFile file = _open(setting, path);
        Inputs.Add(new RecordedInput(setting, path, file.Part, Task.Run(file.Sha256)));
        return file;
    }
}
