using System.Diagnostics;
using System.Runtime.CompilerServices;
using Varignon.Modeling;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The knapsack problem of one site: the most that it can gain by choosing its points, which is their profits less
/// what their load costs, with the load within its limits. An instance is for one thread, and is filled, solved and
/// cleared again and again.
/// </summary>
/// <param name="loadCost">Concave and increasing. It is null if load costs the same everywhere.</param>
internal sealed class Knapsack(Func<double, double>? loadCost)
{
    /// <summary>The steps of branching that ask for the continuous knapsack, in which points may be split.</summary>
    public const int NoBranching = 0;

    /// <summary>The items that there is room for at first. The room doubles when it is full.</summary>
    private const int InitialRoom = 64;

    /// <summary>
    /// With more items than this, branching is not tried: it would seldom end in time, and splitting one item of so
    /// many changes little.
    /// </summary>
    public const int MostItemsToBranch = 200;

    /// <summary>
    /// The share by which a load that was filled up to the minimum may miss it through rounding. Without it, a feasible
    /// branch could be cut off, and the value would be too low.
    /// </summary>
    private const double FillAllowance = 1e-14;

    /// <summary>The relative error allowed in the self-check, which adds the same doubles in another order.</summary>
    private const double RecountTolerance = 1e-9;

    // These four arrays are indexed by item, in the order in which the points were added.
    private int[] _points = new int[InitialRoom];
    private double[] _profits = new double[InitialRoom];
    private double[] _loads = new double[InitialRoom];
    private double[] _shares = new double[InitialRoom];

    // These three are indexed by rank, and hold only the items that have a load. An item's key is its profit per unit
    // of load, negated so that the best items sort first.
    private int[] _itemAt = new int[InitialRoom];
    private double[] _keys = new double[InitialRoom];
    private bool[] _isInBranch = new bool[InitialRoom];

    private int _count;
    private int _ranked;
    private double _minLoad;
    private double _capacity;

    /// <summary>The profit of the items without load, which are taken whatever the limits are.</summary>
    private double _loadlessGain;

    private double _bestWholeGain;
    private int _stepsLeft;

    /// <summary>How many points have been added.</summary>
    public int Count => _count;

    /// <summary>The steps of branching that the last solve took.</summary>
    public int StepsTaken { get; private set; }

    /// <summary>An added point, and the share of it that the last solve took.</summary>
    public (int Point, double Share) this[int item] => (_points[item], _shares[item]);

    public void Clear()
    {
        _count = 0;
        StepsTaken = 0;
        _loadlessGain = 0;
    }

    /// <summary>Offers a point. One that brings no profit is of use only to make up a minimum load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int point, double profit, double load)
    {
        if (_count == _points.Length)
            Grow();
        _points[_count] = point;
        _profits[_count] = profit;
        _loads[_count] = load;
        _count++;
    }

    /// <summary>
    /// Returns a gain that no choice exceeds, or minus infinity if the minimum load cannot be met. It is the optimum
    /// when points may be split, and for whole points too if the steps of branching suffice.
    /// </summary>
    /// <param name="terms">The site's limits on load.</param>
    /// <param name="steps">The steps of branching allowed, or <see cref="NoBranching"/> if points may be split.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(FacilityData terms, int steps)
    {
        _minLoad = terms.MinLoad * (1 - RoundingAllowance.LoadLimit);
        _capacity = terms.Capacity * (1 + RoundingAllowance.LoadLimit);
        (double unlimitedGain, double unlimitedLoad) = TakeAllProfitable();
        if (loadCost is null && unlimitedLoad <= _capacity && unlimitedLoad >= _minLoad)
            return unlimitedGain;

        double gain;
        if (loadCost is not null)
            gain = SortAndSweep();
        else if (steps == NoBranching || _ranked > MostItemsToBranch)
            gain = FillExactly(unlimitedLoad > _capacity ? _capacity : _minLoad);
        else
            gain = ChooseWholeItems(steps);

        AssertChoiceIsWorth(gain);
        return _loadlessGain + gain;
    }

