using Varignon.Compilation;
using Varignon.Modeling;

namespace Varignon.Tests.Solving;

public class ObjectiveTests
{
    /// <summary>The fifteen points of Kotian, Bonilla and Hale's Table 1.</summary>
    private static readonly Demand Fifteen = new(
        Places.Cartesian(
            [2, 2, 5, 3.5, 7, 9.5, 10.5, 11.5, 9.5, 7, 5, 2, 5.5, 8.5, 11],
            [2, 4, 2, 4, 4, 4.5, 2, 5.5, 8, 6.5, 6.5, 9, 8.5, 9, 9.5]
        )
    );

    [Theory]
    [InlineData(Objective.Center)]
    [InlineData(Objective.Centrum)]
    [InlineData(Objective.AntiCentrum)]
    [InlineData(Objective.Cover)]
    [InlineData(Objective.Fewest)]
    public void Listed_sites_reach_the_enumerated_optimum(Objective objective) => Seeded.Check(300, chance =>
        {
            var small = SmallListed.Draw(chance, 9, 7);
            Problem problem = Ask(chance, small.Problem, objective, small.Distances.SelectMany(row => row));
            if (
                objective == Objective.AntiCentrum
                && (problem.Network is not null || small.Distances.Any(row => row.Any(double.IsInfinity)))
            )
                return;

            IEnumerable<double> values = (small with { Problem = problem })
                .Choices()
                .Select(open => Value(problem, open.Length, [.. small.Distances.Select(row => open.Min(j => row[j]))]));

            Oracle.Proves(
                problem,
                values
                    .Where(double.IsFinite)
                    .OrderBy(value => problem.Sense * value)
                    .FirstOrDefault(double.PositiveInfinity)
            );
        });

    [Theory]
    [InlineData(Objective.Center)]
    [InlineData(Objective.Cover)]
    [InlineData(Objective.Fewest)]
    public void Under_load_limits_too(Objective objective) => Seeded.Check(200, chance =>
        {
            var small = SmallListed.Draw(chance, 5, 4);
            (Problem limited, FacilityData[] terms) = small.WithLimits(
                chance,
                withLeast: objective != Objective.Fewest
            );
            Problem problem = Ask(chance, limited, objective, small.Distances.SelectMany(row => row)) with
            {
                Blend = null,
            };

            IEnumerable<double> values = (small with { Problem = problem })
                .Assignments(problem, terms)
                .Select(plan =>
                    Value(
                        problem,
                        plan.Open.Length,
                        [.. plan.Sites.Select((j, i) => j < 0 ? double.PositiveInfinity : small.Distances[i][j])]
                    )
                );

            Oracle.Proves(
                problem,
                values
                    .Where(double.IsFinite)
                    .OrderBy(value => problem.Sense * value)
                    .FirstOrDefault(double.PositiveInfinity)
            );
        });

