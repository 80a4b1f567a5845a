using System.Runtime.CompilerServices;
using Varignon.Algorithms.Capacitated;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian function of capacitated facility location on some columns, with a running mean of the solutions that
/// it chooses. It guides ascents and searches; what is proven comes from <see cref="KnapsackScores"/>.
/// </summary>
internal sealed class KnapsackRelaxation
{
    private readonly DiscreteCapacitatedBoundParameters _parameters = DiscreteCapacitatedBoundParameters.Default;
    private readonly LocationModel _model;
    private readonly double[] _loads;
    private readonly FacilityData[] _data;
    private readonly SiteSelection _selection;
    private readonly CoreKnapsack _plainKnapsack = new();
    private readonly Knapsack _generalKnapsack;

    /// <summary>Each column's score, or a number that is no smaller unless the column is marked exact.</summary>
    private readonly double[] _scores;

    private readonly bool[] _isExact;

    /// <summary>For each exact column, the entries that it takes, by their index in it, and their shares.</summary>
    private readonly List<(int Entry, double Share)>[] _choices;

    /// <summary>The entry of each item of the plain knapsack.</summary>
    private readonly int[] _entryOfItem;

    // The knapsacks that had to choose, and those of them that ran out of states.
    private long _solved;
    private long _unsolved;

    public KnapsackRelaxation(DiscreteLevel level, CapacitatedColumns columns)
    {
        int count = columns.Sites.Length;
        Columns = columns;
        _model = level.Model;
        _loads = level.Loads;
        _data = Arrays.Pick(level.Table.Data, columns.Sites);
        _selection = new SiteSelection(_model, _data);
        _generalKnapsack = KnapsackScores.NewKnapsack(_model);
        _scores = new double[count];
        _isExact = new bool[count];
        _choices = Array.ConvertAll(_data, _ => new List<(int, double)>());
        _entryOfItem = new int[level.Points];
        Fixings = KnapsackScores.ExistingOpen(count, level.Table.Existing);
        Opened = new double[count];
        Prices = new double[count];
    }

    public CapacitatedColumns Columns { get; }

    /// <summary>The threads that estimate the scores of many columns.</summary>
    public SearchContext Threads { get; init; } = SearchContext.Serial;

    public SiteFixing[] Fixings { get; set; }

    /// <summary>The running mean of how much each column is opened.</summary>
    public double[] Opened { get; set; }

    /// <summary>If set, the running mean of the share that is taken of each entry of the columns fixed open.</summary>
    public double[]? Served { get; set; }

    /// <summary>What a unit of room was worth to each column when its knapsack was last solved.</summary>
    public double[] Prices { get; init; }

    /// <summary>Whether the knapsacks may split a point, even if a solution may not.</summary>
    public bool SplitsPoints { get; set; }

    /// <summary>
    /// Whether many knapsacks have been too hard to solve, as they are if profits are in proportion to loads. The
    /// function then jumps between whole and split values, which stalls an ascent.
    /// </summary>
    public bool IsErratic => _unsolved > _parameters.ErraticShare * _solved;

    /// <summary>The effort so far, in entries visited.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// The function's value, and a subgradient: how much of each point is left unserved. The value is infinite if the
    /// fixings allow no selection of sites.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] multipliers, double[] subgradient)
    {
        bool IsLikely(int column) => Fixings[column] == SiteFixing.Open || Opened[column] > _parameters.LikelyOpened;

        Threads.ForBlocks(_scores.Length, EstimateSome, _parameters.ColumnsPerTask);
        for (int column = 0; column < _scores.Length; column++)
        {
            if (Fixings[column] == SiteFixing.Closed)
                continue;
            if (IsLikely(column))
                Solve(column, multipliers);
            else
                Work += Columns[column].Length;
        }

        double value = KnapsackScores.Constant(_model) - Select(multipliers);
        for (int point = 0; point < multipliers.Length; point++)
        {
            value += multipliers[point];
            subgradient[point] = 1;
        }

        Work += _parameters.WorkPerPoint * multipliers.Length;
        for (int column = 0; column < _scores.Length; column++)
        {
            double opened = _selection.Shares[column];
            if (opened == 0)
                continue;
            ReadOnlySpan<ColumnEntry> entries = Columns[column];
            foreach ((int entry, double share) in _choices[column])
                subgradient[entries[entry].Point] -= opened * share;
        }

        return value;

        void EstimateSome(int from, int to)
        {
            for (int column = from; column < to; column++)
            {
                if (Fixings[column] != SiteFixing.Closed && !IsLikely(column))
                    Estimate(column, multipliers);
            }
        }
    }

    /// <summary>Gives the last evaluation's solution this share of the running means.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blend(double blend)
    {
        for (int column = 0; column < _scores.Length; column++)
        {
            Opened[column] += blend * (_selection.Shares[column] - Opened[column]);
            if (Served is null || Fixings[column] != SiteFixing.Open)
                continue;

            Span<double> served = Served.AsSpan(Columns.Start[column]..Columns.Start[column + 1]);
            foreach (ref double share in served)
                share *= 1 - blend;
            foreach ((int entry, double share) in _choices[column])
                served[entry] += blend * share;
        }
    }

    /// <summary>The function's value, and how much it rises at least if each free column has to open.</summary>
    public (double Value, double[] Rises) ReducedCosts(double[] multipliers)
    {
        for (int column = 0; column < _scores.Length; column++)
        {
            if (Fixings[column] == SiteFixing.Free)
                Solve(column, multipliers);
        }

        double value = Evaluate(multipliers, new double[multipliers.Length]);
        return (value, [.. _scores.Select((score, column) => _selection.LossFromOpening(column, score))]);
    }

