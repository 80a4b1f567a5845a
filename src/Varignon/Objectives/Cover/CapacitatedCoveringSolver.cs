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

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value;

    public override Facility[] Facilities => model.Sites.NewFacilities(_incumbent.Best!);

    public override void Search(double intensity, SearchContext context)
    {
        relaxed.Search(
            Parameters.RelaxedIntensity * intensity,
            context.Within(Parameters.RelaxedTimeShare * context.SecondsLeft)
        );
        SolveReduction(noBound: true, intensity, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        bool IsCloseEnough() => Objective >= Bound * (1 - enough);

        _bound.Offer(MaximalCovering.MostThatFits(model), new Certificate(ProofKind.Capacity));
        if (IsCloseEnough())
            return false;
        bool canImprove = relaxed.Prove(
            intensity,
            enough,
            context.Within(Parameters.RelaxedTimeShare * context.SecondsLeft)
        );
        _bound.Offer(relaxed.Bound!.Value, relaxed.Certify());
        if (_isDiscrete && !IsCloseEnough())
            SolveReduction(noBound: false, intensity, context);
        return canImprove || _isDiscrete;
    }

    public override Solution Best(SearchContext context) => _incumbent.Best!;

    public override Certificate? Certify() => _bound.Certify();

    private void SolveReduction(bool noBound, double intensity, SearchContext context)
    {
        FacilityTable table = model.Sites.Match(discrete => discrete.Table, SampledSites);
        var reduction = new CoverReduction(model, table, objective.Radius, context);
        var settings = new RunSettings(seed + _turns++)
        {
            NoBound = noBound,
            Intensity = Parameters.ReductionIntensity * intensity,
        };
        if (TrySolve(reduction, settings, context) is not { } median)
            return;

        Solution solution = model.Sites.Adopt(reduction.SolutionOf(median));
        _incumbent.Offer(solution, Evaluator.Evaluate(model, objective, solution, context).Objective);
        if (median is { Bound: { } bound, Certificate: { Branching: null } inner })
            _bound.Offer(reduction.MostCovered(bound), new Certificate(ProofKind.Reduced) { Inner = inner });
    }

    /// <summary>As points may go unserved, only minimum loads can make the reduction fail.</summary>
    private SolveResult? TrySolve(CoverReduction reduction, RunSettings settings, SearchContext context)
    {
        Phrase remedy = $"lower {Property.MinLoad} or the count, or raise {Property.Radius}.";
        try
        {
            return reduction.Solve(settings, context);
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
