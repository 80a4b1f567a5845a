namespace Varignon.Algorithms.Covering;

/// <summary>Row and column dominance, which shrink a set covering problem without changing its answer.</summary>
internal static class Dominance
{
    private const int BitsPerWord = 64;

    private static readonly DominanceParameters Parameters = DominanceParameters.Default;

    /// <summary>
    /// Drops each point that is covered whenever another is, and then each set within another, for as long as that
    /// pays. The members of the sets that are returned are indices into the points that are returned.
    /// </summary>
    public static (int[] Points, List<CoverSet> Sets) Reduce(int[] points, List<CoverSet> sets)
    {
        while (points.Length <= Parameters.MaxPoints)
        {
            int[] kept = UndominatedRows(points.Length, sets);
            if (kept.Length >= Parameters.MaxKeptShare * points.Length)
                break;

            int[] newRowOf = Arrays.IndexOfEach(kept, points.Length);
            sets = MaximalSets.Among(sets.Select(set => Renumbered(set, newRowOf)), kept.Length);
            points = Arrays.Pick(points, kept);
        }

        return (points, sets);
    }

    /// <summary>The set with its members' new rows, and without the members whose new row is negative.</summary>
    private static CoverSet Renumbered(CoverSet set, int[] newRowOf)
    {
        int[] members = Array.FindAll(Arrays.Pick(newRowOf, set.Members), row => row >= 0);
        return set with { Members = members };
    }

    /// <summary>The rows that must be kept, ascending. A row is dominated if it is in every set of another.</summary>
    private static int[] UndominatedRows(int rows, List<CoverSet> sets)
    {
        // Each row has a bit for every set that contains it.
        var setsOfRow = new ulong[rows][];
        for (int row = 0; row < rows; row++)
            setsOfRow[row] = new ulong[sets.Count / BitsPerWord + 1];

        var setCounts = new int[rows];
        for (int set = 0; set < sets.Count; set++)
        {
            ulong bit = 1UL << (set % BitsPerWord);
            foreach (int row in sets[set].Members)
            {
                setsOfRow[row][set / BitsPerWord] |= bit;
                setCounts[row]++;
            }
        }

        // Only a row in no more sets can dominate, so in this order each row is compared with those kept so far.
        List<int> kept = [];
        foreach (int row in Arrays.Range(rows).OrderBy(row => setCounts[row]))
        {
            if (!kept.Exists(other => IsSubset(setsOfRow[other], setsOfRow[row])))
                kept.Add(row);
        }

        return [.. kept.Order()];
    }

    private static bool IsSubset(ulong[] subset, ulong[] superset)
    {
        for (int word = 0; word < subset.Length; word++)
        {
            if ((subset[word] & ~superset[word]) != 0)
                return false;
        }

        return true;
    }
}
