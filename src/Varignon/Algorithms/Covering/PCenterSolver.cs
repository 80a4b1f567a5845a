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
    private readonly CoverDecision _finder;
    private readonly CoverDecision _prover;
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

    // For rechecking multipliers; null until a bound has been asked for.
    private SearchContext? _checking;

    /// <summary>A point counts with its factor times its distance. The start must stand at allowed places.</summary>
    public PCenterSolver(LocationModel model, double[] factors, Facility[] start, Rng rng)
    {
        _model = model;
        _start = start;
        _count = model.Opening.Count!.Value;
        _coverage = Coverage.Of(model.Sites, factors);
        _finder = new CoverDecision(_coverage, rng.Fork()) { OnSolution = Offer };
        _prover = new CoverDecision(_coverage, rng.Fork()) { OnSolution = Offer };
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

    /// <summary>Whether every solution's objective is a whole number, so that a bound may be rounded up.</summary>
    public static bool IsIntegral(SiteDomain domain, double[] factors) =>
        domain.IsIntegral && Array.TrueForAll(factors, double.IsInteger);

    public override void Search(double intensity, SearchContext context)
    {
        bool isRough = _incumbent.Best is null && _isLarge;
        if (_incumbent.Best is null)
            Begin(context);

        // Once a stride has failed, later turns take only the least step.
        double stride = _failedLimit > 0 ? 0 : Parameters.FirstStride;
        for (int asked = 0; asked < Parameters.MostQuestions && Objective > _bound && !context.Stopped; asked++)
        {
            double limit = LimitBelow(Math.Max(Objective * (1 - stride), (Objective + _bound) / 2));
            if (limit == _failedLimit && stride > 0)
            {
                stride = 0;
                limit = LimitBelow(Objective);
            }

            double work = stride > 0 ? Parameters.SearchWork.Stride : Parameters.SearchWork.LeastStep;
            if (Ask(_finder, limit, work * intensity, refute: false, context).Cover is not null)
                continue;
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
        double work = _isLarge ? Parameters.ProofWork.Large : Parameters.ProofWork.Small;
        while (_bound < Objective * (1 - enough) && !context.Stopped)
        {
            double limit = double.IsInfinity(Objective)
                ? double.MaxValue
                : LimitBelow(Objective * (1 - NextGap(enough)));
            Verdict verdict = Ask(_prover, limit, work * intensity, refute: true, context);
            if (verdict.Needed <= _count && verdict.Cover is null)
                return true;
        }

        return _bound < Objective * (1 - Tolerances.TargetGap);
    }

    public override Solution Best(SearchContext context) =>
        DistanceTieBreaker.Shorten(_model, _coverage, Facilities, Objective, mustServeAll: true, context);

    /// <summary>
    /// The multipliers of the highest limit that they refute alone. The rest of the bound is from branching.
    /// </summary>
    public override Certificate? Certify()
    {
        IEnumerable<(double Limit, Verdict Verdict)> unbranched = _refuted
            .Where(each => each.Verdict.Nodes == 0)
            .Reverse();
        Certificate certificate = unbranched
            .Select(each => Confirmed(each.Limit, each.Verdict))
            .FirstOrDefault(each => each is not null)
            ?? new Certificate(ProofKind.Unavoidable);
        bool hasBranched = _bound > RoundingAllowance.RoundedUp(certificate.Limit, _isIntegral);
        return hasBranched ? certificate with { Branching = (_bound, _refuted[^1].Verdict.Nodes) } : certificate;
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

    /// <summary>Asks whether the sites can cover all points at a limit, and raises the bound if they cannot.</summary>
    private Verdict Ask(CoverDecision decision, double limit, double work, bool refute, SearchContext context)
    {
        double blur = Math.Min(Parameters.Blur.Most, (1 - limit / Objective) / Parameters.Blur.Divisor);
        Verdict verdict = decision.Decide(limit, _count, blur, Facilities, work * _sizeFactor, refute, context);
        if (verdict.Needed > _count)
        {
            _bound = Math.Max(_bound, RoundingAllowance.RoundedUp(limit, _isIntegral));
            _refuted.Add((limit, verdict));
        }

        return verdict;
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
