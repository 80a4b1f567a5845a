using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Exact;
using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The maximal covering location problem (Church and ReVelle, 1974).</summary>
/// <param name="radius">How far a site serves, with the tolerance included.</param>
internal sealed class MaximalCovering(double radius) : IObjective
{
    /// <summary>
    /// The result does not depend on the caller's seed, so that the same sites always get the same value.
    /// </summary>
    private const long AllocationSeed = 1;

    public double Radius => radius;

    public Sense Sense => Sense.Maximise;

    public double? ServiceRadius => radius;

    public double Value(LocationModel model, Service service) => service.ServedWeight(model.Demand);

    public Solution Allocate(LocationModel model, Solution sites, SearchContext context)
    {
        if (!model.HasLoadLimits)
            return sites;
        LocationModel fixedSites = model with { Opening = OpeningRule.Exactly(0) };
        var reduction = new CoverReduction(fixedSites, sites.Table.RestrictedTo(sites.Open), radius, context);
        SolveResult median = reduction.Solve(new RunSettings(AllocationSeed) { NoBound = true }, context);
        return sites with { Allocation = reduction.SolutionOf(median).Allocation };
    }

    public AnytimeSolver CreateSolver(LocationModel model, RunSettings settings, SearchContext context)
    {
        var uncapacitated = MaximalCoveringSolver.For(
            model,
            radius,
            settings.AllowedStart(model.Sites),
            new Rng(settings.Seed)
        );
        if (!model.HasLoadLimits)
            return uncapacitated;
        var capacitated = new CapacitatedCoveringSolver(model, this, uncapacitated, settings.Seed);
        if (CoverPool.Suits(model))
            return new PooledCoveringSolver(model, this, capacitated);
        return BranchingSolver.Around(capacitated, model, this, distances =>
            AssignmentProblem.Covering(model, distances, radius)
        );
    }

    public double CheckBound(LocationModel model, Certificate certificate, double claimed, SearchContext context)
    {
        switch (certificate.Kind)
        {
            case ProofKind.Unavoidable:
                return model.Demand.TotalWeight;
            case ProofKind.Covering when model.Sites is DiscreteDomain listed:
                return ListedCoverCheck.MostCovered(model, listed, radius, certificate, context);
            case ProofKind.Covering:
                double[] factors = model.Demand.Indicators();
                return new CoveringCheck(model.Sites, certificate, factors, radius, context).MostCovered(model);
            case ProofKind.Capacity:
                return CapacityCheck.MostServed(model);
            case ProofKind.Reduced when model.Sites is DiscreteDomain discrete:
                var reduction = new CoverReduction(model, discrete.Table, radius, context);
                return reduction.MostCovered(
                    BoundCheck.OfInner(reduction.Model, Median.Objective, certificate, context)
                );
            case ProofKind.LoadBranching:
                double confirmed = BranchingSolver.CheckBound(
                    model,
                    Sense,
                    certificate,
                    distances => AssignmentProblem.Covering(model, distances, radius),
                    context
                );
                return Math.Min(confirmed, model.Demand.TotalWeight);
            default:
                throw BoundCheck.WrongKind();
        }
    }

    /// <summary>
    /// No solution serves more than the points with most weight for their load, up to the capacity of the largest
    /// sites.
    /// </summary>
    public static double MostThatFits(LocationModel model)
    {
        FacilityData[] sites = model.Sites.DataOfSites(model.TotalCount!.Value);
        IEnumerable<FacilityData> largestNew = sites[model.ExistingCount..]
            .OrderBy(site => -site.Capacity)
            .Take(model.Opening.Count!.Value);
        double room = sites[..model.ExistingCount].Concat(largestNew).Sum(site => site.Capacity);

        DemandData demand = model.Demand;
        var knapsack = new Knapsack(null);
        for (int point = 0; point < demand.Count; point++)
            knapsack.Add(point, demand.Weights[point], demand.Loads[point]);
        int steps = model.AllowsSplit ? Knapsack.NoBranching : KnapsackScores.Steps;
        double most = knapsack.Solve(FacilityData.Free with { Capacity = room }, steps);
        return CoveringBound.Total(model, most * (1 + RoundingAllowance.ForSum(demand.Count)), worths: 0);
    }
}
