using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Covering;

/// <summary>Collects sets of points, and tells quickly whether one of them contains another set.</summary>
/// <param name="points">The number of points; members are below it.</param>
internal sealed class MaximalSets(int points)
{
    /// <summary>For each point, the indices of the sets that contain it; null for none.</summary>
    private readonly List<int>?[] _setsOfPoint = new List<int>?[points];

    public List<CoverSet> All { get; } = [];

    /// <summary>The sets that lie within no other, the largest first. Of equal sets the first is kept.</summary>
    public static List<CoverSet> Among(IEnumerable<CoverSet> sets, int points)
    {
        var maximal = new MaximalSets(points);
        foreach (CoverSet set in sets.OrderByDescending(set => set.Members.Length))
        {
            if (!maximal.HasSupersetOf(set.Members))
                maximal.Add(set);
        }

        return maximal.All;
    }

    public void Add(CoverSet set)
    {
        foreach (int member in set.Members)
        {
            List<int> sets = _setsOfPoint[member] ??= [];
            sets.Add(All.Count);
        }

        All.Add(set);
    }

    /// <summary>Whether one set contains all these members, which must ascend. True if there are no members.</summary>
    public bool HasSupersetOf(ReadOnlySpan<int> members)
    {
        if (members.IsEmpty)
            return true;
        if (SetsOfRarest(members) is not { } candidates)
            return false;

        for (int k = candidates.Count - 1; k >= 0; k--)
        {
            if (IsSubset(members, All[candidates[k]].Members))
                return true;
        }

        return false;
    }

    /// <summary>Merges two ascending lists, and gives up as soon as a member has been passed or cannot fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSubset(ReadOnlySpan<int> members, int[] superset)
    {
        int found = 0;
        for (int at = 0; found < members.Length; at++)
        {
            if (superset.Length - at < members.Length - found || superset[at] > members[found])
                return false;
            found += superset[at] == members[found] ? 1 : 0;
        }

        return true;
    }

    /// <summary>The sets of the member that is in the fewest; null if some member is in none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private List<int>? SetsOfRarest(ReadOnlySpan<int> members)
    {
        List<int>? fewest = null;
        foreach (int member in members)
        {
            if (_setsOfPoint[member] is not { } sets)
                return null;
            if (fewest is null || sets.Count < fewest.Count)
                fewest = sets;
        }

        return fewest;
    }
}
