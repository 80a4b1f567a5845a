using Varignon.Bounds;
using Varignon.Covering;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Loaded;

namespace Varignon.Solving;

/// <summary>The least longest distance, without load limits: a row of covering questions, between the best plan and the best bound.</summary>
internal sealed class CenterCampaign : Campaign
{
    private readonly Coverage _coverage;
    private readonly CoverDecision _finder,
        _prover;
    private readonly SiteList? _start;
    private readonly int _count;
    private readonly bool _isWhole,
        _isListed;
    private readonly List<(double Limit, Verdict Verdict)> _refuted = [];
    private Spot[]? _plan;
    private double _value = double.PositiveInfinity,
        _bound,
        _hopeless;
    private Effort? _checking;

    /// <summary>Places so many new sites; a point counts with its factor times its distance.</summary>
    public CenterCampaign(Ground ground, double[] factors, int count, SiteList? start, Rng rng)
    {
        (_coverage, _count, _start, _isListed) = (Coverage.Of(ground, factors), count, start, ground is ListedGround);
        (_finder, _prover) = (
            new(_coverage, rng.Fork()) { OnPlan = Offer },
            new(_coverage, rng.Fork()) { OnPlan = Offer }
        );
        _isWhole = ground is ListedGround { Space.IsWhole: true } && Array.TrueForAll(factors, double.IsInteger);
        if (
            ground is ListedGround listed
            && (double)ground.Points * listed.Table.Count / (count + 1) / (count + 1) < 1500
            && ground.Points < 20_000
        )
            _finder.TakeAll();
    }

    public override double Objective => _value;

    public override double? Bound => _checking is null ? null : _bound;

    public override void Search(double intensity, Effort effort)
    {
        // Among many points anywhere the last small steps are endless, and are left to later turns.
        bool isRough = _plan is null && IsLarge;
        if (_plan is null)
            Begin(effort);

        // Strides shrink to the least step there is; what fails once at a long stride is not tried again.
        for (
            double stride = _hopeless > 0 ? 0 : 0.08, tries = 0;
            _value > _bound && !effort.Stopped && tries < 200;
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
                effort
            );
            if (verdict.Plan is not null)
                continue;
            if (verdict.Needed > _count)
                Take(limit, verdict);
            if (stride == 0 || (isRough && stride < 0.002))
                break;
            (stride, _hopeless) = (stride > 0.001 ? stride / 3 : 0, limit);
        }

        if (!_isListed && !effort.Stopped)
            Settle(_plan!, 1e-13, effort);
    }

    public override bool Prove(double intensity, double enough, Effort effort)
    {
        if (!_coverage.CanRefute)
            return false;
        _checking = effort.Unstoppable();

        // Each question asks for a share of the gap, or for all of it once it is small.
        while (_bound < _value * (1 - enough) && !effort.Stopped)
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
                effort
            );
            if (verdict.Needed > _count)
                Take(limit, verdict);
            else if (verdict.Plan is null)
                return true;
        }

        return _bound < _value * (1 - 0.9 * Plan.OptimalGap);
    }

    public override Choice Best(Effort effort) => Slack.Spend(_coverage, _plan!, _count, _value, effort);

    /// <summary>The multipliers of the highest limit that they refute by themselves; the rest of the bound is from branching.</summary>
    public override Certificate? Certify()
    {
        var certificate = new Certificate(ProofKind.Unavoidable);
        foreach ((double limit, Verdict verdict) in _refuted.Where(each => each.Verdict.Nodes == 0).Reverse())
        {
            double[] multipliers = [.. verdict.Multipliers!];
            double scale = Certificate.Quantise(multipliers);
            if (
                !CoverCheck.Refutes(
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
                _bound > Allowance.RoundedUp(certificate.Limit, _isWhole) ? (_bound, _refuted[^1].Verdict.Nodes) : null,
        };
    }

    private bool IsLarge => !_isListed && _coverage.Factors.Length > 2000;

    private double SizeFactor => Math.Min(1, 0.002 + _coverage.Factors.Length / 500.0);

    /// <summary>The largest limit that is below the best plan, and not above this one.</summary>
    private double Limit(double wanted) =>
        _isWhole
            ? Math.Max(0, Math.Min(Math.Floor(wanted), _value - 1)) + 0.5
            : Math.Min(wanted, _value * (1 - (_isListed ? 1e-12 : 0.8 * Plan.OptimalGap)));

    private double Blur(double limit) => Math.Min(0.01, (1 - limit / _value) / 4);

    private void Begin(Effort effort)
    {
        Spot[] given = Subproblems.Start(_coverage.Ground, _start, _count, effort),
            needed = _coverage.Ground is ListedGround listed && !listed.Instance.Ruler.IsLimited
                ? Reachability.Cover(listed, _count, effort)
                : [];
        _plan = _coverage.Extend(needed, _count, 0, effort);
        Settle(_plan, 1e-6, effort);
        if (given.Length > 0)
            Settle(_coverage.Extend(given, _count, 0, effort), 1e-6, effort);
    }

    private void Settle(Spot[] plan, double precision, Effort effort)
    {
        int[] counted = Arrays.Where(_coverage.Factors.Length, point => _coverage.Factors[point] > 0);
        for ((int round, double before) = (0, double.MaxValue); ; round++)
        {
            double value = _coverage.Values(plan, effort).Values.Max();
            Offer(plan, value);
            if (round == 20 || value >= before * (1 - precision) || effort.Stopped)
                return;
            (before, plan) = (value, _coverage.Recentre(plan, counted, precision, effort));
        }
    }

    private void Offer(Spot[] plan, double value)
    {
        if (
            value < _value
            && plan.Length <= _count
            && (_coverage.Ground is not ListedGround listed || Reachability.ServesAll(listed, plan))
        )
            (_plan, _value) = (plan, value);
    }

    private void Take(double limit, Verdict verdict)
    {
        _bound = Math.Max(_bound, Allowance.RoundedUp(limit, _isWhole));
        _refuted.Add((limit, verdict));
    }
}
