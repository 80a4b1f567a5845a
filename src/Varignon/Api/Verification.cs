namespace Varignon;

/// <summary>What rechecking a plan found.</summary>
public sealed class Verification
{
    internal Verification(IEnumerable<string> findings, string? fault)
    {
        Findings = [.. findings];
        Fault = fault;
    }

    /// <summary>Whether everything that was checked holds.</summary>
    public bool Holds => Fault is null;

    /// <summary>What was checked and holds, and what could not be rechecked, one sentence each.</summary>
    public IReadOnlyList<string> Findings { get; }

    /// <summary>The first claim found false; null if there is none.</summary>
    public string? Fault { get; }
}
