using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Allocates the points to sites that are given, at the least cost of transport and load.</summary>
internal static class FixedSiteAllocation
{
    /// <summary>
    /// The result does not depend on the caller's seed, so that the same sites always get the same value.
    /// </summary>
    private const long Seed = 1;

    /// <summary>
    /// The solution with its allocation. That is the best one unless loads are unequal and not split, or their cost is
    /// concave; then it is searched for.
    /// </summary>
    /// <exception cref="VarignonException">The sites cannot serve the demand, or no way was found.</exception>
    public static Solution Allocate(LocationModel model, Solution sites, SearchContext context)
    {
        Reachability.CheckEachPoint(sites.Table, sites.Open, context);
        if (!model.HasLoadLimits && !model.Cost.IsConcave)
            return sites;

        var domain = new DiscreteDomain(sites.Table.RestrictedTo(sites.Open)) { Reach = model.Sites.Reach };
        LocationModel fixedSites = model with { Sites = domain, Opening = OpeningRule.Exactly(0) };
        var feasibility = new LoadFeasibility(fixedSites);
        feasibility.CheckTotals();
        var level = DiscreteLevel.Of(fixedSites, domain);
        Layout layout = level.Allocate(domain.Existing, context);
        if (!layout.IsFeasible)
            throw feasibility.OutOfReach();
        if (!model.AllowsSplit)
            layout = new CapacitatedSearch(false, new Rng(Seed)).MakeSingleSource(level, layout, context);
        if (layout.IsFeasible)
            return sites with { Allocation = level.ToSolution(layout).Allocation };
        if (feasibility.Exhaust(domain.Table, context)?.SiteOfPoint is { } packed)
            return sites with { Allocation = Allocation.SingleSource(packed) };
        throw new NoPlanFoundException(
            ErrorCode.LoadLimits,
            $"No way was found to give each point whole to one of these sites within their load limits, and none was "
                + $"ruled out; {Property.Split} would do."
        );
    }
}
