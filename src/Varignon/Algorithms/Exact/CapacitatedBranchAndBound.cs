using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Exact;

/// <summary>What a branch and bound looks for.</summary>
/// <param name="Upper">Only solutions that cost less are of interest.</param>
/// <param name="IsDecision">Whether the first such solution will do. If not, the best is sought.</param>
internal readonly record struct BranchingGoal(double Upper, bool IsDecision)
{
    /// <summary>Multipliers to start from, one for each point; null for what each pays at least.</summary>
    public double[]? Start { get; init; }

    /// <summary>Any solution of a problem in which all cost 0.</summary>
    public static BranchingGoal AnySolution => new(Upper: 1, IsDecision: true);
}

/// <summary>
/// Depth-first branch and bound for capacitated facility location, first on quotas of neighbouring sites, then on sites
/// and then, for a single source, on arcs. The run depends on nothing but the problem and the goal, so a recheck can
/// repeat it step by step.
/// </summary>
internal sealed class CapacitatedBranchAndBound
{
    /// <summary>The share of the best cost by which a node's bound may be below it and still be pruned.</summary>
    private const double PruningGap = 0.5 * Tolerances.OptimalGap;

    /// <summary>A bound must pass an integer by this much before it is rounded up to the next.</summary>
    private const double IntegerMargin = 1e-6;

    /// <summary>A bound that is a sum of a few terms gives away this share of them.</summary>
    private const double SumError = 1e-12;

    private static readonly ExactParameters Parameters = ExactParameters.Default;

    private readonly AssignmentProblem _problem;
    private readonly BranchingGoal _goal;
    private readonly IBranchingProof? _proof;
    private readonly SearchContext _context;
    private readonly Fixings _fixings;
    private readonly NodeRelaxation _relaxation;
    private readonly NodeAscent _ascent;
    private readonly GreedyCompletion _greedy;
    private double[]? _rootMultipliers;
    private double _rootBound = double.PositiveInfinity;
    private double _upper;
    private double _leastLeafBound = double.PositiveInfinity;
    private long _otherWork;

    public CapacitatedBranchAndBound(
        AssignmentProblem problem,
        BranchingGoal goal,
        IBranchingProof? proof,
        SearchContext context
    )
    {
        _problem = problem;
        _goal = goal;
        _proof = proof;
        _context = context;
        _upper = goal.Upper;
        _fixings = new Fixings(problem);
        _relaxation = new NodeRelaxation(problem, _fixings);
        _ascent = new NodeAscent(problem, _relaxation);
        _greedy = new GreedyCompletion(problem, _fixings);
    }

    public double MostWork { get; init; } = double.PositiveInfinity;

    public double MostNodes { get; init; } = double.PositiveInfinity;

    /// <summary>The best solution below the goal's upper bound, if one was found.</summary>
    public Solution? Best { get; private set; }

    /// <summary>No solution costs less. Null if the tree was not finished.</summary>
    public double? Bound { get; private set; }

    public long Nodes { get; private set; }

    public long Work => _relaxation.Work + _otherWork;

    private SplitCompletion Transport => field ??= new(_problem);

    /// <summary>A node with at least this bound holds nothing that is looked for.</summary>
    private double Cutoff
    {
        get
        {
            double cutoff = _goal.IsDecision ? _upper : _upper - PruningGap * Math.Abs(_upper);
            return _problem.IsIntegral ? Math.Min(cutoff, Math.Ceiling(_upper) - 1 + IntegerMargin) : cutoff;
        }
    }

    private bool IsSpent =>
        Work > MostWork || Nodes >= MostNodes || _context.Stopped || (_goal.IsDecision && Best is not null);

    /// <summary>
    /// The root's multipliers as a certificate holds them, for a later tree to start from; null without any.
    /// </summary>
    public Certificate? RootCertificate()
    {
        if (_rootMultipliers is null || _context.Stopped)
            return null;
        double[] multipliers = [.. _rootMultipliers];
        return Certificate.Of(ProofKind.LoadBranching, multipliers, Certificate.Quantise(multipliers));
    }

    public void Run()
    {
        double[] cheapest = Array.ConvertAll(_problem.ArcsOfPoint, arcs =>
            arcs.Select(arc => _problem.Costs[arc]).DefaultIfEmpty(0).Min()
        );
        if (Explore(_goal.Start ?? cheapest))
            Bound = RoundingAllowance.RoundedUp(_leastLeafBound, _problem.IsIntegral);
    }

