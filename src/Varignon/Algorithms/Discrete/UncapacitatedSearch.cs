using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// The default method for the p-median and uncapacitated facility location problems. Swaps give a first solution. The
/// Lagrangian relaxation then gives a lower bound and a small core of candidates, on which annealing and recombination
/// find better solutions. Branch and bound closes the gap.
/// </summary>
/// <remarks>
/// If that leaves a wide gap, the model is taken to be hard. A thorough ascent and long annealing then take the place
/// of the quick ones, in this turn and in all later ones.
/// </remarks>
internal sealed class UncapacitatedSearch
{
    /// <summary>A temperature within this factor of its goal has reached it.</summary>
    private const double TemperatureMargin = 1.01;

    private static readonly UncapacitatedSearchParameters Parameters = UncapacitatedSearchParameters.Default;

    private readonly UncapacitatedModel _model;
    private readonly int[]? _existing;
    private readonly Rng _rng;
    private readonly SolutionImprover _improver;
    private readonly DiscreteBranching _branching;
    private ContinuousStart? _continuousStart;
    private DiscreteLagrangianBound? _relaxation;
    private ThoroughAscent? _thorough;
    private bool _isAscentSpent;
    private int _searches;
    private int _proofs;

    /// <summary>Prepares a search.</summary>
    /// <param name="model">What is solved.</param>
    /// <param name="existing">
    /// The sites of the space that the rows' caps stand for; null if the caps are not just distances to sites.
    /// </param>
    /// <param name="rng">The source of random numbers.</param>
    public UncapacitatedSearch(UncapacitatedModel model, int[]? existing, Rng rng)
    {
        _model = model.WithOwnCaps();
        _existing = existing;
        _rng = rng;
        _improver = new SolutionImprover(_model, rng);
        _branching = new DiscreteBranching(_model, Offer);
    }

    /// <inheritdoc cref="UncapacitatedSearchParameters.AffordablePairs"/>
    public static double AffordablePairs => Parameters.AffordablePairs;

    /// <summary>The candidates of the best solution, ascending.</summary>
    public int[] Open { get; private set; } = [];

    /// <summary>The cost of the best solution.</summary>
    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>The best lower bound; null until the relaxation has scored all candidates once.</summary>
    public double? Bound => _relaxation?.Best is null ? null : Math.Max(RootBound, _branching.Bound);

    /// <summary>The relaxation's best multipliers.</summary>
    public DiscreteLagrangianBound.ScoredMultipliers? Multipliers => _relaxation?.Best;

    /// <summary>The nodes of the tree that gave <see cref="Bound"/>; null if the multipliers alone give it.</summary>
    public long? Nodes => _branching.Bound > RootBound ? _branching.Nodes : null;

    /// <summary>About the work of scoring all candidates once. It falls as the best solution gains sites.</summary>
    public double Pairs =>
        Parameters.SitesScoredPerRow * _model.Space.PairCost * _model.Rows * _model.Candidates / Sites;

    /// <summary>The new and existing sites of the best solution, but at least 1.</summary>
    private int Sites => Math.Max(1, Open.Length + (_existing?.Length ?? 0));

    /// <summary>The bound without branching. No cost is negative.</summary>
    private double RootBound => Math.Max(0, _relaxation?.Bound ?? 0);

    private bool IsSmall => (double)_model.Rows * _model.Candidates <= Parameters.SmallModelPairs;

    private bool IsTooLargeToScore => Pairs > AffordablePairs;

    /// <summary>A lower bound that proves the best solution optimal.</summary>
    private double OptimalityBound => Cost * (1 - Tolerances.TargetGap);

    private bool IsProven => Bound >= OptimalityBound;

    /// <summary>Makes a first solution that includes these candidates.</summary>
    public void Begin(int[] given, SearchContext context) =>
        Offer(DiscreteStarts.Grow(_model, given, _rng, context), context);

    /// <summary>Takes one turn at finding a better solution. An intensity of 1 is the default effort.</summary>
    public void Search(double intensity, SearchContext context)
    {
        if (_model.Rows == 0 || _model.Opening.ForcesAllOrNone(_model.Candidates))
            return;

        if (_thorough is not null)
        {
            // A further turn has to leave the region that the earlier ones have combed.
            (double length, int breadth) = Parameters.LaterAnnealing;
            Anneal(_thorough, length * intensity, context, breadth);
            return;
        }

        _searches++;
        bool isFirst = _searches == 1;
        if (isFirst && _existing is not null)
            _continuousStart = ContinuousStart.For(_model, Open.Length, _existing, _rng, context);

        if (_continuousStart is not null && (isFirst || _searches % 2 == 0))
        {
            SearchFromContinuous(_continuousStart, intensity, context);
            if (_relaxation is null && _model.Rows > Parameters.MaxRowsToRelaxAfterContinuous)
                return;
        }
        else if (isFirst || IsTooLargeToScore)
        {
            SearchSample(intensity, context);
            if (IsTooLargeToScore)
                return;
        }

        while (!IsProven && !context.Stopped && !IsColderThan(Parameters.SearchTemperature))
            Relax(Parameters.SearchCooling, Parameters.SearchSteps, intensity, target: null, context);
        if (_relaxation is null || IsProven)
            return;

        SearchCore(_relaxation, intensity, context);

        // With few sites the relaxation blends solutions that have no site in common, and rounding it picks poorly.
        // A short branching does not.
        bool hasFewSites = Sites <= Parameters.ShortBranchingMaxSites && Pairs < Parameters.ShortBranchingMaxPairs;
        bool isWorthBranching = isFirst && intensity >= 1 && hasFewSites;
        if (isWorthBranching && !IsProven && !context.Stopped)
            Branch(Parameters.ShortBranchingWork, ShortBranchingGoal(Cost), context);
        if (intensity >= Parameters.MinThoroughIntensity && IsHard(Parameters.HardSearchGap, context))
            TurnThorough(intensity, context);
    }

