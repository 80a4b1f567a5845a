using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The least cost of transport and sites. By its model it is the Weber problem, the p-median problem, or the
/// uncapacitated or capacitated facility location problem. Other objectives hand it their subproblems.
/// </summary>
internal sealed class Median : IObjective
{
    private Median() { }

    public static Median Objective { get; } = new();

    public Sense Sense => Sense.Minimise;

    public double? ServiceRadius => null;

    public double Value(LocationModel model, Service service)
    {
        Solution solution = service.Solution;
        var siteCosts = default(Sum);
        for (int rank = 0; rank < solution.Open.Length; rank++)
        {
            double fixedCost = solution.Table.FixedCosts[solution.Open[rank]];
            siteCosts.Add(fixedCost + model.Cost.OfLoad(service.BySite[rank].Load));
        }

        return model.Cost.PerDistance * service.WeightedDistance + siteCosts.Value;
    }

    public Solution Allocate(LocationModel model, Solution sites, SearchContext context) =>
        FixedSiteAllocation.Allocate(model, sites, context);

    public AnytimeSolver CreateSolver(LocationModel model, RunSettings settings, SearchContext context)
    {
        var rng = new Rng(settings.Seed);
        return model.Sites.Match(
            discrete => DiscreteSolver(model, discrete, settings.Start, rng, context),
            continuous => ContinuousSolver(model, continuous, settings.Start, rng, context)
        );
    }

    public double CheckBound(LocationModel model, Certificate certificate, double claimed, SearchContext context) =>
        Math.Max(model.UnavoidableCost, new MedianBoundCheck(model, certificate, context).Recompute());

    private static bool ServesFromNearest(LocationModel model) => !model.HasLoadLimits && !model.Cost.IsConcave;

    private static AnytimeSolver DiscreteSolver(
        LocationModel model,
        DiscreteDomain domain,
        Facility[]? start,
        Rng rng,
        SearchContext context
    )
    {
        var uncapacitated = new UncapacitatedSolver(new DiscreteSetup(model, domain, context), start, rng);
        if (ServesFromNearest(model))
            return uncapacitated;
        var level = DiscreteLevel.Of(model, domain);
        var capacitated = new CapacitatedSolver(
            level,
            new DiscreteCapacitatedStarts(level, rng),
            uncapacitated,
            start,
            rng
        );
        return BranchingSolver.Around(capacitated, model, Objective, distances =>
            AssignmentProblem.Median(model, distances)
        );
    }

    private static AnytimeSolver ContinuousSolver(
        LocationModel model,
        ContinuousDomain domain,
        Facility[]? start,
        Rng rng,
        SearchContext context
    )
    {
        var weber = new WeberModel(model, domain, context);
        AnytimeSolver? concave = ConcaveStart.For(model, weber, rng, context);
        AnytimeSolver unconstrained = concave ?? new MultiSourceWeberSolver(weber, start, rng);
        if (ServesFromNearest(model) && domain is { Region: null, Reach: null })
            return unconstrained;
        var level = ContinuousLevel.Of(model, domain);
        return new CapacitatedSolver(level, new ContinuousCapacitatedStarts(level, rng), unconstrained, start, rng);
    }
}