    /// <summary>Makes the best choice without limits, and lists the items that have a load with their keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Gain, double Load) TakeAllProfitable()
    {
        double gain = 0;
        double load = 0;
        int ranked = 0;
        for (int item = 0; item < _count; item++)
        {
            double share = _profits[item] > 0 ? 1 : 0;
            _shares[item] = share;
            gain += share * _profits[item];
            load += share * _loads[item];
            if (_loads[item] > 0)
            {
                _itemAt[ranked] = item;
                _keys[ranked] = -_profits[item] / _loads[item];
                ranked++;
            }
            else
            {
                _loadlessGain += share * _profits[item];
            }
        }

        _ranked = ranked;
        return (gain, load);
    }

    /// <summary>
    /// Takes exactly this much load, the most profitable first. It partitions around medians and does not sort
    /// (Balas and Zemel, 1980). Returns the gain, or minus infinity if there is too little load.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FillExactly(double wanted)
    {
        for (int rank = 0; rank < _ranked; rank++)
            _shares[_itemAt[rank]] = 0;

        // The ranks before this range are taken, and those after it are not.
        int from = 0;
        int to = _ranked;
        double gain = 0;
        while (from < to)
        {
            int undecided = to - from;
            int betterHalf = (undecided + 1) / 2;
            int middle = from + betterHalf;
            Selection.Partition(_keys.AsSpan(from, undecided), _itemAt.AsSpan(from, undecided), betterHalf - 1);

            double load = 0;
            for (int rank = from; rank < middle; rank++)
                load += _loads[_itemAt[rank]];
            if (load >= wanted && betterHalf > 1)
            {
                to = middle;
                continue;
            }

            // Either the better half fits whole, or it is the one item that is split.
            double share = Math.Min(1, wanted / load);
            for (int rank = from; rank < middle; rank++)
            {
                _shares[_itemAt[rank]] = share;
                gain += share * _profits[_itemAt[rank]];
            }

            if (load >= wanted)
                return gain;
            wanted -= load;
            from = middle;
        }

        return double.NegativeInfinity;
    }

    /// <summary>
    /// Sorts the items, and takes the best prefix of them, of which the last may be split. While one item is being
    /// added the gain is convex in the load, so the best load is at the end of an item or at a limit.
    /// </summary>
    private double SortAndSweep()
    {
        _keys.AsSpan(0, _ranked).Sort(_itemAt.AsSpan(0, _ranked));
        double bestGain = _minLoad <= 0 ? 0 : double.NegativeInfinity;
        double bestLoad = 0;
        double profitBefore = 0;
        double loadBefore = 0;
        for (int rank = 0; rank < _ranked && loadBefore < _capacity; rank++)
        {
            double loadAfter = loadBefore + _loads[_itemAt[rank]];
            ReadOnlySpan<double> ends = [Math.Max(loadBefore, _minLoad), Math.Min(loadAfter, _capacity)];
            foreach (double load in ends)
            {
                bool isAttainable = load >= _minLoad && load <= loadAfter;
                if (!isAttainable)
                    continue;

                double gain = profitBefore - _keys[rank] * (load - loadBefore) - CostOf(load);
                if (gain > bestGain)
                {
                    bestGain = gain;
                    bestLoad = load;
                }
            }

            profitBefore += _profits[_itemAt[rank]];
            loadBefore = loadAfter;
        }

        TakePrefix(bestLoad);
        return bestGain;
    }

    private void TakePrefix(double load)
    {
        for (int rank = 0; rank < _ranked; rank++)
        {
            int item = _itemAt[rank];
            _shares[item] = Math.Clamp(load / _loads[item], 0, 1);
            load -= _loads[item];
        }
    }

