using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Capacitated facility location: the median under load limits or concave costs, or with sites anywhere under reach or
/// areas. It starts from the uncapacitated solution, searches with points free to be split, and then gives each point
/// a single source.
/// </summary>
/// <param name="points">The level of the points themselves.</param>
/// <param name="starts">Its first sites.</param>
/// <param name="uncapacitated">The same model without those constraints, whose lower bound holds here too.</param>
/// <param name="start">The user's sites to begin from.</param>
/// <param name="rng">The source of all random choices.</param>
internal sealed class CapacitatedSolver(
    DemandLevel points,
    CapacitatedStarts starts,
    AnytimeSolver uncapacitated,
    Facility[]? start,
    Rng rng
) : AnytimeSolver
{
    private static readonly CapacitatedSolverParameters Parameters = CapacitatedSolverParameters.Default;

    private readonly LocationModel _model = points.Model;
    private readonly bool _isContinuous = points is ContinuousLevel;
    private readonly CapacitatedSearch _search = new(points.Model.Opening.Count is null, rng);

    // Either may be infeasible, at a score above that of any feasible layout.
    private readonly Incumbent<Layout> _incumbent = new();
    private readonly Incumbent<Layout> _split = new();
    private readonly BestBound _bound = new();
    private CapacitatedLagrangianBound? _relaxation;
    private CapacitatedLagrangianBound? _anywhere;
    private int _proofs;
    private int _turns;
    private bool _uncapacitatedIsSpent;

    /// <summary>Where a later turn of the single-source search begins. The turns go round these in order.</summary>
    private enum Restart
    {
        FromNewSplitLayout,
        FromIncumbent,
        FromRelaxation,
    }

    public override double Objective => IsFeasible ? _incumbent.Value : double.PositiveInfinity;

    public override double? Bound => UsesOwnBound ? _bound.Value : uncapacitated.Bound;

    public override Facility[] Facilities => _incumbent.Best!.Facilities[_model.ExistingCount..];

    private bool IsFeasible => _incumbent.Best is { IsFeasible: true };

    private bool UsesOwnBound => _bound.Value > (uncapacitated.Bound ?? _model.UnavoidableCost);

    public override void Search(double intensity, SearchContext context)
    {
        _turns++;
        if (_turns > 1 && _turns % 2 == 0 && Guide(intensity, Tolerances.TargetGap, context))
            return;

        Facility[][] first = _turns == 1 ? Begin(context) : [];
        bool isPacking = PackingDecides((_incumbent.Best?.Facilities ?? first[0]).Length);
        if (_split.Best is null || !isPacking || !IsFeasible)
            SearchSplit(first, isPacking ? Parameters.StartIntensity * intensity : intensity, context);
        if (isPacking)
            SearchSingleSource(intensity, context);
        else
            Offer(_model.AllowsSplit ? _split.Best! : MakeSingleSource(_split.Best!, context));
        if (_turns == 1)
            Enumerate(context);
        if (!IsFeasible && _turns == 1)
            Rescue(context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (!IsFeasible)
            return true;
        if (_proofs++ == 0)
        {
            Layout layout = _split.Best is { IsFeasible: true } split ? split : _incumbent.Best!;
            _anywhere = CapacitatedLagrangianBound.Anywhere(points, layout, context);
            _relaxation = CapacitatedLagrangianBound.For(points, layout, context);
        }

        SearchContext main = context.Within(Parameters.MainTimeShare * context.SecondsLeft);
        bool canImprove = ProveAnywhere(intensity, enough, main);
        bool listCanWait = _proofs == 1 && IsWithin(Parameters.GoodGapAnywhere);
        if (listCanWait)
            canImprove = true;
        else if (_relaxation is not null && !IsWithin(enough))
            canImprove |= ProveByRelaxation(_relaxation, intensity, enough, main);

        // Where the limits bind, the bound that leaves them out cannot even reach the one that does not.
        _uncapacitatedIsSpent |= _bound.Value > uncapacitated.Objective;
        double mostGain = uncapacitated.Objective - _bound.Value.GetValueOrDefault();
        double gap = Objective - _bound.Value.GetValueOrDefault();
        bool canWait = _proofs == 1 && _bound.Value is not null && mostGain < Parameters.WorthwhileShareOfGap * gap;
        if (!_uncapacitatedIsSpent && !canWait)
            _uncapacitatedIsSpent = !uncapacitated.Prove(intensity, enough, context);
        return canImprove || !_uncapacitatedIsSpent;
    }

    public override Solution Best(SearchContext context) =>
        IsFeasible ? points.ToSolution(_incumbent.Best!) : throw NearestMiss.Explain(points, _incumbent.Best!, context);

    public override Certificate? Certify() => UsesOwnBound ? _bound.Certify() : uncapacitated.Certify();

    private static double Decay((double Sites, double Power) decay, int sites) =>
        Math.Min(1, Math.Pow(decay.Sites / sites, decay.Power));

    private static int RoundsFor(int rounds, double intensity) => (int)(rounds * Math.Sqrt(Math.Max(1, intensity)));

    private bool IsWithin(double gap) => _bound.Value >= Objective * (1 - gap);

    private bool ProveAnywhere(double intensity, double enough, SearchContext context)
    {
        bool canImprove = _anywhere?.Improve(intensity, Objective, enough, context) == true;
        if (_anywhere?.Bound is { } bound)
            _bound.Offer(bound, new Certificate(ProofKind.Anywhere) { Inner = _anywhere.Certificate });
        return canImprove;
    }

    /// <summary>The first ascent is followed by a search from its fractional solution.</summary>
    private bool ProveByRelaxation(
        CapacitatedLagrangianBound relaxation,
        double intensity,
        double enough,
        SearchContext context
    )
    {
        bool guides = relaxation is DiscreteCapacitatedBound { Ascent: null };
        SearchContext ascent = guides ? context.Within(Parameters.AscentTimeShare * context.SecondsLeft) : context;
        bool canImprove = relaxation.Improve(intensity, Objective, enough, ascent);
        if (relaxation.Bound is { } bound)
            _bound.Offer(bound, relaxation.Certificate);
        if (guides)
            Guide(intensity, enough, context);
        else if (
            _isContinuous
            && !IsWithin(enough)
            && !context.Stopped
            && relaxation.Suggest(rng, context) is { } sites
        )
            TrySuggestion(sites, context);
        return canImprove;
    }

    private void TrySuggestion(Facility[] sites, SearchContext context)
    {
        Layout layout = points.Allocate(sites, context);
        int rounds = points.Points > Parameters.LargeLevel ? 1 : Parameters.SettlingRounds;
        layout = _search.Settle(points, layout, rounds, Parameters.SettlingTolerance.Search, exactly: true, context);
        if (!layout.IsFeasible || layout.Score >= Objective)
            return;
        _split.Offer(layout, layout.Score);
        Offer(_model.AllowsSplit ? layout : MakeSingleSource(layout, context));
    }

    /// <summary>
    /// Searches under the guidance of the relaxation, if there is one that suits. Says whether it did.
    /// </summary>
    private bool Guide(double intensity, double enough, SearchContext context)
    {
        if (
            _relaxation is not DiscreteCapacitatedBound { Ascent: not null } root
            || IsWithin(enough)
            || context.Stopped
        )
            return false;

        bool sitesMove = PackingDecides(_incumbent.Best!.Facilities.Length);
        var search = new KernelSearch(root, _search, _incumbent, () => Improved?.Invoke(), rng);
        return search.Run(intensity, enough, sitesMove, context);
    }

    private bool PackingDecides(int sites)
    {
        if (_model.AllowsSplit || points.Points >= Parameters.SmallCluster * sites)
            return false;
        return _model.Cost.IsConcave || (_model.HasLoadLimits && points.Loads.Any(load => load != points.Loads[0]));
    }

    private Facility[][] Begin(SearchContext context)
    {
        starts.Feasibility.CheckTotals();
        SearchContext early = context.Within(Parameters.UncapacitatedTimeShare * context.SecondsLeft);
        uncapacitated.Search(Parameters.StartIntensity, early);
        Facility[][] first = starts.All(uncapacitated.Best(context), start);
        if (start is null)
            return first;

        // The user's own sites are a solution as they stand.
        Layout given = points.Allocate(first[1], context);
        if (given.IsFeasible)
            Offer(_model.AllowsSplit ? given : _search.MakeSingleSource(points, given, context));
        return first;
    }

    private void SearchSplit(Facility[][] first, double intensity, SearchContext context)
    {
        Facility[][] beginnings = _split.Best is { } known ? [known.Facilities] : first;
        int sites = beginnings[0].Length;
        double cells = Math.Max(Parameters.Cells.Fewest, Parameters.Cells.PerSite * sites);

        // A coarse level hides the outlying points that reach depends on, so later turns do without one.
        bool needsPoints = _model.Sites.Reach is not null && _turns > 1;
        DemandLevel level = needsPoints
            ? points
            : points.Coarse(cells * Math.Pow(Math.Max(1, intensity), Parameters.CellGrowth));
        SearchContext main = context.Within(Parameters.MainTimeShare * context.SecondsLeft);
        Layout Settled(Facility[] facilities) =>
            Settle(level, level.Allocate(facilities, context), Parameters.SettlingTolerance.Start, main);

        Layout layout = beginnings.Select(Settled).MinBy(each => each.Score)!;
        layout = CarryToPoints(level, AnnealSplit(level, layout, sites, intensity, main), context);
        int rounds = points.Points > Parameters.LargeLevel ? 1 : Parameters.SettlingRounds;
        bool exactly = points.Points <= Parameters.ExactCluster * sites || !layout.IsFeasible;
        layout = _search.Settle(points, layout, rounds, Parameters.SettlingTolerance.Search, exactly, context);
        _split.Offer(layout, layout.Score);
    }

    private Layout AnnealSplit(DemandLevel level, Layout layout, int sites, double intensity, SearchContext context)
    {
        int size = Parameters.SplitSubproblem;
        bool isUndivided = sites <= Parameters.UndividedSize * size;
        int rounds = isUndivided ? 2 : RoundsFor(Parameters.Rounds.Split, intensity);
        double smallLevel = Parameters.SmallSplitLevel.Share + level.Points / Parameters.SmallSplitLevel.Points;
        double tinyLevel = Math.Pow(level.Points / Parameters.TinySplitLevel, 2);
        double work = Parameters.Split.Work * intensity * Decay(Parameters.SplitDecay, sites);
        AnnealingSchedule schedule = Parameters.Split with
        {
            Work = work * Math.Min(1, Math.Min(smallLevel, tinyLevel)),
        };
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            // An undivided layout is annealed from hot to cold in each round.
            AnnealingSchedule part = isUndivided
                ? schedule with
                {
                    Work = schedule.Work / rounds,
                }
                : schedule.Part(round, rounds);
            bool paired = round % Parameters.PairingPeriod.Split == 1;
            layout = _search.SplitRound(level, layout, size, paired, part, exactly: false, context);
        }

        return layout;
    }

    /// <summary>Takes a layout through ever finer levels, each starting from the last one's duals.</summary>
    private Layout CarryToPoints(DemandLevel level, Layout layout, SearchContext context)
    {
        for (double cells = Parameters.Refinement * level.Points; level != points; cells *= Parameters.Refinement)
        {
            double[] loads = level.LoadsOf(layout);
            level = context.Stopped ? points : points.Coarse(cells);
            layout = level.Allocate(layout.Facilities, layout.IsFeasible ? layout.Flow.Duals : null, loads, context);
            if (level != points)
                layout = Settle(level, layout, Parameters.SettlingTolerance.Search, context);
        }

        return layout;
    }

    private Layout Settle(DemandLevel level, Layout layout, double tolerance, SearchContext context) =>
        _search.Settle(level, layout, Parameters.SettlingRounds, tolerance, exactly: false, context);

    private Layout MakeSingleSource(Layout split, SearchContext context)
    {
        Layout single = _search.MakeSingleSource(points, split, context);
        return ReferenceEquals(single, split) || context.Stopped ? single : _search.Recentre(points, single, context);
    }

    private void SearchSingleSource(double intensity, SearchContext context)
    {
        int sites = _split.Best!.Facilities.Length;
        int size = Parameters.SingleSourceSubproblem;
        bool isUndivided = sites <= Parameters.UndividedSize * size;
        int rounds = isUndivided ? 1 : RoundsFor(Parameters.Rounds.SingleSource, intensity);
        double trials = SingleSourceTrials(sites, intensity);
        bool isFirstTurn = _turns == 1;
        Layout layout = isFirstTurn ? CapacitatedSearch.Rounded(points, _split.Best, context) : _incumbent.Best!;

        // An undivided layout soon sits in a local optimum, so most later turns start afresh, at the default effort.
        var restart = (Restart)(_turns % Enum.GetValues<Restart>().Length);
        if (!isFirstTurn && isUndivided && layout.IsFeasible && restart != Restart.FromIncumbent)
        {
            layout = CapacitatedSearch.Rounded(points, Restarted(layout, restart, context), context);
            trials /= Math.Max(1, intensity);
        }

        AnnealingSchedule schedule = Parameters.SingleSource with { Work = trials / rounds };
        for (int round = 0; round < rounds; round++)
        {
            // Without a first feasible layout there is no answer at all, so that may pass the time limit.
            bool mustGoOn = isFirstTurn && !layout.IsFeasible;
            if (context.Stopped && !mustGoOn)
                break;
            bool paired = round % Parameters.PairingPeriod.SingleSource == 2;
            SearchContext within = mustGoOn ? context.Unstoppable() : context;
            layout = _search.SingleSourceRound(points, layout, size, paired, schedule, sitesMove: true, within);
        }

        bool canCross = !_isContinuous && _model.ExistingCount == 0 && _model.Opening.Count is not null;
        if (canCross && isUndivided && layout.IsFeasible && IsFeasible)
            Offer(PartitionCrossover.Of(points, _incumbent.Best!, layout, context));
        Offer(_isContinuous ? _search.Recentre(points, layout, context) : layout);
    }

    private double SingleSourceTrials(int sites, double intensity)
    {
        (double share, double fullPoints) = Parameters.SmallSingleSourceLevel;
        double trials = Parameters.SingleSource.Work * intensity * Decay(Parameters.SingleSourceDecay, sites);
        trials *= Math.Min(1, share + points.Points / fullPoints);
        return _isContinuous ? trials * Parameters.ContinuousTrials : trials;
    }

    private Layout Restarted(Layout layout, Restart restart, SearchContext context)
    {
        if (restart == Restart.FromRelaxation)
            return points.Allocate(_relaxation?.Suggest(rng, context) ?? layout.Facilities, context);
        Layout split = points.Allocate(layout.Facilities, context);
        int size = Parameters.SingleSourceSubproblem;
        return _search.SplitRound(points, split, size, paired: false, Parameters.Restart, exactly: false, context);
    }

    /// <summary>
    /// The first search found nothing feasible: proves that nothing is, or tries all ways, if it can.
    /// </summary>
    private void Rescue(SearchContext context)
    {
        if (starts.Exhaust(context) is not { } feasible)
            return;
        Layout split = points.Allocate(feasible.Facilities, context);
        split = _search.Settle(
            points,
            split,
            Parameters.SettlingRounds,
            Parameters.SettlingTolerance.Rescue,
            exactly: true,
            context
        );
        _split.Replace(split, split.Score);

        bool hasSplitPoints = feasible.Flow.Allocation.Points.Length > points.Points;
        if (_model.AllowsSplit)
            Offer(split);
        else
            Offer(hasSplitPoints ? MakeSingleSource(feasible, context) : _search.Recentre(points, feasible, context));
        Search(intensity: 1, context);
    }

    private void Offer(Layout layout) => _incumbent.Offer(layout, layout.Score);

    /// <summary>A layout that is no better is not taken, as its idle sites stand anywhere.</summary>
    private void Enumerate(SearchContext context)
    {
        if (points is not ContinuousLevel few || !PartitionEnumeration.Suits(few))
            return;
        Layout? best = new PartitionEnumeration(few).Best(context);
        if (best?.Score < Objective * (1 - Tolerances.TargetGap))
            Offer(best);
    }
}
