using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// An ordered median with several sites. Fictitious play gives first solutions: the masses are the mean of those of the
/// worst served in the solutions so far, and the median problem under them gives the next. Searches on the objective
/// itself then improve them. The bound is that by thresholds or, where that is out of reach, that of the masses.
/// </summary>
internal sealed class OrderedMedianSolver(LocationModel model, Centrum objective, RunSettings settings) : AnytimeSolver
{
    /// <summary>Keeps a quotient defined if all masses are 0, as in a blend that is all mean.</summary>
    private const double Tiny = 1e-300;

    private static readonly CentrumParameters Parameters = CentrumParameters.Default;

    private readonly OrderedMedian _ordered = objective.Ordered;
    private readonly Rng _rng = new(settings.Seed);
    private readonly KnownSolutions _known = new(model.Demand.Count);
    private readonly MassBound _massBound = new(objective);
    private ThresholdBranching? _thresholds;
    private double[] _masses = EvenMasses(objective.Ordered);
    private int _plays;

    public override double Objective => _known.Value;

    public override double? Bound => ThresholdsLead ? _thresholds!.Bound : _massBound.Value;

    public override Facility[] Facilities => model.Sites.NewFacilities(_known.Best!.Solution);

    private int Count => model.Opening.Count!.Value;

    private bool ThresholdsLead => _thresholds?.Bound > (_massBound.Value ?? 0);

    /// <summary>Whether the largest values are all of them or none, so that the objective is a weighted sum.</summary>
    private bool IsMedian => Sum.Of(_ordered.Masses) <= _ordered.Total * (1 + Tolerances.Share);

    private OrderedMedianSearch LocalSearch => field ??= new(model.Sites, _ordered, _rng);

    private OrderedMedianSearch SearchForSize => field ??= OnCoarseCopy() ?? LocalSearch;

    private PCenterSolver CenterSolver => field ??= new(model, _ordered.Factors, start: [], _rng);

    private ThresholdSearch ThresholdSearch => field ??= new(model, objective, _known, _rng);

