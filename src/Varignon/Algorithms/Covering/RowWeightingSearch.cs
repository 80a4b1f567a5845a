using System.Diagnostics;
using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Row-weighting local search for unicost set covering (after Gao, Yao, Weise and Li, 2015): looks for a given number
/// of sets that cover all points. Each step adds a set that covers a random uncovered point, and removes the one that
/// is then missed least. Points that stay uncovered grow heavier, which drives the search out of any local optimum.
/// </summary>
internal sealed class RowWeightingSearch
{
    private const int NoSet = -1;

    /// <summary>Reading the clock costs more than a small step does.</summary>
    private const int StepsPerClockCheck = 128;

    /// <summary>Debug builds recount the scores so seldom that it adds about this many pairs to a step.</summary>
    private const int RecountedPairsPerStep = 32;

    private readonly int _tabuTenure = RowWeightingParameters.Default.TabuTenure;
    private readonly int _workPerStep = RowWeightingParameters.Default.WorkPerStep;
    private readonly Rng _rng;

    /// <summary>For each set, its points in ascending order.</summary>
    private readonly int[][] _members;

    /// <summary>For each point, the sets that contain it.</summary>
    private readonly int[][] _setsOfPoint;

    /// <summary>The number of pairs of a set and a member.</summary>
    private readonly long _pairs;

    /// <summary>
    /// For a chosen set, the weight that only it covers. For any other, the uncovered weight that it would cover.
    /// </summary>
    private readonly long[] _scores;

    /// <summary>For each set, the step at which it was last added or removed.</summary>
    private readonly long[] _lastChange;

    /// <summary>For each chosen set, the part of its score that a trial set covers too. All 0 between trials.</summary>
    private readonly long[] _overlap;

    private readonly bool[] _isChosen;
    private readonly List<int> _chosen = [];

    private readonly long[] _weights;

    /// <summary>For each point, the number of chosen sets that contain it.</summary>
    private readonly int[] _coverCount;

    /// <summary>For each point, the sum of the chosen sets that contain it. If there is one, this names it.</summary>
    private readonly int[] _coverSum;

    private readonly List<int> _uncovered;
    private readonly int[] _indexInUncovered;

    public RowWeightingSearch(List<CoverSet> sets, int points, Rng rng)
    {
        _rng = rng;
        _members = [.. sets.Select(set => set.Members)];
        _setsOfPoint = Transpose(_members, points);
        _scores = Array.ConvertAll(_members, members => (long)members.Length);
        _pairs = _scores.Sum();
        _lastChange = new long[sets.Count];
        _overlap = new long[sets.Count];
        _isChosen = new bool[sets.Count];
        _weights = Arrays.Filled(points, 1L);
        _coverCount = new int[points];
        _coverSum = new int[points];
        _uncovered = [.. Arrays.Range(points)];
        _indexInUncovered = Arrays.Range(points);
    }

    /// <summary>The pairs of a set and a point that have been visited so far.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// At most <paramref name="count"/> sets that cover all points, or null if none are found within the work. A later
    /// call goes on from where this one ends. The first sets are chosen to resemble the <paramref name="clusters"/>,
    /// which are the points of each facility of some solution.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[]? Find(int count, IEnumerable<int[]> clusters, double work, SearchContext context)
    {
        if (Array.Exists(_setsOfPoint, sets => sets.Length == 0))
            return null;

        AddSetsResembling(clusters);
        AdjustGreedily(count);

        // Steps are numbered from well past the last change, so that no set is tabu at first.
        long firstStep = _lastChange.DefaultIfEmpty().Max() + _tabuTenure + 2;
        long workBefore = Work;
        for (long step = firstStep; _uncovered.Count > 0; step++)
        {
            if (count == 0 || Work - workBefore > work)
                return null;
            if (step % StepsPerClockCheck == 0 && context.Stopped)
                return null;

            Swap swap = BestSwap(RandomUncoveredPoint(), step);
            if (swap.Added != NoSet)
            {
                AssertGain(swap);
                Add(swap.Added);
                Remove(swap.Removed);
                _lastChange[swap.Added] = step;
                _lastChange[swap.Removed] = step;
            }

            RaiseUncoveredWeights();
            AssertScores(step);
        }

        return [.. _chosen];
    }

