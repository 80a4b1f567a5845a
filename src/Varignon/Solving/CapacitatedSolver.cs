using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>
/// The median problem under load limits or concave costs, or with sites anywhere under reach or forbidden areas. It starts
/// from the plan without them, searches with points free to be split, and then makes them whole.
/// </summary>
/// <param name="ground">The points themselves.</param>
/// <param name="relaxed">The same problem without those constraints, whose bound holds here too.</param>
/// <param name="start">Sites to begin from.</param>
/// <param name="rng">The source of all chance.</param>
internal sealed class CapacitatedSolver(DemandLevel ground, AnytimeSolver relaxed, SiteList? start, Rng rng)
    : AnytimeSolver
{
    /// <summary>With fewer points than this for each site, packing decides where sites stand, and splitting would mislead.</summary>
    private const int SmallCluster = 30;

    private readonly Problem _problem = ground.Instance.Problem;
    private readonly CapacitatedStarts _starts = new(ground, rng);
    private readonly CapacitatedSearch _search = new(ground.Instance.Problem.Count is null, rng);
    private Layout? _best,
        _split;
    private CapacitatedLagrangianBound? _relaxation;
    private int _turns;
    private bool _relaxedIsSpent;

    public override double Objective => _best is { IsFeasible: true } ? _best.Score : double.PositiveInfinity;

    public override double? Bound => UsesLoadBound ? _relaxation!.Bound : relaxed.Bound;

    private bool UsesLoadBound => _relaxation?.Bound > (relaxed.Bound ?? double.NegativeInfinity);

    public override void Search(double intensity, SearchContext context)
    {
        Facility[][] starts = _turns++ == 0 ? Begin(context) : [];
        bool isSmall =
            !_problem.Split
            && (_problem.HasLoadLimits || ground.Instance.IsConcave)
            && ground.Points < SmallCluster * (_best?.Facilities ?? starts[0]).Length
            && (ground.Instance.IsConcave || ground.Loads.Any(load => load != ground.Loads[0]));
        if (_split is null || !isSmall || !_best!.IsFeasible)
            SearchSplit(starts, isSmall ? 0.15 * intensity : intensity, context);
        if (isSmall)
            SearchWhole(intensity, context);
        else
            Offer(_problem.Split ? _split! : MakeWhole(_split!, context));
        if (!_best!.IsFeasible && _turns == 1)
            Rescue(context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (!_best!.IsFeasible)
            return true;
        _relaxation ??= CapacitatedLagrangianBound.For(ground, _split!, context);
        bool canImprove =
            _relaxation?.Improve(intensity, Objective, enough, context.Within(0.7 * context.SecondsLeft)) == true;

        // Where the limits bind, the bound that leaves them out cannot even reach the one that does not.
        _relaxedIsSpent =
            _relaxedIsSpent || _relaxation?.Bound > relaxed.Objective || !relaxed.Prove(intensity, enough, context);
        return canImprove || !_relaxedIsSpent;
    }

    public override Solution Best(SearchContext context) =>
        _best!.IsFeasible
            ? ground.Choose(_best, context)
            : throw new NoPlanFoundException(
                $"No plan was found that meets every constraint, and none was ruled out. {_starts.Advice(_best, context)} A --time-limit searches longer."
            );

    public override Certificate? Certify() => UsesLoadBound ? _relaxation!.Certificate : relaxed.Certify();

    private Facility[][] Begin(SearchContext context)
    {
        _starts.Impossibility.CheckTotals();
        relaxed.Search(0.15, context.Within(0.3 * context.SecondsLeft));
        Facility[][] starts = _starts.All(relaxed.Best(context), start, context);

        // The user's own sites are a plan as they stand.
        if (start is not null && ground.Allocate(starts[1], null, null, context) is { IsFeasible: true } given)
            Offer(_problem.Split ? given : _search.MakeSingleSource(ground, given, context));
        return starts;
    }

    private void SearchSplit(Facility[][] starts, double intensity, SearchContext context)
    {
        int sites = (_split?.Facilities ?? starts[0]).Length,
            pieceSize = 12;
        DemandLevel level =
            _problem.MaxDistance is not null && _turns > 1
                ? ground
                : ground.Coarse(Math.Max(600, 20 * sites) * Math.Pow(Math.Max(1, intensity), 0.3));
        SearchContext early = context.Within(0.7 * context.SecondsLeft);
        Layout layout = (_split is null ? starts : [_split.Facilities])
            .Select(facilities =>
                _search.Settle(level, level.Allocate(facilities, null, null, context), 3, 1e-3, exactly: false, early)
            )
            .MinBy(each => each.Score)!;

        int rounds = sites <= 1.4 * pieceSize ? 2 : (int)(5 * Math.Sqrt(Math.Max(1, intensity)));
        var schedule = new AnnealingSchedule(
            1.5e7
                * intensity
                * Math.Min(1, Math.Pow(14.0 / sites, 0.9))
                * Math.Min(1, Math.Min(0.05 + level.Points / 300.0, Math.Pow(level.Points / 80.0, 2))),
            0.02,
            0.002
        );
        for (int round = 0; round < rounds && !early.Stopped; round++)
        {
            layout = _search.SplitRound(
                level,
                layout,
                pieceSize,
                paired: round % 3 == 1,
                rounds == 2 ? schedule with { Work = schedule.Work / 2 } : schedule.Part(round, rounds),
                exactly: false,
                early
            );
        }

        for (double cells = 12.0 * level.Points; level != ground; cells *= 12)
        {
            double[] loads = level.LoadsOf(layout);
            level = context.Stopped ? ground : ground.Coarse(cells);
            layout = level.Allocate(layout.Facilities, layout.IsFeasible ? layout.Flow.Duals : null, loads, context);
            if (level != ground)
                layout = _search.Settle(level, layout, 3, 1e-5, exactly: false, context);
        }

        layout = _search.Settle(
            ground,
            layout,
            ground.Points > 20_000 ? 1 : 3,
            1e-5,
            exactly: ground.Points <= 100 * sites || !layout.IsFeasible,
            context
        );
        if (!(_split?.Score <= layout.Score))
            _split = layout;
    }

    private Layout MakeWhole(Layout split, SearchContext context) =>
        _search.MakeSingleSource(ground, split, context) is var whole
        && !ReferenceEquals(whole, split)
        && !context.Stopped
            ? _search.Recentre(ground, whole, context)
            : whole;

    private void SearchWhole(double intensity, SearchContext context)
    {
        int sites = _split!.Facilities.Length,
            size = 30,
            rounds = sites <= 1.4 * size ? 1 : (int)(8 * Math.Sqrt(Math.Max(1, intensity)));
        double trials =
            15000
            * intensity
            * Math.Min(1, Math.Pow(40.0 / sites, 0.6))
            * Math.Min(1, 0.1 + ground.Points / 100.0)
            * (ground is ContinuousLevel ? 0.2 : 1);
        Layout layout = _turns > 1 ? _best! : CapacitatedSearch.Rounded(ground, _split!, context);

        // A plan of one piece soon sits in its valley, so later turns start afresh: from the relaxation's sites, or from a new split plan.
        if (_turns > 1 && rounds == 1 && layout.IsFeasible && _turns % 3 != 1)
        {
            Layout fresh = ground.Allocate(
                _turns % 3 == 2 ? _relaxation?.Suggestion ?? layout.Facilities : layout.Facilities,
                null,
                null,
                context
            );
            layout = CapacitatedSearch.Rounded(
                ground,
                _turns % 3 == 2
                    ? fresh
                    : _search.SplitRound(
                        ground,
                        fresh,
                        size,
                        paired: false,
                        new AnnealingSchedule(3e6, 0.1, 0.002),
                        exactly: false,
                        context
                    ),
                context
            );
            trials /= Math.Max(1, intensity);
        }

        for (int round = 0; round < rounds && (!context.Stopped || (!layout.IsFeasible && _turns == 1)); round++)
        {
            SearchContext within = layout.IsFeasible || _turns > 1 ? context : context.Unstoppable();
            layout = _search.SingleSourceRound(
                ground,
                layout,
                size,
                paired: round % 4 == 2,
                new AnnealingSchedule(trials / rounds, 0.5, 0.03),
                sitesMove: true,
                within
            );
        }

        if (
            rounds == 1
            && layout.IsFeasible
            && _best is { IsFeasible: true }
            && ground is DiscreteLevel
            && _problem is { Existing: null, Count: not null }
        )
            Offer(PartitionCrossover.Of(ground, _best, layout, context));
        Offer(ground is ContinuousLevel ? _search.Recentre(ground, layout, context) : layout);
    }

    /// <summary>The first search found no feasible plan: proves that there is none, or finds one by trying all ways, if it can.</summary>
    private void Rescue(SearchContext context)
    {
        if (_starts.Exhaust(context) is not { } layout)
            return;
        _split = _search.Settle(
            ground,
            ground.Allocate(layout.Facilities, null, null, context),
            3,
            1e-6,
            exactly: true,
            context
        );
        Offer(
            _problem.Split ? _split
            : layout.Flow.Allocation.Points.Length > ground.Points ? MakeWhole(layout, context)
            : _search.Recentre(ground, layout, context)
        );
        Search(1, context);
    }

    private void Offer(Layout layout)
    {
        if (!(_best?.Score <= layout.Score))
            _best = layout;
    }
}
