using System.Runtime.CompilerServices;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian lower bound for the capacitated p-median and facility location problems with discrete sites. The
/// volume algorithm ascends on a sparse cost matrix of near pairs. The bound itself is then computed from all pairs,
/// by <see cref="KnapsackScores"/>.
/// </summary>
internal sealed class DiscreteCapacitatedBound : CapacitatedLagrangianBound
{
    private readonly DiscreteCapacitatedBoundParameters _parameters = DiscreteCapacitatedBoundParameters.Default;
    private readonly DiscreteLevel _demand;
    private readonly Layout _layout;
    private readonly LocationModel _model;
    private readonly FacilityTable _table;
    private readonly Knapsack _knapsack;

    /// <summary>The number of new sites, or null if it is free.</summary>
    /// <summary>How often the relaxation opened each site, with early steps fading.</summary>
    private readonly double[] _timesOpened;

    private VolumeAlgorithm? _ascent;
    private long _work;

    public DiscreteCapacitatedBound(DiscreteLevel demand, Layout layout)
    {
        _demand = demand;
        _layout = layout;
        _model = demand.Model;
        _table = demand.Table;
        _knapsack = KnapsackScores.NewKnapsack(_model);
        _timesOpened = new double[_table.Count];
    }

    public override Facility[]? Suggestion
    {
        get
        {
            int[] candidates = Arrays.Range(_table.Count)[_table.Existing..];
            IEnumerable<int> mostOpened = candidates.OrderBy(site => -_timesOpened[site]).Take(NewSitesOfLayout);
            return [.. _demand.Existing, .. mostOpened.Select(_demand.Domain.At)];
        }
    }

    private int NewSitesOfLayout => _layout.Facilities.Length - _table.Existing;

    public override bool Improve(double intensity, double upper, double enough, SearchContext context)
    {
        _ascent ??= StartAscent(context);
        Ascend(_ascent, intensity, upper, goodEnough: upper * (1 - enough), context);

        double[] multipliers = [.. _ascent.Best];
        double scale = Certificate.Quantise(multipliers);
        double bound = KnapsackScores.Bound(_model, _table, multipliers, context);
        Offer(bound, Certificate.Of(ProofKind.LoadMultipliers, multipliers, scale, Arrays.Range(multipliers.Length)));
        return !_ascent.IsSpent;
    }

    private VolumeAlgorithm StartAscent(SearchContext context)
    {
        double[] loads = _demand.LoadsOf(_layout);
        double[] duals = DualsOf(_demand, _layout);
        double[] multipliers = Start(_demand, _layout, loads, duals, context).Multipliers;
        return new VolumeAlgorithm(multipliers, Scales(_demand));
    }

    /// <summary>Runs rounds of the ascent, each on a cost matrix that suits the multipliers reached.</summary>
    private void Ascend(
        VolumeAlgorithm ascent,
        double intensity,
        double upper,
        double goodEnough,
        SearchContext context
    )
    {
        int fewestNew = KnapsackScores.FewestNew(_model, _table.Data);
        long workBefore = _work;
        for (int round = 0; round < _parameters.Rounds * intensity; round++)
        {
            bool canContinue = _work - workBefore < _parameters.Work * intensity && !ascent.IsSpent;
            bool isWanted = round == 0 || (!context.Stopped && ascent.Value < goodEnough);
            if (!canContinue || !isWanted)
                return;

            SparseCostMatrix matrix = BuildMatrix(ascent.Best, context);
            double affordableSteps = _parameters.WorkPerRound / (matrix.Size + 1);
            int steps = (int)Math.Clamp(affordableSteps, _parameters.MinimumSteps, _parameters.MaximumSteps);
            ascent.Run(
                (multipliers, subgradient) => Lagrangian(matrix, fewestNew, multipliers, subgradient),
                steps,
                upper,
                goodEnough,
                context
            );
        }
    }

    /// <summary>The costs of the pairs that are profitable under these multipliers, or nearly so.</summary>
    private SparseCostMatrix BuildMatrix(double[] multipliers, SearchContext context)
    {
        int[] points = Arrays.Range(_demand.Points);
        int[] sites = Arrays.Range(_table.Count);
        var model = new UncapacitatedModel(
            _demand.Space,
            points,
            _demand.Weights,
            Arrays.Filled(points.Length, _demand.BigM),
            sites,
            _table.FixedCosts,
            _model.Opening
        );

        double reach = _parameters.RowReach;
        double[] radii = Array.ConvertAll(points, point => model.RadiusFor(point, reach * multipliers[point]));
        int maximumRowLength = _parameters.ExtraEntriesPerRow + _parameters.MaximumEntries / points.Length;
        return model.ToMatrix(sites, radii, MinimumRowLength(), maximumRowLength, context);
    }

