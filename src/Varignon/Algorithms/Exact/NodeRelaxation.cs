using System.Runtime.CompilerServices;
using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;

namespace Varignon.Algorithms.Exact;

/// <summary>
/// The Lagrangian relaxation of "every point is served once" at a node of the tree. Each site solves a knapsack problem
/// on its live arcs, which gives its <em>score</em>, and the best sites open.
/// </summary>
internal sealed class NodeRelaxation
{
    private static readonly ExactParameters Parameters = ExactParameters.Default;

    private readonly AssignmentProblem _problem;
    private readonly Fixings _fixings;
    private readonly Knapsack _knapsack;
    private readonly CoreKnapsack _plainKnapsack = new();

    /// <summary>The arc of each item of the plain knapsack.</summary>
    private readonly int[] _arcOfItem;
    private readonly int[] _firstLive;
    private readonly int[] _live;
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly bool[] _isScoreExact;

    /// <summary>What the quotas' multipliers add to each site's score.</summary>
    private readonly double[] _rewards;

    /// <summary>What a unit of room was worth to each site when its plain knapsack was last solved.</summary>
    private readonly double[] _prices;
    private readonly List<(int Arc, double Share)>[] _choices;
    private int[] _open = [];
    private int[] _free = [];
    private double _takenCost;
    private double _takenMagnitude;

    // The load already taken at the site whose knapsack is being solved.
    private double _takenLoad;

    public NodeRelaxation(AssignmentProblem problem, Fixings fixings)
    {
        _problem = problem;
        _fixings = fixings;
        double ExtraCost(double load) => problem.ConcaveCost(_takenLoad + load) - problem.ConcaveCost(_takenLoad);
        _knapsack = new Knapsack(problem.Model.Cost.IsConcave ? ExtraCost : null);
        _firstLive = new int[problem.Sites.Length + 1];
        _live = new int[problem.Arcs];
        _arcOfItem = new int[problem.Points];
        _isScoreExact = new bool[problem.Sites.Length];
        _choices = [.. problem.Sites.Select(_ => new List<(int, double)>())];
        _rewards = new double[problem.Sites.Length];
        _prices = new double[problem.Sites.Length];
        Scores = new double[problem.Sites.Length];
    }

    /// <summary>After <see cref="Evaluate"/>, no site that is not closed scores more than this.</summary>
    public double[] Scores { get; }

    /// <summary>
    /// The sites that the last evaluation opened: those that are open anyway, and then the best first.
    /// </summary>
    public List<int> Opened { get; } = [];

    /// <summary>The score of the last free site that was opened, and of the best that was not.</summary>
    public (double LastIn, double FirstOut) Margins { get; private set; }

    /// <summary>A count of arcs visited, which serves as a clock that does not depend on the machine.</summary>
    public long Work { get; private set; }

    /// <summary>The arcs that were live at <see cref="Prepare"/>.</summary>
    public ReadOnlySpan<int> LiveArcs => _live.AsSpan(0, _firstLive[^1]);

    /// <summary>The arcs that an opened site chose in the last evaluation.</summary>
    public List<(int Arc, double Share)> ChoiceOf(int site) => _choices[site];

    /// <summary>Takes over the present fixings.</summary>
    public void Prepare()
    {
        int size = 0;
        for (int site = 0; site < _problem.Sites.Length; site++)
        {
            foreach (int arc in _fixings.Sites[site] == SiteStatus.Closed ? [] : _problem.ArcsOfSite[site])
            {
                if (_fixings.IsLive(arc))
                    _live[size++] = arc;
            }

            _firstLive[site + 1] = size;
        }

        _open = _fixings.SitesThatAre(SiteStatus.Open);
        _free = _fixings.SitesThatAre(SiteStatus.Free);
        double[] taken = [.. _fixings.TakenArc.Where(arc => arc >= 0).Select(arc => _problem.Costs[arc])];
        double loadCosts = _problem.Constant + _fixings.TakenLoads.Sum(_problem.ConcaveCost);
        _takenCost = Sum.Of(taken) + loadCosts;
        _takenMagnitude = taken.Sum(Math.Abs) + loadCosts;
        Work += _problem.Arcs + Parameters.WorkPerNode;
    }

