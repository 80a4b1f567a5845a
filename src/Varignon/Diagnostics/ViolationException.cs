namespace Varignon;

/// <summary>A solution breaks a constraint. From a solver that is a bug; from a file, it is a false claim.</summary>
internal sealed class ViolationException(ErrorCode code, Phrase text) : Exception
{
    public Diagnostic Diagnostic { get; } = new(code, text);

    public override string Message => Diagnostic.Text.In(Vocabulary.CSharp);
}
