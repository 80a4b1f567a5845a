using System.Globalization;

namespace Varignon.Tests.Solving;

/// <summary>The published methods for sites from a list, against what their papers state.</summary>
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

    /// <summary>The theorem is that of Holder, Lim and Reese.</summary>
    [Fact]
    public void Discrete_Lloyd_and_Maranzana_take_identical_steps_under_Theorem_4_3() => Seeded.Check(300, chance =>
        {
            int points = chance.Int(5, 80);
            Places WithTies() => Places.Cartesian(chance.WholeNumbers(points, 0, 9), chance.WholeNumbers(points, 0, 9));
            var demand = new Demand(chance.Maybe() ? chance.Uniform(points, chance.Int(1, 4)) : WithTies());
            var problem = new Problem(demand)
            {
                Candidates = SiteList.Of(demand),
                Distance = DistanceKind.Squared,
                Count = chance.Int(1, 5),
            };
            var options = new SolveOptions { Seed = chance.Int(1, 999), NoBound = true };

            Plan lloyd = Solver.Solve(problem, options with { Method = "discrete-lloyd" });
            Plan maranzana = Solver.Solve(problem, options with { Method = "maranzana" });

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

            // The sites are named s0, s1, ...
            int[] open = [.. plan.Sites.Select(site => int.Parse(site.Id[1..], CultureInfo.InvariantCulture))];
            IEnumerable<int[]> withinOneSwap = small.Choices().Where(other => other.Except(open).Count() <= 1);
            Oracle.Close(withinOneSwap.Min(small.TotalCost), plan.Objective);
            Oracle.AtMost(small.Optimum(), plan.Bound!.Value);
        });

    [Fact]
    public void Methods_with_one_seed_start_from_the_same_sites() => Seeded.Check(1, chance =>
        {
            var demand = new Demand(chance.Uniform(60));
            var problem = new Problem(demand) { Candidates = SiteList.Of(demand), Count = 5 };
            string[] methods = ["maranzana", "discrete-lloyd", "teitz-bart", "whitaker", "hansen"];

            // A method that has no time returns its start.
            var noTime = new SolveOptions { NoBound = true, TimeLimit = TimeSpan.Zero };
            string Start(string method, int seed)
            {
                Plan plan = Solver.Solve(problem, noTime with { Method = method, Seed = seed });
                return string.Join(' ', plan.Sites.Select(site => site.Id));
            }

            Assert.Single(methods.Select(method => Start(method, 7)).Distinct());
            Assert.NotEqual(Start("hansen", 7), Start("hansen", 8));
        });

    [Theory]
    [InlineData("bi-partial")]
    [InlineData("bi-partial-lloyd")]
    [InlineData("auto")]
    public void Owsinski_s_example_costs_37_with_4_sites(string method)
    {
        Plan plan = Solver.Solve(Owsinski, new() { Method = method });

        Assert.Equal(37, plan.Objective);
        Assert.Equal(4, plan.Sites.Count);
        Assert.Equal(PlanStatus.Optimal, plan.Status);
    }

    [Fact]
    public void The_mergers_are_those_of_Owsinski_s_Table_1()
    {
        (int Sites, double TravelCost, double SiteCost)[] published =
        [
            (12, 0, 48),
            (11, 1, 45),
            (10, 2, 42),
            (9, 3, 39),
            (4, 13, 24),
            (3, 22, 21),
        ];

        IReadOnlyList<Merger> mergers = Solver.Solve(Owsinski, new() { Method = "bi-partial" }).Mergers;

        foreach ((int sites, double travelCost, double siteCost) in published)
        {
            Merger merger = mergers[Twelve.Count - sites];
            Assert.Equal(travelCost, merger.TravelCost);
            Assert.Equal(siteCost, merger.SiteCost);
        }

        Assert.Equal(0.75, mergers[1].R);
        Assert.Equal(3, mergers.First(row => row.R < 0.5).Count);
    }
}
