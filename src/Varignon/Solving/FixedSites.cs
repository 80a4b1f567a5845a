using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Loaded;

namespace Varignon.Solving;

/// <summary>Assigns the points to sites that are given: for <c>evaluate</c>, and for the published methods.</summary>
internal static class FixedSites
{
    /// <summary>The choice with its assignment. That is the best one unless loads are unequal and whole, or costs concave; then it is searched for.</summary>
    public static Choice Assign(Instance instance, Choice choice, Effort effort)
    {
        SiteTable table = choice.Table;
        if (instance.CoverRadius is not null)
        {
            if (!instance.HasLoadLimits)
                return choice;
            SiteTable only = table.Only(choice.Open);
            return choice with
            {
                Served = Subproblems
                    .BackFromReach(
                        only,
                        Engine.Solve(
                            LoadedCoverCampaign.Reduce(instance, only, only.Count, effort).Problem,
                            new() { NoBound = true },
                            1,
                            effort
                        ),
                        assigned: true
                    )
                    .Served,
            };
        }

        Reachability.CheckEachPoint(instance, table, choice.Open, effort);
        if (!instance.HasLoadLimits && !instance.IsConcave)
            return choice;

        var ground = ListedGround.Of(instance, table);
        Spot[] spots = Array.ConvertAll(choice.Open, site => ground.At(site) with { IsFixed = true });
        var proofs = new Impossibility(instance, table.Only(choice.Open), spots.Length);
        proofs.CheckTotals();
        Layout layout = ground.Allocate(spots, null, null, effort);
        if (!layout.IsFeasible)
            throw proofs.OutOfReach();
        if (!instance.Problem.Split)
            layout = new LoadedSearch(false, new Rng(1)).MakeWhole(ground, layout, effort);
        if (!layout.IsFeasible && proofs.Exhaust(effort) is (_, { } sites))
            layout = LoadedSearch.Whole(ground, spots, sites, new double[spots.Length], effort);
        return layout.IsFeasible
            ? ground.Choose(layout, effort)
            : throw new NoPlanFoundException(
                "No way was found to give each point whole to one of these sites within their load limits, and none was ruled out; --split would do."
            );
    }
}