    /// <summary>
    /// A lower bound for the node, with rounding errors given away, and how much of each point is left unserved.
    /// Infinite if the sites cannot have their minimum loads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] multipliers, double[] subgradient)
    {
        (double ofQuotas, double sizeOfQuotas) = PriceQuotas(multipliers.AsSpan(_problem.Points));
        if (!OpenBest(multipliers))
            return double.PositiveInfinity;

        double value = _takenCost + ofQuotas;
        double multiplierSize = sizeOfQuotas;
        for (int point = 0; point < _problem.Points; point++)
        {
            double share = _fixings.TakenArc[point] < 0 ? 1 : 0;
            subgradient[point] = share;
            value += share * multipliers[point];
            multiplierSize += share * Math.Abs(multipliers[point]);
        }

        double magnitude = _takenMagnitude + multiplierSize * (Opened.Count + 1);
        foreach (int site in Opened)
        {
            value -= Scores[site];
            magnitude += Math.Abs(Scores[site]) + 2 * _problem.Sites[site].FixedCost;
            foreach ((int arc, double share) in _choices[site])
                subgradient[_problem.PointOf[arc]] -= share;
        }

        WriteQuotaBreaches(subgradient.AsSpan(_problem.Points));
        Work += _firstLive[^1] + Parameters.WorkPerPoint * multipliers.Length;
        return value - RoundingAllowance.ForSum(multipliers.Length) * magnitude;
    }

    /// <summary>
    /// Sets the sites' rewards. Returns what the quotas add to the bound, and the size of those terms.
    /// </summary>
    private (double Value, double Size) PriceQuotas(ReadOnlySpan<double> multipliers)
    {
        (double value, double size) = (0, 0);
        Array.Clear(_rewards);
        for (int k = 0; k < multipliers.Length; k++)
        {
            Decision decision = _fixings.Quotas[k];
            double reward = decision.IsYes ? -multipliers[k] : multipliers[k];
            foreach (int site in decision.Quota!.Sites)
                _rewards[site] += reward;
            value += reward * (decision.Quota.Most + (decision.IsYes ? 0 : 1));
            size += multipliers[k] * (decision.Quota.Most + 1);
        }

        return (value, size);
    }

    private void WriteQuotaBreaches(Span<double> subgradient)
    {
        for (int k = 0; k < subgradient.Length; k++)
        {
            Decision decision = _fixings.Quotas[k];
            int opened = 0;
            foreach (int site in Opened)
                opened += Array.BinarySearch(decision.Quota!.Sites, site) >= 0 ? 1 : 0;
            subgradient[k] = decision.IsYes ? opened - decision.Quota!.Most : decision.Quota!.Most + 1 - opened;
        }
    }

    /// <summary>
    /// An estimate of a site's score is quick to find and no smaller, so only the sites that reach the head of the
    /// queue need a knapsack. Returns false if too few sites can open.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool OpenBest(double[] multipliers)
    {
        Opened.Clear();
        _queue.Clear();
        foreach (int site in _open)
        {
            Opened.Add(site);
            if (double.IsNegativeInfinity(ScoreExactly(site, multipliers)))
                return false;
        }

        foreach (int site in _free)
            _queue.Enqueue(site, -Estimate(site, multipliers));
        int? count = _problem.Count;
        int fewest = _problem.Fewest;
        double lastIn = double.PositiveInfinity;
        while (_queue.TryPeek(out int site, out _) && (Opened.Count < fewest || (count is null && Scores[site] > 0)))
        {
            _queue.Dequeue();
            if (!_isScoreExact[site])
            {
                _queue.Enqueue(site, -ScoreExactly(site, multipliers));
                continue;
            }

            Opened.Add(site);
            lastIn = Scores[site];
        }

        double firstOut = _queue.TryPeek(out int next, out _) ? Scores[next] : double.NegativeInfinity;
        Margins = count is null ? (Math.Min(0, lastIn), Opened.Count > fewest ? 0 : firstOut) : (lastIn, firstOut);
        return Opened.Count >= fewest && !(Opened.Count > count) && !double.IsNegativeInfinity(lastIn);
    }

