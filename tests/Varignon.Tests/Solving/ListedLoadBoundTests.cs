using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>The bounds under load limits for sites from a list, and the search that they guide.</summary>
public class ListedLoadBoundTests
{
    [Fact]
    public void Both_knapsacks_of_whole_items_equal_the_best_subset_and_never_fall_below_it() =>
        Seeded.Check(2000, chance =>
        {
            int count = chance.Int(0, 11);
            double[] weights = chance.Maybe() ? chance.WholeNumbers(count, 1, 6) : chance.Reals(count, 0.1, 9);
            double[] profits = chance.OneOf(
                chance.Reals(count, 0, 9),
                chance.WholeNumbers(count, 0, 3),
                Array.ConvertAll(weights, weight => weight + 1),
                weights
            );
            double capacity = chance.Int(0, 25);
            double SumOver(int subset, double[] values) => values.Where((_, item) => (subset >> item & 1) == 1).Sum();
            double best = Enumerable
                .Range(0, 1 << count)
                .Where(subset => SumOver(subset, weights) <= capacity)
                .Max(subset => SumOver(subset, profits));

            int states = chance.OneOf(0, 3, 100_000);
            var knapsack = new CoreKnapsack();
            for (int item = 0; item < count; item++)
                knapsack.Add(profits[item], weights[item]);
            double found = knapsack.Solve(capacity, states);
            (double[] shares, bool isWhole) = WholeKnapsackCheck.Solve([.. profits.Zip(weights)], capacity, 2 * states);
            double rechecked = shares.Zip(profits, (share, profit) => share * profit).Sum();

            Oracle.AtMost(rechecked, best);
            Oracle.AtMost(found, rechecked);
            Assert.True(states < 100_000 || (knapsack.IsWhole && isWhole));
            if (knapsack.IsWhole)
                Oracle.Close(best, found);
        });

    [Fact]
    public void Any_multipliers_give_a_bound_below_the_optimum_which_the_recheck_confirms() =>
        Seeded.Check(600, chance =>
        {
            var small = SmallListed.Draw(chance, 5, 5);
            (Problem problem, FacilityData[] limits) = small.WithLimits(chance);
            double CostOf((int[] Open, int[] Sites, double[] Loads) plan) =>
                plan.Open.Sum(site => small.Prices[site])
                + plan.Sites.Select((site, point) => small.Cost(point, small.Distances[point][site])).Sum();
            double optimum = small.Assignments(problem, limits).Select(CostOf).Append(double.PositiveInfinity).Min();
            if (double.IsInfinity(optimum))
                return;

            LocationModel model = Compiled.Model(problem);
            FacilityTable table = ((DiscreteDomain)model.Sites).Table;
            for (int trial = 0; trial < 20; trial++)
            {
                double largest = chance.Real(0, 1) * optimum;
                double[] multipliers = chance.Reals(model.Demand.Count, -0.1 * largest, largest);
                double bound = KnapsackScores.Bound(model, table, multipliers, SearchContext.Serial);
                double rechecked = new LoadMultiplierCheck(model, table, multipliers).Bound(SearchContext.Serial);

                Oracle.AtMost(optimum, rechecked, 1e-12);
                Oracle.AtMost(rechecked, bound, 1e-12, 1e-12 * optimum + 1e-12);
            }
        });

    [Fact]
    public void The_bound_pays_for_whole_sites_with_room_for_the_load()
    {
        // Only the large site with a small one holds the load of 12; both small ones, or the large one, do not.
        Places origin = Places.Cartesian([0, 0, 0], [0, 0, 0]);
        var problem = new Problem(new Demand(origin, [4, 4, 4]))
        {
            Candidates = new SiteList(origin, costs: [100, 10, 10], capacities: [10, 5, 5]),
        };
        LocationModel model = Compiled.Model(problem);
        var certificate = Certificate.Of(ProofKind.LoadMultipliers, [0, 0, 0], scale: 1);

        Oracle.Close(110, Recheck(model, certificate));
    }

