using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>The least longest distance, without load limits: a row of covering questions, between the best plan and the best bound.</summary>
internal sealed class PCenterSolver : AnytimeSolver
{
    private readonly Coverage _coverage;
    private readonly CoverDecision _finder,
        _prover;
    private readonly SiteList? _start;
    private readonly int _count;
    private readonly bool _isWhole,
        _isListed;
    private readonly List<(double Limit, Verdict Verdict)> _refuted = [];
    private Facility[]? _plan;
    private double _value = double.PositiveInfinity,
        _bound,
        _hopeless;
    private SearchContext? _checking;

    /// <summary>Places so many new sites; a point counts with its factor times its distance.</summary>
    public PCenterSolver(DemandLevel ground, double[] factors, int count, SiteList? start, Rng rng)
    {
        (_coverage, _count, _start, _isListed) = (Coverage.Of(ground, factors), count, start, ground is DiscreteLevel);
        (_finder, _prover) = (
            new(_coverage, rng.Fork()) { OnSolution = Offer },
            new(_coverage, rng.Fork()) { OnSolution = Offer }
        );
        _isWhole = ground is DiscreteLevel { Space.IsIntegral: true } && Array.TrueForAll(factors, double.IsInteger);
        if (
            ground is DiscreteLevel listed
            && (double)ground.Points * listed.Table.Count / (count + 1) / (count + 1) < 1500
            && ground.Points < 20_000
        )
            _finder.TakeAll();
    }

    public override double Objective => _value;

    public override double? Bound => _checking is null ? null : _bound;

    public override void Search(double intensity, SearchContext context)
    {
        // Among many points anywhere the last small steps are endless, and are left to later turns.
        bool isRough = _plan is null && IsLarge;
        if (_plan is null)
            Begin(context);

        // Strides shrink to the least step there is; what fails once at a long stride is not tried again.
        for (
            double stride = _hopeless > 0 ? 0 : 0.08, tries = 0;
            _value > _bound && !context.Stopped && tries < 200;
            tries++
        )
        {
            double limit = Limit(Math.Max(_value * (1 - stride), (_value + _bound) / 2));
            if (limit == _hopeless && stride > 0)
                (stride, limit) = (0, Limit(_value));
            Verdict verdict = _finder.Decide(
                limit,
                _count,
                Blur(limit),
                _plan!,
                (stride > 0 ? 5e7 : 2e8) * intensity * SizeFactor,
                refute: false,
                context
            );
            if (verdict.Cover is not null)
                continue;
            if (verdict.Needed > _count)
                Take(limit, verdict);
            if (stride == 0 || (isRough && stride < 0.002))
                break;
            (stride, _hopeless) = (stride > 0.001 ? stride / 3 : 0, limit);
        }

        if (!_isListed && !context.Stopped)
            Settle(_plan!, 1e-13, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (!_coverage.CanRefute)
            return false;
        _checking = context.Unstoppable();

        // Each question asks for a share of the gap, or for all of it once it is small.
        while (_bound < _value * (1 - enough) && !context.Stopped)
        {
            double gap = 1 - _bound / _value,
                aim = _isListed && gap < 0.03
                    ? 0
                    : Math.Max(Math.Min(gap * (IsLarge && gap < 0.02 ? 0.65 : 0.33), 0.1), 0.9 * enough);
            double limit = double.IsInfinity(_value)
                ? double.MaxValue
                : Limit(_value * (1 - (gap < 1e-3 ? 0.9 * enough : aim)));
            Verdict verdict = _prover.Decide(
                limit,
                _count,
                Blur(limit),
                _plan!,
                (IsLarge ? 2e8 : 1e9) * intensity * SizeFactor,
                refute: true,
                context
            );
            if (verdict.Needed > _count)
                Take(limit, verdict);
            else if (verdict.Cover is null)
                return true;
        }

        return _bound < _value * (1 - Tolerances.TargetGap);
    }

    public override Solution Best(SearchContext context) =>
        DistanceTieBreaker.Spend(_coverage, _plan!, _count, _value, context);

    /// <summary>The multipliers of the highest limit that they refute by themselves; the rest of the bound is from branching.</summary>
    public override Certificate? Certify()
    {
        var certificate = new Certificate(ProofKind.Unavoidable);
        foreach ((double limit, Verdict verdict) in _refuted.Where(each => each.Verdict.Nodes == 0).Reverse())
        {
            double[] multipliers = [.. verdict.Multipliers!];
            double scale = Certificate.Quantise(multipliers);
            if (
                !CoveringBound.Refutes(
                    _coverage.Ground.Instance,
                    multipliers,
                    _coverage.Factors,
                    limit,
                    _count,
                    _checking!
                )
            )
                continue;
            certificate = Certificate.Of(ProofKind.Covering, multipliers, scale, Arrays.Range(multipliers.Length)) with
            {
                Limit = limit,
            };
            break;
        }

        return certificate with
        {
            Branching =
                _bound > RoundingAllowance.RoundedUp(certificate.Limit, _isWhole)
                    ? (_bound, _refuted[^1].Verdict.Nodes)
                    : null,
        };
    }

    private bool IsLarge => !_isListed && _coverage.Factors.Length > 2000;

    private double SizeFactor => Math.Min(1, 0.002 + _coverage.Factors.Length / 500.0);

    /// <summary>The largest limit that is below the best plan, and not above this one.</summary>
    private double Limit(double wanted) =>
        _isWhole
            ? Math.Max(0, Math.Min(Math.Floor(wanted), _value - 1)) + 0.5
            : Math.Min(wanted, _value * (1 - (_isListed ? 1e-12 : 0.8 * Tolerances.OptimalGap)));

    private double Blur(double limit) => Math.Min(0.01, (1 - limit / _value) / 4);

    private void Begin(SearchContext context)
    {
        Facility[] given = Subproblems.Start(_coverage.Ground, _start, _count, context),
            needed = _coverage.Ground is DiscreteLevel listed && !listed.Instance.Ruler.IsLimited
                ? Reachability.Cover(listed, _count, context)
                : [];
        _plan = _coverage.Extend(needed, _count, 0, context);
        Settle(_plan, 1e-6, context);
        if (given.Length > 0)
            Settle(_coverage.Extend(given, _count, 0, context), 1e-6, context);
    }

    private void Settle(Facility[] plan, double precision, SearchContext context)
    {
        int[] counted = Arrays.Where(_coverage.Factors.Length, point => _coverage.Factors[point] > 0);
        for ((int round, double before) = (0, double.MaxValue); ; round++)
        {
            double value = _coverage.Values(plan, context).Values.Max();
            Offer(plan, value);
            if (round == 20 || value >= before * (1 - precision) || context.Stopped)
                return;
            (before, plan) = (value, _coverage.Recentre(plan, counted, precision, context));
        }
    }

    private void Offer(Facility[] plan, double value)
    {
        if (
            value < _value
            && plan.Length <= _count
            && (_coverage.Ground is not DiscreteLevel listed || Reachability.ServesAll(listed, plan))
        )
            (_plan, _value) = (plan, value);
    }

    private void Take(double limit, Verdict verdict)
    {
        _bound = Math.Max(_bound, RoundingAllowance.RoundedUp(limit, _isWhole));
        _refuted.Add((limit, verdict));
    }
}
