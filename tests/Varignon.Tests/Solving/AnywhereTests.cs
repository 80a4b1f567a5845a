namespace Varignon.Tests.Solving;

/// <summary>The Weber problem with one site and with several: the default search and the published methods.</summary>
public class AnywhereTests
{
    private static readonly SolveOptions PlanOnly = new() { NoBound = true };

    [Fact]
    public void One_site_is_never_beaten_by_an_independent_search() => Seeded.Check(1500, chance =>
        {
            DistanceKind kind = chance.Distance();
            int count = chance.Int(1, 12);
            Places places = chance.AwkwardPlaces(count, kind, anywhereOnEarth: kind != DistanceKind.GreatCircle);
            double[] weights = chance.Weights(count);
            var problem = new Problem(new Demand(places, weights)) { Count = 1, Distance = kind };

            Plan plan = Solver.Solve(problem, PlanOnly);

            double independent = Oracle.OneSite(kind, Oracle.Rows(places), weights);
            Oracle.AtMost(independent, plan.Objective, 1e-8, 1e-10 * weights.Sum());
        });

    [Fact]
    public void Small_problems_reach_the_enumerated_optimum() => Seeded.Check(150, chance =>
        {
            Problem problem = SmallProblem(chance);

            Plan plan = Solver.Solve(problem, PlanOnly);

            Oracle.AtMost(Oracle.Anywhere(problem), plan.Objective, 1e-5, 1e-10 * problem.Demand.Weights.Sum());
        });

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(20)]
    public void Separate_clouds_each_get_a_site_in_any_dimension(int dims) => Seeded.Check(2, chance =>
        {
            const int Clouds = 4;
            const int PointsPerCloud = 100;

            // Each cloud fills a unit cube, and the cubes are 100 apart on every axis.
            double Coordinate(int point) => 100 * (point % Clouds) + chance.Real(0, 1);
            IEnumerable<double> DrawAxis() => [.. Enumerable.Range(0, Clouds * PointsPerCloud).Select(Coordinate)];
            var places = Places.Cartesian(Chance.Many(dims, DrawAxis));

            Plan plan = Solver.Solve(new Problem(new Demand(places)) { Count = Clouds }, PlanOnly);

            Assert.All(plan.Sites, site => Assert.Equal(PointsPerCloud, site.Points));
            Assert.True(plan.MaxDistance < Math.Sqrt(dims));
        });

    [Fact]
    public void Many_sites_find_a_planted_optimum()
    {
        // Crosses on a square grid: the best plan has a site in the middle of each, at distance 1 from every point.
        const int Side = 20;
        (int X, int Y)[] arms = [(1, 0), (-1, 0), (0, 1), (0, -1)];
        (double X, double Y)[] points =
        [
            .. from row in Enumerable.Range(0, Side)
            from column in Enumerable.Range(0, Side)
            from arm in arms
            select (10.0 * column + arm.X, 10.0 * row + arm.Y),
        ];
        var places = Places.Cartesian(points.Select(point => point.X), points.Select(point => point.Y));

        Plan plan = Solver.Solve(new Problem(new Demand(places)) { Count = Side * Side }, PlanOnly);

        Oracle.Close(points.Length, plan.Objective);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(170)]
    public void Threads_do_not_change_the_plan(int count) => Seeded.Check(1, chance =>
        {
            var problem = new Problem(new Demand(chance.Uniform(5000), chance.Weights(5000))) { Count = count };

            Plan one = Solver.Solve(problem, new() { Threads = 1 });
            Plan several = Solver.Solve(problem, new() { Threads = 5 });

            Assert.Equal(one.Sites.Select(site => site.Coordinates), several.Sites.Select(site => site.Coordinates));
            Assert.Equal(one.Objective, several.Objective);
            Assert.Equal(one.Bound, several.Bound);
        });

    [Fact]
    public void A_start_is_never_made_worse_even_with_no_time() => Seeded.Check(3, chance =>
        {
            var problem = new Problem(new Demand(chance.Uniform(300))) { Count = 7 };
            Plan good = Solver.Solve(problem, PlanOnly);
            var start = new SiteList(good.SitePlaces);

            Plan again = Solver.Solve(problem, PlanOnly with { Start = start, TimeLimit = TimeSpan.Zero });

            Oracle.AtMost(good.Objective, again.Objective);
            Assert.Equal(StopReason.TimeLimit, again.StopReason);
        });

    [Fact]
    public void Compass_search_finds_the_one_site_optimum() => Seeded.Check(20, chance =>
        {
            const int Points = 40;
            Places AroundPole() => Places.Geographic(chance.Reals(Points, 80, 90), chance.Reals(Points, -180, 180));

            DistanceKind kind = chance.Distance();
            Places places = kind == DistanceKind.GreatCircle ? AroundPole() : chance.Uniform(Points);
            var problem = new Problem(new Demand(places)) { Count = 1, Distance = kind };

            Plan best = Solver.Solve(problem, PlanOnly);
            Plan compass = Solver.Solve(problem, PlanOnly with { Method = "compass", Restarts = 3 });

            Oracle.Close(best.Objective, compass.Objective, 1e-6);
        });

    [Theory]
    [InlineData("lloyd", 1e-9)]
    [InlineData("compass", 1e-3)]
    [InlineData("compass+lloyd", 1e-9)]
    public void Published_methods_end_with_every_site_at_its_cluster_s_median(string method, double tolerance) =>
        Seeded.Check(5, chance =>
        {
            Places places = chance.Uniform(120);

            Plan plan = Solver.Solve(new Problem(new Demand(places)) { Count = 4 }, PlanOnly with { Method = method });

            double CostFromMedian(IEnumerable<Assignment> cluster)
            {
                IReadOnlyList<double>[] points = [.. cluster.Select(assignment => places[assignment.Point])];
                return Oracle.OneSite(DistanceKind.Euclidean, points, Arrays.Filled(points.Length, 1.0));
            }

            double fromMedians = plan.Assignments.GroupBy(assignment => assignment.Site).Sum(CostFromMedian);
            Oracle.Close(fromMedians, plan.Objective, tolerance);
            Assert.Equal(method.Split('+').Length, plan.Iterations.Count);
        });

    [Fact]
    public void Lloyd_moves_a_site_that_has_no_points()
    {
        var problem = new Problem(new Demand(Places.Cartesian([0, 1, 10], [0, 0, 0]))) { Count = 2 };
        var start = new SiteList(Places.Cartesian([0, 999], [0, 999]));

        Plan plan = Solver.Solve(problem, PlanOnly with { Method = "lloyd", Start = start });

        Assert.Equal(1, plan.Objective, 12);
    }

    /// <summary>A few awkward points, perhaps with existing sites, and with either a count or a site cost.</summary>
    internal static Problem SmallProblem(Chance chance)
    {
        DistanceKind kind = chance.Distance();
        int points = chance.Int(2, 7);
        int existing = chance.Maybe(0.3) ? chance.Int(1, 2) : 0;
        Places places = chance.AwkwardPlaces(points + existing, kind);
        int[] rows = Arrays.Range(places.Count);
        bool isCountFree = chance.Maybe(0.25);
        return new Problem(new Demand(places.Pick(rows[..points]), chance.Weights(points)))
        {
            Distance = kind,
            Count = isCountFree ? null : existing + chance.Int(1, 3),
            SiteCost = isCountFree ? Math.Pow(10, chance.Real(-1, 3)) : 0,
            Existing = existing == 0 ? null : new SiteList(places.Pick(rows[points..])),
        };
    }
}
