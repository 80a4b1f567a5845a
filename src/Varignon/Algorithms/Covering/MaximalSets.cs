namespace Varignon.Algorithms.Covering;

/// <summary>Collects sets of points, and tells quickly whether one of them holds all of another.</summary>
internal sealed class MaximalSets(int points)
{
    private readonly List<int>?[] _holding = new List<int>?[points];

    public List<CoverSet> All { get; } = [];

    public void Add(CoverSet set)
    {
        foreach (int member in set.Members)
            (_holding[member] ??= []).Add(All.Count);
        All.Add(set);
    }

    /// <summary>The members must be ascending.</summary>
    public bool Covers(ReadOnlySpan<int> members)
    {
        if (members.IsEmpty)
            return true;
        List<int>? fewest = _holding[members[0]];
        foreach (int member in members)
            fewest = _holding[member]?.Count >= fewest?.Count || fewest is null ? fewest : _holding[member];
        for (int k = (fewest?.Count ?? 0) - 1; k >= 0; k--)
        {
            int[] larger = All[fewest![k]].Members;
            int found = 0;
            for (
                int at = 0;
                found < members.Length && larger.Length - at >= members.Length - found && larger[at] <= members[found];
                at++
            )
                found += larger[at] == members[found] ? 1 : 0;
            if (found == members.Length)
                return true;
        }

        return false;
    }

    /// <summary>Without those that a later, larger set holds.</summary>
    public List<CoverSet> Pruned()
    {
        var pruned = new MaximalSets(points);
        foreach (CoverSet set in All.OrderBy(set => -set.Members.Length).Where(set => !pruned.Covers(set.Members)))
            pruned.Add(set);
        return pruned.All;
    }
}