    /// <summary>Takes one turn at raising the lower bound, and returns whether a gap remains.</summary>
    /// <param name="intensity">Multiplies the work; 1 is the default effort.</param>
    /// <param name="enough">Gives, for the best solution's cost, the lower bound at which to stop.</param>
    /// <param name="context">The threads and the stop rule. The turn goes on until there is some bound.</param>
    public bool Prove(double intensity, Func<double, double> enough, SearchContext context)
    {
        bool IsDone() => Bound >= enough(Cost) || (context.Stopped && Bound is not null);

        _proofs++;
        bool isFirst = _proofs == 1;
        if (_thorough is null)
            RelaxForProof(isFirst, intensity, enough, IsDone, context);
        else if (!isFirst && !_isAscentSpent)
            AscendThoroughly(_thorough, intensity, context);

        if (!IsDone())
        {
            double work = isFirst ? Parameters.FirstBranchingWork : Parameters.LaterBranchingWork * intensity;
            Branch(work, enough, context);
        }

        if (!IsDone() && IsHard(IsSmall ? 0 : Parameters.HardProofGap, context))
            TurnThorough(Math.Min(intensity, 1), context);
        if (!IsDone() && isFirst && IsSmall)
            Branch(Parameters.SmallModelBranchingWork * intensity, enough, context);
        return !IsProven || Bound < enough(Cost);
    }

    /// <summary>Keeps a solution if it is the best so far, and returns the best cost.</summary>
    public double Offer(int[] solution, SearchContext context)
    {
        int[] sorted = [.. solution.Order()];
        double cost = _model.Total(sorted, context);
        if (cost < Cost)
        {
            Open = sorted;
            Cost = cost;
            LowerCaps();
        }

        return Cost;
    }

    /// <summary>
    /// A short branching stops near the first cost, but goes on to a proof if it finds a much better one.
    /// </summary>
    private static Func<double, double> ShortBranchingGoal(double firstCost) =>
        cost => Math.Min(firstCost * (1 - Parameters.ShortBranchingGap), cost * (1 - Tolerances.TargetGap));

    /// <summary>
    /// A solution in which one row pays more than the best solution costs is of no use, however much more that is.
    /// Cutting such costs off keeps them from drowning the others in sums. The limit is a power of two, which a
    /// certificate holds exactly.
    /// </summary>
    private void LowerCaps()
    {
        if (Cost <= 0)
            return;

        double limit = Math.ScaleB(1, Math.ILogB(Cost) + 2);
        foreach (ref double cap in _model.Caps.AsSpan())
            cap = Math.Min(cap, limit);
    }

    /// <summary>
    /// Whether the quick methods have left more than this relative gap, and the thorough ones can be had.
    /// </summary>
    private bool IsHard(double gap, SearchContext context) =>
        _thorough is null
        && Pairs <= Parameters.MaxThoroughPairs
        && !IsProven
        && Bound < Cost * (1 - gap)
        && !context.Stopped;

    private void TurnThorough(double intensity, SearchContext context)
    {
        var thorough = new ThoroughAscent(_model, _relaxation!.Best!.Multipliers);
        AscendThoroughly(thorough, Math.Min(intensity, 1), context);
        _thorough = thorough;

        // The annealing takes its temperature from the gap, so a short run first takes off what a poor start adds.
        Anneal(thorough, Parameters.FirstAnnealingShare * Math.Min(intensity, 1), context);
        if (IsSmall && !IsProven && !context.Stopped)
            Branch(Parameters.ShortBranchingWork, cost => cost * (1 - Tolerances.TargetGap), context);
        Anneal(thorough, intensity, context);
    }

    private void AscendThoroughly(ThoroughAscent thorough, double intensity, SearchContext context)
    {
        double before = thorough.Bound;
        thorough.Run(Cost, Sites, Cost * (1 - Parameters.RelaxationGap), intensity, context);
        _relaxation!.Offer(thorough.BestMultipliers, maxPerRow: int.MaxValue, context);
        _isAscentSpent = thorough.Bound - before < Parameters.MinAscentGain * (Cost - thorough.Bound);
    }

