namespace Varignon;

/// <summary>What rechecking a plan found.</summary>
public sealed class Verification
{
    internal Verification(IEnumerable<string> findings, string? fault, bool isUndecided = false)
    {
        Findings = [.. findings];
        Fault = fault;
        IsUndecided = isUndecided;
    }

    /// <summary>Whether the cost, the constraints and the bound are all confirmed.</summary>
    public bool Holds => Fault is null;

    /// <summary>What was checked and holds, one sentence each.</summary>
    public IReadOnlyList<string> Findings { get; }

    /// <summary>The first claim that is false or could not be confirmed; null if there is none.</summary>
    public string? Fault { get; }

    /// <summary>
    /// Whether the cost and the constraints hold, but the bound could be neither confirmed nor refuted.
    /// <see cref="Fault"/> then says how much of it is confirmed.
    /// </summary>
    public bool IsUndecided { get; }
}
