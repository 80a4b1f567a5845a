namespace Varignon;

/// <summary>A request that Varignon cannot answer. The message says why and what to do, in words fit to show a user.</summary>
public abstract class VarignonException : Exception
{
    private protected VarignonException(string message, Exception? cause = null)
        : base(message, cause) { }
}

/// <summary>Bad data, or options that cannot be honoured together.</summary>
public sealed class InvalidInputException : VarignonException
{
    internal InvalidInputException(string message, Exception? cause = null)
        : base(message, cause) { }
}

/// <summary>It is proven that no plan meets the request.</summary>
public sealed class ImpossibleException : VarignonException
{
    internal ImpossibleException(string message)
        : base(message) { }
}

/// <summary>No feasible plan was found in the effort given, and none was ruled out.</summary>
public sealed class NoPlanFoundException : VarignonException
{
    internal NoPlanFoundException(string message)
        : base(message) { }
}