    [Theory]
    [InlineData(Objective.Center)]
    [InlineData(Objective.Centrum)]
    [InlineData(Objective.AntiCentrum)]
    [InlineData(Objective.Cover)]
    [InlineData(Objective.Fewest)]
    public void Sites_anywhere_are_never_beaten_by_a_grid(Objective objective) => Seeded.Check(25, chance =>
        {
            // The corners are points too, so that the grid is within their hull.
            DistanceKind kind = chance.Distance();
            (double[] a, double[] b) = (
                [0, 0, 4, 4, .. Chance.Many(3, () => chance.Real(0, 4))],
                [0, 4, 0, 4, .. Chance.Many(3, () => chance.Real(0, 4))]
            );
            Places places =
                kind == DistanceKind.GreatCircle
                    ? Places.Geographic(a, b.Select(lon => lon + 178))
                    : Places.Cartesian(a, b);
            double[][] grid =
            [
                .. Enumerable
                    .Range(0, 121)
                    .Select(k =>
                        Oracle
                            .Rows(places)
                            .Select(point => Oracle.Distance(kind, point, [k / 11 * 0.4, k % 11 * 0.4 + places[0][1]]))
                            .ToArray()
                    ),
            ];
            Problem problem = Ask(
                chance,
                new Problem(new Demand(places, Chance.Many(7, () => (double)chance.Int(1, 4))))
                {
                    Distance = kind,
                    Count = chance.Int(1, 2),
                },
                objective,
                grid[60]
            );

            IEnumerable<double> Of(int count) =>
                grid.SelectMany(first =>
                    (count == 1 ? [first] : grid).Select(second =>
                        Value(problem, count, [.. first.Zip(second, Math.Min)])
                    )
                );
            double best = (problem.Count is { } count ? Of(count) : Of(1).Concat(Of(2)))
                .Where(double.IsFinite)
                .OrderBy(value => problem.Sense * value)
                .FirstOrDefault(7);
            Plan plan = Solver.Solve(problem, new() { Threads = 1 });

            Oracle.AtMost(
                problem.Sense * best,
                problem.Sense * plan.Objective,
                objective is not (Objective.Cover or Objective.Fewest) && problem.Count > 1 ? 1e-3 : 1e-6
            );
            Oracle.AtMost(problem.Sense * best, problem.Sense * plan.Bound!.Value);

            // Under Manhattan distance the farthest places form ridges, which boxes close in on only slowly.
            if (problem.Count == 1 && objective != Objective.Cover)
                Oracle.AtMost(
                    objective == Objective.AntiCentrum && kind == DistanceKind.Manhattan ? 0.01 : 1e-6,
                    plan.Gap!.Value
                );
            Oracle.Verifies(plan);
        });

    [Fact]
    public void K_of_1_is_the_center_and_k_of_n_the_median() => Seeded.Check(30, chance =>
        {
            var demand = new Demand(chance.Uniform(12), Chance.Many(12, () => chance.Real(1, 9)));
            var problem = new Problem(demand)
            {
                Count = chance.Int(1, 3),
                Candidates = chance.Maybe() ? SiteList.Of(demand) : null,
            };
            Problem centrum = problem with { Objective = Objective.Centrum, Weighted = true };

            Oracle.Close(
                Solver.Solve(centrum with { Objective = Objective.Center }).Objective,
                Solver.Solve(centrum with { K = 1 }).Objective,
                1e-6
            );
            Oracle.Close(Solver.Solve(problem).Objective, Solver.Solve(centrum with { K = 12 }).Objective, 1e-6);
        });

    [Fact]
    public void The_k_centra_procedure_settles_for_6_and_cycles_for_5()
    {
        var problem = new Problem(Fifteen) { Count = 1, Objective = Objective.Centrum };

        Plan six = Solver.Solve(problem with { K = 6 }, new() { Method = "k-centra" }),
            five = Solver.Solve(problem with { K = 5 }, new() { Method = "k-centra" });

        Assert.Equal(32.418, six.Objective, 3);
        Assert.Equal((PlanStatus.Optimal, 0), (six.Status, six.Warnings.Count));
        Assert.Contains("cycle", Assert.Single(five.Warnings));
        Assert.Equal(PlanStatus.Feasible, five.Status);
    }

    [Theory]
    [InlineData(Objective.Center, true)]
    [InlineData(Objective.Center, false)]
    [InlineData(Objective.Cover, true)]
    [InlineData(Objective.Fewest, false)]
    public void Slack_is_spent_on_the_total_distance(Objective objective, bool listed)
    {
        // The pair on the left sets the limit. On the right any site would do, and the heavy point is the best.
        var demand = new Demand(Places.Cartesian([0, 10, 20, 100, 101, 104], [0, 0, 0, 0, 0, 0]), [1, 1, 1, 1, 1, 9]);
        var problem = new Problem(demand)
        {
            Objective = objective,
            Count = objective == Objective.Fewest ? null : 2,
            Radius = objective == Objective.Center ? null : 10,
            Candidates = listed ? SiteList.Of(demand) : null,
        };

        Oracle.Close(27.0 / 14, Solver.Solve(problem).MeanDistance, 1e-5);
    }

