using Varignon.Algorithms.Lagrangian;

namespace Varignon.Objectives;

/// <summary>
/// The most profit from items whose load is between two limits, computed plainly for a recheck. Every result is at
/// least the true optimum, and minus infinity only if the limits cannot be met.
/// </summary>
internal sealed class KnapsackCheck
{
    /// <summary>The multiple of the solver's steps that the recheck allows itself, so that it gets as far.</summary>
    private const int Patience = 4;

    private readonly Item[] _items;
    private readonly double _minLoad;
    private readonly double _capacity;
    private readonly double _loadlessGain;
    private double _bestWhole;
    private int _stepsLeft;

    public KnapsackCheck(IEnumerable<Item> items, double minLoad, double capacity)
    {
        Item[] useful = [.. items.Where(item => item.Profit > 0 || minLoad > 0)];
        _loadlessGain = useful.Where(item => item.Load == 0).Sum(item => Math.Max(0, item.Profit));
        _items = [.. useful.Where(item => item.Load > 0).OrderByDescending(item => item.Profit / item.Load)];
        _minLoad = Math.Max(0, minLoad);
        _capacity = Math.Max(0, capacity);
    }

    /// <summary>
    /// Of whole items, if that takes no more steps of branching or states than the solver had, and otherwise of split
    /// ones.
    /// </summary>
    public double Gain(int solverSteps, int solverStates)
    {
        if (solverStates > 0 && _minLoad == 0)
        {
            (double, double)[] items = Array.ConvertAll(_items, item => (item.Profit, item.Load));
            if (WholeKnapsackCheck.Solve(items, _capacity, Patience * solverStates) is (var shares, IsWhole: true))
                return _loadlessGain + _items.Zip(shares, (item, share) => share * item.Profit).Sum();
        }

        double split = SplitFrom(first: 0, load: 0);
        if (solverSteps == Knapsack.NoBranching)
            return _loadlessGain + split;
        _bestWhole = double.NegativeInfinity;
        _stepsLeft = Patience * solverSteps;
        Branch(next: 0, profit: 0, load: 0);
        return _loadlessGain + (_stepsLeft < 0 ? split : _bestWhole);
    }

    /// <summary>
    /// With a concave cost of the load. For any load the best items are the first, and while one is being added the
    /// gain is convex, so the best load is at a limit or at the end of an item.
    /// </summary>
    public double SplitGain(Func<double, double> loadCost)
    {
        double best = _minLoad == 0 ? -loadCost(0) : double.NegativeInfinity;
        double profit = 0;
        double load = 0;
        foreach (Item item in _items)
        {
            double least = Math.Max(load, _minLoad);
            double most = Math.Min(load + item.Load, _capacity);
            foreach (double end in least <= most ? [least, most] : Array.Empty<double>())
                best = Math.Max(best, profit + item.Profit * (end - load) / item.Load - loadCost(end));
            profit += item.Profit;
            load += item.Load;
        }

        return _loadlessGain + best;
    }

    /// <summary>
    /// The most profit from the items from one on, if they may be split and this load is there already.
    /// </summary>
    private double SplitFrom(int first, double load)
    {
        double profit = 0;
        foreach (Item item in _items.AsSpan(first))
        {
            double limit = item.Profit > 0 ? _capacity : _minLoad;
            if (load + item.Load >= limit)
                return profit + item.Profit * Math.Max(0, limit - load) / item.Load;
            profit += item.Profit;
            load += item.Load;
        }

        return load >= _minLoad ? profit : double.NegativeInfinity;
    }

    private void Branch(int next, double profit, double load)
    {
        if (load >= _minLoad)
            _bestWhole = Math.Max(_bestWhole, profit);
        if (next == _items.Length || profit + SplitFrom(next, load) <= _bestWhole || --_stepsLeft < 0)
            return;
        Item item = _items[next];
        if (load + item.Load <= _capacity)
            Branch(next + 1, profit + item.Profit, load + item.Load);
        Branch(next + 1, profit, load);
    }

    public readonly record struct Item(double Profit, double Load);
}
