namespace Varignon.IO.Requests;

/// <summary>What a user is told when a request ends without a result.</summary>
internal static class Failures
{
    // The exit codes of the command line, which the service reports too.
    private const int Bug = 1;
    private const int InvalidInput = 2;
    private const int Impossible = 3;
    private const int NoPlanFound = 4;

    private const string OutOfMemory =
        "There is not enough memory for this request; use fewer points or candidates, or a larger machine.";

    private const string BugAdvice = "This is a bug in Varignon; VARIGNON_TRACE=1 shows where.";

    /// <summary>The exit code and the message for any exception.</summary>
    public static (int Exit, string Message) Describe(Exception failure) =>
        failure switch
        {
            ImpossibleException refusal => (Impossible, MessageOf(refusal)),
            NoPlanFoundException refusal => (NoPlanFound, MessageOf(refusal)),
            VarignonException refusal => (InvalidInput, MessageOf(refusal)),
            IOException => (InvalidInput, $"The result cannot be written: {failure.Message}"),
            OutOfMemoryException => (InvalidInput, OutOfMemory),
            _ => (Bug, $"{failure.Message} ({failure.GetType().Name}). {BugAdvice}"),
        };

    /// <summary>The library's message, with its settings named as options.</summary>
    public static string MessageOf(VarignonException refusal) => refusal.Diagnostic.Text.In(OptionVocabulary.Instance);
}