    /// <summary>The allowed selection of columns that is nearest to the running mean; null if there is none.</summary>
    public int[]? Rounded()
    {
        double[] votes = Array.ConvertAll(Opened, opened => opened - 0.5);
        double sum = _selection.Choose(votes, Fixings, _parameters.SelectionStates);
        return double.IsFinite(sum) ? Arrays.Where(votes.Length, column => _selection.Shares[column] > 0) : null;
    }

    /// <summary>
    /// Selects by the estimates, and solves the knapsacks of those selected, until all of them are exact.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Select(double[] multipliers)
    {
        for (int pass = 1; ; pass++)
        {
            double sum = _selection.Choose(_scores, Fixings, _parameters.SelectionStates);
            Work += _parameters.WorkPerSite * _scores.Length + _parameters.WorkPerState * _selection.States;
            double largestDrop = 0;
            for (int column = 0; column < _scores.Length; column++)
            {
                if (_selection.Shares[column] == 0 || _isExact[column])
                    continue;
                double estimate = _scores[column];
                Solve(column, multipliers);
                largestDrop = double.MaxNative(largestDrop, estimate - _scores[column]);
            }

            if (largestDrop <= _parameters.NegligibleDrop * Math.Abs(sum) || !double.IsFinite(sum))
                return sum;

            // Where the estimates are loose, the columns next in line would otherwise each take a pass.
            for (int column = 0; column < _scores.Length && pass >= _parameters.PatientPasses; column++)
            {
                bool isOpenToDoubt = Fixings[column] == SiteFixing.Free && !_isExact[column];
                if (isOpenToDoubt && _selection.LossFromOpening(column, _scores[column]) < largestDrop)
                    Solve(column, multipliers);
            }
        }
    }

    /// <summary>Bounds a score by the dual of its knapsack, at the price that its room had last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Estimate(int column, double[] multipliers)
    {
        ReadOnlySpan<ColumnEntry> entries = Columns[column];
        double[] loads = _loads;
        double price = Prices[column];
        double gain = 0;
        if (price > 0)
        {
            gain = price * _data[column].Capacity;
            foreach (ColumnEntry entry in entries)
                gain += double.MaxNative(0, multipliers[entry.Point] - entry.Cost - price * loads[entry.Point]);
        }
        else
        {
            foreach (ColumnEntry entry in entries)
                gain += double.MaxNative(0, multipliers[entry.Point] - entry.Cost);
        }

        _scores[column] = gain - _data[column].FixedCost;
        _isExact[column] = false;
    }

    private void Solve(int column, double[] multipliers)
    {
        _choices[column].Clear();
        bool isPlain = KnapsackScores.IsPlain(_model, _data[column]);
        double gain = isPlain ? SolvePlain(column, multipliers) : SolveGeneral(column, multipliers);
        _scores[column] = gain - _data[column].FixedCost;
        _isExact[column] = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolvePlain(int column, double[] multipliers)
    {
        ReadOnlySpan<ColumnEntry> entries = Columns[column];
        CoreKnapsack knapsack = _plainKnapsack;
        List<(int, double)> choice = _choices[column];
        double gain = 0;
        knapsack.Clear();
        for (int entry = 0; entry < entries.Length; entry++)
        {
            int point = entries[entry].Point;
            double profit = multipliers[point] - entries[entry].Cost;
            if (profit <= 0)
                continue;

            if (_loads[point] > 0)
            {
                _entryOfItem[knapsack.Count] = entry;
                knapsack.Add(profit, _loads[point]);
            }
            else
            {
                gain += profit;
                choice.Add((entry, 1));
            }
        }

        double capacity = _data[column].Capacity * (1 + RoundingAllowance.LoadLimit);
        gain += knapsack.Solve(capacity, _model.AllowsSplit || SplitsPoints ? 0 : _parameters.KnapsackStates);
        _solved += knapsack.Price > 0 ? 1 : 0;
        _unsolved += knapsack.IsWhole ? 0 : 1;
        for (int item = 0; item < knapsack.Count; item++)
        {
            if (knapsack.ShareOf(item) > 0)
                choice.Add((_entryOfItem[item], knapsack.ShareOf(item)));
        }

        Prices[column] = knapsack.Price;
        int workPerItem = knapsack.Price > 0 ? _parameters.WorkPerItem : _parameters.WorkPerFittingItem;
        Work += entries.Length + workPerItem * knapsack.Count + _parameters.WorkPerState * knapsack.States;
        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolveGeneral(int column, double[] multipliers)
    {
        ReadOnlySpan<ColumnEntry> entries = Columns[column];
        Knapsack knapsack = _generalKnapsack;
        FacilityData limits = _data[column];
        double offeredLoad = 0;
        knapsack.Clear();
        for (int entry = 0; entry < entries.Length; entry++)
        {
            (int point, double cost) = entries[entry];
            if (multipliers[point] <= cost && limits.MinLoad == 0)
                continue;
            knapsack.Add(entry, multipliers[point] - cost, _loads[point]);
            offeredLoad += _loads[point];
        }

        // The column may lack the points that would make up the minimum load. It is then lowered, or else dropped, so
        // that the ascent always gets a finite score.
        FacilityData attainable = limits with { MinLoad = Math.Min(limits.MinLoad, offeredLoad) };
        int steps = _model.AllowsSplit ? Knapsack.NoBranching : _parameters.BranchingSteps;
        double gain = knapsack.Solve(attainable, steps);
        if (!double.IsFinite(gain))
            gain = knapsack.Solve(limits with { MinLoad = 0 }, Knapsack.NoBranching);
        for (int item = 0; item < knapsack.Count; item++)
        {
            if (knapsack[item].Share > 0)
                _choices[column].Add(knapsack[item]);
        }

        Work += entries.Length + _parameters.WorkPerGeneralItem * knapsack.Count;
        return gain;
    }
}
