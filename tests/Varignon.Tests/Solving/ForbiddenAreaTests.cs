namespace Varignon.Tests.Solving;

/// <summary>Sites anywhere that must stay out of polygons.</summary>
public class ForbiddenAreaTests
{
    /// <summary>How far a site on a border may seem to be inside, through rounding errors.</summary>
    private const double BorderTolerance = 1e-12;

    [Fact]
    public void One_site_beside_forbidden_areas_and_within_reach_beats_a_fine_grid() => Seeded.Check(60, chance =>
        {
            const int Points = 8;
            DistanceKind kind = chance.Distance();
            double[] first = chance.Reals(Points, 0, 4);
            double[] second = chance.Reals(Points, 0, 4);
            bool isOnEarth = kind == DistanceKind.GreatCircle;
            Places places = isOnEarth ? Places.Geographic(first, second) : Places.Cartesian(first, second);
            IReadOnlyList<double>[] points = Oracle.Rows(places);
            Diamond[] diamonds = Chance.Many(4, () => Diamond.Draw(chance));

            double Longest(double[] site) => points.Max(point => Oracle.Distance(kind, point, site));

            bool IsAllowed(IReadOnlyList<double> site, double tolerance)
            {
                // A place on the Earth has its latitude first, and that is a polygon's y.
                double x = isOnEarth ? site[1] : site[0];
                double y = isOnEarth ? site[0] : site[1];
                return diamonds.All(diamond => diamond.Excludes(x, y, tolerance));
            }

            double[][] grid = [.. FineGrid().Where(site => IsAllowed(site, tolerance: 0))];
            double? reach = chance.Maybe() ? null : grid.Min(Longest) * 1.02;
            double[] weights = chance.Reals(Points, 1, 9);
            var problem = new Problem(new Demand(places, weights))
            {
                Count = 1,
                Distance = kind,
                Forbidden = new Area(diamonds.Select(diamond => diamond.Polygon)),
                MaxDistance = reach,
            };

            Plan plan = Solver.Solve(problem);

            double Cost(double[] site) =>
                points.Zip(weights, (point, weight) => weight * Oracle.Distance(kind, point, site)).Sum();

            double bestOnGrid = grid.Where(site => reach is null || Longest(site) <= reach).Min(Cost);
            Oracle.AtMost(bestOnGrid, plan.Objective);
            Assert.True(IsAllowed(plan.Sites[0].Coordinates!, BorderTolerance));
            Oracle.Verifies(plan);
        });

    [Theory]
    [InlineData("auto")]
    [InlineData("flow-median")]
    [InlineData("swarm")]
    [InlineData("swarm-filter")]
    public void Towers_keep_their_loads_and_stay_out_of_the_zone(string method) => Seeded.Check(2, chance =>
        {
            const double HalfSide = 9;
            var problem = new Problem(new Demand(chance.Uniform(34)))
            {
                Count = 3,
                MinLoad = 8,
                Capacity = 12,
            };

            // The zone is a square around a site of the plan without one.
            Plan free = Solver.Solve(problem);
            double x = free.Sites[0].Coordinates![0];
            double y = free.Sites[0].Coordinates![1];
            var zone = new Area([Square(x, y, HalfSide)]);
            var options = new SolveOptions { Method = method, Restarts = method == "auto" ? null : 4 };

            Plan plan = Solver.Solve(problem with { Forbidden = zone }, options);

            foreach (PlanSite site in plan.Sites)
            {
                double fromCentre = Math.Max(Math.Abs(site.Coordinates![0] - x), Math.Abs(site.Coordinates[1] - y));
                Assert.True(fromCentre >= HalfSide - BorderTolerance);
                Assert.InRange(site.Points, 8, 12);
            }

            Assert.InRange(plan.Objective, free.Objective, 1.15 * free.Objective);
            Oracle.Verifies(plan);
        });

    /// <summary>From -1 to 5 on each axis, which is a margin of 1 around the points.</summary>
    private static IEnumerable<double[]> FineGrid()
    {
        const int Lines = 201;
        const double Step = 0.03;
        return from row in Enumerable.Range(0, Lines)
            from column in Enumerable.Range(0, Lines)
            select new[] { row * Step - 1, column * Step - 1 };
    }

    private static (double X, double Y)[][] Square(double x, double y, double half) =>
        [
            [(x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)],
        ];

    /// <summary>The places within a Manhattan distance of a centre.</summary>
    private sealed record Diamond(double X, double Y, double Radius)
    {
        public (double X, double Y)[][] Polygon =>
            [
                [(X - Radius, Y), (X, Y - Radius), (X + Radius, Y), (X, Y + Radius)],
            ];

        public static Diamond Draw(Chance chance) => new(chance.Real(1, 3), chance.Real(1, 3), chance.Real(0.3, 1));

        public bool Excludes(double x, double y, double tolerance) =>
            Math.Abs(x - X) + Math.Abs(y - Y) >= Radius - tolerance;
    }
}