    private void Anneal(ThoroughAscent thorough, double intensity, SearchContext context, int breadth = 1)
    {
        if (!IsProven && !context.Stopped)
            Offer(CoreAnnealing.Search(thorough, Open, Cost, intensity, breadth, _rng, context), context);
    }

    /// <summary>Cools the quick relaxation further, and searches its new core.</summary>
    private void RelaxForProof(
        bool isFirst,
        double intensity,
        Func<double, double> enough,
        Func<bool> isDone,
        SearchContext context
    )
    {
        double goal = isFirst
            ? FirstProofTemperature()
            : Math.Max(Parameters.MinTemperature, _relaxation!.Temperature / 2);
        double coldEnough = goal * TemperatureMargin;
        int defaultSteps = isFirst ? Parameters.FirstProofSteps : Parameters.LaterProofSteps;
        int steps = (int)Math.Min(Parameters.MaxProofSteps, defaultSteps * Math.Max(1, intensity));

        DiscreteLagrangianBound relaxation;
        do
        {
            double cooling = IsColderThan(coldEnough) ? 1 : Parameters.ProofCooling;
            relaxation = Relax(cooling, steps, intensity, enough(Cost), context);
        } while (!isDone() && relaxation.Temperature > coldEnough);

        if (!isDone())
            SearchCore(relaxation, Math.Min(intensity, 1), context);
    }

    private void SearchFromContinuous(ContinuousStart start, double intensity, SearchContext context)
    {
        int[] found = start.Find(Parameters.ContinuousIntensityShare * intensity, context);
        int[] completed = DiscreteStarts.Grow(_model, found, _rng, context);
        Offer(_improver.Refine(completed, context), context);
    }

    /// <summary>
    /// Searches a random sample of candidates. If the relaxation will follow, a descent is enough; otherwise this is
    /// the main search, and it anneals and refines.
    /// </summary>
    private void SearchSample(double intensity, SearchContext context)
    {
        int[] sample = DiscreteStarts.Spread(_model, Open, Parameters.SampledCandidatesPerSite, _rng, context);
        if (!context.Stopped)
            Offer(_improver.SearchAmong(Open, sample, IsTooLargeToScore ? intensity : 0, context), context);
        if (IsTooLargeToScore)
            Offer(_improver.Refine(Open, context), context);
    }

    private void SearchCore(DiscreteLagrangianBound relaxation, double intensity, SearchContext context)
    {
        if (!context.Stopped)
            Offer(_improver.SearchCore(Open, relaxation, intensity, context), context);
    }

    private bool IsColderThan(double temperature) => _relaxation is not null && _relaxation.Temperature < temperature;

    /// <summary>The larger the model, the sooner its first proof stops cooling.</summary>
    private double FirstProofTemperature()
    {
        if (IsTooLargeToScore)
            return Parameters.HugeProofTemperature;

        double roundWork = _model.Rows * Parameters.RoundEntriesPerRow + Pairs / Parameters.PairsPerRoundEntry;
        return roundWork > Parameters.LargeRoundWork ? Parameters.LargeProofTemperature : Parameters.ProofTemperature;
    }

    /// <summary>
    /// Runs one round of the relaxation, which is started if need be, and returns it. Without a positive
    /// <paramref name="target"/> for the bound, the round aims at optimality.
    /// </summary>
    private DiscreteLagrangianBound Relax(
        double cooling,
        int steps,
        double intensity,
        double? target,
        SearchContext context
    )
    {
        if (_relaxation is null)
        {
            int[] working = DiscreteStarts.Spread(_model, Open, Parameters.WorkingCandidatesPerSite, _rng, context);
            _relaxation = new DiscreteLagrangianBound(_model, Open, working, context);
        }

        double enough = target > 0 ? target.Value : Cost * (1 - Parameters.RelaxationGap);
        double cold = _relaxation.Temperature * cooling;
        _relaxation.Round(cold, steps, Open, enough, MaxCandidatesPerRow(intensity), context);
        return _relaxation;
    }

    /// <summary>
    /// Where scoring takes too long, each row may see only its nearest candidates. The bound is then weaker, but valid.
    /// </summary>
    private int MaxCandidatesPerRow(double intensity)
    {
        double affordable = Parameters.FullScoringFactor * AffordablePairs * Math.Max(1, intensity);
        if (Pairs <= affordable)
            return int.MaxValue;

        double byTime = affordable / Parameters.PairsPerNearestCandidate / _model.Space.PairCost / _model.Rows;
        double byMemory = Parameters.MaxEntries / _model.Rows + Parameters.MinNearestCandidates;
        return (int)Math.Clamp(byTime, Parameters.MinNearestCandidates, byMemory);
    }

    private void Branch(double work, Func<double, double> enough, SearchContext context)
    {
        _branching.Run(_relaxation!.Best!, (Sites, Cost), enough, work, context);
    }
}