    public override void Search(double intensity, SearchContext context)
    {
        double affordable = Parameters.PlaysTimesPoints / model.Demand.Count;
        double mostPlays = model.HasLoadLimits ? Parameters.Plays.Least : Parameters.Plays.Most;
        int plays = (int)Math.Ceiling(intensity * Math.Clamp(affordable, Parameters.Plays.Least, mostPlays));
        double sideIntensity = Parameters.SideIntensity * intensity;
        bool isFirstTurn = _plays == 0;
        for (int play = 0; play < plays && (_known.Best is null || !context.Stopped); play++)
        {
            SearchContext turn = context.Within(Parameters.PlayTimeShare * context.SecondsLeft);
            Solution? answer = Play(noBound: true, Parameters.PlayIntensity, turn);
            if (answer is not null && (play == 0 || play == plays - 1))
                Improve(model.Sites.NewFacilities(answer), sideIntensity, context);
        }

        if (isFirstTurn && settings.Start?.Length == Count)
            Improve(settings.AllowedStart(model.Sites), Parameters.SideIntensity, context);
        if (isFirstTurn && model.Sites.Reach is null && !context.Stopped)
            Improve(RoughCenter(context), sideIntensity, context);
        Improve(Facilities, intensity, context);
        if (model.Demand.Count > Parameters.CoarseAbove)
            Improve(Facilities, intensity: 0, context);

        // The local search knows no load limits, and moves sites anywhere without regard to reach.
        bool isSmallAnywhere = model.Sites is ContinuousDomain && model.Demand.Count <= Parameters.PooledUpTo;
        if (_ordered.Total > 0 && (model.HasLoadLimits || isSmallAnywhere))
            ThresholdSearch.Search(intensity, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        MeasuredSolution before = _known.Best!;
        bool canImprove = Objective > 0 && ProveByThresholds(intensity, enough, context);
        if (!ReferenceEquals(before, _known.Best) && !context.Stopped)
            Polish(context);

        if (Objective == 0)
        {
            _massBound.OfferZero();
            return false;
        }

        if (ThresholdsLead && Tolerances.GapOf(Objective, Bound!.Value) <= Math.Max(enough, Parameters.MassesAbove))
            return canImprove;
        if (Count == 0 && !model.HasLoadLimits)
            _ordered.Of(_known.Best!.Distances, _masses);
        Play(noBound: false, Math.Min(intensity, 1), context);
        return Bound is not null;
    }

    public override Solution Best(SearchContext context) => _known.Best!.Solution;

    public override Certificate? Certify() => ThresholdsLead ? _thresholds!.Certify() : _massBound.Certify();

    private static double[] EvenMasses(OrderedMedian ordered)
    {
        double all = Math.Max(Sum.Of(ordered.Masses), Tiny);
        return Array.ConvertAll(ordered.Masses, mass => mass * ordered.Total / all);
    }

    /// <summary>The local search on cells in place of the points; null if they are few, or cannot be merged.</summary>
    private OrderedMedianSearch? OnCoarseCopy()
    {
        if (model.Sites is not ContinuousDomain { Reach: null } domain || domain.Points <= Parameters.CoarseAbove)
            return null;
        var points = ThresholdLevel.Of(domain, _ordered, SearchContext.Serial);
        if (!points.CanBeCoarsened || IsMedian)
            return null;

        int cells = Math.Max(Parameters.Cells.Least, Parameters.Cells.PerSite * Count);
        ThresholdLevel level = points.Coarse(cells, _known.Best!, domain, SearchContext.Serial);
        return new OrderedMedianSearch(level.DomainLike(domain), level.Ordered, _rng);
    }

    private bool ProveByThresholds(double intensity, double enough, SearchContext context)
    {
        if (_thresholds is null && !IsMedian && !context.Stopped && Relaxation(intensity, context) is { } relaxation)
        {
            _thresholds = new ThresholdBranching(_ordered, _known, new(model.Sites, _ordered), relaxation);
            if (relaxation is ContinuousThresholdRelaxation && _ordered.CountsOnlyLargest)
                RuleOutByCenter(_thresholds, context.Within(Parameters.CenterTimeShare * context.SecondsLeft));
        }

        // Until every threshold has some bound there is none, so a first turn leaves time for that of the masses.
        SearchContext turn = Bound is null ? context.Within(Parameters.FirstProofShare * context.SecondsLeft) : context;
        return _thresholds?.Improve(intensity, enough, () => Improved?.Invoke(), turn) == true;
    }

    /// <summary>Covering rules out short limits far sooner than median problems with a penalty do.</summary>
    private void RuleOutByCenter(ThresholdBranching thresholds, SearchContext context)
    {
        if (!CenterSolver.HasSolution)
            CenterSolver.Search(Parameters.CenterIntensity, context);
        CenterSolver.Prove(Parameters.CenterProof.Intensity, Parameters.CenterProof.Gap, context);
        if (CenterSolver.Bound is { } bound && CenterSolver.Certify() is { } certificate)
            thresholds.StartFrom(bound, certificate);
    }

    /// <summary>
    /// A list whose median problems are too large is bounded as if sites could stand anywhere. Null if that cannot be
    /// done either.
    /// </summary>
    private IThresholdRelaxation? Relaxation(double intensity, SearchContext context)
    {
        bool allowsAnywhere = Count > 0 && ContinuousThresholdRelaxation.DomainFor(model) is not null;
        double leastSolves = allowsAnywhere
            ? Parameters.LeastSolves.Otherwise
            : Parameters.LeastSolves.Alone / intensity;
        if (model.Sites is DiscreteDomain && ListedThresholdRelaxation.SolvesPerTurn(model) >= leastSolves)
            return new ListedThresholdRelaxation(model, _known, (found, turn) => Offer(found, turn), settings.Seed);
        return allowsAnywhere
            ? new ContinuousThresholdRelaxation(model, _ordered, _known, TrySuggestion, _rng, context)
            : null;
    }

    /// <summary>Solves the median problem of the present masses, and moves them towards its worst served.</summary>
    private Solution? Play(bool noBound, double intensity, SearchContext context)
    {
        var run = new RunSettings(settings.Seed + _plays) { NoBound = noBound, Intensity = intensity };
        SolveResult median;
        try
        {
            median = _massBound.Solve(model, _masses, run, context);
        }
        catch (NoPlanFoundException) when (_known.Best is not null)
        {
            return null;
        }

        Solution answer = model.Sites.Adopt(median.Solution);
        Offer(answer, context);
        var worst = new double[_ordered.Count];
        _ordered.Of(median.Evaluation.Service.Distances, worst);
        _plays++;
        double step = 1.0 / (_plays + 1);
        _masses = [.. _masses.Zip(worst, (mass, now) => mass + step * (now - mass))];
        return answer;
    }

    /// <summary>When few points count, the optimum is nearer to a center than to any median.</summary>
    private Facility[] RoughCenter(SearchContext context)
    {
        CenterSolver.Search(
            Parameters.CenterIntensity,
            context.Within(Parameters.CenterTimeShare * context.SecondsLeft)
        );
        return model.Sites.NewFacilities(CenterSolver.Best(context.Within(0)));
    }

    /// <summary>
    /// Sites from the relaxation stand at places of its working set, and so are worth moving if they are close.
    /// </summary>
    private void TrySuggestion(double[][] positions, SearchContext context)
    {
        if (model.Sites is not ContinuousDomain domain || positions.Length != Count)
            return;
        Facility[] facilities = Array.ConvertAll(positions, position => domain.At(position));
        facilities = Recentred(facilities, context);
        (double value, double threshold) = LocalSearch.Value(facilities, context);
        if (model.HasLoadLimits && value < Objective && domain.Points <= Parameters.PooledUpTo)
            ThresholdSearch.Try(facilities, threshold, context);
        else if (!model.HasLoadLimits && double.IsFinite(value))
            Offer(domain.ToSolution(facilities), context);
    }

    private Facility[] Recentred(Facility[] facilities, SearchContext context) =>
        SearchForSize.Improve(facilities, intensity: 0, context);

    /// <summary>A solution from a median problem is good only for that problem's costs.</summary>
    private void Polish(SearchContext context)
    {
        if (model.HasLoadLimits)
            ThresholdSearch.Shorten(context);
        else
            Improve(Facilities, intensity: 0, context);
        if (model.Sites is ContinuousDomain && model.Demand.Count <= Parameters.PooledUpTo)
            ThresholdSearch.Search(intensity: 0, context);
    }

    private void Improve(Facility[] start, double intensity, SearchContext context)
    {
        Facility[] improved = (intensity > 0 ? SearchForSize : LocalSearch).Improve(start, intensity, context);
        (double value, double threshold) = LocalSearch.Value(improved, context);
        if (!double.IsFinite(value))
            return;
        if (!model.HasLoadLimits)
            Offer(model.Sites.ToSolution(improved), context);
        else if (value < Objective && _ordered.Total > 0 && !context.Stopped)
            ThresholdSearch.Try(improved, threshold, context);
    }

    private void Offer(Solution solution, SearchContext context) =>
        _known.Offer(MeasuredSolution.Of(_ordered, Evaluator.Evaluate(model, objective, solution, context).Service));
}