    [Fact]
    public void A_long_list_is_bounded_by_sites_anywhere_and_a_forged_peak_is_refused() => Seeded.Check(1, chance =>
        {
            const int Points = 2100;
            Places places = Places.Cartesian(chance.Reals(Points, 0, 100), chance.Reals(Points, 0, 100));
            double[] weights = [.. Oracle.Rows(places).Select(place => 1 + place[0] * place[0] / 500)];
            var problem = new Problem(new Demand(places, weights))
            {
                Count = 3,
                Candidates = new SiteList(places),
                Capacity = 0.34 * weights.Sum(),
            };

            Plan plan = Solver.Solve(problem, new() { Threads = 2 });

            Certificate certificate = plan.Certificate!;
            Assert.Equal(ProofKind.Anywhere, certificate.Kind);
            Assert.InRange(plan.Gap!.Value, 0, 0.01);
            Oracle.Verifies(plan);
            Certificate forged = certificate.Inner! with { Peak = 0.9 * certificate.Inner.Peak };
            LocationModel model = Compiled.Model(problem);
            Assert.Throws<FalseClaimException>(() => Recheck(model, certificate with { Inner = forged }));
        });

    [Fact]
    public void Sites_anywhere_under_the_widest_limits_do_no_worse_than_the_list() => Seeded.Check(150, chance =>
        {
            var small = SmallListed.Draw(chance, 5, 4);
            (Problem problem, FacilityData[] limits) = small.WithLimits(chance);
            double CostOf((int[] Open, int[] Sites, double[] Loads) plan) =>
                plan.Open.Sum(site => small.Prices[site])
                + plan.Sites.Select((site, point) => small.Cost(point, small.Distances[point][site])).Sum();
            double optimum = small.Assignments(problem, limits).Select(CostOf).Append(double.PositiveInfinity).Min();
            if (double.IsInfinity(optimum) || problem.Count is null)
                return;

            LocationModel model = Compiled.Model(problem);
            if (((DiscreteDomain)model.Sites).CapacitatedRelaxation() is not { } anywhere)
            {
                var claim = new Certificate(ProofKind.Anywhere) { Inner = new(ProofKind.Unavoidable) };
                Assert.Throws<FalseClaimException>(() => Recheck(model, claim));
                return;
            }

            // Without limits that remain, sites anywhere are no more than the places of demand.
            LocationModel relaxed = (model with { Sites = anywhere }).WithTotalCount(model.TotalCount!.Value);
            Certificate? inner = ModelSolver.Solve(relaxed, Median.Objective, new(1), SearchContext.Serial).Certificate;
            if (inner is not null)
                Oracle.AtMost(optimum, Recheck(model, new Certificate(ProofKind.Anywhere) { Inner = inner }));
        });

    [Fact]
    public void Fixed_charges_with_tight_capacities_are_solved_closely_and_alike_on_any_threads() =>
        Seeded.Check(1, chance =>
        {
            double[] capacities = chance.WholeNumbers(25, 60, 300);
            double[] costs = Array.ConvertAll(capacities, capacity => chance.Real(100, 110) * Math.Sqrt(capacity));
            var problem = new Problem(new Demand(chance.Uniform(70), chance.WholeNumbers(70, 5, 35)))
            {
                Candidates = new SiteList(chance.Uniform(25), costs: costs, capacities: capacities),
                DistanceCost = 0.1,
            };

            Plan one = Solver.Solve(problem, new() { Threads = 1 });
            Plan several = Solver.Solve(problem, new() { Threads = 3 });

            Assert.Equal(one.Objective, several.Objective);
            Assert.InRange(one.Gap!.Value, 0, 0.02);
            Oracle.Verifies(one);
        });

    private static double Recheck(LocationModel model, Certificate certificate) =>
        BoundCheck.Recompute(model, Median.Objective, certificate, claimed: 0, SearchContext.Serial);
}
