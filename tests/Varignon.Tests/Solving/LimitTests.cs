using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

public class LimitTests
{
    [Fact]
    public void Whole_assignment_reaches_the_enumerated_optimum_and_impossible_means_impossible() =>
        Seeded.Check(500, chance =>
        {
            var small = SmallListed.Draw(chance, 6, 5);
            (Problem problem, FacilityData[] terms) = small.WithLimits(chance);
            if (chance.Maybe(0.25))
                problem = problem with { UnitCost = chance.Real(1, 20), UnitCostExponent = chance.Real(0.2, 0.9) };
            if (chance.Maybe(0.3))
                problem = problem with
                {
                    MaxDistance = chance.OneOf(small.Distances[0]) is var d && double.IsFinite(d) ? d + 0.25 : 10,
                };

            double optimum = small
                .Assignments(problem, terms)
                .Select(plan =>
                    plan.Open.Sum(j =>
                        small.Prices[j] + problem.UnitCost * Math.Pow(plan.Loads[j], problem.UnitCostExponent)
                    ) + plan.Sites.Select((j, i) => small.Cost(i, small.Distances[i][j])).Sum()
                )
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();

            Oracle.Solves(problem, optimum);
        });

    [Fact]
    public void Split_assignment_reaches_the_optimum_of_its_units() => Seeded.Check(300, chance =>
        {
            // With whole loads and limits, some best split plan moves whole units; so each point may be cut into them.
            var small = SmallListed.Draw(chance, 3, 4);
            (Problem problem, FacilityData[] terms) = small.WithLimits(chance, mostLoad: 2);
            if (!problem.HasLoadLimits)
                return;
            int[] unitOf =
            [
                .. Enumerable
                    .Range(0, problem.Demand.Count)
                    .SelectMany(i => Enumerable.Repeat(i, Math.Max(1, (int)problem.Demand.Loads[i]))),
            ];
            SmallListed units = small with { Distances = Arrays.Pick(small.Distances, unitOf) };
            Problem ofUnits = problem with
            {
                Demand = new Demand(
                    null,
                    null,
                    unitOf.Select(i => $"{i}"),
                    unitOf.Select(i => Math.Min(1, problem.Demand.Loads[i]))
                ),
            };

            double optimum = units
                .Assignments(ofUnits, terms)
                .Select(plan =>
                    plan.Open.Sum(j => small.Prices[j])
                    + plan.Sites.Select(
                            (j, u) =>
                                small.Cost(unitOf[u], units.Distances[u][j])
                                / Math.Max(1, problem.Demand.Loads[unitOf[u]])
                        )
                        .Sum()
                )
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();

            Oracle.Solves(problem with { Split = true }, optimum);
        });

    [Fact]
    public void Sites_anywhere_reach_the_optimum_over_all_partitions_that_fit() => Seeded.Check(120, chance =>
        {
            Problem problem = AnywhereTests.SmallProblem(chance) with
            {
                Existing = null,
                Count = chance.Int(1, 3),
                SiteCost = 0,
                Capacity = chance.Int(4, 12),
                MinLoad = chance.OneOf(0, 0, 3),
            };
            Demand demand = problem.Demand;
            problem = problem with
            {
                Demand = new Demand(
                    demand.Places,
                    demand.Weights.Select(weight => Math.Clamp(weight, 0.01, 100)),
                    null,
                    Chance.Many(demand.Count, () => (double)chance.Int(1, 4))
                ),
            };

            Oracle.Solves(problem, Oracle.Anywhere(problem), 1e-4);
        });

    [Fact]
    public void The_transport_solver_meets_its_dual_at_any_scale() => Seeded.Check(300, chance =>
        {
            (int points, int sites, double scale) = (
                chance.Int(1, 300),
                chance.Int(1, 20),
                Math.Pow(10, chance.Int(-12, 12))
            );
            var geometry = new Geometry(DistanceKind.Euclidean, 2);
            var space = new CoordinateSpace(
                geometry,
                geometry.Embed(chance.Uniform(points)),
                geometry.Embed(chance.Uniform(sites)),
                new Ruler(scale, null)
            );
            (double[] loads, double[] weights) = (
                Chance.Many(points, () => chance.Real(0.1, 9)),
                chance.Weights(points)
            );
            double fair = loads.Sum() / sites;
            FacilityData[] terms = Chance.Many(sites, () =>
                new FacilityData(
                    0,
                    fair * chance.OneOf(0, 0.9, 1),
                    fair * chance.OneOf(1, 1.1, double.PositiveInfinity)
                )
            );

            var shipment = TransportationSolution.Solve(
                space,
                Arrays.Range(sites),
                terms,
                weights,
                loads,
                chance.Maybe() ? null : Chance.Many(sites, () => scale * chance.Real(-50, 50)),
                null,
                SearchContext.Serial
            );

            // A flow within the limits whose cost equals a dual value is optimal.
            double[][] distances =
            [
                .. Enumerable
                    .Range(0, points)
                    .Select(i =>
                        Enumerable
                            .Range(0, sites)
                            .Select(j =>
                                scale
                                * geometry.Length(
                                    space.PointPositions.AsSpan(2 * i, 2),
                                    space.SitePositions.AsSpan(2 * j, 2)
                                )
                            )
                            .ToArray()
                    ),
            ];
            (int[] from, int[] to, double[] shares) = shipment.Allocation;
            double cost = shares.Select((share, k) => share * weights[from[k]] * distances[from[k]][to[k]]).Sum(),
                noise = 1e-11 * shipment.Duals.Max(Math.Abs);
            double[] prices = [.. shipment.Duals.Select(price => Math.Abs(price) <= noise + 1e-12 * scale ? 0 : price)];
            double dual =
                distances.Select((row, i) => row.Select((d, j) => weights[i] * d + loads[i] * prices[j]).Min()).Sum()
                - prices.Select((price, j) => price * (price > 0 ? terms[j].Capacity : terms[j].MinLoad)).Sum();
            Assert.Equal(0, shipment.Excess);
            Assert.All(Enumerable.Range(0, sites), j =>
                Assert.True(
                    terms[j].Excess(shares.Select((share, k) => to[k] == j ? share * loads[from[k]] : 0).Sum()) < 1e-8
                )
            );
            Oracle.Close(cost, dual, 1e-7, 0);
        });

