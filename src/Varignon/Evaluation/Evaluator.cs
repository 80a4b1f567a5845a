using Varignon.Running;

namespace Varignon.Evaluation;

/// <summary>Prices any choice of sites from scratch, in double precision. It shares no state with the search.</summary>
internal static class Evaluator
{
    public static Pricing Price(Instance instance, Choice choice, Effort effort)
    {
        (Problem problem, SiteTable table, int[] open) = (instance.Problem, choice.Table, choice.Open);
        if (choice.Served is not null) Constraints.CheckShares(instance, choice.Served);
        (int[] sites, double[] distances) = choice.Served is { } served ? (served.Sites, Distances(choice, served, effort)) : table.Space.Nearest(open, effort);
        (int[]? points, double[]? shares) = (choice.Served?.Points, choice.Served?.Shares);
        if (Array.FindIndex(distances, double.IsInfinity) is >= 0 and var stranded)
            throw new ImpossibleException($"The point '{instance.Demand.Ids[points?[stranded] ?? stranded]}' does not reach {(choice.Served is null ? "any of these sites" : "its site")}; add one that it reaches.{instance.DisconnectedParts()}");
        double[] given = instance.Demand.WeightArray, loads = instance.Demand.LoadArray;
        var tallies = new Tally[open.Length];
        Sum travel = default, weighted = default;
        for (int k = 0; k < sites.Length; k++)
        {
            (int i, double share) = (points?[k] ?? k, shares?[k] ?? 1);
            travel.Add(share * instance.Weights[i] * distances[k]);
            weighted.Add(share * given[i] * distances[k]);
            tallies[sites[k]].Add(share * given[i], share * loads[i], distances[k]);
        }

        string[] ids = UniqueIds(choice);
        var planSites = new PlanSite[open.Length];
        var objective = default(Sum);
        objective.Add(problem.DistanceCost * travel.Value);
        for (int s = 0; s < open.Length; s++)
        {
            Tally tally = tallies[s];
            planSites[s] = new PlanSite(ids[s], table.Places is { } places ? Array.AsReadOnly(places.Row(open[s])) : null, open[s] < table.Existing)
            {
                Load = tally.Load.Value,
                Points = tally.Points,
                MeanDistance = tally.Weight > 0 ? tally.Weighted / tally.Weight : 0,
                MaxDistance = tally.Longest,
                Cost = table.Costs[open[s]] + problem.UnitCost * Math.Pow(tally.Load.Value, problem.UnitCostExponent),
            };
            objective.Add(planSites[s].Cost);
        }

        var assignments = new ComputedList<Assignment>(sites.Length, k => new Assignment(points?[k] ?? k, sites[k], distances[k], shares?[k] ?? 1));
        return new Pricing(
            objective.Value, weighted.Value / Sum.Of(given), tallies.Max(tally => tally.Longest), instance.Unit, Array.AsReadOnly(planSites), table.Places?.Pick(open), assignments);
    }

    private static double[] Distances(Choice choice, Allotment served, Effort effort)
    {
        double[] distances = Arrays.Filled(served.Sites.Length, double.PositiveInfinity);
        int[][] members = Arrays.Group(served.Sites, choice.Open.Length);
        effort.For(members.Length, s =>
        {
            var column = new double[members[s].Length];
            choice.Table.Space.Column(choice.Open[s], Arrays.Pick(served.Points, members[s]), column);
            for (int k = 0; k < column.Length; k++) distances[members[s][k]] = column[k];
        });
        return distances;
    }

    /// <summary>Assignments name their site by id, so a repeated id gets a number after it.</summary>
    private static string[] UniqueIds(Choice choice)
    {
        string[] ids = Array.ConvertAll(choice.Open, site => choice.Table.Ids[site]);
        HashSet<string> all = [.. ids], seen = [];
        for (int s = 0; s < ids.Length; s++)
        {
            if (seen.Add(ids[s])) continue;
            int copy = 2;
            while (!all.Add($"{ids[s]} ({copy})")) copy++;
            ids[s] = $"{ids[s]} ({copy})";
        }

        return ids;
    }

    private struct Tally
    {
        public Sum Load;
        public int Points;
        public double Weight, Weighted, Longest;

        public void Add(double weight, double load, double distance)
        {
            Load.Add(load);
            (Points, Weight, Weighted, Longest) = (Points + 1, Weight + weight, Weighted + weight * distance, Math.Max(Longest, distance));
        }
    }
}
