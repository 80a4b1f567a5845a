using System.Runtime.Intrinsics;
using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

public class SpaceTests
{
    [Fact]
    public void The_evaluator_agrees_with_a_plain_loop() => Seeded.Check(400, chance =>
        {
            DistanceKind kind = chance.Distance();
            Places places = chance.AwkwardPlaces(70, kind);
            IReadOnlyList<double>[] rows = Oracle.Rows(places);
            int[] sites = Arrays.Range(chance.Int(1, 40));
            var problem = new Problem(new Demand(places, chance.Weights(70))) { Distance = kind, Circuity = 1.25 };

            Plan plan = Solver.Evaluate(problem, new SiteList(places.Pick(sites)));

            double[] distances =
            [
                .. rows.Select(point => 1.25 * sites.Min(site => Oracle.Distance(kind, point, rows[site]))),
            ];
            Assert.All(plan.Assignments, assignment =>
                Oracle.Close(distances[assignment.Point], assignment.Distance, 1e-12, 1e-10)
            );
            Oracle.Close(distances.Zip(problem.Demand.Weights, (d, w) => d * w).Sum(), plan.Objective, 1e-9, 1e-5);
        });

    [Fact]
    public void The_nearest_site_kernel_equals_its_scalar_oracle() => Seeded.Check(200, chance =>
        {
            PointSet points = RandomPoints(chance);
            Metrics.Dispatch(points.Geometry, new KernelCheck(points, chance.Int(1, 30)));
        });

    [Fact]
    public void A_partition_s_cost_equals_a_recount_after_any_moves() => Seeded.Check(200, chance =>
        {
            PointSet points = RandomPoints(chance);
            Metrics.Dispatch(
                points.Geometry,
                new PartitionCheck(
                    chance.Maybe() ? points : points.CappedBy(points[points.Count - 1].ToArray(), SearchContext.Serial),
                    chance
                )
            );
        });

    private static PointSet RandomPoints(Chance chance)
    {
        DistanceKind kind = chance.Distance();
        int count = chance.Int(30, 200);
        Places places =
            kind == DistanceKind.GreatCircle || chance.Maybe()
                ? chance.AwkwardPlaces(count, kind)
                : chance.Uniform(count, chance.Int(1, 6));
        var geometry = new Geometry(kind, places.Dimensions);
        return new PointSet(geometry, geometry.Embed(places), Chance.Many(count, () => chance.Real(1, 9)));
    }

    private sealed class KernelCheck(PointSet points, int count) : IMetricUser<bool>
    {
        public bool Use<TMetric>()
            where TMetric : struct, IMetric
        {
            var frame = new Frame(points);
            int dims = points.Dims;
            float[] all = frame.ToFrame(points.Positions),
                sites = all[^(count * dims)..];
            Vector256<float>[] blocks = frame.Blocks();
            var nearest = new int[blocks.Length / frame.Stride * 8];
            Kernel<TMetric>.Nearest(blocks, frame.Stride, sites, Arrays.Range(count), dims, nearest);

            float Key(int point, int site) =>
                Enumerable
                    .Range(0, dims)
                    .Select(axis => all[point * dims + axis] - sites[site * dims + axis])
                    .Aggregate(0f, (key, d) =>
                        TMetric.Kind == DistanceKind.Manhattan
                            ? key + Math.Abs(d)
                            : float.MultiplyAddEstimate(d, d, key)
                    );
            Assert.Equal(
                Enumerable.Range(0, points.Count).Select(i => Enumerable.Range(0, count).MinBy(site => Key(i, site))),
                nearest[..points.Count]
            );
            return true;
        }
    }

    private sealed class PartitionCheck(PointSet points, Chance chance) : IMetricUser<bool>
    {
        public bool Use<TMetric>()
            where TMetric : struct, IMetric
        {
            const int Slots = 12;
            var frame = new Frame(points);
            var state = new VoronoiPartition<TMetric>(
                frame,
                frame.ToFrame(points.Positions[..(5 * points.Dims)]),
                Slots
            );
            double scale = state.Cost + 1e-3;
            for (int trial = 0; trial < 30; trial++)
            {
                for (int moves = chance.Int(1, 3); moves > 0; moves--)
                    state.Move(
                        chance.Int(0, Slots - 1),
                        state.OpenCount > 1 && chance.Maybe(0.3)
                            ? []
                            : frame.ToFrame(points[chance.Int(0, points.Count - 1)].ToArray())
                    );
                state.Settle(0, double.PositiveInfinity, chance.Int(0, 5));
                if (chance.Maybe())
                    state.Keep();
                else
                    state.Undo();

                double[] sites =
                [
                    .. Enumerable
                        .Range(0, Slots)
                        .Where(slot => state[slot].IsOpen)
                        .SelectMany(slot => frame.FromFrame(state.Site(slot))),
                ];
                Oracle.Close(
                    points.Cost(sites, SearchContext.Serial) * frame.CostScale,
                    state.Cost,
                    1e-3,
                    1e-3 * scale
                );
            }

            return true;
        }
    }
}
