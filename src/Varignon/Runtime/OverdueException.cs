namespace Varignon.Runtime;

/// <summary>Ends work that has run well past its time. Whoever asked for the work keeps what it had before.</summary>
internal sealed class OverdueException : Exception;