    /// <summary>A site with a minimum load may want points at a loss, so then rows reach much farther.</summary>
    private int MinimumRowLength()
    {
        if (!_table.Data.Any(site => site.MinLoad > 0))
            return _parameters.MinimumRowLength;

        int inNearTerritories = _parameters.MinLoadRowTerritories * _table.Count / _layout.Facilities.Length;
        return Math.Min(_table.Count, _parameters.MinLoadRowLength + inNearTerritories);
    }

    /// <summary>
    /// The value of the relaxation on a matrix, and a subgradient: how much of each point is left unserved. The
    /// multipliers are first lowered so that no pair outside the matrix is profitable.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Lagrangian(SparseCostMatrix matrix, int fewestNew, double[] multipliers, double[] subgradient)
    {
        SparseCostMatrix.Transposed columns = matrix.ByColumn;
        for (int point = 0; point < multipliers.Length; point++)
            multipliers[point] = double.MinNative(multipliers[point], matrix.Beyond[point]);

        double decay = _parameters.OpeningDecay;
        for (int site = 0; site < _timesOpened.Length; site++)
            _timesOpened[site] *= decay;
        _work += matrix.Size + _parameters.WorkPerSite * _table.Count;

        Array.Fill(subgradient, 1);
        double value = Sum.Of(multipliers) + KnapsackScores.Constant(_model);
        for (int site = 0; site < _table.Existing; site++)
            value -= Open(columns, site, multipliers, subgradient);

        // A site's score without its limits is quick to find and no smaller, so only the sites that reach the head of
        // the queue need a knapsack. Priorities are negated scores, since the queue serves the least first.
        var queue = new PriorityQueue<QueuedSite, double>(_table.Count);
        for (int site = _table.Existing; site < _table.Count; site++)
            queue.Enqueue(new QueuedSite(site, IsExact: false), -ScoreWithoutLimits(columns, site, multipliers));

        int opened = 0;
        while (queue.TryDequeue(out QueuedSite next, out double negatedScore))
        {
            bool wantsAnother = opened < fewestNew || (_model.Opening.Count is null && negatedScore < 0);
            if (!wantsAnother)
                break;

            if (next.IsExact)
            {
                value -= Open(columns, next.Site, multipliers, subgradient);
                opened++;
            }
            else
            {
                queue.Enqueue(next with { IsExact = true }, -Score(columns, next.Site, multipliers));
            }
        }

        return value;
    }

    /// <summary>Takes the points that a site chooses off the subgradient, and returns its score.</summary>
    private double Open(SparseCostMatrix.Transposed columns, int site, double[] multipliers, double[] subgradient)
    {
        double score = Score(columns, site, multipliers);
        _timesOpened[site] += 1;
        for (int item = 0; item < _knapsack.Count; item++)
        {
            (int point, double share) = _knapsack[item];
            subgradient[point] -= share;
        }

        return score;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ScoreWithoutLimits(SparseCostMatrix.Transposed columns, int site, double[] multipliers)
    {
        double score = -_table.FixedCosts[site];
        for (int k = columns.Start[site]; k < columns.Start[site + 1]; k++)
            score += double.MaxNative(0, multipliers[columns.Row[k]] - columns.Cost[k]);
        return score;
    }

    /// <summary>A site's score on the matrix. Its choice of points is left in the knapsack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Score(SparseCostMatrix.Transposed columns, int site, double[] multipliers)
    {
        FacilityData limits = _table.Data[site];
        int from = columns.Start[site];
        int to = columns.Start[site + 1];
        double offeredLoad = 0;
        _knapsack.Clear();
        for (int k = from; k < to; k++)
        {
            int point = columns.Row[k];
            if (multipliers[point] <= columns.Cost[k] && limits.MinLoad == 0)
                continue;
            _knapsack.Add(point, multipliers[point] - columns.Cost[k], _demand.Loads[point]);
            offeredLoad += _demand.Loads[point];
        }

        _work += to - from + _parameters.WorkPerItem * _knapsack.Count;

        // The matrix may lack the points that would make up the minimum load. It is then lowered, or else dropped, so
        // that the ascent always gets a finite score.
        FacilityData attainable = limits with { MinLoad = Math.Min(limits.MinLoad, offeredLoad) };
        int steps = _model.AllowsSplit ? Knapsack.NoBranching : _parameters.BranchingSteps;
        double gain = _knapsack.Solve(attainable, steps);
        if (!double.IsFinite(gain))
            gain = _knapsack.Solve(limits with { MinLoad = 0 }, Knapsack.NoBranching);
        return gain - limits.FixedCost;
    }

    /// <summary>A site in the queue, and whether its priority comes from its knapsack or is only an estimate.</summary>
    private readonly record struct QueuedSite(int Site, bool IsExact);
}
