using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Compilation;

/// <summary>The way back from the numeric model: an evaluated solution as the figures of a plan.</summary>
internal static class PlanBuilder
{
    public static PlanFigures Figures(
        CompiledProblem compiled,
        SiteRoster roster,
        Evaluation evaluation,
        SearchContext context
    )
    {
        Service service = evaluation.Service;
        PlanSite[] sites = Sites(roster, service, compiled.Cost);
        Assignment AssignmentOf(int entry) =>
            new(service.PointOf(entry), service.Sites[entry], service.Distances[entry], service.ShareOf(entry));

        return new PlanFigures(
            evaluation.Objective,
            service.Overall.MeanDistance,
            service.Overall.LongestDistance,
            service.Overall.LongestWithWeight,
            compiled.Distances.Unit,
            Array.AsReadOnly(sites),
            roster.Table.Places?.Pick(service.Solution.Open),
            new ComputedList<Assignment>(service.Count, AssignmentOf),
            service.Solution.Allocation is null ? [] : Detours(compiled, service, sites, context)
        );
    }

    /// <summary>The existing sites and these new ones, as a list.</summary>
    public static SiteList SiteList(CompiledProblem compiled, Facility[] added)
    {
        Solution solution = compiled.Model.Sites.ToSolution(added);
        SiteRoster roster = compiled.RosterOf(solution);
        return new SiteList(roster.Table.Places?.Pick(solution.Open), roster.UniqueIds(solution.Open));
    }

    private static PlanSite[] Sites(SiteRoster roster, Service service, ServiceCost cost)
    {
        FacilityTable table = roster.Table;
        int[] open = service.Solution.Open;
        string[] ids = roster.UniqueIds(open);
        PlanSite Describe(int site, int rank)
        {
            ServiceTotals totals = service.BySite[rank];
            FacilityData data = table.Data[site];
            IReadOnlyList<double>? coordinates = table.Places is { } places ? Array.AsReadOnly(places.Row(site)) : null;
            return new PlanSite(ids[rank], coordinates, existing: site < table.Existing)
            {
                Load = totals.Load,
                Capacity = double.IsFinite(data.Capacity) ? data.Capacity : null,
                MinLoad = data.MinLoad,
                Points = totals.Entries,
                MeanDistance = totals.MeanDistance,
                MaxDistance = totals.LongestDistance,
                LongestWithWeight = totals.LongestWithWeight,
                Cost = roster.ListedCosts[site] + cost.OfLoad(totals.Load),
            };
        }

        return [.. open.Select(Describe)];
    }

    private static Detour[] Detours(CompiledProblem compiled, Service service, PlanSite[] sites, SearchContext context)
    {
        Solution solution = service.Solution;
        (int[] nearest, double[] shortest) = solution.Table.Space.Nearest(solution.Open, context);
        var detours = new List<Detour>();
        for (int entry = 0; entry < service.Count; entry++)
        {
            int point = service.PointOf(entry);
            int own = service.Sites[entry];
            if (own < 0 || service.Distances[entry] <= shortest[point] * (1 + Tolerances.SameDistance))
                continue;
            double load = service.ShareOf(entry) * compiled.Problem.Demand.LoadArray[point];
            detours.Add(
                new Detour(entry, nearest[point], ReasonFor(load, sites[own], sites[nearest[point]], compiled.Cost))
            );
        }

        return [.. detours];
    }

    private static DetourReason ReasonFor(double load, PlanSite own, PlanSite nearest, ServiceCost cost)
    {
        if (nearest.Load + load > nearest.Capacity)
            return DetourReason.NearestIsFull;
        if (own.Load - load < own.MinLoad)
            return DetourReason.OwnNeedsLoad;
        return cost.IsConcave ? DetourReason.EconomiesOfScale : DetourReason.NotImproved;
    }
}
