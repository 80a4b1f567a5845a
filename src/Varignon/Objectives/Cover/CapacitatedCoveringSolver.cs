using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Maximal covering under load limits, through its <see cref="CoverReduction"/>. With sites anywhere, the candidates
/// are the sites of the solution without limits and a sample of the points.
/// </summary>
/// <param name="model">Has a fixed count.</param>
/// <param name="objective">What solutions are judged by.</param>
/// <param name="relaxed">The solver of the same model without the limits.</param>
/// <param name="seed">Seeds the first turn.</param>
internal sealed class CapacitatedCoveringSolver(
    LocationModel model,
    MaximalCovering objective,
    MaximalCoveringSolver relaxed,
    long seed
) : AnytimeSolver
{
    private static readonly CapacitatedCoveringParameters Parameters = CapacitatedCoveringParameters.Default;

    private readonly bool _isDiscrete = model.Sites is DiscreteDomain;
    private readonly Incumbent<Solution> _incumbent = new(Sense.Maximise);
    private readonly BestBound _bound = new(Sense.Maximise);
    private int _turns;

    /// <summary>The last reduction that has a solution, and its solver. For a list it is the only one.</summary>
    private (CoverReduction Reduction, AnytimeSolver Solver)? _median;

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value;

    public override Facility[] Facilities => model.Sites.NewFacilities(_incumbent.Best!);

    public override void Search(double intensity, SearchContext context)
    {
        relaxed.Search(
            Parameters.RelaxedIntensity * intensity,
            context.Within(Parameters.RelaxedTimeShare * context.SecondsLeft)
        );
        (CoverReduction Reduction, AnytimeSolver Solver) median =
            _isDiscrete && _median is { } known ? known : NewReduction(context);
        bool hasFewPoints = model.Demand.Count <= Parameters.FewPoints;
        double share = hasFewPoints ? Parameters.ReductionIntensity.Few : Parameters.ReductionIntensity.Many;
        if (TrySearch(median.Solver, share * intensity, context) is not { } solution)
            return;

        _median = median;
        Offer(median.Reduction, solution, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        bool IsCloseEnough() => Objective >= Bound * (1 - enough);

        _bound.Offer(MaximalCovering.MostThatFits(model), new Certificate(ProofKind.Capacity));
        if (IsCloseEnough())
            return false;

        SearchContext main = context.Within((1 - Parameters.RelaxedTimeShare) * context.SecondsLeft);
        bool canImprove = ProveReduction(intensity, enough, main);

        // The bound that leaves the limits out is no lower than what is covered without them.
        if (IsCloseEnough() || Bound < relaxed.Objective)
            return canImprove;

        canImprove |= relaxed.Prove(intensity, enough, context);
        _bound.Offer(relaxed.Bound!.Value, relaxed.Certify());
        return canImprove;
    }

    public override Solution Best(SearchContext context) => _incumbent.Best!;

    public override Certificate? Certify() => _bound.Certify();

    private (CoverReduction Reduction, AnytimeSolver Solver) NewReduction(SearchContext context)
    {
        FacilityTable table = model.Sites.Match(discrete => discrete.Table, SampledSites);
        var reduction = new CoverReduction(model, table, objective.Radius, context);
        return (reduction, reduction.CreateSolver(new Rng(seed + _turns++), context));
    }

    /// <summary>A bound for sampled sites holds for no others, but the search that it guides is worth having.</summary>
    private bool ProveReduction(double intensity, double enough, SearchContext context)
    {
        (CoverReduction reduction, AnytimeSolver solver) = _median!.Value;

        // The median problem's gap is a share of the weight that is not covered.
        double uncovered = model.Demand.TotalWeight - Objective;
        double enoughOfMedian = uncovered > enough * Objective ? enough * Objective / uncovered : 1;
        bool canImprove = solver.Prove(intensity, Parameters.GapMargin * enoughOfMedian, context);
        Offer(reduction, solver.Best(context), context);
        if (_isDiscrete && solver.Bound is { } bound && solver.Certify() is { Branching: null } inner)
            _bound.Offer(reduction.MostCovered(bound), new Certificate(ProofKind.Reduced) { Inner = inner });
        return _isDiscrete && canImprove;
    }

    private void Offer(CoverReduction reduction, Solution ofMedian, SearchContext context)
    {
        Solution solution = model.Sites.Adopt(reduction.SolutionOf(ofMedian, context));
        double covered = Evaluator.Evaluate(model, objective, solution, context).Objective;

        // A later solution of the same reduction that covers as much is no longer.
        if (_isDiscrete && covered == Objective)
            _incumbent.Replace(solution, covered);
        else
            _incumbent.Offer(solution, covered);
    }

    /// <summary>As points may go unserved, only minimum loads can make the reduction fail.</summary>
    private Solution? TrySearch(AnytimeSolver median, double intensity, SearchContext context)
    {
        Phrase remedy = $"lower {Property.MinLoad} or the count, or raise {Property.Radius}.";
        try
        {
            median.Search(intensity, context);
            return median.Best(context);
        }
        catch (ImpossibleException) when (_isDiscrete)
        {
            throw new ImpossibleException(
                ErrorCode.LoadLimits,
                $"No choice of sites gives each its minimum load from within the radius; {remedy}"
            );
        }
        catch (VarignonException failure) when (failure is ImpossibleException or NoPlanFoundException)
        {
            if (_incumbent.Best is not null)
                return null;
            throw new NoPlanFoundException(
                ErrorCode.LoadLimits,
                $"No sites were found that each get their minimum load from within the radius, and none were ruled "
                    + $"out; {remedy}"
            );
        }
    }

    private FacilityTable SampledSites(ContinuousDomain domain)
    {
        int count = model.Opening.Count!.Value;
        var rng = new Rng(seed + _turns);
        int size = Parameters.Sample.PerSite * count + Parameters.Sample.Extra;
        IEnumerable<int> points =
            domain.Points <= size
                ? Enumerable.Range(0, domain.Points)
                : Enumerable.Range(0, size).Select(_ => rng.Draw(model.Demand.Weights));
        IEnumerable<Facility> copies = Enumerable
            .Repeat(relaxed.Facilities, Math.Min(count, Parameters.Copies))
            .SelectMany(sites => sites);

        // However few the points are, there must be as many candidates as sites.
        IEnumerable<Facility> spare = Enumerable.Repeat(domain.AtPoint(0), count);
        return domain.ToSolution([.. copies, .. points.Select(domain.AtPoint), .. spare]).Table;
    }
}
