namespace Varignon.Tests.Solving;

public class ListedMethodTests
{
    /// <summary>The twelve points of Owsinski's Figure 1.</summary>
    private static readonly Demand Twelve = new(
        Places.Cartesian([0, 1, 1, 2, 3, 3, 5, 6, 7, 1, 2, 2], [0, 0, 2, 3, 3, 4, 7, 8, 7, 8, 7, 9])
    );

    private static readonly Problem Owsinski = new(Twelve)
    {
        Candidates = SiteList.Of(Twelve),
        Distance = DistanceKind.Manhattan,
        SiteCost = 3,
        UnitCost = 1,
    };

    [Fact]
    public void Discrete_Lloyd_and_Maranzana_take_identical_steps_under_Theorem_4_3() => Seeded.Check(300, chance =>
        {
            int points = chance.Int(5, 80);
            var demand = new Demand(
                chance.Maybe()
                    ? chance.Uniform(points, chance.Int(1, 4))
                    : Places.Cartesian(
                        Chance.Many(points, () => (double)chance.Int(0, 9)),
                        Chance.Many(points, () => (double)chance.Int(0, 9))
                    )
            );
            var problem = new Problem(demand)
            {
                Candidates = SiteList.Of(demand),
                Distance = DistanceKind.Squared,
                Count = chance.Int(1, 5),
            };
            var options = new SolveOptions { Seed = chance.Int(1, 999), NoBound = true };

            Plan lloyd = Solver.Solve(problem, options with { Method = "discrete-lloyd" }),
                maranzana = Solver.Solve(problem, options with { Method = "maranzana" });

            Assert.Equal(maranzana.Sites.Select(site => site.Id), lloyd.Sites.Select(site => site.Id));
            Assert.Equal(maranzana.Iterations, lloyd.Iterations);
        });

    [Theory]
    [InlineData("teitz-bart")]
    [InlineData("whitaker")]
    [InlineData("hansen")]
    [InlineData("maranzana+hansen")]
    public void Vertex_substitution_ends_where_no_swap_helps_and_gets_a_true_bound(string method) =>
        Seeded.Check(150, chance =>
        {
            var small = SmallListed.Draw(chance);
            if (small.Problem.Count is null || small.Distances.Any(row => row.Any(double.IsInfinity)))
                return;

            Plan plan = Solver.Solve(small.Problem, new() { Method = method });

            int[] open =
            [
                .. plan.Sites.Select(site =>
                    int.Parse(site.Id[1..], System.Globalization.CultureInfo.InvariantCulture)
                ),
            ];
            IEnumerable<int[]> neighbours = small.Choices().Where(other => other.Except(open).Count() <= 1);
            Oracle.Close(
                neighbours.Min(other =>
                    other.Sum(j => small.Prices[j])
                    + small.Distances.Select((row, i) => small.Cost(i, other.Min(j => row[j]))).Sum()
                ),
                plan.Objective
            );
            Oracle.AtMost(small.Optimum(), plan.Bound!.Value);
        });

    [Fact]
    public void Methods_with_one_seed_start_from_the_same_sites() => Seeded.Check(1, chance =>
        {
            var demand = new Demand(chance.Uniform(60));
            var problem = new Problem(demand) { Candidates = SiteList.Of(demand), Count = 5 };
            string Start(string method, int seed) =>
                string.Join(
                    ' ',
                    Solver
                        .Solve(
                            problem,
                            new()
                            {
                                Method = method,
                                Seed = seed,
                                NoBound = true,
                                TimeLimit = TimeSpan.Zero,
                            }
                        )
                        .Sites.Select(site => site.Id)
                );

            Assert.Single(
                new[] { "maranzana", "discrete-lloyd", "teitz-bart", "whitaker", "hansen" }
                    .Select(method => Start(method, 7))
                    .Distinct()
            );
            Assert.NotEqual(Start("hansen", 7), Start("hansen", 8));
        });

    [Theory]
    [InlineData("bi-partial")]
    [InlineData("bi-partial-lloyd")]
    [InlineData("auto")]
    public void Owsinski_s_example_costs_37_with_4_sites(string method)
    {
        Plan plan = Solver.Solve(Owsinski, new() { Method = method });

        Assert.Equal((37, 4, PlanStatus.Optimal), (plan.Objective, plan.Sites.Count, plan.Status));
    }

    [Fact]
    public void The_mergers_are_those_of_Owsinski_s_Table_1()
    {
        IReadOnlyList<Merger> mergers = Solver.Solve(Owsinski, new() { Method = "bi-partial" }).Mergers;

        Assert.Equal(
            [(0, 48), (1, 45), (2, 42), (3, 39), (13, 24), (22, 21)],
            new[] { 12, 11, 10, 9, 4, 3 }.Select(p => mergers[12 - p]).Select(row => (row.TravelCost, row.SiteCost))
        );
        Assert.Equal(0.75, mergers[1].R);
        Assert.Equal(3, mergers.First(row => row.R < 0.5).Count);
    }
}