    [Fact]
    public void Unwanted_sites_keep_their_separation()
    {
        var problem = new Problem(new Demand(Places.Cartesian([0, 4, 0, 4, 8, 8], [0, 0, 4, 4, 0, 4])))
        {
            Count = 2,
            Objective = Objective.AntiCentrum,
            K = 1,
            Separation = 3,
        };

        Plan plan = Solver.Solve(problem);

        Oracle.Close(Math.Sqrt(8), plan.Objective, 1e-3);
        Assert.Equal([2, 6], plan.Sites.Select(site => Math.Round(site.Coordinates![0], 1)).Order());
    }

    /// <summary>The problem under an objective with random settings, whose distances are among those given.</summary>
    private static Problem Ask(Chance chance, Problem problem, Objective objective, IEnumerable<double> distances)
    {
        double distance = chance.OneOf([1, .. distances.Where(double.IsFinite)]) * 1.001 + 0.001;
        int k = chance.Int(1, problem.Demand.Weights.Count(weight => weight > 0));
        static SiteList? Free(SiteList? sites) =>
            sites is null ? null : new(sites.Places, sites.Ids, null, sites.Capacities, sites.MinLoads);
        problem = problem with
        {
            Objective = objective,
            Count = problem.Count ?? 2,
            Candidates = Free(problem.Candidates),
            Existing = Free(problem.Existing),
        };
        return (objective, chance.Int(0, 2)) switch
        {
            (Objective.Center, var style) => problem with
            {
                Weighted = style == 1,
                Blend = style == 2 ? chance.Real(0, 1) : null,
            },
            (Objective.Centrum, 0) => problem with { Share = chance.Real(0.05, 1) },
            (Objective.Centrum or Objective.AntiCentrum, var style) => problem with { K = k, Weighted = style == 1 },
            (Objective.Cover, _) => problem with { Radius = distance },
            (_, 0) => problem with { Count = null, MeanDistance = distance },
            (_, var style) => problem with
            {
                Count = null,
                Radius = distance,
                Share = style == 1 ? null : chance.Real(0.3, 1),
            },
        };
    }

    /// <summary>The objective as the interface words it; infinite for a plan that is not allowed.</summary>
    private static double Value(Problem problem, int sites, double[] distances)
    {
        if (problem.Radius is null && distances.Any(double.IsInfinity))
            return double.PositiveInfinity;
        (double Weight, double Distance)[] points =
        [
            .. problem.Demand.Weights.Zip(distances).Where(point => point.First > 0).OrderBy(point => -point.Second),
        ];
        double[] values =
        [
            .. points.Select(point => (problem.Weighted ? point.Weight : 1) * point.Distance).OrderDescending(),
        ];
        double total = points.Sum(point => point.Weight),
            mean = points.Sum(point => point.Weight * point.Distance) / total;
        double covered = points.Where(point => point.Distance <= problem.Radius).Sum(point => point.Weight),
            tail = (problem.Share ?? 1) * total,
            left = tail;
        return problem.Objective switch
        {
            Objective.Center => (problem.Blend ?? 1) * values[0] + (1 - (problem.Blend ?? 1)) * mean,
            Objective.Centrum when problem.K is { } k => values[..k].Sum(),
            Objective.Centrum => points.Sum(point =>
                Math.Clamp((left -= point.Weight) + point.Weight, 0, point.Weight) * point.Distance
            ) / tail,
            Objective.AntiCentrum => values[^problem.K!.Value..].Sum(),
            Objective.Cover => covered,
            _ => (problem.Radius is null ? mean <= problem.MeanDistance : covered >= tail)
                ? sites
                : double.PositiveInfinity,
        };
    }
}
