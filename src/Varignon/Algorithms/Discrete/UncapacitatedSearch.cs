using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// The default method for the p-median and uncapacitated facility location problems. Swaps give a first solution. The
/// Lagrangian relaxation then gives a lower bound and a small core of candidates, on which annealing and recombination
/// find better solutions. Branch and bound closes the gap.
/// </summary>
/// <param name="model">What is solved.</param>
/// <param name="existing">
/// The sites of the space that the rows' caps stand for; null if the caps are not just distances to sites.
/// </param>
/// <param name="rng">The source of random numbers.</param>
internal sealed class UncapacitatedSearch(UncapacitatedModel model, int[]? existing, Rng rng)
{
    /// <summary>A temperature within this factor of its goal has reached it.</summary>
    private const double TemperatureMargin = 1.01;

    private static readonly UncapacitatedSearchParameters Parameters = UncapacitatedSearchParameters.Default;

    private readonly SolutionImprover _improver = new(model, rng);
    private ContinuousStart? _continuousStart;
    private DiscreteLagrangianBound? _relaxation;
    private double _branchingBound = double.NegativeInfinity;
    private long? _branchingNodes;
    private double _branchingReach = Parameters.FirstBranchingReach;
    private int _searches;
    private int _proofs;

    /// <inheritdoc cref="UncapacitatedSearchParameters.AffordablePairs"/>
    public static double AffordablePairs => Parameters.AffordablePairs;

    /// <summary>The candidates of the best solution, ascending.</summary>
    public int[] Open { get; private set; } = [];

    /// <summary>The cost of the best solution.</summary>
    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>The best lower bound; null until the relaxation has scored all candidates once.</summary>
    public double? Bound => _relaxation?.Best is null ? null : Math.Max(_relaxation.Bound, _branchingBound);

    /// <summary>The relaxation's best multipliers.</summary>
    public DiscreteLagrangianBound.ScoredMultipliers? Multipliers => _relaxation?.Best;

    /// <summary>The nodes of the tree that gave <see cref="Bound"/>; null if the multipliers alone give it.</summary>
    public long? Nodes => _relaxation is not null && _branchingBound > _relaxation.Bound ? _branchingNodes : null;

    /// <summary>About the work of scoring all candidates once. It falls as the best solution gains sites.</summary>
    public double Pairs => Parameters.SitesScoredPerRow * model.Space.PairCost * model.Rows * model.Candidates / Sites;

    /// <summary>The new and existing sites of the best solution, but at least 1.</summary>
    private int Sites => Math.Max(1, Open.Length + (existing?.Length ?? 0));

    private bool IsTooLargeToScore => Pairs > AffordablePairs;

    /// <summary>A lower bound that proves the best solution optimal.</summary>
    private double OptimalityBound => Cost * (1 - Tolerances.TargetGap);

    private bool IsProven => Bound >= OptimalityBound;

    /// <summary>Makes a first solution that includes these candidates.</summary>
    public void Begin(int[] given, SearchContext context) =>
        Offer(DiscreteStarts.Grow(model, given, rng, context), context);

    /// <summary>Takes one turn at finding a better solution. An intensity of 1 is the default effort.</summary>
    public void Search(double intensity, SearchContext context)
    {
        if (model.Rows == 0 || model.Opening.ForcesAllOrNone(model.Candidates))
            return;

        _searches++;
        bool isFirst = _searches == 1;
        if (isFirst && existing is not null)
            _continuousStart = ContinuousStart.For(model, Open.Length, existing, rng, context);

        if (_continuousStart is not null && (isFirst || _searches % 2 == 0))
        {
            SearchFromContinuous(_continuousStart, intensity, context);
            if (_relaxation is null && model.Rows > Parameters.MaxRowsToRelaxAfterContinuous)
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
        bool isSmall = Sites <= Parameters.ShortBranchingMaxSites && Pairs < Parameters.ShortBranchingMaxPairs;
        bool isWorthBranching = isFirst && intensity >= 1 && isSmall;
        if (isWorthBranching && !IsProven && !context.Stopped)
            Branch(Parameters.ShortBranchingWork, Cost * (1 - Parameters.ShortBranchingGap), context);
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
        } while (!IsDone() && relaxation.Temperature > coldEnough);

        if (!IsDone())
            SearchCore(relaxation, Math.Min(intensity, 1), context);
        if (!IsDone())
        {
            double work = isFirst ? Parameters.FirstBranchingWork : Parameters.LaterBranchingWork * intensity;
            Branch(work, enough(Cost), context);
        }

        return !IsProven;
    }