    [Fact]
    public void A_knapsack_equals_the_best_of_all_subsets() => Seeded.Check(1000, chance =>
        {
            int items = chance.Int(0, 9);
            (double[] profits, double[] loads) = (
                Chance.Many(items, () => chance.Real(-5, 9)),
                Chance.Many(items, () => (double)chance.Int(0, 6))
            );
            var terms = new FacilityData(
                0,
                chance.OneOf(0, chance.Int(0, 12)),
                chance.OneOf(double.PositiveInfinity, chance.Int(12, 20))
            );
            Func<double, double>? loadCost = chance.Maybe() ? null : load => 3 * Math.Sqrt(load);
            var knapsack = new Knapsack(loadCost);
            for (int item = 0; item < items; item++)
                knapsack.Add(item, profits[item], loads[item]);
            double Of(double[] values, int set) => values.Where((_, item) => (set >> item & 1) == 1).Sum();

            double best = Enumerable
                .Range(0, 1 << items)
                .Where(set => terms.Excess(Of(loads, set)) == 0)
                .Select(set => Of(profits, set) - (loadCost?.Invoke(Of(loads, set)) ?? 0))
                .DefaultIfEmpty(-1e99)
                .Max();

            double found = Math.Max(-1e99, knapsack.Solve(terms, 5000));
            Oracle.AtMost(found, best);
            if (loadCost is null)
                Oracle.Close(best, found);
        });

    [Fact]
    public void One_site_beside_forbidden_areas_and_within_reach_beats_a_fine_grid() => Seeded.Check(60, chance =>
        {
            DistanceKind kind = chance.Distance();
            double[] Near() => Chance.Many(8, () => chance.Real(0, 4));
            Places places =
                kind == DistanceKind.GreatCircle ? Places.Geographic(Near(), Near()) : Places.Cartesian(Near(), Near());
            (double X, double Y, double R)[] diamonds = Chance.Many(4, () =>
                (chance.Real(1, 3), chance.Real(1, 3), chance.Real(0.3, 1))
            );
            var forbidden = new Area(
                diamonds.Select(d =>
                    new[] { new[] { (d.X - d.R, d.Y), (d.X, d.Y - d.R), (d.X + d.R, d.Y), (d.X, d.Y + d.R) } }
                )
            );
            IReadOnlyList<double>[] points = Oracle.Rows(places);
            double Longest(double[] site) => points.Max(point => Oracle.Distance(kind, point, site));
            bool IsAllowed(IReadOnlyList<double> site, double slack) =>
                diamonds.All(d =>
                    Math.Abs(site[places.IsGeographic ? 1 : 0] - d.X)
                        + Math.Abs(site[places.IsGeographic ? 0 : 1] - d.Y)
                    >= d.R - slack
                );
            double[][] grid =
            [
                .. Enumerable
                    .Range(0, 201 * 201)
                    .Select(k => new[] { k / 201 * 0.03 - 1, k % 201 * 0.03 - 1 })
                    .Where(site => IsAllowed(site, 0)),
            ];
            double? reach = chance.Maybe() ? null : grid.Min(Longest) * 1.02;
            var problem = new Problem(new Demand(places, Chance.Many(8, () => chance.Real(1, 9))))
            {
                Count = 1,
                Distance = kind,
                Forbidden = forbidden,
                MaxDistance = reach,
            };

            Plan plan = Solver.Solve(problem);

            Oracle.AtMost(
                grid.Where(site => !(Longest(site) > reach))
                    .Min(site =>
                        points
                            .Select((point, i) => problem.Demand.Weights[i] * Oracle.Distance(kind, point, site))
                            .Sum()
                    ),
                plan.Objective
            );
            Assert.True(IsAllowed(plan.Sites[0].Coordinates!, 1e-12));
            Oracle.Verifies(plan);
        });

