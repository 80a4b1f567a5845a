using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;

namespace Varignon.Objectives;

/// <summary>Recomputes, apart from the solver's code, the most weight for which the sites have room.</summary>
internal static class CapacityCheck
{
    public static double MostServed(LocationModel model)
    {
        double[] capacities = Array.ConvertAll(model.Sites.DataOfSites(model.TotalCount!.Value), site => site.Capacity);
        double ofExisting = capacities.Take(model.ExistingCount).Sum();
        double ofNew = capacities.Skip(model.ExistingCount).OrderDescending().Take(model.Opening.Count!.Value).Sum();
        double room = (ofExisting + ofNew) * (1 + RoundingAllowance.LoadLimit / 2);

        DemandData demand = model.Demand;
        KnapsackCheck.Item[] items =
        [
            .. demand.Weights.Zip(demand.Loads, (weight, load) => new KnapsackCheck.Item(weight, load)),
        ];
        bool isWhole =
            !model.AllowsSplit && items.Count(item => item is { Profit: > 0, Load: > 0 }) <= Knapsack.MostItemsToBranch;
        int steps = isWhole ? KnapsackScores.Steps : Knapsack.NoBranching;
        double most = new KnapsackCheck(items, minLoad: 0, room).Gain(steps, solverStates: 0);
        return CoveringCheck.AsWeight(model, most * (1 + RoundingAllowance.ForSum(demand.Count) / 2));
    }
}
