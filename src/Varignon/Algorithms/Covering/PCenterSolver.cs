using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The p-center problem without load limits: the least longest distance. It asks a row of set covering questions, with
/// limits between the incumbent and the lower bound.
/// </summary>
internal sealed class PCenterSolver : AnytimeSolver
{
    private static readonly PCenterParameters Parameters = PCenterParameters.Default;

    private readonly LocationModel _model;
    private readonly Coverage _coverage;
    private readonly CoverFinder _finder;
    private readonly CoverDecision _prover;
    private readonly Rng _rng;
    private readonly Facility[] _start;
    private readonly int _count;
    private readonly bool _isDiscrete;
    private readonly bool _isIntegral;
    private readonly bool _isLarge;
    private readonly double _sizeFactor;
    private readonly Incumbent<Facility[]> _incumbent = new();
    private readonly List<(double Limit, Verdict Verdict)> _refuted = [];
    private double _bound;

    // The last limit at which a stride failed; 0 before any has.
    private double _failedLimit;

    // The least limit that the relaxation has failed to refute.
    private double _relaxedCover = double.PositiveInfinity;

    // For rechecking multipliers; null until a bound has been asked for.
    private SearchContext? _checking;

    /// <summary>A point counts with its factor times its distance. The start must stand at allowed places.</summary>
    public PCenterSolver(LocationModel model, double[] factors, Facility[] start, Rng rng)
    {
        _model = model;
        _start = start;
        _count = model.Opening.Count!.Value;
        _coverage = Coverage.Of(model.Sites, factors);
        _finder = new CoverFinder(_coverage, rng.Fork(), Offer);
        _prover = new CoverDecision(_coverage, rng.Fork()) { OnSolution = Offer };
        _rng = rng.Fork();
        _isDiscrete = model.Sites is DiscreteDomain;
        _isIntegral = IsIntegral(model.Sites, factors);
        _isLarge = !_isDiscrete && factors.Length > Parameters.LargeDemand;
        _sizeFactor = CoveringSolverParameters.Default.SizeFactor(factors.Length);
        if (CoveringSolverParameters.Default.AffordsAllPoints(model.Sites, _count))
            _finder.TakeAll();
    }

    public override double Objective => _incumbent.Value;

    public override double? Bound => _checking is null ? null : _bound;

    public override Facility[] Facilities => _incumbent.Best!;

    private CoverRelaxation Relaxation => field ??= new(_coverage, _rng);

    /// <summary>Whether every solution's objective is a whole number, so that a bound may be rounded up.</summary>
    public static bool IsIntegral(SiteDomain domain, double[] factors) =>
        domain.IsIntegral && Array.TrueForAll(factors, double.IsInteger);

