using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;

namespace Varignon.Tests.Solving;

public class KnapsackTests
{
    /// <summary>Stands for minus infinity, which cannot be compared within a tolerance.</summary>
    private const double NothingFits = -1e99;

    [Fact]
    public void A_knapsack_equals_the_best_of_all_subsets() => Seeded.Check(1000, chance =>
        {
            int items = chance.Int(0, 9);
            double[] profits = chance.Reals(items, -5, 9);
            double[] loads = chance.WholeNumbers(items, 0, 6);
            int minLoad = chance.OneOf(0, chance.Int(0, 12));
            double capacity = chance.OneOf(double.PositiveInfinity, chance.Int(12, 20));
            var limits = new FacilityData(0, minLoad, capacity);
            Func<double, double>? loadCost = chance.Maybe() ? null : load => 3 * Math.Sqrt(load);
            var knapsack = new Knapsack(loadCost);
            for (int item = 0; item < items; item++)
                knapsack.Add(item, profits[item], loads[item]);

            double found = Math.Max(NothingFits, knapsack.Solve(limits, 5000));

            // With a cost of load, the result need only be an upper bound.
            double best = BestSubset(profits, loads, limits, loadCost);
            Oracle.AtMost(found, best);
            if (loadCost is null)
                Oracle.Close(best, found);
        });

    private static double BestSubset(
        double[] profits,
        double[] loads,
        FacilityData limits,
        Func<double, double>? loadCost
    )
    {
        static double SumOver(int subset, double[] values) =>
            values.Where((_, item) => (subset >> item & 1) == 1).Sum();

        double best = NothingFits;
        for (int subset = 0; subset < 1 << profits.Length; subset++)
        {
            double load = SumOver(subset, loads);
            if (limits.Excess(load) == 0)
                best = Math.Max(best, SumOver(subset, profits) - (loadCost?.Invoke(load) ?? 0));
        }

        return best;
    }
}
