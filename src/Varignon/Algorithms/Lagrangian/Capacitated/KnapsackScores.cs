using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian bound in which each site chooses its points in view of their load, computed plainly from the
/// multipliers: their sum, less the scores of the existing sites and of the best new ones.
/// </summary>
internal static class KnapsackScores
{
    /// <summary>The steps of branching allowed to one site's choice of whole points.</summary>
    public const int Steps = 5000;

    public static Knapsack NewKnapsack(Instance instance) => new(instance.IsConcave ? instance.LoadCost : null);

    /// <summary>What every plan pays beyond the scores.</summary>
    public static double Constant(Instance instance) =>
        instance.IsConcave ? 0 : instance.LoadCost(Sum.Of(instance.Demand.LoadArray));

    /// <summary>The most that each site of a table can gain, less its cost.</summary>
    public static double[] Of(Instance instance, FacilityTable table, double[] multipliers, SearchContext context)
    {
        var scores = new double[table.Count];
        int[] all = Arrays.Range(multipliers.Length);
        context.ForBlocks(
            table.Count,
            (from, to) =>
            {
                (Knapsack knapsack, double[] distances) = (NewKnapsack(instance), new double[all.Length]);
                for (int site = from; site < to; site++)
                {
                    table.Space.Column(site, all, distances);
                    knapsack.Clear();
                    foreach (int point in all)
                    {
                        double profit =
                            multipliers[point]
                            - instance.Problem.DistanceCost * instance.Weights[point] * distances[point];
                        if (double.IsFinite(distances[point]) && (profit > 0 || table.Data[site].MinLoad > 0))
                            knapsack.Add(point, profit, instance.Demand.LoadArray[point]);
                    }

                    scores[site] =
                        knapsack.Solve(table.Data[site], instance.Problem.Split ? 0 : Steps) - table.FixedCosts[site];
                }
            },
            size: 16
        );
        return scores;
    }

    /// <summary>How many new sites a plan has: the count, or else at least enough to hold the load.</summary>
    public static int FewestNew(Instance instance, FacilityData[] terms, int existing, int? count)
    {
        if (count is not null)
            return count.Value;
        double left = Sum.Of(instance.Demand.LoadArray) * (1 - 1e-9) - terms[..existing].Sum(site => site.Capacity);
        double[] capacities = [.. terms[existing..].Select(site => site.Capacity).OrderDescending()];
        int fewest = 0;
        while (fewest < capacities.Length && (left > 0 || fewest + existing == 0))
            left -= capacities[fewest++];
        return fewest;
    }

    /// <summary>The bound for sites from a list, with so many new ones or any number.</summary>
    public static double Bound(
        Instance instance,
        FacilityTable table,
        double[] multipliers,
        int? count,
        SearchContext context
    )
    {
        double[] scores = Of(instance, table, multipliers, context);
        int fewest = FewestNew(instance, table.Data, table.Existing, count);
        double[] chosen =
        [
            .. scores[..table.Existing],
            .. scores[table.Existing..]
                .OrderDescending()
                .TakeWhile((score, rank) => rank < fewest || (count is null && score > 0)),
        ];
        return Safe(Sum.Of(multipliers) - Sum.Of(chosen) + Constant(instance), multipliers, chosen.Length);
    }

    /// <summary>Takes off more than the rounding errors of so many scores.</summary>
    public static double Safe(double bound, double[] multipliers, int sites) =>
        double.IsFinite(bound)
            ? bound
                - RoundingAllowance.ForSum(multipliers.Length)
                    * (sites + 1)
                    * (multipliers.Sum(Math.Abs) + Math.Abs(bound))
            : double.NegativeInfinity;
}
