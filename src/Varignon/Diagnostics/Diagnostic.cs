namespace Varignon;

/// <summary>A fault as the library knows it. Each front end words it in its own <see cref="Vocabulary"/>.</summary>
/// <param name="Code">The kind of fault.</param>
/// <param name="Text">The cause, and then the remedy.</param>
internal sealed record Diagnostic(ErrorCode Code, Phrase Text)
{
    /// <summary>What the caller should change. Unless it is set, the first property that the text mentions.</summary>
    public Property? Property { get; init; } = Text.FirstProperty;
}
