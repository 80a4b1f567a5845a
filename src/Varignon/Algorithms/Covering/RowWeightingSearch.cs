using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Row-weighting local search for unicost set covering (after Gao, Yao, Weise and Li, 2015): looks for a given number
/// of sets that cover all rows. Each chosen set has a <em>slot</em>. A step takes a random uncovered row, and makes the
/// best swap that covers it. Rows that stay uncovered grow heavier, which drives the search out of any local optimum.
/// Where neighbouring sets are alike, the prices of all swaps are kept current, so a step costs only as much as the
/// rows that it changes. Otherwise few swaps keep anything, and a step first empties the slot that is missed least.
/// </summary>
internal sealed partial class RowWeightingSearch
{
    private const int None = -1;

    /// <summary>Reading the clock costs more than a small step does.</summary>
    private const int StepsPerClockCheck = 128;

    /// <summary>Weights stop growing at this total, so that no sum of them overflows.</summary>
    private const int MostWeight = 1 << 29;

    /// <summary>The gain of a set that does not contain the row in question. No swap loses as much.</summary>
    private const int Excluded = -2 * MostWeight - 2;

    private static readonly RowWeightingParameters Parameters = RowWeightingParameters.Default;

    private readonly CoverMatrix _matrix;
    private readonly Rng _rng;
    private readonly SwapTable[] _tables;
    private readonly bool _pricesSwaps;

    /// <summary>For each set, the step at which it was last removed.</summary>
    private readonly long[] _removedAt;

    // For each slot: its set or None, the weight that only it covers, and the step at which it last changed.
    private readonly int[] _setOf;
    private readonly int[] _losses;
    private readonly long[] _changedAt;

    /// <summary>The slots that are in use.</summary>
    private readonly List<int> _slots;

    private readonly List<int> _uncovered = [];
    private Row[] _rows = [];
    private int[] _leaving = [];
    private int[] _entering = [];
    private int _totalWeight;
    private long _step = Parameters.TabuTenure + 1;

    /// <param name="matrix">Every row must be in some set.</param>
    /// <param name="start">The first sets. If they are too many, those that are missed least are dropped.</param>
    /// <param name="count">The number of sets that may be chosen.</param>
    /// <param name="weights">The first weights of the rows, all positive; null for 1.</param>
    /// <param name="rng">The source of all random choices.</param>
    public RowWeightingSearch(CoverMatrix matrix, int[] start, int count, int[]? weights, Rng rng)
    {
        _matrix = matrix;
        _rng = rng;
        _pricesSwaps = matrix.Pairs >= Parameters.AlikePairsPerEntry * matrix.Entries;
        _tables = Arrays.Filled(matrix.Blocks, new SwapTable());
        _removedAt = new long[matrix.Sets];
        int slots = Math.Max(start.Length, Math.Min(count, matrix.Sets));
        _setOf = [.. start, .. Arrays.Filled(slots - start.Length, None)];
        _losses = new int[slots];
        _changedAt = new long[slots];
        _slots = [.. Arrays.Range(slots)];
        TakeNewRows(weights);
        while (_slots.Count > count)
        {
            int cheapest = CheapestSlot();
            Move(cheapest, None);
            _slots.Remove(cheapest);
        }
    }

    /// <summary>The entries and the slots that have been visited so far.</summary>
    public long Work { get; private set; }

    /// <summary>The rows of the matrix that the search has taken up.</summary>
    public int Rows { get; private set; }

    /// <summary>The sets that are chosen at present.</summary>
    public int[] Chosen => [.. _setOf.Where(set => set != None).Distinct()];

    public int WeightOf(int row) => _rows[row].Weight;