    /// <summary>
    /// Explores a node, going down for "yes" and looping for "no". Returns false if it was cut short.
    /// </summary>
    private bool Explore(double[] multipliers)
    {
        while (!IsSpent)
        {
            _context.ThrowIfOverdue();
            Nodes++;
            if (!Propagate(multipliers))
                return Close(double.PositiveInfinity, multipliers);
            _relaxation.Prepare();
            if (_problem.AllowsSplit && !_fixings.Sites.Contains(SiteStatus.Free))
                return CloseByTransport();

            (double bound, multipliers) = Ascend(multipliers);
            if (_rootMultipliers is null)
                (_rootBound, _rootMultipliers) = (bound, multipliers);
            if (bound < Cutoff)
                Complete();
            bool isDecided = _relaxation.LiveArcs.IsEmpty && !_fixings.Sites.Contains(SiteStatus.Free);
            if (bound >= Cutoff || isDecided)
                return Close(bound, multipliers);

            ExcludeArcs(bound, multipliers);
            if (
                FixSites(bound, multipliers)
                || BranchingRule.Choose(_problem, _fixings, _relaxation, _ascent) is not { } decision
            )
                continue;
            int mark = _fixings.Mark;
            if (decision.Quota is not null)
                multipliers = [.. multipliers, 0];
            _fixings.Apply(decision);
            _proof?.Assume(decision);
            if (!Explore(multipliers))
                return false;
            _fixings.UndoTo(mark);
            _fixings.Apply(decision.Opposite);
        }

        return false;
    }

    private (double Bound, double[] Multipliers) Ascend(double[] start)
    {
        AscentSchedule ofNode = _problem.Arcs > Parameters.LargeArcs ? Parameters.LargeNode : Parameters.Node;
        AscentSchedule schedule = Nodes == 1 && _goal.Start is null ? Parameters.Root : ofNode;
        double size = _upper != 0 ? Math.Abs(_upper) : _problem.Costs.Select(Math.Abs).DefaultIfEmpty(0).Max();
        double overshoot = Math.Max(
            Parameters.Overshoot.OfCost * size,
            Parameters.Overshoot.OfGap * (_upper - _rootBound)
        );
        return _ascent.Run(start, schedule, Cutoff, _upper + overshoot, _context);
    }

    private bool Close(double bound, double[] multipliers)
    {
        _leastLeafBound = Math.Min(_leastLeafBound, bound);
        _proof?.Close(multipliers);
        return true;
    }

    /// <summary>Makes a leaf of the solutions that agree with a decision, and goes on with its opposite.</summary>
    private void Refute(Decision decision, double bound, double[] multipliers)
    {
        _proof?.Assume(decision);
        Close(bound, multipliers);
        _fixings.Apply(decision.Opposite);
    }

    private bool CloseByTransport()
    {
        double[] ofPoints = SolveTransport(_fixings.SitesThatAre(SiteStatus.Open));
        double[] multipliers = [.. ofPoints, .. new double[_fixings.Quotas.Count]];
        return Close(_relaxation.Evaluate(multipliers, new double[multipliers.Length]), multipliers);
    }

    private double[] SolveTransport(int[] open)
    {
        (Solution? solution, double cost, double[] multipliers) = Transport.Solve(open);
        _otherWork += Parameters.WorkPerTransportPair * _problem.Points * open.Length;
        if (cost < _upper)
            Keep(solution!, cost);
        return multipliers;
    }

    /// <summary>Tries to make a solution of the relaxation's last one.</summary>
    private void Complete()
    {
        if (_problem.AllowsSplit)
        {
            SolveTransport([.. _relaxation.Opened.Order()]);
            return;
        }

        _otherWork += Parameters.WorkPerCompletedArc * _problem.Arcs;
        if (_greedy.Complete(_relaxation, _upper) is var (solution, cost))
            Keep(solution, cost);
    }

    private void Keep(Solution solution, double cost)
    {
        Best = solution;
        _upper = cost;
    }