    private static int[][] Transpose(int[][] members, int points)
    {
        var setsOfPoint = new List<int>[points];
        for (int point = 0; point < points; point++)
            setsOfPoint[point] = [];
        for (int set = 0; set < members.Length; set++)
        {
            foreach (int point in members[set])
                setsOfPoint[point].Add(set);
        }

        return Array.ConvertAll(setsOfPoint, sets => sets.ToArray());
    }

    /// <summary>Chooses for each cluster the set that contains most of it.</summary>
    private void AddSetsResembling(IEnumerable<int[]> clusters)
    {
        foreach (int[] cluster in clusters.Where(cluster => cluster.Length > 0))
        {
            var sharedPoints = cluster.SelectMany(point => _setsOfPoint[point]).CountBy(set => set);
            int closest = sharedPoints.MaxBy(shared => shared.Value).Key;
            if (!_isChosen[closest])
                Add(closest);
        }
    }

    /// <summary>Adds or removes sets until there are <paramref name="count"/>, or fewer that cover all.</summary>
    private void AdjustGreedily(int count)
    {
        while (_chosen.Count < count && _uncovered.Count > 0)
            Add(_setsOfPoint[RandomUncoveredPoint()].MaxBy(set => _scores[set]));
        while (_chosen.Count > count)
            Remove(_chosen.MinBy(set => _scores[set]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RandomUncoveredPoint() => _uncovered[_rng.Next(_uncovered.Count)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RaiseUncoveredWeights()
    {
        foreach (int point in _uncovered)
        {
            _weights[point]++;
            AddToScoresOf(point, 1);
        }
    }

    /// <summary>
    /// The swap that covers this point and leaves the least weight uncovered, among the sets that are not tabu. Of
    /// equals it adds the set that has been unchanged for longest. Its sets are <see cref="NoSet"/> if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Swap BestSwap(int point, long step)
    {
        long tabuFrom = step - _tabuTenure;
        int cheapest = CheapestToRemove(tabuFrom);
        Work += _chosen.Count + _workPerStep;

        var best = new Swap(NoSet, NoSet, long.MinValue);
        if (cheapest == NoSet)
            return best;

        foreach (int set in _setsOfPoint[point])
        {
            if (_lastChange[set] >= tabuFrom)
                continue;

            Swap swap = BestSwapAdding(set, cheapest, tabuFrom);
            if (swap.Gain > best.Gain || (swap.Gain == best.Gain && _lastChange[set] < _lastChange[best.Added]))
                best = swap;
            Work += 2 * _members[set].Length;
        }

        return best;
    }

    /// <summary>The chosen set of least score that is not tabu; of equals, the one unchanged for longest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CheapestToRemove(long tabuFrom)
    {
        int cheapest = NoSet;
        foreach (int set in _chosen)
        {
            if (_lastChange[set] < tabuFrom && (cheapest == NoSet || IsCheaper(set, cheapest)))
                cheapest = set;
        }

        return cheapest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCheaper(int set, int other) =>
        _scores[set] < _scores[other] || (_scores[set] == _scores[other] && _lastChange[set] < _lastChange[other]);

    /// <summary>
    /// The best swap that adds this set. It removes either the <paramref name="cheapest"/> set, or one that becomes
    /// cheaper because the added set covers points that only it covered.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Swap BestSwapAdding(int added, int cheapest, long tabuFrom)
    {
        int[] members = _members[added];
        foreach (int point in members)
        {
            // A branch here would be hard to predict. Instead, a point that is not covered once adds 0 to set 0.
            bool isCoveredOnce = _coverCount[point] == 1;
            int mask = -(isCoveredOnce ? 1 : 0);
            _overlap[_coverSum[point] & mask] += isCoveredOnce ? _weights[point] : 0;
        }

        int removed = cheapest;
        long leastLoss = _scores[cheapest];
        foreach (int point in members)
        {
            if (_coverCount[point] != 1)
                continue;
            int owner = _coverSum[point];
            if (_overlap[owner] == 0)
                continue;

            long loss = _scores[owner] - _overlap[owner];
            _overlap[owner] = 0;
            if (loss < leastLoss && _lastChange[owner] < tabuFrom)
            {
                removed = owner;
                leastLoss = loss;
            }
        }

        return new Swap(added, removed, _scores[added] - leastLoss);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int set)
    {
        Debug.Assert(!_isChosen[set], "A set was added twice.");

        // What the set would have covered is what only it covers now, so its own score stays.
        long score = _scores[set];
        foreach (int point in _members[set])
        {
            if (_coverCount[point] == 1)
                _scores[_coverSum[point]] -= _weights[point];
            else if (_coverCount[point] == 0)
                MarkCovered(point);
            _coverCount[point]++;
            _coverSum[point] += set;
        }

        _scores[set] = score;
        _isChosen[set] = true;
        _chosen.Add(set);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remove(int set)
    {
        Debug.Assert(_isChosen[set], "A set was removed that is not chosen.");

        // What only the set covered is what it would cover again, so its own score stays.
        long score = _scores[set];
        foreach (int point in _members[set])
        {
            _coverCount[point]--;
            _coverSum[point] -= set;
            if (_coverCount[point] == 1)
                _scores[_coverSum[point]] += _weights[point];
            else if (_coverCount[point] == 0)
                MarkUncovered(point);
        }

        _scores[set] = score;
        _isChosen[set] = false;
        _chosen.Remove(set);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkCovered(int point)
    {
        AddToScoresOf(point, -_weights[point]);

        // The last uncovered point fills the gap.
        int index = _indexInUncovered[point];
        int last = _uncovered[^1];
        _uncovered[index] = last;
        _indexInUncovered[last] = index;
        _uncovered.RemoveAt(_uncovered.Count - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkUncovered(int point)
    {
        AddToScoresOf(point, _weights[point]);
        _indexInUncovered[point] = _uncovered.Count;
        _uncovered.Add(point);
    }

    /// <summary>Changes the score of every set that contains a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToScoresOf(int point, long change)
    {
        foreach (int set in _setsOfPoint[point])
            _scores[set] += change;
        Work += _setsOfPoint[point].Length;
    }

    /// <summary>Recounts the gain of a swap that is about to be made. Weights are integers, so it is exact.</summary>
    [Conditional("DEBUG")]
    private void AssertGain(Swap swap)
    {
        long gain = 0;
        foreach (int point in _members[swap.Added])
        {
            if (_coverCount[point] == 0)
                gain += _weights[point];
        }

        foreach (int point in _members[swap.Removed])
        {
            if (_coverCount[point] == 1 && Array.BinarySearch(_members[swap.Added], point) < 0)
                gain -= _weights[point];
        }

        Debug.Assert(gain == swap.Gain, $"A swap was predicted to gain {swap.Gain}, but gains {gain}.");
    }

    /// <summary>Recounts the coverage and the scores from the chosen sets; more seldom, the larger they are.</summary>
    [Conditional("DEBUG")]
    private void AssertScores(long step)
    {
        if (step % (1 + _pairs / RecountedPairsPerStep) != 0)
            return;

        var coverCount = new int[_coverCount.Length];
        foreach (int set in _chosen)
        {
            foreach (int point in _members[set])
                coverCount[point]++;
        }

        Debug.Assert(coverCount.AsSpan().SequenceEqual(_coverCount), "The counts of covering sets are out of date.");
        Debug.Assert(coverCount.AsSpan().Count(0) == _uncovered.Count, "The uncovered points are out of date.");
        for (int set = 0; set < _members.Length; set++)
        {
            int scoringCount = _isChosen[set] ? 1 : 0;
            long score = 0;
            foreach (int point in _members[set])
                score += coverCount[point] == scoringCount ? _weights[point] : 0;
            Debug.Assert(score == _scores[set], $"Set {set} has the score {_scores[set]} instead of {score}.");
        }
    }

    /// <summary>A set to add, a set to remove, and by how much that lowers the uncovered weight.</summary>
    private readonly record struct Swap(int Added, int Removed, long Gain);
}
