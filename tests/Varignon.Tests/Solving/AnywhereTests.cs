namespace Varignon.Tests.Solving;

public class AnywhereTests
{
    private static readonly SolveOptions PlanOnly = new() { NoBound = true };

    [Fact]
    public void One_site_is_never_beaten_by_an_independent_search() => Seeded.Check(1500, chance =>
        {
            DistanceKind kind = chance.Distance();
            int count = chance.Int(1, 12);
            var demand = new Demand(
                chance.AwkwardPlaces(count, kind, anywhereOnEarth: kind != DistanceKind.GreatCircle),
                chance.Weights(count)
            );

            Plan plan = Solver.Solve(new Problem(demand) { Count = 1, Distance = kind }, PlanOnly);

            Oracle.AtMost(
                Oracle.OneSite(kind, Oracle.Rows(demand.Places), [.. demand.Weights]),
                plan.Objective,
                1e-8,
                1e-10 * demand.Weights.Sum()
            );
        });

    [Fact]
    public void Small_problems_reach_the_enumerated_optimum() => Seeded.Check(150, chance =>
        {
            Problem problem = SmallProblem(chance);

            Oracle.AtMost(
                Oracle.Anywhere(problem),
                Solver.Solve(problem, PlanOnly).Objective,
                1e-5,
                1e-10 * problem.Demand.Weights.Sum()
            );
        });

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(20)]
    public void Separate_clouds_each_get_a_site_in_any_dimension(int dims) => Seeded.Check(2, chance =>
        {
            var places = Places.Cartesian(
                Chance.Many<IEnumerable<double>>(dims, () =>
                    [.. Enumerable.Range(0, 400).Select(i => 100 * (i % 4) + chance.Real(0, 1))]
                )
            );

            Plan plan = Solver.Solve(new Problem(new Demand(places)) { Count = 4 }, PlanOnly);

            Assert.All(plan.Sites, site => Assert.Equal(100, site.Points));
            Assert.True(plan.MaxDistance < Math.Sqrt(dims));
        });

    [Fact]
    public void Many_sites_find_a_planted_optimum() => Seeded.Check(1, chance =>
        {
            // 400 crosses on a grid: the best plan has one site in the middle of each.
            (double X, double Y)[] points =
            [
                .. Enumerable
                    .Range(0, 400)
                    .SelectMany(c =>
                        new[] { (1, 0), (-1, 0), (0, 1), (0, -1) }.Select(arm =>
                            (10.0 * (c % 20) + arm.Item1, 10.0 * (c / 20) + arm.Item2)
                        )
                    ),
            ];
            var demand = new Demand(Places.Cartesian(points.Select(p => p.X), points.Select(p => p.Y)));

            Oracle.Close(1600, Solver.Solve(new Problem(demand) { Count = 400 }, PlanOnly).Objective);
        });

    [Theory]
    [InlineData(12)]
    [InlineData(170)]
    public void Threads_do_not_change_the_plan(int count) => Seeded.Check(1, chance =>
        {
            var problem = new Problem(new Demand(chance.Uniform(5000), chance.Weights(5000))) { Count = count };

            Plan one = Solver.Solve(problem, new() { Threads = 1 }),
                several = Solver.Solve(problem, new() { Threads = 5 });

            Assert.Equal(one.Sites.Select(site => site.Coordinates), several.Sites.Select(site => site.Coordinates));
            Assert.Equal((one.Objective, one.Bound), (several.Objective, several.Bound));
        });

    [Fact]
    public void A_start_is_never_made_worse_even_with_no_time() => Seeded.Check(3, chance =>
        {
            var problem = new Problem(new Demand(chance.Uniform(300))) { Count = 7 };
            Plan good = Solver.Solve(problem, PlanOnly);

            Plan again = Solver.Solve(
                problem,
                PlanOnly with
                {
                    Start = new SiteList(good.SitePlaces),
                    TimeLimit = TimeSpan.Zero,
                }
            );

            Oracle.AtMost(good.Objective, again.Objective);
            Assert.Equal(StopReason.TimeLimit, again.StopReason);
        });

    [Fact]
    public void Compass_search_finds_the_one_site_optimum() => Seeded.Check(20, chance =>
        {
            DistanceKind kind = chance.Distance();
            Places places =
                kind == DistanceKind.GreatCircle
                    ? Places.Geographic(
                        Chance.Many(40, () => chance.Real(80, 90)),
                        Chance.Many(40, () => chance.Real(-180, 180))
                    )
                    : chance.Uniform(40);
            var problem = new Problem(new Demand(places)) { Count = 1, Distance = kind };

            Oracle.Close(
                Solver.Solve(problem, PlanOnly).Objective,
                Solver.Solve(problem, PlanOnly with { Method = "compass", Restarts = 3 }).Objective,
                1e-6
            );
        });

    [Theory]
    [InlineData("lloyd")]
    [InlineData("compass")]
    [InlineData("compass+lloyd")]
    public void Published_methods_end_with_every_site_at_its_cluster_s_median(string method) =>
        Seeded.Check(5, chance =>
        {
            Places places = chance.Uniform(120);

            Plan plan = Solver.Solve(new Problem(new Demand(places)) { Count = 4 }, PlanOnly with { Method = method });

            double medians = plan
                .Assignments.GroupBy(a => a.Site)
                .Sum(cluster =>
                    Oracle.OneSite(
                        DistanceKind.Euclidean,
                        [.. cluster.Select(a => places[a.Point])],
                        [.. cluster.Select(_ => 1.0)]
                    )
                );
            Oracle.Close(medians, plan.Objective, method == "compass" ? 1e-3 : 1e-9);
            Assert.Equal(method.Split('+').Length, plan.Iterations.Count);
        });

    [Fact]
    public void Lloyd_moves_a_site_that_has_no_points()
    {
        var problem = new Problem(new Demand(Places.Cartesian([0, 1, 10], [0, 0, 0]))) { Count = 2 };

        Plan plan = Solver.Solve(
            problem,
            PlanOnly with
            {
                Method = "lloyd",
                Start = new SiteList(Places.Cartesian([0, 999], [0, 999])),
            }
        );

        Assert.Equal(1, plan.Objective, 12);
    }

    internal static Problem SmallProblem(Chance chance)
    {
        DistanceKind kind = chance.Distance();
        int points = chance.Int(2, 7),
            existing = chance.Maybe(0.3) ? chance.Int(1, 2) : 0;
        Places places = chance.AwkwardPlaces(points + existing, kind);
        bool free = chance.Maybe(0.25);
        return new Problem(new Demand(places.Pick(Arrays.Range(points)), chance.Weights(points)))
        {
            Distance = kind,
            Count = free ? null : existing + chance.Int(1, 3),
            SiteCost = free ? Math.Pow(10, chance.Real(-1, 3)) : 0,
            Existing = existing == 0 ? null : new SiteList(places.Pick(Arrays.Range(points + existing)[points..])),
        };
    }
}
