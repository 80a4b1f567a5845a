using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Looks for so many sets that cover all points. Each step takes in a set that covers a random uncovered point, and lets go
/// the one then missed least; points that stay uncovered grow heavier, which drives the search out of any hollow.
/// </summary>
internal sealed class RowWeightingSearch
{
    private readonly int[][] _members,
        _holders;
    private readonly Rng _rng;

    // A chosen set's score is the weight that only it covers; another's is the uncovered weight that it would.
    private readonly long[] _scores,
        _weights,
        _changed,
        _regained;
    private readonly int[] _coverings,
        _holderSum,
        _placeInUncovered;
    private readonly bool[] _isChosen;
    private readonly List<int> _chosen = [],
        _uncovered = [];

    public RowWeightingSearch(List<CoverSet> sets, int points, Rng rng)
    {
        (_members, _rng) = ([.. sets.Select(set => set.Members)], rng);
        List<int>[] holders = [.. Enumerable.Range(0, points).Select(_ => new List<int>())];
        for (int set = 0; set < sets.Count; set++)
            Array.ForEach(_members[set], point => holders[point].Add(set));
        _holders = Array.ConvertAll(holders, list => list.ToArray());
        (_scores, _weights, _changed, _regained) = (
            Array.ConvertAll(_members, members => (long)members.Length),
            Arrays.Filled(points, 1L),
            new long[sets.Count],
            new long[sets.Count]
        );
        (_coverings, _holderSum, _placeInUncovered, _isChosen) = (
            new int[points],
            new int[points],
            Arrays.Range(points),
            new bool[sets.Count]
        );
        _uncovered.AddRange(Arrays.Range(points));
    }

    /// <summary>A count of pairs visited.</summary>
    public long Work { get; private set; }

    /// <summary>Null if none is found within the work. <paramref name="clusters"/> are the points of a plan's sites, which the first sets are to resemble.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[]? Find(int count, IEnumerable<int[]> clusters, double work, SearchContext context)
    {
        if (Array.Exists(_holders, holders => holders.Length == 0))
            return null;
        foreach (int[] cluster in clusters.Where(cluster => cluster.Length > 0))
        {
            if (
                cluster.SelectMany(point => _holders[point]).CountBy(set => set).MaxBy(set => set.Value).Key is var like
                && !_isChosen[like]
            )
                Take(like);
        }

        while (_chosen.Count < count && _uncovered.Count > 0)
            Take(_holders[_uncovered[_rng.Next(_uncovered.Count)]].MaxBy(set => _scores[set]));
        while (_chosen.Count > count)
            Drop(_chosen.MinBy(set => _scores[set]));
        for (long step = _changed.DefaultIfEmpty().Max() + 3, start = Work; _uncovered.Count > 0; step++)
        {
            if (Work - start > work || count == 0 || (step % 128 == 0 && context.Stopped))
                return null;
            (int taken, int dropped) = BestSwap(_uncovered[_rng.Next(_uncovered.Count)], step);
            if (taken >= 0)
            {
                Take(taken);
                Drop(dropped);
                _changed[taken] = _changed[dropped] = step;
            }

            foreach (int point in _uncovered)
            {
                _weights[point]++;
                foreach (int set in _holders[point])
                    _scores[set]++;
                Work += _holders[point].Length;
            }
        }

        return [.. _chosen];
    }

    /// <summary>The pair that leaves the least weight uncovered, of sets that have not just changed; the longest unchanged among equals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Taken, int Dropped) BestSwap(int point, long step)
    {
        int cheapest = -1;
        foreach (int set in _chosen)
        {
            if (
                _changed[set] < step - 1
                && (
                    cheapest < 0 || (_scores[set], _changed[set]).CompareTo((_scores[cheapest], _changed[cheapest])) < 0
                )
            )
                cheapest = set;
        }

        (int taken, int dropped, long best) = (-1, -1, long.MinValue);
        Work += _chosen.Count + 20;
        foreach (int set in _holders[point])
        {
            if (_changed[set] >= step - 1 || cheapest < 0)
                continue;

            // Where one chosen set covers a point, the sum of its holders is that set.
            foreach (int member in _members[set])
                _regained[_holderSum[member] & -(_coverings[member] == 1 ? 1 : 0)] +=
                    _coverings[member] == 1 ? _weights[member] : 0;
            (int leaving, long loss) = (cheapest, _scores[cheapest]);
            foreach (int member in _members[set])
            {
                if (_coverings[member] != 1 || _holderSum[member] is var other && _regained[other] == 0)
                    continue;
                if (_scores[other] - _regained[other] < loss && _changed[other] < step - 1)
                    (leaving, loss) = (other, _scores[other] - _regained[other]);
                _regained[other] = 0;
            }

            if (_scores[set] - loss > best || (_scores[set] - loss == best && _changed[set] < _changed[taken]))
                (taken, dropped, best) = (set, leaving, _scores[set] - loss);
            Work += 2 * _members[set].Length;
        }

        return (taken, dropped);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(int set)
    {
        long own = _scores[set];
        foreach (int point in _members[set])
        {
            if (_coverings[point] == 1)
                _scores[_holderSum[point]] -= _weights[point];
            if (_coverings[point] == 0)
            {
                Spread(point, -_weights[point]);
                _placeInUncovered[_uncovered[_placeInUncovered[point]] = _uncovered[^1]] = _placeInUncovered[point];
                _uncovered.RemoveAt(_uncovered.Count - 1);
            }

            (_coverings[point], _holderSum[point]) = (_coverings[point] + 1, _holderSum[point] + set);
        }

        (_scores[set], _isChosen[set]) = (own, true);
        _chosen.Add(set);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drop(int set)
    {
        long own = _scores[set];
        foreach (int point in _members[set])
        {
            (_coverings[point], _holderSum[point]) = (_coverings[point] - 1, _holderSum[point] - set);
            if (_coverings[point] == 1)
                _scores[_holderSum[point]] += _weights[point];
            if (_coverings[point] > 0)
                continue;
            Spread(point, _weights[point]);
            _placeInUncovered[point] = _uncovered.Count;
            _uncovered.Add(point);
        }

        (_scores[set], _isChosen[set]) = (own, false);
        _chosen.Remove(set);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(int point, long change)
    {
        foreach (int holder in _holders[point])
            _scores[holder] += change;
        Work += _holders[point].Length;
    }
}
