using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>The fewest sites that bring every point within the radius, without load limits: set cover.</summary>
internal sealed class SetCoveringSolver(DemandLevel ground, SiteList? start, Rng rng) : AnytimeSolver
{
    private readonly Coverage _coverage = Coverage.Of(
        ground,
        Array.ConvertAll(ground.Instance.Weights, weight => weight > 0 ? 1.0 : 0)
    );
    private readonly double _radius = ground.Instance.CoverRadius!.Value;
    private readonly int _existing = ground.Instance.ExistingCount;
    private Facility[]? _plan;
    private int? _needed;
    private long _nodes;
    private Certificate _certificate = new(ProofKind.Unavoidable);

    public override double Objective => _plan is null ? double.PositiveInfinity : _plan.Length + _existing;

    public override double? Bound => _needed + _existing;

    private CoverDecision Finder => field ??= new(_coverage, rng.Fork());

    private CoverDecision Prover => field ??= new(_coverage, rng.Fork());

    private int Least => _existing == 0 ? 1 : 0;

    private double SizeFactor => Math.Min(1, 0.002 + ground.Points / 500.0);

    public override void Search(double intensity, SearchContext context)
    {
        _plan ??= Begin(context);
        for (
            int stride = 1 + _plan.Length / 8;
            _plan.Length > Math.Max(Least, _needed ?? 0) && stride > 0 && !context.Stopped;

        )
        {
            int count = Math.Max(Math.Max(Least, _needed ?? 0), _plan.Length - stride);
            if (
                Finder
                    .Decide(
                        _radius,
                        count,
                        1e-3,
                        _plan,
                        (stride > 1 ? 1e8 : 3e8) * intensity * SizeFactor,
                        refute: false,
                        context
                    )
                    .Cover is
                { } fewer
            )
                _plan = fewer;
            else
                stride /= 2;
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        _needed ??= Least;
        while (_needed < _plan!.Length && !context.Stopped)
        {
            // Asking first for far fewer keeps the subset small, and the relaxation then often says more than was asked.
            int count =
                _needed < _plan.Length / 4 ? _plan.Length / 4
                : _plan.Length - _needed < 4 ? _plan.Length - 1
                : _needed.Value + (_plan.Length - _needed.Value) / 3;
            Verdict verdict = Prover.Decide(
                _radius,
                count,
                1e-4,
                _plan,
                1e9 * intensity * SizeFactor,
                refute: true,
                context
            );
            if (verdict.Needed > _needed)
                Take(verdict, context);
            if (verdict.Cover is not null)
                _plan = verdict.Cover;
            else if (verdict.Needed <= count)
                return true;
        }

        return _needed < _plan.Length;
    }

    public override Solution Best(SearchContext context) =>
        DistanceTieBreaker.Spend(_coverage, _plan!, _plan!.Length, _radius, context);

    public override Certificate? Certify() =>
        _certificate with
        {
            Branching =
                _needed > Math.Max(Least, _certificate.Limit + 1)
                || (_needed > Least && _certificate.Kind != ProofKind.Covering)
                    ? (Bound!.Value, _nodes)
                    : null,
        };

    private Facility[] Begin(SearchContext context)
    {
        Facility[] plan = _coverage.Extend(
            Subproblems.Start(ground, start, int.MaxValue, context),
            int.MaxValue,
            _radius,
            context
        );
        double[] values = _coverage.Values(plan, context).Values;
        if (values.Max() is var worst && worst > _radius)
        {
            string who = $"The point '{ground.Instance.Demand.Ids[Array.IndexOf(values, worst)]}'";
            throw new ImpossibleException(
                double.IsFinite(worst)
                    ? $"{who} is {ground.Instance.Say(worst)} from the nearest place that a site may have. --radius {Impossibility.RoundedUp(worst)} would do, or a --share below 1."
                    : $"{who} reaches no site at all. Add one that it reaches, or give a --share below 1."
            );
        }

        while (
            ground is ContinuousLevel { Points: <= 20_000 }
            && plan.Length > 10
            && Settled(plan[..(int)(0.95 * plan.Length)], context) is { } fewer
        )
            plan = fewer;
        if (
            ground is DiscreteLevel listed
            && (double)ground.Points * listed.Table.Count / Math.Pow(plan.Length + 1, 2) < 1500
            && ground.Points < 20_000
        )
            Finder.TakeAll();
        return plan;
    }

    /// <summary>Moves the sites to the centres of their points until they cover all; null if they do not soon.</summary>
    private Facility[]? Settled(Facility[] plan, SearchContext context)
    {
        int[] counted = Arrays.Where(ground.Points, point => _coverage.Factors[point] > 0);
        for (int round = 0; round < 10 && !context.Stopped; round++)
        {
            plan = _coverage.Recentre(plan, counted, 1e-3, context);
            if (_coverage.Values(plan, context).Values.Max() <= _radius)
                return plan;
        }

        return null;
    }

    private void Take(Verdict verdict, SearchContext context)
    {
        int needed = (int)Math.Min(verdict.Needed, _plan!.Length);
        double scale = Certificate.Quantise(verdict.Multipliers);
        for (int refuted = needed - 1; refuted >= Math.Max(needed - 2, _certificate.Limit); refuted--)
        {
            if (
                !CoveringBound.Refutes(
                    ground.Instance,
                    verdict.Multipliers!,
                    _coverage.Factors,
                    _radius,
                    refuted,
                    context
                )
            )
                continue;
            _certificate = Certificate.Of(
                ProofKind.Covering,
                verdict.Multipliers!,
                scale,
                Arrays.Range(ground.Points)
            ) with
            {
                Limit = refuted,
            };
            break;
        }

        (_needed, _nodes) = (needed, verdict.Nodes);
    }
}
