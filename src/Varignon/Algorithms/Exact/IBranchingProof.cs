namespace Varignon.Algorithms.Exact;

/// <summary>A set of sites, and a number of them.</summary>
internal sealed record Quota(int[] Sites, int Most);

/// <summary>
/// A site is open or closed; a point does or does not take an arc; or at most a quota of some sites are open, or more.
/// </summary>
internal readonly record struct Decision(bool IsAboutSite, int Index, bool IsYes)
{
    /// <summary>If set, the decision is about this and nothing else.</summary>
    public Quota? Quota { get; private init; }

    public Decision Opposite => this with { IsYes = !IsYes };

    public static Decision Open(int site) => new(IsAboutSite: true, site, IsYes: true);

    public static Decision Within(Quota quota) => new(IsAboutSite: false, Index: -1, IsYes: true) { Quota = quota };

    public static Decision Take(int arc) => new(IsAboutSite: false, arc, IsYes: true);
}

/// <summary>
/// Is told every step of a branch and bound, so that it can check them. The steps form a depth-first tree in which
/// every solution falls under some leaf. There is a multiplier for each point, and then one for each decision on a
/// quota.
/// </summary>
internal interface IBranchingProof
{
    /// <summary>Goes down to the solutions that agree with a decision.</summary>
    void Assume(Decision decision);

    /// <summary>
    /// Makes the present node a leaf, bounded by these multipliers, and goes on to the opposite of the last decision
    /// that was assumed. With none left, the tree is complete.
    /// </summary>
    void Close(double[] multipliers);

    /// <summary>Makes a leaf of the solutions that take each of these arcs, and goes on without them.</summary>
    void Exclude(IReadOnlyList<int> arcs, double[] multipliers);
}