    public override void Search(double intensity, SearchContext context)
    {
        bool isFirst = _incumbent.Best is null;
        if (isFirst)
            Begin(context);

        // Once a stride has failed, later turns take only the least step.
        double leastStride = !_isDiscrete && _finder.IsHard ? Parameters.ShortestStride : 0;
        double stride = _failedLimit > 0 ? leastStride : Parameters.FirstStride;
        double lastWork = _finder.Work + Parameters.TurnWork * intensity;
        for (int asked = 0; asked < Parameters.MostQuestions && Objective > _bound && !context.Stopped; asked++)
        {
            if (_finder.Work > lastWork)
                break;
            double limit = LimitBelow(Math.Max(Objective * (1 - stride), (Objective + _bound) / 2));
            if (limit == _failedLimit && stride > leastStride)
            {
                stride = 0;
                limit = LimitBelow(Objective);
            }

            double work = stride > 0 ? Parameters.SearchWork.Stride : Parameters.SearchWork.LeastStep;
            if (Find(limit, work * intensity, context))
                continue;
            bool isRough = (isFirst && _isLarge) || (!_isDiscrete && _finder.IsHard);
            if (stride == 0 || (isRough && stride < Parameters.ShortestRoughStride))
                break;
            stride = stride > Parameters.ShortestStride ? stride / Parameters.StrideShrink : 0;
            _failedLimit = limit;
        }

        if (!_isDiscrete && !context.Stopped)
            Settle(Facilities, Parameters.Precision.Final, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (!_coverage.CanRefute)
            return false;
        _checking = context.Unstoppable();
        if (_finder.IsHard)
            Relax(intensity, enough, context);
        if (!Decide(intensity, enough, context) && !_finder.IsHard)
            Relax(intensity, enough, context);
        return _bound < Objective * (1 - Tolerances.TargetGap);
    }

    public override Solution Best(SearchContext context) =>
        DistanceTieBreaker.Shorten(_model, _coverage, Facilities, Objective, mustServeAll: true, context);

    /// <summary>
    /// The multipliers of the highest limit that they refute alone. The rest of the bound is from branching.
    /// </summary>
    public override Certificate? Certify()
    {
        Certificate root = _refuted
            .Where(each => each.Verdict.Nodes == 0)
            .Reverse()
            .Select(each => Confirmed(each.Limit, each.Verdict))
            .FirstOrDefault(each => each is not null)
            ?? new Certificate(ProofKind.Unavoidable);
        bool hasBranched = _bound > RoundingAllowance.RoundedUp(root.Limit, _isIntegral);
        return hasBranched ? _refuted[^1].Verdict.AddedTo(root, _refuted[^1].Limit, _bound) : root;
    }

    /// <summary>Asks ever closer questions, to be settled by branching. False if one is left open.</summary>
    private bool Decide(double intensity, double enough, SearchContext context)
    {
        double work = _isLarge || _finder.IsHard ? Parameters.ProofWork.Large : Parameters.ProofWork.Small;
        work *= intensity * _sizeFactor;
        while (_bound < Objective * (1 - enough) && !context.Stopped)
        {
            double limit = double.IsInfinity(Objective)
                ? double.MaxValue
                : LimitBelow(Objective * (1 - NextGap(enough)));
            Verdict verdict = _prover.Decide(limit, _count, BlurAt(limit), Facilities, work, refute: true, context);
            Record(limit, verdict);
            if (!verdict.Settles(_count))
                return false;
        }

        return true;
    }

    /// <summary>Bisects for the highest limit that the linear relaxation refutes.</summary>
    private void Relax(double intensity, double enough, SearchContext context)
    {
        double work = Parameters.RelaxationWork.Question * intensity;
        double lastWork = Relaxation.Work + Parameters.RelaxationWork.Turn * intensity;
        double high = Math.Min(Objective, _relaxedCover);
        while (double.IsFinite(high) && _bound < Objective * (1 - enough) && !context.Stopped)
        {
            double resolution = Parameters.RelaxationResolution / intensity * high;
            if (high - _bound < resolution || (Relaxation.Work > lastWork && _bound > 0))
                return;
            double limit = LimitBelow(_bound == 0 ? Parameters.FirstRelaxedShare * high : (_bound + high) / 2);
            if (limit >= high || limit <= _bound || limit < Parameters.LeastRelaxedShare * Objective)
                return;

            CoverRelaxation.Result result = Relaxation.Solve(limit, Facilities, _count, work, context);
            Record(limit, new Verdict(Cover: null, result.Bound, result.Multipliers));
            if (result.Bound <= _count)
                high = limit;
            if (result.Bound <= _count && result.Estimate <= _count && !context.Stopped)
                _relaxedCover = limit;
        }
    }

    private Certificate? Confirmed(double limit, Verdict verdict)
    {
        double[] multipliers = [.. verdict.Multipliers!];
        double scale = Certificate.Quantise(multipliers);
        if (!CoveringBound.Refutes(_model.Sites, multipliers, _coverage.Factors, limit, _count, _checking!))
            return null;
        return Certificate.Of(ProofKind.Covering, multipliers, scale) with { Limit = limit };
    }

    /// <summary>Each proof asks for a share of the gap, or for all of it once it is small.</summary>
    private double NextGap(double enough)
    {
        double gap = 1 - _bound / Objective;
        double wanted = Parameters.GapMargin * enough;
        if (gap < Parameters.LastGap.Continuous)
            return wanted;
        if (_isDiscrete && gap < Parameters.LastGap.Discrete)
            return 0;
        double share =
            _isLarge && gap < Parameters.NarrowGap ? Parameters.OpenShare.Narrow : Parameters.OpenShare.Usual;
        return Math.Max(Math.Min(gap * share, Parameters.WidestAim), wanted);
    }

    /// <summary>The largest limit that is below the incumbent, and not above this one.</summary>
    private double LimitBelow(double wanted)
    {
        if (_isIntegral)
            return Math.Max(0, Math.Min(Math.Floor(wanted), Objective - 1)) + 0.5;
        double step = _isDiscrete ? Parameters.LeastStep.Discrete : Parameters.LeastStep.Continuous;
        return Math.Min(wanted, Objective * (1 - step));
    }

    private double BlurAt(double limit) =>
        Math.Min(Parameters.Blur.Most, (1 - limit / Objective) / Parameters.Blur.Divisor);

    /// <summary>Whether sites are found that cover all points at a limit.</summary>
    private bool Find(double limit, double work, SearchContext context)
    {
        Verdict verdict = _finder.Find(limit, _count, BlurAt(limit), Facilities, work * _sizeFactor, context);
        Record(limit, verdict);
        if (verdict.Cover is { } cover && _finder.UsesPool(_count))
            Settle(_coverage.Extend(cover, _count, 0, context), Parameters.Precision.Start, context);
        return verdict.Cover is not null;
    }

    /// <summary>Raises the bound if the verdict is that the sites cannot cover all points at this limit.</summary>
    private void Record(double limit, Verdict verdict)
    {
        double bound = RoundingAllowance.RoundedUp(limit, _isIntegral);
        if (verdict.Needed <= _count || bound <= _bound)
            return;
        _bound = bound;
        _refuted.Add((limit, verdict));
    }

    private void Begin(SearchContext context)
    {
        // A limit on reach is left to the caller, but pairs that are missing from a matrix or a network are not.
        Facility[] needed = _model.Sites.Ruler.IsLimited ? [] : Reachability.Cover(_model, context);
        Facility[] greedy = _coverage.Extend(needed, _count, 0, context);
        _incumbent.Replace(greedy, double.PositiveInfinity);
        Settle(greedy, Parameters.Precision.Start, context);
        if (_start.Length > 0)
            Settle(_coverage.Extend(_start, _count, 0, context), Parameters.Precision.Start, context);
    }

    private void Settle(Facility[] facilities, double precision, SearchContext context)
    {
        int[] counted = Arrays.Where(_coverage.Factors.Length, point => _coverage.Factors[point] > 0);
        double before = double.MaxValue;
        for (int round = 0; ; round++)
        {
            double value = _coverage.Values(facilities, context).Values.Max();
            Offer(facilities, value);
            if (round == Parameters.SettlingRounds || value >= before * (1 - precision) || context.Stopped)
                return;
            before = value;
            facilities = _coverage.Recentre(facilities, counted, precision, context);
        }
    }

    private void Offer(Facility[] facilities, double value)
    {
        if (_incumbent.IsImprovedBy(value) && facilities.Length <= _count && ServesAll(facilities))
            _incumbent.Offer(facilities, value);
    }

    /// <summary>A point without weight does not count in the objective, but must still reach a site.</summary>
    private bool ServesAll(Facility[] facilities)
    {
        SiteDomain domain = _model.Sites;
        if (domain.Ruler.IsLimited || domain.IsComplete)
            return true;
        (Space space, int[] sites) = domain.SpaceTo([.. domain.Existing, .. facilities]);
        return !space.Nearest(sites, SearchContext.Serial).Nearest.Contains(-1);
    }
}
