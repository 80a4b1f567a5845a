using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>Prices and checks any choice of sites from scratch, in double precision. It shares no state with the search.</summary>
internal static class Evaluator
{
    /// <exception cref="BrokenPlanException">The choice breaks a constraint.</exception>
    public static Evaluation Price(Instance instance, Solution choice, SearchContext context)
    {
        (FacilityTable table, int[] open) = (choice.Table, choice.Open);
        ComputedList<Assignment> assignments = Assignments(instance, choice, context);
        double[] given = instance.Demand.WeightArray,
            loads = instance.Demand.LoadArray;
        var tallies = new Tally[open.Length];
        (Sum travel, Tally all) = (default, default);
        for (int k = 0; k < assignments.Count; k++)
        {
            Assignment a = assignments[k];
            if (a.Site is { } site)
                tallies[site].Add(a.Share * given[a.Point], a.Share * loads[a.Point], a.Distance);
            if (double.IsInfinity(a.Distance))
                continue;
            travel.Add(a.Share * instance.Weights[a.Point] * a.Distance);
            all.Add(a.Share * given[a.Point], 0, a.Distance);
        }

        string[] ids = UniqueIds(choice);
        var sites = new PlanSite[open.Length];
        for (int s = 0; s < open.Length; s++)
        {
            (Tally tally, FacilityData terms) = (tallies[s], table.Data[open[s]]);
            sites[s] = new PlanSite(
                ids[s],
                table.Places is { } places ? Array.AsReadOnly(places.Row(open[s])) : null,
                open[s] < table.Existing
            )
            {
                Load = tally.Load.Value,
                Capacity = double.IsFinite(terms.Capacity) ? terms.Capacity : null,
                MinLoad = terms.MinLoad,
                Points = tally.Points,
                MeanDistance = tally.Mean,
                MaxDistance = tally.Longest,
                Cost = terms.FixedCost + instance.LoadCost(tally.Load.Value),
            };
        }

        Constraints.CheckSites(instance, choice, sites);
        double objective =
            instance.Problem.Objective == Objective.Median
                ? instance.Problem.DistanceCost * travel.Value + Sum.Of(Array.ConvertAll(sites, site => site.Cost))
                : Objectives.Value(instance, assignments, open.Length, all.Mean);
        Detour[] detours = choice.Allocation is null ? [] : Detours(instance, choice, sites, assignments, context);
        return new Evaluation(
            objective,
            all.Mean,
            all.Longest,
            instance.Unit,
            Array.AsReadOnly(sites),
            table.Places?.Pick(open),
            assignments,
            detours
        )
        {
            Served = choice.Allocation,
        };
    }

    /// <summary>The distance of each entry, from its point to its site; infinite without one.</summary>
    public static double[] Distances(Space space, int[] open, Allocation served, SearchContext context)
    {
        double[] distances = Arrays.Filled(served.Sites.Length, double.PositiveInfinity);
        int[][] members = Arrays.Group(served.Sites, open.Length);
        context.For(members.Length, s =>
        {
            var column = new double[members[s].Length];
            space.Column(open[s], Arrays.Pick(served.Points, members[s]), column);
            for (int k = 0; k < column.Length; k++)
                distances[members[s][k]] = column[k];
        });
        return distances;
    }

    /// <summary>A point that a covering plan leaves unserved has no site, and the distance of its nearest.</summary>
    private static ComputedList<Assignment> Assignments(Instance instance, Solution choice, SearchContext context)
    {
        (Space space, Allocation? served, double radius) = (
            choice.Table.Space,
            choice.Allocation,
            instance.CoverRadius ?? double.MaxValue
        );
        if (served is not null)
            Constraints.CheckShares(instance, served);
        (int[] sites, double[] distances) = served is null
            ? space.Nearest(choice.Open, context)
            : (served.Sites, Distances(space, choice.Open, served, context));
        double[]? nearest =
            served is not null && instance.CoverRadius is not null
                ? space.Nearest(choice.Open, context).Distances
                : null;
        for (int k = 0; k < sites.Length; k++)
        {
            if (distances[k] <= radius)
                continue;
            int point = served?.Points[k] ?? k;
            if (instance.CoverRadius is null || (served is not null && sites[k] >= 0))
                throw new BrokenPlanException($"The point '{instance.Demand.Ids[point]}' is out of its site's reach.");
            (sites[k], distances[k]) = (-1, nearest?[point] ?? distances[k]);
        }

        return new ComputedList<Assignment>(sites.Length, k => new Assignment(
            served?.Points[k] ?? k,
            sites[k],
            distances[k],
            served?.Shares[k] ?? 1
        ));
    }

    private static Detour[] Detours(
        Instance instance,
        Solution choice,
        PlanSite[] sites,
        ComputedList<Assignment> assignments,
        SearchContext context
    )
    {
        (int[] nearest, double[] least) = choice.Table.Space.Nearest(choice.Open, context);
        var detours = new List<Detour>();
        for (int k = 0; k < assignments.Count; k++)
        {
            if (
                assignments[k] is not { Site: { } own, Point: var point } assignment
                || assignment.Distance <= least[point] * (1 + 1e-12)
            )
                continue;
            if (instance.Problem.Objective == Objective.AntiCentrum)
                throw new BrokenPlanException(
                    $"The point '{instance.Demand.Ids[point]}' has a site nearer than the one that it is listed with."
                );
            double load = assignment.Share * instance.Demand.LoadArray[point];
            DetourReason reason =
                sites[nearest[point]].Load + load > sites[nearest[point]].Capacity ? DetourReason.NearestIsFull
                : sites[own].Load - load < sites[own].MinLoad ? DetourReason.OwnNeedsLoad
                : instance.IsConcave ? DetourReason.EconomiesOfScale
                : DetourReason.NotImproved;
            detours.Add(new Detour(k, nearest[point], reason));
        }

        return [.. detours];
    }

    /// <summary>Assignments name their site by id, so a repeated id gets a number after it.</summary>
    private static string[] UniqueIds(Solution choice)
    {
        string[] ids = Array.ConvertAll(choice.Open, site => choice.Table.Ids[site]);
        HashSet<string> all = [.. ids],
            seen = [];
        for (int s = 0; s < ids.Length; s++)
        {
            if (seen.Add(ids[s]))
                continue;
            int copy = 2;
            while (!all.Add($"{ids[s]} ({copy})"))
                copy++;
            ids[s] = $"{ids[s]} ({copy})";
        }

        return ids;
    }

    private struct Tally
    {
        public Sum Load;
        public int Points;
        public double Longest;
        private Sum _weight,
            _weighted;

        public readonly double Mean => _weight.Value > 0 ? _weighted.Value / _weight.Value : 0;

        public void Add(double weight, double load, double distance)
        {
            Load.Add(load);
            _weight.Add(weight);
            _weighted.Add(weight * distance);
            (Points, Longest) = (Points + 1, Math.Max(Longest, distance));
        }
    }
}