    /// <summary>
    /// Whether the chosen sets come to cover all rows within the work. A later call goes on from where this one ends,
    /// with any rows that the matrix has gained meanwhile.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(double work, SearchContext context)
    {
        TakeNewRows(weights: null);
        double lastWork = Work + work;
        for (; _uncovered.Count > 0; _step++)
        {
            if (_slots.Count == 0 || Work > lastWork || (_step % StepsPerClockCheck == 0 && context.Stopped))
                return false;

            int cheapest = CheapestSlot();
            if (!_pricesSwaps && cheapest != None)
                Replace(cheapest, set: None);

            Swap swap = BestSwap(_uncovered[_rng.Next(_uncovered.Count)], cheapest);
            if (swap.Set != None)
            {
                AssertGain(swap);
                Replace(swap.Slot, swap.Set);
                _changedAt[swap.Slot] = _step;
            }

            RaiseUncoveredWeights();
        }

        return true;
    }

    private void Replace(int slot, int set)
    {
        if (_setOf[slot] != None)
            _removedAt[_setOf[slot]] = _step;
        Move(slot, set);
    }

    private void TakeNewRows(int[]? weights)
    {
        int first = Rows;
        Rows = _matrix.Rows;
        if (Rows == first)
            return;
        if (_rows.Length < Rows)
        {
            Array.Resize(ref _rows, 2 * Rows);
            _leaving = new int[_rows.Length];
            _entering = new int[_rows.Length];
        }

        foreach (int slot in _slots)
        {
            foreach (int row in MembersOf(_setOf[slot], _entering))
            {
                _rows[row].Covers += row >= first ? 1 : 0;
                _rows[row].SlotSum += row >= first ? slot : 0;
            }
        }

        for (int row = first; row < Rows; row++)
        {
            int weight = weights?[row] ?? 1;
            _rows[row].Weight = weight;
            _totalWeight += weight;
            if (_rows[row].Covers == 0)
                MarkUncovered(row);
            else if (_rows[row].Covers == 1)
                AddKept(row, _rows[row].SlotSum, weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> MembersOf(int set, int[] buffer) => set == None ? [] : _matrix.Members(set, buffer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RaiseUncoveredWeights()
    {
        if (_totalWeight + _uncovered.Count > MostWeight)
            return;
        _totalWeight += _uncovered.Count;
        foreach (int row in _uncovered)
        {
            _rows[row].Weight++;
            AddGain(row, 1);
        }
    }

    /// <summary>The slot that is missed least and is not tabu; of equals, the one unchanged for longest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CheapestSlot()
    {
        long tabuFrom = _step - Parameters.TabuTenure;
        int cheapest = None;
        int leastLoss = int.MaxValue;
        foreach (int slot in _slots)
        {
            int loss = _losses[slot];
            if (loss > leastLoss || _changedAt[slot] >= tabuFrom)
                continue;
            if (loss < leastLoss || _changedAt[slot] < _changedAt[cheapest])
                (cheapest, leastLoss) = (slot, loss);
        }

        Work += _slots.Count;
        return cheapest;
    }

    /// <summary>
    /// The swap that covers this row and leaves the least weight uncovered, among those that are not tabu. It empties
    /// either the cheapest slot, or one of which the new set keeps something.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Swap BestSwap(int row, int cheapest)
    {
        var best = new Swap(None, None, -MostWeight - 1);
        long work = Parameters.WorkPerStep;
        int[] losses = _losses;
        foreach (int entry in cheapest == None ? [] : _matrix.EntriesOf(row))
        {
            int block = CoverMatrix.IndexOf(entry);
            ref SwapTable table = ref _tables[block];
            var gains = Vector256.ConditionalSelect(
                CoverMatrix.LanesOf(entry),
                table.Gains,
                Vector256.Create(Excluded)
            );
            Consider(ref best, block, cheapest, gains - Vector256.Create(losses[cheapest]));
            ReadOnlySpan<int> slots = table.Slots.AsSpan(0, table.Count);
            Vector256<int>[] kept = table.Kept;
            for (int k = 0; k < slots.Length; k++)
                Consider(ref best, block, slots[k], gains + kept[k] - Vector256.Create(losses[slots[k]]));
            work += 1 + slots.Length;
        }

        Work += work;
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(ref Swap best, int block, int slot, Vector256<int> gains)
    {
        if (Vector256.GreaterThanOrEqualAny(gains, Vector256.Create(best.Gain)))
            best = BestOf(best, block, slot, gains);
    }

    /// <summary>Of equal swaps, the one wins whose set has been out for longest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Swap BestOf(Swap best, int block, int slot, Vector256<int> gains)
    {
        long tabuFrom = _step - Parameters.TabuTenure;
        if (_changedAt[slot] >= tabuFrom)
            return best;
        uint lanes = Vector256.GreaterThanOrEqual(gains, Vector256.Create(best.Gain)).ExtractMostSignificantBits();
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = (int)uint.TrailingZeroCount(lanes);
            int set = block * CoverMatrix.Width + lane;
            int gain = gains[lane];
            bool isBetter = gain > best.Gain || (gain == best.Gain && _removedAt[set] < _removedAt[best.Set]);
            if (isBetter && _removedAt[set] < tabuFrom)
                best = new Swap(slot, set, gain);
        }

        return best;
    }

    /// <summary>Puts another set, or none, into a slot. The rows that are in both sets are not touched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int slot, int set)
    {
        Span<int> leaving = MembersOf(_setOf[slot], _leaving);
        Span<int> entering = MembersOf(set, _entering);
        _setOf[slot] = set;
        Work += leaving.Length + entering.Length;
        int next = 0;
        foreach (int row in leaving)
        {
            for (; next < entering.Length && entering[next] < row; next++)
                Enter(entering[next], slot);
            if (next < entering.Length && entering[next] == row)
                next++;
            else
                Leave(row, slot);
        }

        foreach (int row in entering[next..])
            Enter(row, slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int row, int slot)
    {
        ref Row state = ref _rows[row];
        if (state.Covers == 0)
        {
            MarkCovered(row);
            AddKept(row, slot, state.Weight);
        }
        else if (state.Covers == 1)
        {
            AddKept(row, state.SlotSum, -state.Weight);
        }

        state.Covers++;
        state.SlotSum += slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int row, int slot)
    {
        ref Row state = ref _rows[row];
        state.Covers--;
        state.SlotSum -= slot;
        if (state.Covers == 0)
        {
            MarkUncovered(row);
            AddKept(row, slot, -state.Weight);
        }
        else if (state.Covers == 1)
        {
            AddKept(row, state.SlotSum, state.Weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkCovered(int row)
    {
        AddGain(row, -_rows[row].Weight);

        // The last uncovered row fills the gap.
        int index = _rows[row].IndexInUncovered;
        int last = _uncovered[^1];
        _uncovered[index] = last;
        _rows[last].IndexInUncovered = index;
        _uncovered.RemoveAt(_uncovered.Count - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkUncovered(int row)
    {
        AddGain(row, _rows[row].Weight);
        _rows[row].IndexInUncovered = _uncovered.Count;
        _uncovered.Add(row);
    }

    /// <summary>Changes the gain of every set that contains a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddGain(int row, int change)
    {
        int[] entries = _matrix.EntriesOf(row);
        SwapTable[] tables = _tables;
        foreach (int entry in entries)
            tables[CoverMatrix.IndexOf(entry)].Gains += CoverMatrix.LanesOf(entry) & Vector256.Create(change);
        Work += entries.Length;
    }

    /// <summary>Changes a slot's loss, and what every set that contains the row would keep of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddKept(int row, int slot, int change)
    {
        _losses[slot] += change;
        if (!_pricesSwaps)
            return;

        int[] entries = _matrix.EntriesOf(row);
        SwapTable[] tables = _tables;
        foreach (int entry in entries)
            tables[CoverMatrix.IndexOf(entry)].AddKept(slot, CoverMatrix.LanesOf(entry) & Vector256.Create(change));
        Work += Parameters.WorkPerKept * entries.Length;
    }

    private struct Row
    {
        public int Weight;

        /// <summary>The number of slots that cover it.</summary>
        public int Covers;

        /// <summary>The sum of those slots. If there is one, this names it.</summary>
        public int SlotSum;

        public int IndexInUncovered;
    }

    /// <summary>A slot, the set to put into it, and by how much that lowers the uncovered weight.</summary>
    private readonly record struct Swap(int Slot, int Set, int Gain);
}