    /// <summary>
    /// Solves the 0-1 knapsack by branch and bound. If the steps run out, the best choice found is no upper bound, so
    /// the continuous knapsack's choice and gain are used.
    /// </summary>
    private double ChooseWholeItems(int steps)
    {
        double splitGain = SortAndSweep();
        if (double.IsNegativeInfinity(splitGain))
            return splitGain;

        double[] splitShares = _shares[.._count];
        _bestWholeGain = double.NegativeInfinity;
        _stepsLeft = steps;
        Branch(next: 0, gain: 0, load: 0);
        StepsTaken = steps - _stepsLeft;
        if (_stepsLeft > 0)
            return _bestWholeGain;

        splitShares.CopyTo(_shares, 0);
        return splitGain;
    }

    /// <summary>Decides the items from rank <paramref name="next"/> on, given what those before it add up to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Branch(int next, double gain, double load)
    {
        if (load >= _minLoad && gain > _bestWholeGain)
        {
            _bestWholeGain = gain;
            for (int rank = 0; rank < _ranked; rank++)
                _shares[_itemAt[rank]] = rank < next && _isInBranch[rank] ? 1 : 0;
        }

        if (next == _ranked || IsHopeless(next, gain, load))
            return;
        _stepsLeft--;
        if (_stepsLeft <= 0)
            return;

        int item = _itemAt[next];
        _isInBranch[next] = true;
        if (load + _loads[item] <= _capacity)
            Branch(next + 1, gain + _profits[item], load + _loads[item]);
        _isInBranch[next] = false;
        Branch(next + 1, gain, load);
    }

    /// <summary>Whether a branch would miss the best gain or the minimum load even if items could be split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHopeless(int next, double gain, double load)
    {
        for (int rank = next; rank < _ranked; rank++)
        {
            // Profitable items are taken up to the capacity, and the others only up to the minimum load.
            double limit = _keys[rank] < 0 ? _capacity : _minLoad;
            double room = limit - load;
            if (room <= 0)
                break;

            double added = Math.Min(room, _loads[_itemAt[rank]]);
            gain -= _keys[rank] * added;
            load += added;
        }

        return gain <= _bestWholeGain || load < _minLoad * (1 - FillAllowance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOf(double load) => loadCost?.Invoke(load) ?? 0;

    /// <summary>Doubles the room. Only the arrays that <see cref="Add"/> fills need to keep their contents.</summary>
    private void Grow()
    {
        int room = 2 * _count;
        Array.Resize(ref _points, room);
        Array.Resize(ref _profits, room);
        Array.Resize(ref _loads, room);
        _shares = new double[room];
        _itemAt = new int[room];
        _keys = new double[room];
        _isInBranch = new bool[room];
    }

    /// <summary>Checks that the shares of the items with a load meet the limits and add up to the gain.</summary>
    [Conditional("DEBUG")]
    private void AssertChoiceIsWorth(double gain)
    {
        if (!double.IsFinite(gain) || _minLoad > _capacity)
            return;

        double profit = 0;
        double load = 0;
        double magnitude = 0;
        double steepestKey = 0;
        for (int rank = 0; rank < _ranked; rank++)
        {
            int item = _itemAt[rank];
            double share = _shares[item];
            if (share == 0)
                continue;

            Debug.Assert(share is > 0 and <= 1, "A knapsack took a share outside 0 to 1.");
            profit += share * _profits[item];
            load += share * _loads[item];
            magnitude += Math.Abs(_profits[item]);
            steepestKey = double.MaxNative(steepestKey, Math.Abs(_keys[rank]));
        }

        Debug.Assert(load <= _capacity * (1 + RecountTolerance), "A knapsack's choice exceeds its capacity.");
        Debug.Assert(load >= _minLoad * (1 - RecountTolerance), "A knapsack's choice misses its minimum load.");

        // An error in the load is multiplied by the key of the item that is split.
        double cost = load > 0 ? CostOf(load) : 0;
        double tolerance = RecountTolerance * (magnitude + steepestKey * load + cost);
        Debug.Assert(Math.Abs(profit - cost - gain) <= tolerance, "A knapsack's choice does not add up to its gain.");
    }
}
