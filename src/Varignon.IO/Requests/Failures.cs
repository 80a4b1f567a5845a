namespace Varignon.IO.Requests;

/// <summary>What a user is told when a request ends without a result.</summary>
internal static class Failures
{
    public static (int Exit, string Message) Describe(Exception failure) =>
        failure switch
        {
            ImpossibleException refusal => (3, refusal.Diagnostic.Text.In(OptionVocabulary.Instance)),
            NoPlanFoundException refusal => (4, refusal.Diagnostic.Text.In(OptionVocabulary.Instance)),
            VarignonException refusal => (2, refusal.Diagnostic.Text.In(OptionVocabulary.Instance)),
            IOException => (2, $"The result cannot be written: {failure.Message}"),
            OutOfMemoryException => (
                2,
                "There is not enough memory for this request; use fewer points or candidates, or a larger machine."
            ),
            _ => (
                1,
                $"{failure.Message} ({failure.GetType().Name}). This is a bug in Varignon; VARIGNON_TRACE=1 shows where."
            ),
        };
}
