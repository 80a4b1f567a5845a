using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The most that one site can gain by choosing its points: their profits, less what their load costs, with the load
/// within its limits. For one thread; it is filled, solved and cleared again and again.
/// </summary>
/// <param name="loadCost">Concave and increasing; null if load costs the same everywhere.</param>
internal sealed class Knapsack(Func<double, double>? loadCost)
{
    private int[] _points = new int[64],
        _order = new int[64];
    private double[] _profits = new double[64],
        _loads = new double[64],
        _keys = new double[64],
        _taken = new double[64];
    private bool[] _trying = new bool[64];
    private int _count,
        _steps;
    private double _free,
        _best;
    private FacilityData _terms;

    /// <summary>What a unit of load is worth at the margin, after a solve.</summary>
    public double Margin { get; private set; }

    public int Count => _count;

    public void Clear() => (_count, _free) = (0, 0);

    /// <summary>Offers a point. One that brings no profit is of use only to make up a least load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int point, double profit, double load)
    {
        if (_count == _points.Length)
            Grow();
        (_points[_count], _profits[_count], _loads[_count]) = (point, profit, load);
        _count++;
    }

    /// <summary>An offered point, and how much of it the last solve took.</summary>
    public (int Point, double Share) this[int item] => (_points[item], _taken[item]);

    /// <summary>
    /// A number that no choice exceeds; minus infinity if the least load cannot be had. It is the optimum when points may
    /// be split, and for whole points too if <paramref name="steps"/> of branching suffice.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(FacilityData terms, int steps)
    {
        _terms = terms with
        {
            MinLoad = terms.MinLoad * (1 - 100 * Tolerances.Load),
            Capacity = terms.Capacity * (1 + 100 * Tolerances.Load),
        };
        double gain = 0,
            load = 0;
        int ranked = 0;
        for (int item = 0; item < _count; item++)
        {
            _taken[item] = _profits[item] > 0 ? 1 : 0;
            (gain, load) = (gain + _taken[item] * _profits[item], load + _taken[item] * _loads[item]);
            if (_loads[item] > 0)
                (_order[ranked], _keys[ranked++]) = (item, -_profits[item] / _loads[item]);
            else
                _free += _taken[item] * _profits[item];
        }

        Margin = 0;
        if (loadCost is null && load <= _terms.Capacity && load >= _terms.MinLoad)
            return gain;
        double split =
            loadCost is null && (steps == 0 || ranked > 200)
                ? Select(ranked, load > _terms.Capacity ? _terms.Capacity : _terms.MinLoad)
                : Sweep(ranked);
        if (steps == 0 || loadCost is not null || ranked > 200 || double.IsNegativeInfinity(split))
            return _free + split;

        // The split choice stays in place unless the branching ends in time.
        double[] fallback = _taken[.._count];
        (_best, _steps) = (double.NegativeInfinity, steps);
        Branch(0, ranked, 0, 0);
        if (_steps <= 0)
            fallback.CopyTo(_taken, 0);
        return _free + (_steps > 0 ? _best : split);
    }

    /// <summary>Takes exactly so much load, the most profitable first, without sorting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Select(int ranked, double wanted)
    {
        double gain = 0;
        for (int k = 0; k < ranked; k++)
            _taken[_order[k]] = 0;
        for (int from = 0, to = ranked; from < to; )
        {
            int middle = from + (to - from + 1) / 2;
            Selection.Partition(_keys.AsSpan(from, to - from), _order.AsSpan(from, to - from), middle - 1 - from);
            double load = 0;
            for (int k = from; k < middle; k++)
                load += _loads[_order[k]];
            if (load >= wanted && middle - from > 1)
            {
                to = middle;
                continue;
            }

            double share = Math.Min(1, wanted / load);
            for (int k = from; k < middle; k++)
                gain += (_taken[_order[k]] = share) * _profits[_order[k]];
            (Margin, from) = (-_keys[middle - 1], middle);
            if (load >= wanted)
                return gain;
            wanted -= load;
        }

        return double.NegativeInfinity;
    }

    /// <summary>Between two points of the ranking the gain is convex, so the best load is at one of them or at a limit.</summary>
    private double Sweep(int ranked)
    {
        _keys.AsSpan(0, ranked).Sort(_order.AsSpan(0, ranked));
        (double best, double bestLoad, double gain, double load) = (
            _terms.MinLoad <= 0 ? 0 : double.NegativeInfinity,
            0,
            0,
            0
        );
        for (int k = 0; k < ranked && load < _terms.Capacity; k++)
        {
            double next = load + _loads[_order[k]];
            foreach (
                double at in (ReadOnlySpan<double>)[Math.Max(load, _terms.MinLoad), Math.Min(next, _terms.Capacity)]
            )
            {
                if (
                    at >= _terms.MinLoad
                    && at <= next
                    && gain - _keys[k] * (at - load) - (loadCost?.Invoke(at) ?? 0) is var value
                    && value > best
                )
                    (best, bestLoad) = (value, at);
            }

            (gain, load) = (gain + _profits[_order[k]], next);
        }

        for (int k = 0; k < ranked; bestLoad -= _loads[_order[k++]])
            _taken[_order[k]] = Math.Clamp(bestLoad / _loads[_order[k]], 0, 1);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Branch(int next, int ranked, double gain, double load)
    {
        if (load >= _terms.MinLoad && gain > _best)
        {
            _best = gain;
            for (int k = 0; k < ranked; k++)
                _taken[_order[k]] = k < next && _trying[k] ? 1 : 0;
        }

        // What splitting would add: profitable points up to the capacity, and others only up to the least load.
        double hope = gain,
            filled = load;
        for (
            int k = next;
            k < ranked && (_keys[k] < 0 ? _terms.Capacity : _terms.MinLoad) - filled is > 0 and var room;
            k++
        )
            (hope, filled) = (
                hope - _keys[k] * Math.Min(room, _loads[_order[k]]),
                filled + Math.Min(room, _loads[_order[k]])
            );
        if (next == ranked || hope <= _best || filled < _terms.MinLoad * (1 - 1e-14) || --_steps <= 0)
            return;
        _trying[next] = true;
        if (load + _loads[_order[next]] <= _terms.Capacity)
            Branch(next + 1, ranked, gain + _profits[_order[next]], load + _loads[_order[next]]);
        _trying[next] = false;
        Branch(next + 1, ranked, gain, load);
    }

    private void Grow()
    {
        Array.Resize(ref _points, 2 * _count);
        Array.Resize(ref _profits, 2 * _count);
        Array.Resize(ref _loads, 2 * _count);
        (_order, _keys, _taken, _trying) = (
            new int[2 * _count],
            new double[2 * _count],
            new double[2 * _count],
            new bool[2 * _count]
        );
    }
}