    /// <summary>Keeps a solution if it is the best so far, and returns the best cost.</summary>
    public double Offer(int[] solution, SearchContext context)
    {
        int[] sorted = [.. solution.Order()];
        double cost = model.Total(sorted, context);
        if (cost < Cost)
        {
            Open = sorted;
            Cost = cost;
        }

        return Cost;
    }

    private void SearchFromContinuous(ContinuousStart start, double intensity, SearchContext context)
    {
        int[] found = start.Find(Parameters.ContinuousIntensityShare * intensity, context);
        int[] completed = DiscreteStarts.Grow(model, found, rng, context);
        Offer(_improver.Refine(completed, context), context);
    }

    /// <summary>
    /// Searches a random sample of candidates. If the relaxation will follow, a descent is enough; otherwise this is
    /// the main search, and it anneals and refines.
    /// </summary>
    private void SearchSample(double intensity, SearchContext context)
    {
        int[] sample = DiscreteStarts.Spread(model, Open, Parameters.SampledCandidatesPerSite, rng, context);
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

        double roundWork = model.Rows * Parameters.RoundEntriesPerRow + Pairs / Parameters.PairsPerRoundEntry;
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
            int[] working = DiscreteStarts.Spread(model, Open, Parameters.WorkingCandidatesPerSite, rng, context);
            _relaxation = new DiscreteLagrangianBound(model, Open, working, context);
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

        double byTime = affordable / Parameters.PairsPerNearestCandidate / model.Space.PairCost / model.Rows;
        double byMemory = Parameters.MaxEntries / model.Rows + Parameters.MinNearestCandidates;
        return (int)Math.Clamp(byTime, Parameters.MinNearestCandidates, byMemory);
    }

    /// <summary>Fixes candidates by their reduced costs, and branches on the rest unless they are too many.</summary>
    private void Branch(double work, double enough, SearchContext context)
    {
        DiscreteLagrangianBound.ScoredMultipliers root = _relaxation!.Best!;
        var tree = new BranchAndBound(model.IsIntegral, Cost, enough, found => Offer(found, context), work, context);
        (int[] open, int[] free) = tree.FixByReducedCost(root.Scores, model.Opening, root.Bound);
        int[] candidates = [.. open.Concat(free).Order()];
        if (IsTooLargeToBranch(candidates.Length, work))
            return;

        SparseCostMatrix matrix = BranchingMatrix(candidates, root.Multipliers, context);
        SparseCostMatrix undecided = matrix.Part(
            rows: null,
            matrix.ColumnsOf(free),
            model.Opening.After(open.Length),
            matrix.ColumnsOf(open)
        );
        tree.Explore(undecided, root.Multipliers, open, model.FixedCostOf(open), root.Bound);

        // If a tree is finished and still short of its goal, some rows did not reach far enough.
        if (!tree.WasCutShort && tree.Bound < Math.Min(enough, OptimalityBound))
            _branchingReach *= Parameters.BranchingReachGrowth;
        if (tree.Bound > _branchingBound)
        {
            _branchingBound = tree.Bound;
            _branchingNodes = tree.Nodes;
        }
    }

    private bool IsTooLargeToBranch(int candidates, double work)
    {
        double perRow = Parameters.BranchingExtraEntriesPerRow + Parameters.SitesScoredPerRow * candidates / Sites;
        double affordable = Math.Min(work / Parameters.MinBranchingWorkPerEntry, Parameters.MaxEntries);
        return model.Rows * perRow > affordable;
    }

    private SparseCostMatrix BranchingMatrix(int[] candidates, double[] multipliers, SearchContext context)
    {
        var radii = new double[model.Rows];
        for (int row = 0; row < radii.Length; row++)
            radii[row] = model.RadiusFor(row, _branchingReach * multipliers[row]);

        int minEntries = (int)Math.Min(Parameters.MinEntriesPerReach * _branchingReach, candidates.Length);
        return model.ToMatrix(candidates, radii, minEntries, candidates.Length, context);
    }
}