    [Theory]
    [InlineData("auto")]
    [InlineData("flow-median")]
    [InlineData("swarm")]
    [InlineData("swarm-filter")]
    public void Towers_keep_their_loads_and_stay_out_of_the_zone(string method) => Seeded.Check(2, chance =>
        {
            var problem = new Problem(new Demand(chance.Uniform(34)))
            {
                Count = 3,
                MinLoad = 8,
                Capacity = 12,
            };
            Plan free = Solver.Solve(problem);
            (double x, double y) = (free.Sites[0].Coordinates![0], free.Sites[0].Coordinates![1]);
            problem = problem with
            {
                Forbidden = new Area([
                    [
                        [(x - 9, y - 9), (x + 9, y - 9), (x + 9, y + 9), (x - 9, y + 9)],
                    ],
                ]),
            };

            Plan plan = Solver.Solve(problem, new() { Method = method, Restarts = method == "auto" ? null : 4 });

            Assert.All(plan.Sites, site => Assert.InRange(site.Points, 8, 12));
            Assert.All(plan.Sites, site =>
                Assert.True(
                    Math.Max(Math.Abs(site.Coordinates![0] - x), Math.Abs(site.Coordinates[1] - y)) >= 9 - 1e-12
                )
            );
            Assert.InRange(plan.Objective, free.Objective, 1.15 * free.Objective);
            Oracle.Verifies(plan);
        });

    [Fact]
    public void Many_unequal_points_are_packed_whole_alike_on_any_threads_with_a_close_bound() =>
        Seeded.Check(1, chance =>
        {
            var demand = new Demand(
                Places.Cartesian(
                    Chance.Many(2500, () => Math.Pow(chance.Real(0, 10), 2)),
                    Chance.Many(2500, () => chance.Real(0, 100))
                ),
                Chance.Many(2500, () => chance.Real(1, 20))
            );
            var problem = new Problem(demand)
            {
                Count = 8,
                MinLoad = 0.97 * demand.Weights.Sum() / 8,
                Capacity = 1.01 * demand.Weights.Sum() / 8,
            };

            Plan one = Solver.Solve(problem, new() { Threads = 1, NoBound = true }),
                several = Solver.Solve(problem, new() { Threads = 5 });

            Assert.Equal(one.Objective, several.Objective);
            Assert.InRange(several.Gap!.Value, 0, 0.03);
            Assert.Contains(several.Detours, detour => detour.Reason == DetourReason.NearestIsFull);
            Oracle.Verifies(several);
        });

    [Fact]
    public void Silhouettes_follow_their_definition()
    {
        Plan plan = Solver.Solve(
            new Problem(new Demand(Places.Cartesian([0, 2, 10, 14, 50], [0, 0, 0, 0, 0]))) { Count = 3 }
        );

        var silhouette = new Silhouette(plan);

        Assert.Equal([10.0 / 12, 8.0 / 10, 5.0 / 9, 9.0 / 13, 0], silhouette.Points);
        Assert.Equal(silhouette.Points.Average(), silhouette.Mean, 14);
        Assert.False(silhouette.IsSampled);
    }

    [Theory]
    [InlineData("-p 2 --capacity 8", 3, "A capacity of 12 for each would do, and so would -p 3")]
    [InlineData("-p 3 --capacity 5", 3, "more than the 15")]
    [InlineData("-p 4 --capacity 5", 3, "'a' has a load of 6")]
    [InlineData("-p 3 --min-load 7", 3, "--min-load 6 would fit it, and so would -p 2")]
    [InlineData("-p 1 --max-distance 2", 3, "-p 2 would do, and so would --max-distance 5")]
    [InlineData("-p 1 --max-distance 2 --candidates demand", 3, "--max-distance 9")]
    [InlineData("-p 1 --forbidden all.geojson --within one.geojson", 3, "No place is allowed")]
    [InlineData("-p 1 --within one.geojson --max-distance 3", 3, "'c' is out of reach")]
    [InlineData("-p 1 --split", 2, "--split has no effect")]
    [InlineData("-p 2 --capacity 12 --method lloyd", 2, "knows no load limits")]
    [InlineData("-p 1 --forbidden d.csv", 2, "d.csv")]
    public void An_impossible_request_names_its_cause_and_a_remedy(string options, int exit, string says)
    {
        static string Square(int size) =>
            $$"""{"type": "Polygon", "coordinates": [[[-{{size}}, -{{size}}], [{{size}}, -{{size}}], [{{size}}, {{size}}], [-{{size}}, {{size}}], [-{{size}}, -{{size}}]]]}""";
        using Workspace work = new Workspace()
            .With("d.csv", "id,x,y,weight\na,0,0,6\nb,1,0,6\nc,10,0,6\n")
            .With("all.geojson", Square(99))
            .With("one.geojson", Square(1));

        work.Run($"solve d.csv {options}").Refused(exit, says);
    }
}
