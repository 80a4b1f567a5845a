namespace Varignon.Tests.Solving;

public class EquityTests
{
    private static readonly Demand FourOnALine = new(Places.Cartesian([0, 1, 2, 10], [0, 0, 0, 0]));

    private static readonly Problem OneSite = new(FourOnALine)
    {
        Count = 1,
        Candidates = new SiteList(Places.Cartesian([1.5, 5], [0, 0]), ["crowd", "middle"]),
        Objective = Objective.Equity,
    };

    [Fact]
    public void The_optimum_is_that_of_enumeration() => Seeded.Check(300, chance =>
        {
            SmallListed small = SmallListed.Draw(chance, 10, 7);
            Problem problem = AsEquity(small.Problem, small, chance);
            small = small with { Problem = problem };

            double optimum = small
                .Choices()
                .Min(open => KolmPollak(problem, [.. small.Distances.Select(row => open.Min(site => row[site]))]));

            Oracle.Proves(problem, optimum);
        });

    [Fact]
    public void Under_load_limits_the_optimum_is_that_of_enumeration() => Seeded.Check(150, chance =>
        {
            SmallListed small = SmallListed.Draw(chance, 5, 4);
            var (limited, limits) = small.WithLimits(chance);
            Problem problem = AsEquity(limited, small, chance);
            small = small with { Problem = problem };

            double optimum = small
                .Assignments(problem, limits)
                .Select(way =>
                    KolmPollak(problem, [.. way.Sites.Select((site, point) => small.Distances[point][site])])
                )
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();

            Oracle.Proves(problem, optimum);
        });

    [Theory]
    [InlineData(1e-15, "crowd", 2.75)]
    [InlineData(1e9, "middle", 5)]
    public void The_extremes_are_the_median_and_the_center(double aversion, string site, double objective)
    {
        Plan plan = Solver.Solve(OneSite with { Aversion = aversion });

        Assert.Equal(site, plan.Sites.Single().Id);
        Oracle.Close(objective, plan.Objective);
        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Oracle.Verifies(plan);
    }

    [Fact]
    public void Given_sites_are_allocated_for_equity_and_not_for_total_distance()
    {
        // Crossing over is 1 + 9 in all and straight is 6 + 6, which is longer but fairer.
        var matrix = new CostMatrix([("a", "A", 6), ("b", "B", 6), ("a", "B", 1), ("b", "A", 9)]);
        var problem = new Problem(new Demand(null, ids: ["a", "b"]))
        {
            Matrix = matrix,
            Capacity = 1,
            Objective = Objective.Equity,
            Aversion = 1,
        };

        Plan plan = Solver.Evaluate(problem, new SiteList(null, ["A", "B"]));

        Oracle.Close(6, plan.Objective);
    }

    [Fact]
    public void What_it_cannot_do_is_refused_by_name()
    {
        string? Blamed(Problem problem) => Assert.Throws<InvalidInputException>(() => Solver.Solve(problem)).Property;

        Assert.Equal("Problem.Aversion", Blamed(OneSite));
        Assert.Equal("Problem.Aversion", Blamed(OneSite with { Aversion = 0 }));
        Assert.Equal("Problem.Aversion", Blamed(OneSite with { Aversion = 1, Objective = Objective.Median }));
        Assert.Equal("Problem.Candidates", Blamed(OneSite with { Aversion = 1, Candidates = null }));
    }

    /// <summary>The aversion ranges from nearly the mean to nearly the longest distance.</summary>
    private static Problem AsEquity(Problem problem, SmallListed small, Chance chance)
    {
        double longest = small.Distances.SelectMany(row => row).Where(double.IsFinite).Append(1e-3).Max();
        return problem with
        {
            Objective = Objective.Equity,
            Aversion = Math.Pow(10, chance.Real(-2, 2.5)) / longest,
            Count = problem.Count ?? chance.Int(Math.Max(1, small.Existing), small.Sites),
            SiteCost = 0,
        };
    }

    /// <summary>The definition as it stands. Infinite if any point reaches no site.</summary>
    private static double KolmPollak(Problem problem, double[] distances)
    {
        if (distances.Any(double.IsInfinity))
            return double.PositiveInfinity;
        IReadOnlyList<double> weights = problem.Demand.Weights;
        double aversion = problem.Aversion!.Value;
        double excess = distances
            .Select((distance, point) => weights[point] * (Math.Exp(aversion * distance) - 1))
            .Sum();
        double mean = excess / weights.Sum();
        return (mean < 1e-6 ? mean - mean * mean / 2 : Math.Log(1 + mean)) / aversion;
    }
}
