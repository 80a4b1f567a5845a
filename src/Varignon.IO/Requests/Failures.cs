namespace Varignon.IO.Requests;

/// <summary>What a user is told when a request ends without a result.</summary>
internal static class Failures
{
    private const string TraceVariable = "VARIGNON_TRACE";

    /// <summary>The key in <see cref="Exception.Data"/> of the setting whose file was being read.</summary>
    private const string InputKey = "Varignon.Input";

    private const string OutOfMemory =
        "There is not enough memory for this request; use fewer points or candidates, or a larger machine.";

    private const string BugAdvice = $"This is a bug in Varignon; {TraceVariable}=1 shows where.";

    /// <summary>Whether the user wants to see stack traces.</summary>
    public static bool AreTraced => Environment.GetEnvironmentVariable(TraceVariable) is not null;

    /// <summary>The exit code and the message for any exception.</summary>
    public static (int Exit, string Message) Describe(Exception failure) =>
        failure switch
        {
            ImpossibleException refusal => (ExitCode.Impossible, MessageOf(refusal)),
            NoPlanFoundException refusal => (ExitCode.NoPlanFound, MessageOf(refusal)),
            VarignonException refusal => (ExitCode.InvalidInput, MessageOf(refusal)),
            IOException => (ExitCode.InvalidInput, $"The result cannot be written: {failure.Message}"),
            OutOfMemoryException => (ExitCode.InvalidInput, OutOfMemory),
            _ => (ExitCode.Fault, $"{failure.Message} ({failure.GetType().Name}). {BugAdvice}"),
        };

    /// <summary>The library's message, with its settings named as options.</summary>
    public static string MessageOf(VarignonException refusal) => refusal.Diagnostic.Text.In(OptionVocabulary.Instance);

    /// <summary>The kind of fault; null for a bug.</summary>
    public static ErrorCode? CodeOf(Exception failure) =>
        failure switch
        {
            VarignonException refusal => refusal.Code,
            IOException => ErrorCode.UnwritableOutput,
            OutOfMemoryException => ErrorCode.TooLarge,
            _ => null,
        };

    /// <summary>Notes that a refusal arose while the file of a setting was being read.</summary>
    public static void NoteInput(VarignonException refusal, Setting input) => refusal.Data[InputKey] = input;

    /// <summary>
    /// The options that a failure concerns, the likeliest first: the file that was being read, the setting to change,
    /// and then the others that its message mentions.
    /// </summary>
    public static IEnumerable<Setting> SettingsOf(Exception failure)
    {
        if (failure is not VarignonException refusal)
            return [];

        List<Mention> mentions = MentionsIn(refusal.Diagnostic.Text);
        if (refusal.Diagnostic.Property is { } property)
            mentions.Insert(0, property);
        IEnumerable<Setting> named = mentions.SelectMany(SettingsBehind);

        // A bad value of an option for reading is met in the first file, but is no fault of that file.
        bool isFaultOfOption = refusal.Code == ErrorCode.InvalidValue && named.Any();
        if (!isFaultOfOption && refusal.Data[InputKey] is Setting input)
            named = named.Prepend(input);
        return named.Distinct();
    }

    private static List<Mention> MentionsIn(Phrase text)
    {
        var mentions = new List<Mention>();
        text.Resolve(mention =>
        {
            mentions.Add(mention);
            return null;
        });
        return mentions;
    }

    private static IEnumerable<Setting> SettingsBehind(Mention mention) =>
        mention switch
        {
            Setting setting => [setting],
            Property property => OptionVocabulary.SettingsOf(property),
            PropertyValue value => OptionVocabulary.SettingsOf(value.Property),
            Remedy remedy => MentionsIn(OptionVocabulary.StepsOf(remedy)).SelectMany(SettingsBehind),
            _ => [],
        };
}
