using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The 0-1 knapsack problem, by dynamic programming on an expanding core. It starts from the greedy choice, and lets
/// items change sides in the order of their distance from the break item. A state is dropped if another is lighter and
/// gains as much, or if it cannot beat the best choice. An instance is for one thread, and is used again and again.
/// </summary>
internal sealed class CoreKnapsack
{
    private const int InitialRoom = 64;

    /// <summary>The end of a chain of changes.</summary>
    private const int NoChange = -1;

    // By item, in the order in which they were added.
    private double[] _profits = new double[InitialRoom];
    private double[] _weights = new double[InitialRoom];
    private double[] _shares = new double[InitialRoom];

    // By rank. An item's key is its profit per unit of weight, negated so that the best items sort first.
    private int[] _itemAt = new int[InitialRoom];
    private double[] _keys = new double[InitialRoom];

    private State[] _states = new State[InitialRoom];
    private State[] _merged = new State[InitialRoom];
    private (int Item, int Previous)[] _changes = new (int, int)[InitialRoom];
    private int _changeCount;
    private State _best;

    public int Count { get; private set; }

    /// <summary>The profit per unit of weight of the last solve's break item; 0 if all items fitted.</summary>
    public double Price { get; private set; }

    /// <summary>What the last solve would have gained more if it could have split an item.</summary>
    public double SplitAdvantage { get; private set; }

    /// <summary>Whether the last solve found the best choice of whole items.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>The states that the last solve looked at.</summary>
    public int States { get; private set; }

    /// <summary>The share of an item that the last solve took.</summary>
    public double ShareOf(int item) => _shares[item];

    public void Clear() => Count = 0;

    /// <summary>Offers an item. Its profit must not be negative, and its weight must be positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double profit, double weight)
    {
        if (Count == _profits.Length)
            Grow();

        _profits[Count] = profit;
        _weights[Count] = weight;
        Count++;
    }

    /// <summary>
    /// Returns the gain of the best choice of whole items. If that takes more than <paramref name="mostStates"/>, the
    /// break item is split instead, so that no choice ever exceeds the result.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(double capacity, int mostStates)
    {
        States = 0;
        Price = 0;
        SplitAdvantage = 0;
        IsWhole = true;
        double weight = 0;
        for (int item = 0; item < Count; item++)
        {
            _shares[item] = 1;
            weight += _weights[item];
        }

        if (weight > capacity)
            Choose(capacity, mostStates);

        double gain = 0;
        for (int item = 0; item < Count; item++)
            gain += _shares[item] * _profits[item];
        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(double capacity, int mostStates)
    {
        for (int item = 0; item < Count; item++)
        {
            _itemAt[item] = item;
            _keys[item] = -_profits[item] / _weights[item];
        }

        _keys.AsSpan(0, Count).Sort(_itemAt.AsSpan(0, Count));
        double room = capacity;
        int breakRank = 0;
        for (; breakRank < Count && _weights[_itemAt[breakRank]] <= room; breakRank++)
            room -= _weights[_itemAt[breakRank]];
        if (breakRank == Count)
            return;

        for (int rank = breakRank; rank < Count; rank++)
            _shares[_itemAt[rank]] = 0;
        Price = -_keys[breakRank];
        IsWhole = mostStates > 0 && Expand(breakRank, room, mostStates);
        if (!IsWhole)
        {
            _shares[_itemAt[breakRank]] = room / _weights[_itemAt[breakRank]];
            return;
        }

        SplitAdvantage = room * Price - _best.Gain;
        for (int change = _best.LastChange; change != NoChange; change = _changes[change].Previous)
            _shares[_changes[change].Item] = 1 - _shares[_changes[change].Item];
    }

    /// <summary>Finds the best changes to the greedy choice. Returns false if the states run out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Expand(int breakRank, double room, int mostStates)
    {
        _best = new State(-room, Gain: 0, NoChange);
        _states[0] = _best;
        _changeCount = 0;
        int live = 1;
        int nextOut = breakRank - 1;
        int nextIn = breakRank;
        while (live > 0 && (nextOut >= 0 || nextIn < Count))
        {
            bool adds = nextOut < 0 || (nextIn < Count && nextIn - breakRank < breakRank - nextOut);
            int item = _itemAt[adds ? nextIn++ : nextOut--];

            // Changing an item costs the split choice at least its reduced profit.
            double reducedProfit = Math.Abs(_profits[item] - Price * _weights[item]);
            if (room * Price - reducedProfit <= _best.Gain)
                continue;

            States += live;
            if (States > mostStates)
                return false;

            double priceIn = nextIn < Count ? -_keys[nextIn] : 0;
            double priceOut = nextOut >= 0 ? -_keys[nextOut] : double.PositiveInfinity;
            live = Merge(live, item, adds ? 1 : -1, priceIn, priceOut);
        }

        return true;
    }

    /// <summary>Merges the states with their copies in which an item has changed sides. Returns their number.</summary>
    /// <param name="live">The number of states, which are in ascending order of weight and of gain.</param>
    /// <param name="item">The item.</param>
    /// <param name="sign">1 if it comes in, and -1 if it goes out.</param>
    /// <param name="priceIn">The most that later items gain per unit of room.</param>
    /// <param name="priceOut">The least that later items lose per unit of overweight.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Merge(int live, int item, int sign, double priceIn, double priceOut)
    {
        if (_merged.Length < 2 * live)
            _merged = new State[4 * live];
        if (_changes.Length < _changeCount + live)
            Array.Resize(ref _changes, 2 * (_changeCount + live));

        State[] states = _states;
        State[] merged = _merged;
        double weight = sign * _weights[item];
        double profit = sign * _profits[item];
        double lighterGain = double.NegativeInfinity;
        int count = 0;
        for (int kept = 0, changed = 0; kept < live || changed < live; )
        {
            bool isChanged =
                kept == live || (changed < live && states[changed].Overweight + weight < states[kept].Overweight);
            State state = states[isChanged ? changed++ : kept++];
            if (isChanged)
                state = new State(state.Overweight + weight, state.Gain + profit, state.LastChange);
            if (state.Gain <= lighterGain)
                continue;

            lighterGain = state.Gain;
            bool fits = state.Overweight <= 0;
            if (state.Gain - state.Overweight * (fits ? priceIn : priceOut) <= _best.Gain)
                continue;

            if (isChanged)
            {
                _changes[_changeCount] = (item, state.LastChange);
                state = state with { LastChange = _changeCount++ };
            }

            if (fits && state.Gain > _best.Gain)
                _best = state;
            merged[count++] = state;
        }

        (_states, _merged) = (merged, states);
        return count;
    }

    private void Grow()
    {
        int room = 2 * Count;
        Array.Resize(ref _profits, room);
        Array.Resize(ref _weights, room);
        _shares = new double[room];
        _itemAt = new int[room];
        _keys = new double[room];
    }

    /// <summary>A choice: its weight beyond the capacity, its gain over the greedy one, and how it differs.</summary>
    private readonly record struct State(double Overweight, double Gain, int LastChange);
}
