using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

public class ListedTests
{
    [Fact]
    public void Branch_and_bound_equals_the_enumerated_optimum_and_impossible_means_impossible() =>
        Seeded.Check(3000, chance =>
        {
            var small = SmallListed.Draw(chance);
            double optimum = small.Optimum();
            if (double.IsInfinity(optimum))
            {
                Assert.Throws<ImpossibleException>(() => Solver.Solve(small.Problem, new() { Threads = 1 }));
                return;
            }

            Plan plan = Solver.Solve(small.Problem, new() { Gap = 0, Threads = 1 });

            Oracle.AtMost(optimum, plan.Bound!.Value, 1e-12);
            Oracle.Close(optimum, plan.Objective, 1e-6);
            Assert.Equal(PlanStatus.Optimal, plan.Status);
            Oracle.Verifies(plan);
        });

    [Fact]
    public void Branching_alone_finds_the_optimum_of_matrices_with_a_duality_gap() => Seeded.Check(150, chance =>
        {
            double[][] costs = Chance.Many(30, () => Chance.Many(12, () => chance.Real(0, 100)));
            var problem = new Problem(new Demand(null, null, Enumerable.Range(0, 30).Select(i => $"{i}")))
            {
                Matrix = new CostMatrix(costs.SelectMany((row, i) => row.Select((cost, j) => ($"{i}", $"{j}", cost)))),
                Count = chance.Int(2, 5),
            };
            UncapacitatedModel listed = Compiled.Uncapacitated(problem);
            double best = 1e6,
                optimum = new SmallListed(problem, costs, new double[12], 0).Optimum();
            bool cutShort = chance.Maybe();
            var tree = new BranchAndBound(
                false,
                best,
                best,
                plan => best = Math.Min(best, listed.Total(plan, SearchContext.Serial)),
                cutShort ? 2e5 : 1e12,
                SearchContext.Serial
            );

            tree.Explore(
                listed.ToMatrix(Arrays.Range(12), new double[30], 12, 12, SearchContext.Serial),
                new double[30],
                [],
                0,
                0
            );

            Oracle.AtMost(optimum, tree.Bound, 1e-12);
            if (!cutShort)
                Oracle.Close(optimum, tree.Bound, 1e-6);
        });

    [Fact]
    public void Each_predicted_change_of_a_swap_equals_a_recount() => Seeded.Check(200, chance =>
        {
            UncapacitatedModel listed = Compiled.Uncapacitated(SmallListed.Draw(chance, 40, 20).Problem);
            SparseCostMatrix links = listed.ToMatrix(
                Arrays.Range(listed.Candidates),
                new double[listed.Rows],
                chance.Int(2, 20),
                20,
                SearchContext.Serial
            );
            var state = new FastInterchangeState(links, [0]);
            double noise = 1e-12 * links.Fallback.Sum();
            for (int move = 0; move < 30; move++)
            {
                int column = chance.Int(0, links.Columns - 1);
                (double before, int[] open) = (links.Total(state.Open), state.Open);
                if (state.IsOpen(column))
                {
                    Oracle.Close(links.Total([.. open.Except([column])]), before + state.Loss(column), 1e-9, noise);
                    state.Swap(state.None, column);
                    continue;
                }

                (double opening, int close, double closing) = state.Appraise(column);
                Oracle.Close(links.Total([.. open, column]), before + opening, 1e-9, noise);
                if (open.Length > 0)
                    Oracle.Close(
                        open.Min(other => links.Total([.. open.Except([other]), column])),
                        before + opening + closing,
                        1e-9,
                        noise
                    );
                state.Swap(column, chance.Maybe() ? close : state.None);
            }
        });

