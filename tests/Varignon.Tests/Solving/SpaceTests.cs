using System.Runtime.Intrinsics;
using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>The fast ways of finding each point's nearest site, beside plain loops.</summary>
public class SpaceTests
{
    [Fact]
    public void The_evaluator_agrees_with_a_plain_loop() => Seeded.Check(400, chance =>
        {
            const int Points = 70;
            const double Circuity = 1.25;
            DistanceKind kind = chance.Distance();
            Places places = chance.AwkwardPlaces(Points, kind);
            int[] sites = Arrays.Range(chance.Int(1, 40));
            double[] weights = chance.Weights(Points);
            var problem = new Problem(new Demand(places, weights)) { Distance = kind, Circuity = Circuity };

            Plan plan = Solver.Evaluate(problem, new SiteList(places.Pick(sites)));

            double ToNearest(IReadOnlyList<double> point) =>
                Circuity * sites.Min(site => Oracle.Distance(kind, point, places[site]));

            double[] distances = Array.ConvertAll(Oracle.Rows(places), ToNearest);
            foreach (Assignment assignment in plan.Assignments)
                Oracle.Close(distances[assignment.Point], assignment.Distance, 1e-12, 1e-10);
            double cost = distances.Zip(weights, (distance, weight) => distance * weight).Sum();
            Oracle.Close(cost, plan.Objective, 1e-9, 1e-5);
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
            bool hasExistingSite = !chance.Maybe();
            if (hasExistingSite)
                points = points.CappedBy(points[points.Count - 1].ToArray(), SearchContext.Serial);

            Metrics.Dispatch(points.Geometry, new PartitionCheck(points, chance));
        });

    private static PointSet RandomPoints(Chance chance)
    {
        DistanceKind kind = chance.Distance();
        int count = chance.Int(30, 200);
        bool isAwkward = kind == DistanceKind.GreatCircle || chance.Maybe();
        Places places = isAwkward ? chance.AwkwardPlaces(count, kind) : chance.Uniform(count, chance.Int(1, 6));
        var geometry = new Geometry(kind, places.Dimensions);
        return new PointSet(geometry, geometry.Embed(places), chance.Reals(count, 1, 9));
    }

    /// <summary>Puts sites on the last points, and compares the kernel's choices with a scalar loop's.</summary>
    private sealed class KernelCheck(PointSet points, int siteCount) : IMetricUser<bool>
    {
        public bool Use<TMetric>()
            where TMetric : struct, IMetric
        {
            var frame = new Frame(points);
            int dims = points.Dims;
            float[] positions = frame.ToFrame(points.Positions);
            float[] sites = positions[^(siteCount * dims)..];
            Vector256<float>[] blocks = frame.Blocks();
            var nearest = new int[blocks.Length / frame.Stride * Vector256<float>.Count];

            Kernel<TMetric>.Nearest(blocks, frame.Stride, sites, Arrays.Range(siteCount), dims, nearest);

            // The operations are the kernel's, in its order, so that near ties come out alike.
            float Key(int point, int site)
            {
                float key = 0;
                for (int axis = 0; axis < dims; axis++)
                {
                    float difference = positions[point * dims + axis] - sites[site * dims + axis];
                    if (TMetric.Kind == DistanceKind.Manhattan)
                        key += Math.Abs(difference);
                    else
                        key = float.MultiplyAddEstimate(difference, difference, key);
                }

                return key;
            }

            int NearestSite(int point) => Enumerable.Range(0, siteCount).MinBy(site => Key(point, site));

            Assert.Equal(Enumerable.Range(0, points.Count).Select(NearestSite), nearest[..points.Count]);
            return true;
        }
    }

    /// <summary>Opens, moves and closes sites at random, and recounts the cost after each trial.</summary>
    private sealed class PartitionCheck(PointSet points, Chance chance) : IMetricUser<bool>
    {
        private const int Slots = 12;
        private const int OpenAtFirst = 5;
        private const int Trials = 30;

        /// <summary>A share of the cost. It is wide because the partition works in 32-bit floats.</summary>
        private const double Tolerance = 1e-3;

        public bool Use<TMetric>()
            where TMetric : struct, IMetric
        {
            var frame = new Frame(points);
            float[] start = frame.ToFrame(points.Positions[..(OpenAtFirst * points.Dims)]);
            var partition = new VoronoiPartition<TMetric>(frame, start, Slots);

            // Later costs may be near 0 and still carry errors of the first one's size.
            double absoluteTolerance = Tolerance * (partition.Cost + 1e-3);
            for (int trial = 0; trial < Trials; trial++)
            {
                for (int moves = chance.Int(1, 3); moves > 0; moves--)
                    MoveOrClose(partition, frame);
                partition.Settle(0, double.PositiveInfinity, chance.Int(0, 5));
                if (chance.Maybe())
                    partition.Keep();
                else
                    partition.Undo();

                IEnumerable<int> open = Enumerable.Range(0, Slots).Where(slot => partition[slot].IsOpen);
                double[] sites = [.. open.SelectMany(slot => frame.FromFrame(partition.Site(slot)))];
                double recount = points.Cost(sites, SearchContext.Serial) * frame.CostScale;
                Oracle.Close(recount, partition.Cost, Tolerance, absoluteTolerance);
            }

            return true;
        }

        private void MoveOrClose<TMetric>(VoronoiPartition<TMetric> partition, Frame frame)
            where TMetric : struct, IMetric
        {
            int slot = chance.Int(0, Slots - 1);
            bool closes = partition.OpenCount > 1 && chance.Maybe(0.3);
            if (closes)
            {
                partition.Move(slot, []);
                return;
            }

            int point = chance.Int(0, points.Count - 1);
            partition.Move(slot, frame.ToFrame(points[point].ToArray()));
        }
    }
}
