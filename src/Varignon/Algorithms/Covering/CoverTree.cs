namespace Varignon.Algorithms.Covering;

/// <summary>
/// A node in a proof by branching that some number of sets cannot cover all rows. Rows and sets have their numbers in
/// the whole problem. See docs/proofs.md for what makes a tree valid.
/// </summary>
internal sealed class CoverTree
{
    /// <summary>The rows that are still to be covered, or some of them.</summary>
    public int[] Rows { get; set; } = [];

    /// <summary>On those rows, every set that is still available lies within one of these.</summary>
    public int[] Sets { get; set; } = [];

    /// <summary>One for each of the <see cref="Rows"/>.</summary>
    public double[] Multipliers { get; set; } = [];

    /// <summary>
    /// The set that is branched on, with the proofs that it is in no cover and in all; null in a leaf.
    /// </summary>
    public (int Set, CoverTree With, CoverTree Without)? Branch { get; set; }
}
