using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Objectives;

namespace Varignon.Tests.Solving;

/// <summary>The recheck of a tree under load limits must stay true whatever its guide tells it.</summary>
public class BranchingCheckTests
{
    [Fact]
    public void Any_tree_with_any_multipliers_gives_a_true_bound() => Seeded.Check(400, chance =>
        {
            var small = SmallListed.Draw(chance, 4, 4);
            (Problem problem, FacilityData[] limits) = small.WithLimits(chance);
            if (chance.Maybe(0.3))
                problem = problem with { UnitCost = chance.Real(1, 20), UnitCostExponent = chance.Real(0.2, 0.9) };
            double LoadCost(double load) => problem.UnitCost * Math.Pow(load, problem.UnitCostExponent);
            double optimum = small
                .Assignments(problem, limits)
                .Select(way =>
                    way.Open.Sum(site => small.Prices[site] + LoadCost(way.Loads[site]))
                    + way.Sites.Select((site, point) => small.Cost(point, small.Distances[point][site])).Sum()
                )
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
            AssignmentProblem assignments = MedianOf(problem);
            var check = new BranchingCheck(assignments);

            RandomTree(check, assignments, chance, depth: chance.Int(0, 6));

            Assert.True(check.Bound <= optimum * (1 + 1e-12), $"{check.Bound} passes {optimum}.");
        });

    [Fact]
    public void A_tree_with_a_branch_left_out_proves_nothing()
    {
        AssignmentProblem assignments = MedianOf(Crowded);
        var check = new BranchingCheck(assignments);

        check.Assume(Decision.Open(0));
        check.Close(new double[assignments.Points]);

        Assert.Equal(double.NegativeInfinity, check.Bound);
    }

    [Fact]
    public void A_split_point_cannot_be_branched_on_as_if_whole()
    {
        var check = new BranchingCheck(MedianOf(Crowded with { Split = true }));

        Assert.Throws<FalseClaimException>(() => check.Assume(Decision.Take(0)));
    }

    [Fact]
    public void The_plain_knapsack_is_that_of_enumeration() => Seeded.Check(500, chance =>
        {
            KnapsackCheck.Item[] items = Chance.Many(chance.Int(0, 8), () =>
                new KnapsackCheck.Item(chance.Real(-5, 10), chance.Int(0, 6))
            );
            int minLoad = chance.OneOf(0, chance.Int(0, 10));
            int capacity = minLoad + chance.Int(0, 12);
            double Best(Func<double, double> loadCost) =>
                Enumerable
                    .Range(0, 1 << items.Length)
                    .Select(set => items.Where((_, item) => (set >> item & 1) == 1).ToArray())
                    .Select(taken => (Profit: taken.Sum(item => item.Profit), Load: taken.Sum(item => item.Load)))
                    .Where(taken => taken.Load >= minLoad && taken.Load <= capacity)
                    .Select(taken => taken.Profit - loadCost(taken.Load))
                    .DefaultIfEmpty(double.NegativeInfinity)
                    .Max();
            var knapsack = new KnapsackCheck(items, minLoad, capacity);

            Assert.Equal(Best(_ => 0), knapsack.Gain(solverSteps: 1000, solverStates: 0), 1e-9);
            Assert.Equal(Best(_ => 0), knapsack.Gain(solverSteps: 1000, solverStates: 1000), 1e-9);
            Assert.True(knapsack.Gain(solverSteps: 0, solverStates: 0) >= Best(_ => 0) - 1e-9);
            Assert.True(knapsack.SplitGain(Math.Sqrt) >= Best(Math.Sqrt) - 1e-9);
        });

    private static Problem Crowded =>
        new(new Demand(Places.Cartesian([0, 1, 2, 9], [0, 0, 0, 0])))
        {
            Candidates = new SiteList(Places.Cartesian([0, 5, 9], [0, 0, 0])),
            Count = 2,
            Capacity = 2,
        };

    private static AssignmentProblem MedianOf(Problem problem)
    {
        LocationModel model = Compiled.Model(problem);
        return AssignmentProblem.Median(model, DistanceTable.Of(model, double.PositiveInfinity)!);
    }

    /// <summary>
    /// Decisions may repeat and contradict each other, as a guide that is not trusted might have them.
    /// </summary>
    private static void RandomTree(BranchingCheck check, AssignmentProblem problem, Chance chance, int depth)
    {
        // The last multipliers are those of any quotas.
        double[] Multipliers() =>
            [
                .. problem.ArcsOfPoint.Select(arcs =>
                    chance.Real(-0.2, 1.5) * arcs.Select(arc => problem.Costs[arc]).DefaultIfEmpty(1).Max()
                ),
                .. chance.Reals(chance.Int(0, 3), -20, 100),
            ];

        if (problem.Arcs > 0 && chance.Maybe(0.3))
            check.Exclude([chance.Int(0, problem.Arcs - 1)], Multipliers());
        if (depth == 0)
        {
            check.Close(Multipliers());
            return;
        }

        bool isAboutSite = problem.Arcs == 0 || chance.Maybe();
        int index = chance.Int(0, (isAboutSite ? problem.Sites.Length : problem.Arcs) - 1);
        var quota = new Quota(Arrays.Where(problem.Dummy, _ => chance.Maybe()), chance.Int(0, 2));
        Decision decision = chance.Maybe(0.3) ? Decision.Within(quota) : new Decision(isAboutSite, index, IsYes: true);
        check.Assume(chance.Maybe() ? decision : decision.Opposite);
        RandomTree(check, problem, chance, depth - 1);
        RandomTree(check, problem, chance, depth - 1);
    }
}