    /// <summary>The dual of a site's knapsack, at the price that its room had last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Estimate(int site, double[] multipliers)
    {
        int[] pointOf = _problem.PointOf;
        double[] costs = _problem.Costs;
        double[] loads = _problem.Loads;
        double price = _prices[site];
        double gain = price > 0 ? price * _problem.Sites[site].Capacity * (1 + 2 * RoundingAllowance.LoadLimit) : 0;
        foreach (int arc in _live.AsSpan(_firstLive[site].._firstLive[site + 1]))
        {
            int point = pointOf[arc];
            gain += double.MaxNative(0, multipliers[point] - costs[arc] - price * loads[point]);
        }

        _isScoreExact[site] = false;
        return Scores[site] = gain - _problem.Sites[site].FixedCost + _rewards[site];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ScoreExactly(int site, double[] multipliers)
    {
        // The limits are widened before the load is taken off, as their tolerance is a share of the whole.
        FacilityData data = _problem.Sites[site];
        _takenLoad = _fixings.TakenLoads[site];
        double minLoad = Math.Max(0, data.MinLoad * (1 - RoundingAllowance.LoadLimit) - _takenLoad);
        double room = Math.Max(0, data.Capacity * (1 + RoundingAllowance.LoadLimit) - _takenLoad);

        _choices[site].Clear();
        _isScoreExact[site] = true;
        bool isPlain = minLoad == 0 && !_problem.Model.Cost.IsConcave;
        double gain = isPlain ? SolvePlain(site, multipliers, room) : SolveGeneral(site, multipliers, minLoad, room);
        return Scores[site] = gain - data.FixedCost + _rewards[site];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolvePlain(int site, double[] multipliers, double room)
    {
        CoreKnapsack knapsack = _plainKnapsack;
        double gain = 0;
        knapsack.Clear();
        foreach (int arc in _live.AsSpan(_firstLive[site].._firstLive[site + 1]))
        {
            int point = _problem.PointOf[arc];
            double profit = multipliers[point] - _problem.Costs[arc];
            if (profit <= 0)
                continue;
            if (_problem.Loads[point] > 0)
            {
                _arcOfItem[knapsack.Count] = arc;
                knapsack.Add(profit, _problem.Loads[point]);
            }
            else
            {
                gain += profit;
                _choices[site].Add((arc, 1));
            }
        }

        gain += knapsack.Solve(room, _problem.KnapsackSteps == Knapsack.NoBranching ? 0 : Parameters.KnapsackStates);
        for (int item = 0; item < knapsack.Count; item++)
        {
            if (knapsack.ShareOf(item) > 0)
                _choices[site].Add((_arcOfItem[item], knapsack.ShareOf(item)));
        }

        _prices[site] = knapsack.Price;
        Work += Parameters.WorkPerItem * (knapsack.Count + 1) + Parameters.WorkPerKnapsackStep * knapsack.States;
        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolveGeneral(int site, double[] multipliers, double minLoad, double room)
    {
        _knapsack.Clear();
        foreach (int arc in _live.AsSpan(_firstLive[site].._firstLive[site + 1]))
        {
            int point = _problem.PointOf[arc];
            double profit = multipliers[point] - _problem.Costs[arc];
            if (profit > 0 || minLoad > 0)
                _knapsack.Add(arc, profit, _problem.Loads[point]);
        }

        double gain = _knapsack.Solve(new FacilityData(FixedCost: 0, minLoad, room), _problem.KnapsackSteps);
        for (int item = 0; item < _knapsack.Count; item++)
        {
            if (_knapsack[item].Share > 0)
                _choices[site].Add(_knapsack[item]);
        }

        Work += Parameters.WorkPerItem * (_knapsack.Count + 1) + Parameters.WorkPerKnapsackStep * _knapsack.StepsTaken;
        return gain;
    }
}
