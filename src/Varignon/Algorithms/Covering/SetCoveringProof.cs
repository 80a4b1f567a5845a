namespace Varignon.Algorithms.Covering;

/// <summary>The outcome of trying to prove that a given number of sets cannot cover all rows.</summary>
/// <param name="Needed">A lower bound on the number of sets; infinite if a row is in none, and 0 with a cover.</param>
/// <param name="Multipliers">The Lagrangian multipliers of the root, one per row.</param>
/// <param name="Cover">The sets of a cover that branching found instead; null if it found none.</param>
/// <param name="Nodes">The nodes of the tree; 0 if the multipliers prove the bound alone.</param>
/// <param name="Work">The work that was spent.</param>
/// <param name="Tree">The proof that the count is too low, if there is one.</param>
internal sealed record SetCoveringProof(
    double Needed,
    double[] Multipliers,
    int[]? Cover,
    long Nodes,
    double Work,
    CoverTree? Tree = null
);
