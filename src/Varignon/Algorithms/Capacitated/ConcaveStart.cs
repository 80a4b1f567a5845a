using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// First sites anywhere for a free count that economies of scale decide. Left out, they would let a site open at
/// nearly every point. They are therefore charged as a fixed cost: what one more site adds to the cost of all loads.
/// That is no relaxation, so this solver proves only what every solution pays.
/// </summary>
internal sealed class ConcaveStart(MultiSourceWeberSolver solver, double unavoidableCost) : AnytimeSolver
{
    private static readonly ConcaveStartParameters Parameters = ConcaveStartParameters.Default;

    public override double Objective => solver.Objective;

    public override double? Bound => unavoidableCost;

    public override Facility[] Facilities => solver.Facilities;

    /// <summary>Null unless the economies of scale matter much more than the sites' own fixed cost.</summary>
    public static ConcaveStart? For(LocationModel model, WeberModel weber, Rng rng, SearchContext context)
    {
        if (!model.Cost.IsConcave || model.Opening.Count is not null || weber.Points.Count == 0)
            return null;

        ContinuousDomain domain = weber.Domain;
        double meanLoad = model.Demand.TotalLoad / (EstimateCount(model, weber, context) + model.ExistingCount);
        double lostEconomies = (1 - model.Cost.LoadExponent) * model.Cost.OfLoad(meanLoad);
        if (lostEconomies <= Parameters.Dominance * domain.NewSite.FixedCost)
            return null;

        FacilityData site = domain.NewSite with { FixedCost = domain.NewSite.FixedCost + lostEconomies };
        var charged = new ContinuousDomain(domain.Coordinates!, domain.Ruler, domain.Existing, site);
        var chargedModel = new WeberModel(model with { Sites = charged }, charged, context);
        return new ConcaveStart(new MultiSourceWeberSolver(chargedModel, start: null, rng), model.UnavoidableCost);
    }

    public override void Search(double intensity, SearchContext context) => solver.Search(intensity, context);

    public override bool Prove(double intensity, double enough, SearchContext context) => false;

    public override Solution Best(SearchContext context) => solver.Best(context);

    public override Certificate? Certify() => new(ProofKind.Unavoidable);

    /// <summary>The number of new sites at which constructed solutions with equal loads stop getting cheaper.</summary>
    private static int EstimateCount(LocationModel model, WeberModel weber, SearchContext context)
    {
        int best = 1;
        double bestCost = double.PositiveInfinity;
        int count = 1;
        while (count <= weber.Points.Count && count <= Parameters.Patience * best)
        {
            int sites = count + model.ExistingCount;
            PointSet level = weber.Coarsening.Level(Parameters.Cells.PerSite * sites + Parameters.Cells.Extra);
            double[] positions = ContinuousStarts.FromCells(weber.Coarsening, given: [], count, model.ExistingCount);
            double cost =
                level.Cost(positions, context) * weber.RawToObjective
                + count * weber.Domain.NewSite.FixedCost
                + sites * model.Cost.OfLoad(model.Demand.TotalLoad / sites);
            if (cost < bestCost)
                (best, bestCost) = (count, cost);
            count = (int)Math.Ceiling(Parameters.CountGrowth * count);
        }

        return best;
    }
}