    /// <summary>Takes the decisions that have no alternative. Returns false if the node holds no solution.</summary>
    private bool Propagate(double[] multipliers)
    {
        for (int mark = -1; mark != _fixings.Mark; )
        {
            mark = _fixings.Mark;
            if (!PropagateCount(multipliers))
                return false;
            for (int point = 0; point < _problem.Points; point++)
            {
                if (_fixings.TakenArc[point] < 0 && !PropagatePoint(point, multipliers))
                    return false;
            }
        }

        return true;
    }

    private bool PropagateCount(double[] multipliers)
    {
        if (_problem.Count is not { } count)
            return true;
        int[] free = _fixings.SitesThatAre(SiteStatus.Free);
        int missing = count - _fixings.Sites.Count(SiteStatus.Open);
        if (missing < 0 || missing > free.Length)
            return false;
        foreach (int site in missing == 0 || missing == free.Length ? free : [])
            Refute(Decision.Open(site) with { IsYes = missing == 0 }, double.PositiveInfinity, multipliers);
        return true;
    }

    private bool PropagatePoint(int point, double[] multipliers)
    {
        int only = -1;
        foreach (int arc in _problem.ArcsOfPoint[point])
        {
            _otherWork++;
            if (!_fixings.IsLive(arc))
                continue;
            if (only >= 0)
                return true;
            only = arc;
        }

        if (only < 0)
            return false;
        int site = _problem.SiteOf[only];
        if (_fixings.Sites[site] == SiteStatus.Free)
            Refute(Decision.Open(site).Opposite, double.PositiveInfinity, multipliers);
        if (!_problem.AllowsSplit)
            Refute(Decision.Take(only).Opposite, double.PositiveInfinity, multipliers);
        return true;
    }

    /// <summary>What the bound becomes if a site is forced open.</summary>
    private double BoundIfOpen(int site, double bound)
    {
        double lastIn = _relaxation.Margins.LastIn;
        double score = _relaxation.Scores[site];
        return _fixings.Sites[site] == SiteStatus.Open || score >= lastIn ? bound : Raised(bound, lastIn, score);
    }

    /// <summary>A bound plus the difference of two scores, less the rounding error.</summary>
    private static double Raised(double bound, double higher, double lower)
    {
        double raised = bound + (higher - lower);
        return double.IsFinite(raised) ? raised - SumError * (Math.Abs(higher) + Math.Abs(lower)) : raised;
    }

    /// <summary>Fixing by reduced cost. Returns whether it has decided enough to bound the node again.</summary>
    private bool FixSites(double bound, double[] multipliers)
    {
        int mark = _fixings.Mark;
        double firstOut = _relaxation.Margins.FirstOut;
        int[] free = _fixings.SitesThatAre(SiteStatus.Free);
        foreach (int site in free)
        {
            double score = _relaxation.Scores[site];
            double ifOpen = BoundIfOpen(site, bound);
            double ifClosed = score > firstOut ? Raised(bound, score, firstOut) : bound;
            if (ifOpen >= Cutoff)
                Refute(Decision.Open(site), ifOpen, multipliers);
            else if (ifClosed >= Cutoff)
                Refute(Decision.Open(site).Opposite, ifClosed, multipliers);
        }

        return _fixings.Mark - mark > Parameters.FixedShare * free.Length;
    }

    /// <summary>
    /// A site that must take a point at a loss scores that much less, unless it needs the point's load.
    /// </summary>
    private void ExcludeArcs(double bound, double[] multipliers)
    {
        if (_problem.AllowsSplit)
            return;
        double cutoff = Cutoff;
        var excluded = new List<int>();
        foreach (int arc in _relaxation.LiveArcs)
        {
            int site = _problem.SiteOf[arc];
            double multiplier = multipliers[_problem.PointOf[arc]];
            if (_problem.Costs[arc] <= multiplier || _fixings.TakenLoads[site] < _problem.Sites[site].MinLoad)
                continue;
            double ifTaken = Raised(BoundIfOpen(site, bound), _problem.Costs[arc], multiplier);
            if (ifTaken < cutoff)
                continue;
            excluded.Add(arc);
            _leastLeafBound = Math.Min(_leastLeafBound, ifTaken);
        }

        if (excluded.Count > 0)
            _proof?.Exclude(excluded, multipliers);
        foreach (int arc in excluded)
            _fixings.Apply(Decision.Take(arc).Opposite);
    }
}
