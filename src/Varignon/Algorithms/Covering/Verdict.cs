using Varignon.Modeling;

namespace Varignon.Algorithms.Covering;

/// <summary>What is known of whether a given number of new facilities can cover all points at a limit.</summary>
/// <param name="Cover">A solution that does; null if none was found.</param>
/// <param name="Needed">A lower bound on the number of new facilities that it takes.</param>
/// <param name="Multipliers">If a proof was tried: the Lagrangian multipliers, one per point.</param>
/// <param name="Nodes">The nodes of branch and bound that the proof took.</param>
/// <param name="Rows">The points that the branching was about.</param>
internal sealed record Verdict(
    Facility[]? Cover,
    double Needed = 0,
    double[]? Multipliers = null,
    long Nodes = 0,
    int[]? Rows = null
)
{
    /// <summary>Whether it is known whether this many facilities are enough.</summary>
    public bool Settles(int count) => Cover is not null || Needed > count;

    /// <summary>The certificate with what a recheck needs to branch again: the rows, and what was ruled out.</summary>
    /// <param name="root">What is proven without branching.</param>
    /// <param name="limit">The distance or the count that this verdict rules out.</param>
    /// <param name="bound">The bound that follows.</param>
    public Certificate AddedTo(Certificate root, double limit, double bound)
    {
        var isRow = new float[Multipliers!.Length];
        foreach (int point in Rows ?? [])
            isRow[point] = 1;
        var rows = new Certificate(ProofKind.Covering) { Values = isRow, Limit = limit };
        return root with { Inner = Rows is null ? null : rows, Branching = (bound, Nodes) };
    }
}