    [Fact]
    public void Searches_on_a_network_agree_with_the_table_of_all_paths() => Seeded.Check(200, chance =>
        {
            Edge[] edges = Chance.Many(chance.Int(30, 120), () =>
                new Edge(chance.Int(0, 39), chance.Int(0, 39), chance.Int(0, 9), chance.Maybe())
            );
            var network = new Network(
                Enumerable.Range(0, 40).Select(node => $"{node}"),
                edges.Select(e => ($"{e.From}", $"{e.To}", e.Length, e.OneWay))
            );
            double[,] paths = Oracle.ShortestPaths(40, edges);
            int[] all = Arrays.Range(40),
                some = [.. all.Where(_ => chance.Maybe(0.25)).Append(0).Distinct()];
            var space = new NetworkSpace(
                new Routes(network.Nodes.Count, network.Edges, Direction.ToSite),
                all,
                all,
                Ruler.Raw
            );

            var column = new double[40];
            space.Column(7, all, column);
            NearRows near = space.Near(all, some, null, 3, 3, SearchContext.Serial);

            Assert.Equal(all.Select(i => paths[i, 7]), column);
            Assert.Equal(
                all.Select(i =>
                    double.IsInfinity(some.Min(j => paths[i, j]))
                        ? -1
                        : Arrays.Range(some.Length).MinBy(k => paths[i, some[k]])
                ),
                space.Nearest(some, SearchContext.Serial).Nearest
            );
            Assert.All(all, i =>
                Assert.Equal(
                    some.Select(j => paths[i, j]).Concat(Arrays.Filled(3, double.PositiveInfinity)).Order().Take(3),
                    Enumerable.Range(0, 3).Select(rank => near.At(i, rank))
                )
            );
        });

    [Theory]
    [InlineData(4, 2500)]
    [InlineData(300, 2500)]
    public void Larger_problems_are_proven_closely_and_alike_on_any_threads(int count, int points) =>
        Seeded.Check(1, chance =>
        {
            var demand = new Demand(chance.Uniform(points), Chance.Many(points, () => chance.Real(1, 9)));
            var problem = new Problem(demand) { Count = count, Candidates = SiteList.Of(demand) };

            Plan one = Solver.Solve(problem, new() { Threads = 1 }),
                several = Solver.Solve(problem, new() { Threads = 5 });

            Assert.Equal(one.Sites.Select(site => site.Id), several.Sites.Select(site => site.Id));
            Assert.Equal(one.Bound, several.Bound);
            Assert.InRange(one.Gap!.Value, 0, 0.002);
            Oracle.Verifies(one);
        });

    [Fact]
    public void A_grid_too_large_for_a_table_is_solved_and_proven()
    {
        const int Side = 48;
        static string Node(int k) => $"{k % Side}/{k / Side}";
        var network = new Network(
            Enumerable
                .Range(0, Side * Side)
                .SelectMany(k =>
                    new[] { k % Side > 0 ? k - 1 : k, k >= Side ? k - Side : k }.Select(to =>
                        (Node(k), Node(to), 1.0, false)
                    )
                )
        );

        Plan plan = Solver.Solve(new Problem(new Demand(null, null, network.NodeIds)) { Network = network, Count = 4 });

        // Four quarters, each served from its middle, cost 12 a node; the best plan is no worse.
        Assert.InRange(plan.Objective, 0.95 * 12 * Side * Side, 12 * Side * Side);
        Assert.InRange(plan.Gap!.Value, 0, 0.02);
        Oracle.Verifies(plan);
    }

    [Fact]
    public void Candidates_along_an_edge_can_beat_its_ends()
    {
        var network = new Network([("a", "b", 10.0, false)]);
        var problem = new Problem(new Demand(null, null, ["a", "b"]))
        {
            Network = network,
            Count = 1,
            Round = Rounding.Floor,
            Spacing = 2.5,
        };

        Plan plan = Solver.Solve(problem);

        Assert.Equal(9, plan.Objective);
        Assert.Matches(@"^a~b@(2|7)\.5$", plan.Sites[0].Id);
    }

    [Fact]
    public void A_quantizer_encodes_to_the_nearest_site_and_decodes_to_it() => Seeded.Check(3, chance =>
        {
            Places places = chance.Uniform(200, 5);
            Plan plan = Solver.Solve(new Problem(new Demand(places)) { Count = 6, Distance = DistanceKind.Squared });
            var quantizer = new Quantizer(plan);

            Assert.All(plan.Assignments, assignment =>
                Assert.Equal(assignment.Site, quantizer.Encode(places[assignment.Point]))
            );
            Assert.All(plan.Sites.Index(), site =>
                Assert.Equal(site.Index, quantizer.Encode(quantizer.Decode(site.Index)))
            );
            Assert.Null(plan.Bound);
        });
}
