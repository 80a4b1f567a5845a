using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>Lists with more candidates than every choice of sites is evaluated for.</summary>
public class ExactListTests
{
    [Fact]
    public void A_tree_with_quotas_proves_the_optimum_of_all_partitions() => Seeded.Check(60, chance =>
        {
            (Problem problem, double[][] distances) = Draw(chance, points: 10, sites: 24);
            problem = chance.Maybe()
                ? problem with
                {
                    Count = chance.Int(3, 4),
                }
                : problem with
                {
                    SiteCost = chance.Real(0.5, 3) * distances.Average(row => row.Average()),
                };
            double optimum = LeastCost(problem, distances, (point, distance) =>
                problem.Demand.Weights[point] * distance
            );

            Oracle.Proves(problem, optimum);
        });

    [Fact]
    public void Quotas_are_branched_on_and_rechecked() => Seeded.Check(1, chance =>
        {
            (Problem problem, _) = Draw(chance, points: 60, sites: 60);
            problem = problem with { Count = 5, Capacity = Math.Ceiling(0.21 * problem.Demand.Weights.Sum()) };
            double best = Solver.Solve(problem, new() { NoBound = true }).Objective;
            LocationModel model = Compiled.Model(problem);
            var assignments = AssignmentProblem.Median(model, DistanceTable.Of(model, double.PositiveInfinity)!);
            var check = new QuotaCounter(new BranchingCheck(assignments));
            var tree = new CapacitatedBranchAndBound(
                assignments,
                new(best, IsDecision: false),
                check,
                SearchContext.Serial
            );

            tree.Run();

            Assert.InRange(check.Quotas, 1, int.MaxValue);
            Oracle.AtMost(check.Inner.Bound, tree.Bound!.Value);
            Oracle.AtMost(best, check.Inner.Bound);
        });

