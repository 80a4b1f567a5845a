using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

public class AnywhereBoundTests
{
    [Fact]
    public void The_bound_never_passes_the_enumerated_optimum_with_good_or_random_radii() => Seeded.Check(600, chance =>
        {
            Problem problem = AnywhereTests.SmallProblem(chance);
            double optimum = Oracle.Anywhere(problem);

            Plan plan = Solver.Solve(
                problem,
                new() { Threads = 1, Method = problem.Count is not null && chance.Maybe(0.2) ? "lloyd" : "auto" }
            );

            Oracle.AtMost(optimum, plan.Bound!.Value, 1e-12, 0);
            Oracle.Verifies(plan);

            LocationModel model = Compiled.Model(problem);
            var anywhere = new WeberModel(model, (ContinuousDomain)model.Sites, SearchContext.Serial);
            PointSet points = anywhere.Points;
            for (int trial = 0; points.Count > 0 && trial < 5; trial++)
            {
                double[] radii =
                [
                    .. Enumerable
                        .Range(0, points.Count)
                        .Select(i =>
                            chance.Real(0, 1.5)
                            * points.Geometry.Length(points[i], points[chance.Int(0, points.Count - 1)])
                        ),
                ];
                double tolerance =
                    1e-9 + chance.OneOf(1e-4, 0.1, 10) * radii.Select((radius, i) => radius * points.Weights[i]).Sum();
                RadiiBound proof = RadiiBound.For(anywhere, points, radii, 0, tolerance, SearchContext.Serial).Proof;
                Oracle.AtMost(optimum, anywhere.Bound(proof.Bound), 1e-12, 0);

                Certificate certificate = Certificate.Of(
                    ProofKind.Radii,
                    proof.Radii,
                    proof.Scale,
                    anywhere.PointOfEachRow
                ) with
                {
                    Peak = proof.Peak,
                };
                Oracle.AtMost(
                    RadiiCheck.Bound(model, anywhere.Domain, certificate, SearchContext.Serial),
                    proof.Bound,
                    1e-12,
                    0
                );
            }
        });

    [Fact]
    public void No_place_in_a_box_is_below_its_planes_or_gains_more_than_its_ceiling() => Seeded.Check(3000, chance =>
        {
            var geometry = new Geometry(chance.Distance(), 2);
            var points = new PointSet(
                geometry,
                geometry.Embed(chance.AwkwardPlaces(9, geometry.Kind)),
                Chance.Many(9, () => chance.Real(1, 9))
            );
            double[] radii =
            [
                .. Enumerable.Range(0, 9).Select(i => chance.Real(0, 2) * geometry.Length(points[i], points[0])),
            ];
            Box box = chance.OneOf(Box.Around(points)),
                inner;
            Box Half(Box whole) => chance.Maybe() ? whole.Halves().First : whole.Halves().Second;
            for (int depth = chance.Int(0, 14); depth > 0; depth--)
                box = Half(box);
            double ceiling = Metrics.Dispatch(geometry, new Ceiling(points, radii, box));
            var floors = new double[4];

            for (int trial = 0; trial < 20; trial++)
            {
                (double u, double v) = (
                    chance.OneOf(box.Left, box.Right, chance.Real(box.Left, box.Right)),
                    chance.OneOf(box.Bottom, box.Top, chance.Real(box.Bottom, box.Top))
                );
                inner = new Box(box.Face, u, u, v, v);
                double[] place = new TangentPlanes(geometry, inner).Centre.ToArray(),
                    lengths = [.. Enumerable.Range(0, 9).Select(i => geometry.Length(place, points[i]))];
                Oracle.AtMost(
                    ceiling,
                    lengths.Select((length, i) => points.Weights[i] * Math.Max(0, radii[i] - length)).Sum(),
                    1e-13,
                    1e-13
                );
                for (int i = 0; i < 9; i++)
                    Oracle.AtMost(
                        lengths[i],
                        Math.Max(new TangentPlanes(geometry, box).Below(points[i], floors).Least, floors.Min()),
                        1e-12,
                        1e-12
                    );
            }
        });

    [Fact]
    public void One_site_is_proven_optimal() => Seeded.Check(400, chance =>
        {
            DistanceKind kind = chance.Distance();
            int count = chance.Int(1, 40);
            Places places =
                kind != DistanceKind.GreatCircle
                    ? chance.Maybe()
                        ? chance.AwkwardPlaces(count, kind)
                        : chance.Uniform(count, chance.Int(1, 5))
                    : Places.Geographic(
                        Chance.Many(count, () => chance.Real(-90, 90)),
                        Chance.Many(count, () => chance.Real(-180, 180))
                    );

            Plan plan = Solver.Solve(
                new Problem(new Demand(places, Chance.Many(count, () => chance.Real(1, 100))))
                {
                    Count = 1,
                    Distance = kind,
                }
            );

            Assert.Equal(PlanStatus.Optimal, plan.Status);
            Oracle.Verifies(plan);
        });

    [Theory]
    [InlineData(DistanceKind.Euclidean, false)]
    [InlineData(DistanceKind.GreatCircle, true)]
    [InlineData(DistanceKind.Manhattan, false)]
    [InlineData(DistanceKind.Squared, true)]
    public void The_bound_is_tight_on_thousands_of_points(DistanceKind kind, bool withCostsAndExisting) =>
        Seeded.Check(1, chance =>
        {
            Places Draw(int count) =>
                kind == DistanceKind.GreatCircle
                    ? Places.Geographic(
                        Chance.Many(count, () => chance.Real(-60, 90)),
                        Chance.Many(count, () => chance.Real(0, 360))
                    )
                    : chance.Uniform(count);
            var problem = new Problem(new Demand(Draw(5000), Chance.Many(5000, () => chance.Real(0, 9))))
            {
                Count = 12,
                Distance = kind,
            };
            if (withCostsAndExisting)
                problem = problem with
                {
                    Count = null,
                    Existing = new SiteList(Draw(3)),
                    SiteCost = Solver.Solve(problem, new() { NoBound = true }).Objective / 20,
                };

            Plan plan = Solver.Solve(problem);

            Assert.InRange(plan.Gap!.Value, 0, 0.006);
            Oracle.Verifies(plan);
        });

    [Fact]
    public void A_gap_is_pursued_and_then_stops_the_run() => Seeded.Check(1, chance =>
        {
            Plan plan = Solver.Solve(
                new Problem(new Demand(chance.Uniform(200))) { Count = 5 },
                new() { Gap = 0.0001 }
            );

            Assert.Equal(StopReason.Gap, plan.StopReason);
            Assert.InRange(plan.Gap!.Value, 0, 0.0001);
        });

    private sealed class Ceiling(PointSet points, double[] radii, Box box) : IMetricUser<double>
    {
        public double Use<TMetric>()
            where TMetric : struct, IMetric => Discs<TMetric>.Of(points, radii).Look(box, new byte[3]).Ceiling;
    }
}
