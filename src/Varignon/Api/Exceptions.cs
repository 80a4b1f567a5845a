namespace Varignon;

/// <summary>A request that Varignon cannot answer. The message says why and what to do.</summary>
public abstract class VarignonException : Exception
{
    private protected VarignonException(Diagnostic diagnostic, Exception? cause)
        : base(null, cause) => Diagnostic = diagnostic;

    /// <summary>What is wrong and what to do about it, with settings named as C# properties.</summary>
    public override string Message => Diagnostic.Text.In(Vocabulary.CSharp);

    /// <summary>The kind of fault.</summary>
    public ErrorCode Code => Diagnostic.Code;

    /// <summary>
    /// The property or the parameter to change, such as <c>Problem.Capacity</c>; null if the fault lies in the content
    /// of a file alone.
    /// </summary>
    public string? Property => Diagnostic.Property?.FullName;

    internal Diagnostic Diagnostic { get; }

    /// <summary>An exception of the same type, code and property with another text.</summary>
    internal abstract VarignonException Reworded(Phrase text);
}

/// <summary>Bad data, or settings that cannot be honoured together.</summary>
public sealed class InvalidInputException : VarignonException
{
    internal InvalidInputException(ErrorCode code, Phrase text, Exception? cause = null)
        : this(new Diagnostic(code, text), cause) { }

    internal InvalidInputException(Diagnostic diagnostic, Exception? cause = null)
        : base(diagnostic, cause) { }

    internal override InvalidInputException Reworded(Phrase text) => new(Diagnostic with { Text = text }, this);
}

/// <summary>It is proven that no plan meets the request.</summary>
public sealed class ImpossibleException : VarignonException
{
    internal ImpossibleException(ErrorCode code, Phrase text)
        : this(new Diagnostic(code, text)) { }

    internal ImpossibleException(Diagnostic diagnostic, Exception? cause = null)
        : base(diagnostic, cause) { }

    internal override ImpossibleException Reworded(Phrase text) => new(Diagnostic with { Text = text }, this);
}

/// <summary>No feasible plan was found in the effort given, and none was ruled out.</summary>
public sealed class NoPlanFoundException : VarignonException
{
    internal NoPlanFoundException(ErrorCode code, Phrase text)
        : this(new Diagnostic(code, text)) { }

    internal NoPlanFoundException(Diagnostic diagnostic, Exception? cause = null)
        : base(diagnostic, cause) { }

    internal override NoPlanFoundException Reworded(Phrase text) => new(Diagnostic with { Text = text }, this);
}
