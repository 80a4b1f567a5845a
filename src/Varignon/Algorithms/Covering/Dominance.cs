using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Covering;

/// <summary>Row and column dominance, which shrink a set covering problem without changing its answer.</summary>
internal static class Dominance
{
    private const int BitsPerWord = 64;

    private static readonly DominanceParameters Parameters = DominanceParameters.Default;

    /// <summary>
    /// Drops each point that is covered whenever another is, and each set within another, for as long as that pays.
    /// The members of the sets that are returned are indices into the points that are returned.
    /// </summary>
    public static (int[] Points, List<CoverSet> Sets) Reduce(int[] points, List<CoverSet> sets)
    {
        var whole = SetSystem.Of([.. sets.Select(set => set.Members)], points.Length);
        SetSystem reduced = Reduce(whole);
        IEnumerable<CoverSet> kept = reduced.Sets.Select((set, k) => sets[set] with { Members = reduced.Members[k] });
        return (Arrays.Pick(points, reduced.Rows), [.. kept]);
    }

    /// <summary>The same for a part of a problem.</summary>
    public static SetSystem Reduce(SetSystem system)
    {
        while ((double)system.Rows.Length * system.Sets.Length <= Parameters.MostBits)
        {
            int before = system.Rows.Length;
            system = system.WithSets(MaximalSets(system.Members, before));
            system = system.WithRows(MinimalRows(system.Members, before));
            if (system.Rows.Length >= Parameters.MaxKeptShare * before)
                break;
        }

        return system;
    }

    /// <summary>For each item, the lists that hold it, in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[][] Transpose(int[][] lists, int items)
    {
        var counts = new int[items];
        foreach (int[] list in lists)
        {
            foreach (int item in list)
                counts[item]++;
        }

        int[][] transposed = Array.ConvertAll(counts, count => new int[count]);
        for (int list = lists.Length - 1; list >= 0; list--)
        {
            foreach (int item in lists[list])
                transposed[item][--counts[item]] = list;
        }

        return transposed;
    }

    /// <summary>The sets that are not empty and lie within no other. Of equal sets the first is kept.</summary>
    private static int[] MaximalSets(int[][] members, int rows)
    {
        var table = new Containment(members, rows);
        return Arrays.Where(members.Length, set =>
            members[set].Length > 0
            && !table.Supersets(set).Exists(other => other < set || members[other].Length > members[set].Length)
        );
    }

    /// <summary>The rows that must be kept. A row is dominated if it is in every set of another.</summary>
    private static int[] MinimalRows(int[][] members, int rows)
    {
        int[][] setsOfRow = Transpose(members, rows);
        int uncoverable = Array.FindIndex(setsOfRow, sets => sets.Length == 0);
        if (uncoverable >= 0)
            return [uncoverable];

        var table = new Containment(setsOfRow, members.Length);
        var isDominated = new bool[rows];
        for (int row = 0; row < rows; row++)
        {
            foreach (int other in isDominated[row] ? [] : table.Supersets(row))
                isDominated[other] = true;
        }

        return Arrays.Where(rows, row => !isDominated[row]);
    }

    /// <summary>Finds the lists that contain another, 64 at a time. Each item has a bit for every list.</summary>
    private sealed class Containment
    {
        private readonly int[][] _lists;
        private readonly int _words;
        private readonly ulong[] _bits;
        private readonly List<int> _found = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Containment(int[][] lists, int items)
        {
            _lists = lists;
            _words = lists.Length / BitsPerWord + 1;
            _bits = new ulong[_words * items];
            for (int list = 0; list < lists.Length; list++)
            {
                foreach (int item in lists[list])
                    _bits[item * _words + list / BitsPerWord] |= 1UL << (list % BitsPerWord);
            }
        }

        /// <summary>The other lists that hold all items of one that is not empty, until the next call.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public List<int> Supersets(int list)
        {
            _found.Clear();
            int[] items = _lists[list];
            for (int word = 0; word < _words; word++)
            {
                ulong common = _bits[items[0] * _words + word];
                if (word == list / BitsPerWord)
                    common &= ~(1UL << (list % BitsPerWord));
                for (int k = items.Length - 1; k > 0 && common != 0; k--)
                    common &= _bits[items[k] * _words + word];
                for (; common != 0; common &= common - 1)
                    _found.Add(word * BitsPerWord + (int)ulong.TrailingZeroCount(common));
            }

            return _found;
        }
    }
}
