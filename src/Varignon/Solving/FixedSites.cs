using Varignon.Algorithms.Capacitated;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>Assigns the points to sites that are given: for <c>evaluate</c>, and for the published methods.</summary>
internal static class FixedSites
{
    /// <summary>The choice with its assignment. That is the best one unless loads are unequal and whole, or costs concave; then it is searched for.</summary>
    public static Solution Assign(Instance instance, Solution choice, SearchContext context)
    {
        FacilityTable table = choice.Table;
        if (instance.CoverRadius is not null)
        {
            if (!instance.HasLoadLimits)
                return choice;
            FacilityTable only = table.Only(choice.Open);
            return choice with
            {
                Allocation = Subproblems
                    .BackFromReach(
                        only,
                        Engine.Solve(
                            CapacitatedCoveringSolver.Reduce(instance, only, only.Count, context).Problem,
                            new() { NoBound = true },
                            1,
                            context
                        ),
                        assigned: true
                    )
                    .Allocation,
            };
        }

        Reachability.CheckEachPoint(instance, table, choice.Open, context);
        if (!instance.HasLoadLimits && !instance.IsConcave)
            return choice;

        var ground = DiscreteLevel.Of(instance, table);
        Facility[] facilities = Array.ConvertAll(choice.Open, site => ground.At(site) with { IsExisting = true });
        var proofs = new Impossibility(instance, table.Only(choice.Open), facilities.Length);
        proofs.CheckTotals();
        Layout layout = ground.Allocate(facilities, null, null, context);
        if (!layout.IsFeasible)
            throw proofs.OutOfReach();
        if (!instance.Problem.Split)
            layout = new CapacitatedSearch(false, new Rng(1)).MakeSingleSource(ground, layout, context);
        if (!layout.IsFeasible && proofs.Exhaust(context) is (_, { } sites))
            layout = CapacitatedSearch.SingleSource(ground, facilities, sites, new double[facilities.Length], context);
        return layout.IsFeasible
            ? ground.Choose(layout, context)
            : throw new NoPlanFoundException(
                "No way was found to give each point whole to one of these sites within their load limits, and none was ruled out; --split would do."
            );
    }
}
