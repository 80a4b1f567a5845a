using Varignon.Distances;

namespace Varignon.Algorithms.Covering;

/// <summary>Shrinks a question of covering all points without changing its answer.</summary>
internal static class Dominance
{
    private const int MostPoints = 1500;

    /// <summary>Drops each point that is covered whenever another is, and then each set within another, until none is left to drop.</summary>
    public static (int[] Points, List<CoverSet> Sets) Reduce(int[] points, List<CoverSet> sets)
    {
        while (
            points.Length <= MostPoints && Needed(points.Length, sets) is var kept && kept.Length < 0.97 * points.Length
        )
        {
            int[] placeOf = MatrixSpace.PlacesOf(kept, points.Length);
            var fewer = new MaximalSets(kept.Length);
            IEnumerable<CoverSet> cut = sets.Select(set =>
                set with
                {
                    Members = Array.FindAll(Arrays.Pick(placeOf, set.Members), place => place >= 0),
                }
            );
            foreach (CoverSet set in cut.OrderBy(set => -set.Members.Length).Where(set => !fewer.Covers(set.Members)))
                fewer.Add(set);
            (points, sets) = (Arrays.Pick(points, kept), fewer.All);
        }

        return (points, sets);
    }

    private static int[] Needed(int points, List<CoverSet> sets)
    {
        ulong[][] holders = [.. Enumerable.Range(0, points).Select(_ => new ulong[sets.Count / 64 + 1])];
        var counts = new int[points];
        for (int set = 0; set < sets.Count; set++)
        {
            foreach (int point in sets[set].Members)
                (holders[point][set / 64], counts[point]) = (holders[point][set / 64] | 1UL << set, counts[point] + 1);
        }

        List<int> needed = [];
        foreach (int point in Arrays.Range(points).OrderBy(point => counts[point]))
        {
            if (!needed.Exists(other => IsWithin(holders[other], holders[point])))
                needed.Add(point);
        }

        return [.. needed.Order()];
    }

    private static bool IsWithin(ulong[] part, ulong[] whole)
    {
        for (int word = 0; word < part.Length; word++)
        {
            if ((part[word] & ~whole[word]) != 0)
                return false;
        }

        return true;
    }
}
