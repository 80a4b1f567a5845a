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
    private readonly int[] _firstLive;
    private readonly int[] _live;
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly bool[] _isScoreExact;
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
        _isScoreExact = new bool[problem.Sites.Length];
        _choices = [.. problem.Sites.Select(_ => new List<(int, double)>())];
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
        if (!OpenBest(multipliers))
            return double.PositiveInfinity;

        double value = _takenCost;
        double multiplierSize = 0;
        for (int point = 0; point < multipliers.Length; point++)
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

        Work += _firstLive[^1] + Parameters.WorkPerPoint * multipliers.Length;
        return value - RoundingAllowance.ForSum(multipliers.Length) * magnitude;
    }

    /// <summary>
    /// A site's score without its limits is quick to find and no smaller, so only the sites that reach the head of the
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
            _queue.Enqueue(site, -ScoreWithoutLimits(site, multipliers));
        int? count = _problem.Count;
        double lastIn = double.PositiveInfinity;
        while (_queue.TryPeek(out int site, out _) && (count is null ? Scores[site] > 0 : Opened.Count < count))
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
        Margins = count is null ? (0, 0) : (lastIn, firstOut);
        return count is null || (Opened.Count == count && !double.IsNegativeInfinity(lastIn));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ScoreWithoutLimits(int site, double[] multipliers)
    {
        int[] pointOf = _problem.PointOf;
        double[] costs = _problem.Costs;
        double score = -_problem.Sites[site].FixedCost;
        foreach (int arc in _live.AsSpan(_firstLive[site].._firstLive[site + 1]))
            score += double.MaxNative(0, multipliers[pointOf[arc]] - costs[arc]);
        _isScoreExact[site] = false;
        return Scores[site] = score;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ScoreExactly(int site, double[] multipliers)
    {
        // The limits are widened before the load is taken off, as their tolerance is a share of the whole.
        FacilityData data = _problem.Sites[site];
        _takenLoad = _fixings.TakenLoads[site];
        double minLoad = Math.Max(0, data.MinLoad * (1 - RoundingAllowance.LoadLimit) - _takenLoad);
        double room = Math.Max(0, data.Capacity * (1 + RoundingAllowance.LoadLimit) - _takenLoad);

        _knapsack.Clear();
        foreach (int arc in _live.AsSpan(_firstLive[site].._firstLive[site + 1]))
        {
            int point = _problem.PointOf[arc];
            double profit = multipliers[point] - _problem.Costs[arc];
            if (profit > 0 || minLoad > 0)
                _knapsack.Add(arc, profit, _problem.Loads[point]);
        }

        int steps = _problem.AllowsSplit ? Knapsack.NoBranching : Parameters.KnapsackSteps;
        double gain = _knapsack.Solve(new FacilityData(FixedCost: 0, minLoad, room), steps);
        List<(int Arc, double Share)> choice = _choices[site];
        choice.Clear();
        for (int item = 0; item < _knapsack.Count; item++)
        {
            if (_knapsack[item].Share > 0)
                choice.Add(_knapsack[item]);
        }

        Work += Parameters.WorkPerItem * (_knapsack.Count + 1) + Parameters.WorkPerKnapsackStep * _knapsack.StepsTaken;
        _isScoreExact[site] = true;
        return Scores[site] = gain - data.FixedCost;
    }
}