    [Fact]
    public void Generating_constraints_finds_the_fewest_sites_under_capacities() => Seeded.Check(25, chance =>
        {
            (Problem problem, double[][] distances) = Draw(chance, points: 10, sites: 16);
            double radius = distances.Max(row => row.Min()) * chance.Real(1.01, 2);
            double fewest = LeastCost(problem with { SiteCost = 1 }, distances, (_, distance) =>
                distance <= radius ? 0 : double.PositiveInfinity
            );
            problem = problem with { Objective = Objective.Fewest, Radius = radius };
            if (double.IsInfinity(fewest))
                return;

            CapacitatedCovers covers = CapacitatedCovers.For(
                Compiled.Model(problem),
                radius,
                new Rng(1),
                SearchContext.Serial
            )!;
            Solution[] found =
            [
                .. covers.Fewer(double.PositiveInfinity, needed: 1, intensity: 0.05, SearchContext.Serial),
            ];

            Assert.All(found, cover => Assert.InRange(cover.Open.Length, fewest, int.MaxValue));
            Oracle.Proves(problem, fewest);
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cover_under_capacities_lists_a_point_without_weight(bool split)
    {
        var demand = new Demand(Places.Cartesian([0, 1, 2, 30, 10, 11], [0, 0, 0, 0, 0, 0]), [2, 2, 2, 0, 2, 2]);
        var problem = new Problem(demand)
        {
            Objective = Objective.Fewest,
            Radius = 2,
            Capacity = 4,
            Split = split,
            Candidates = SiteList.Of(demand),
        };
        CapacitatedCovers covers = CapacitatedCovers.For(Compiled.Model(problem), 2, new Rng(1), SearchContext.Serial)!;

        Solution cover = covers.Fewer(double.PositiveInfinity, needed: 3, intensity: 1, SearchContext.Serial).Last();

        Assert.Equal([0, 1, 2, 3, 4, 5], cover.Allocation!.Points.Distinct());
        Oracle.Proves(problem, 3);
    }

    [Fact]
    public void Unwanted_sites_are_the_best_of_every_choice() => Seeded.Check(12, chance =>
        {
            (Problem problem, double[][] distances) = Draw(chance, points: 12, sites: 44);
            int k = chance.Int(1, 8);
            double separation = chance.OneOf(0, distances.Average(row => row.Average()) / 2);
            IReadOnlyList<double>[] places = Oracle.Rows(problem.Candidates!.Places);
            bool AreApart(int[] sites) =>
                sites.All(one =>
                    sites.All(other =>
                        one == other
                        || Oracle.Distance(DistanceKind.Euclidean, places[one], places[other]) >= separation
                    )
                );
            double optimum = Combinations
                .Of(Arrays.Range(places.Length), 4)
                .Where(AreApart)
                .Max(sites => distances.Select(row => sites.Min(site => row[site])).Order().Take(k).Sum());

            Plan plan = Solver.Solve(
                problem with
                {
                    Objective = Objective.AntiCentrum,
                    K = k,
                    Count = 4,
                    Capacity = null,
                    Separation = separation,
                }
            );

            Oracle.Close(optimum, plan.Objective);
            Assert.Equal(PlanStatus.Optimal, plan.Status);
            Oracle.Verifies(plan);
        });

    /// <summary>Each site holds a little over a third of the weight. The distances have a row for each point.</summary>
    private static (Problem Problem, double[][] Distances) Draw(Chance chance, int points, int sites)
    {
        var demand = new Demand(chance.Uniform(points), chance.WholeNumbers(points, 1, 6));
        var problem = new Problem(demand)
        {
            Candidates = new SiteList(chance.Uniform(sites)),
            Capacity = Math.Ceiling(0.36 * demand.Weights.Sum()),
        };
        IReadOnlyList<double>[] places = Oracle.Rows(problem.Candidates.Places);
        double[] RowOf(IReadOnlyList<double> point) =>
            [.. places.Select(site => Oracle.Distance(DistanceKind.Euclidean, point, site))];
        return (problem, [.. Oracle.Rows(demand.Places).Select(RowOf)]);
    }

    /// <summary>
    /// By dynamic programming: site by site, the least cost of serving each subset with so many open.
    /// </summary>
    private static double LeastCost(Problem problem, double[][] distances, Func<int, double, double> costOf)
    {
        int subsets = 1 << distances.Length;
        int most = problem.Count ?? distances.Length;
        int[][] members =
        [
            .. Enumerable
                .Range(0, subsets)
                .Select(subset => Arrays.Where(distances.Length, point => (subset >> point & 1) == 1)),
        ];
        int[] fitting = Arrays.Where(subsets, subset =>
            members[subset].Sum(point => problem.Demand.Weights[point]) <= problem.Capacity
        );
        double[][] least = Chance.Many(most + 1, () => Arrays.Filled(subsets, double.PositiveInfinity));
        least[0][0] = 0;
        for (int site = 0; site < distances[0].Length; site++)
        {
            double[] costs = Array.ConvertAll(fitting, part =>
                problem.SiteCost + members[part].Sum(point => costOf(point, distances[point][site]))
            );
            for (int open = most; open > 0; open--)
            {
                foreach (int served in Arrays.Where(subsets, subset => double.IsFinite(least[open - 1][subset])))
                {
                    for (int k = 0; k < fitting.Length; k++)
                    {
                        if ((served & fitting[k]) == 0)
                            least[open][served | fitting[k]] = Math.Min(
                                least[open][served | fitting[k]],
                                least[open - 1][served] + costs[k]
                            );
                    }
                }
            }
        }

        return problem.Count is { } count ? least[count][^1] : least.Min(row => row[^1]);
    }

    private sealed class QuotaCounter(BranchingCheck inner) : IBranchingProof
    {
        public BranchingCheck Inner => inner;

        public int Quotas { get; private set; }

        public void Assume(Decision decision)
        {
            Quotas += decision.Quota is null ? 0 : 1;
            inner.Assume(decision);
        }

        public void Close(double[] multipliers) => inner.Close(multipliers);

        public void Exclude(IReadOnlyList<int> arcs, double[] multipliers) => inner.Exclude(arcs, multipliers);
    }
}
