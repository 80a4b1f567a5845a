using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>The assignment of points that may be shared to given sites with load limits.</summary>
public class TransportationTests
{
    /// <summary>A flow within the limits whose cost equals the value of a dual solution is optimal.</summary>
    [Fact]
    public void The_transport_solver_meets_its_dual_at_any_scale() => Seeded.Check(300, chance =>
        {
            int points = chance.Int(1, 300);
            int sites = chance.Int(1, 20);
            double scale = Math.Pow(10, chance.Int(-12, 12));
            Places pointPlaces = chance.Uniform(points);
            Places sitePlaces = chance.Uniform(sites);
            double[] loads = chance.Reals(points, 0.1, 9);
            double[] weights = chance.Weights(points);
            double meanLoad = loads.Sum() / sites;
            FacilityData[] limits = Chance.Many(sites, () => DrawLimits(chance, meanLoad));
            double[]? startDuals = chance.Maybe() ? null : Chance.Many(sites, () => scale * chance.Real(-50, 50));
            var geometry = new Geometry(DistanceKind.Euclidean, 2);
            var space = new CoordinateSpace(
                geometry,
                geometry.Embed(pointPlaces),
                geometry.Embed(sitePlaces),
                new Ruler(scale, null)
            );

            var solution = TransportationSolution.Solve(
                space,
                Arrays.Range(sites),
                limits,
                weights,
                loads,
                startDuals,
                null,
                SearchContext.Serial
            );

            double Cost(int point, int site) =>
                weights[point] * scale * Oracle.Distance(DistanceKind.Euclidean, pointPlaces[point], sitePlaces[site]);

            double cost = 0;
            var siteLoads = new double[sites];
            (int[] flowPoints, int[] flowSites, double[] shares) = solution.Allocation;
            foreach ((int point, int site, double share) in flowPoints.Zip(flowSites, shares))
            {
                cost += share * Cost(point, site);
                siteLoads[site] += share * loads[point];
            }

            Assert.Equal(0, solution.Excess);
            Assert.All(Enumerable.Range(0, sites), site => Assert.True(limits[site].Excess(siteLoads[site]) < 1e-8));
            Oracle.Close(cost, DualValue(WithoutNoise(solution.Duals, scale), limits, loads, Cost), 1e-7, 0);
        });

    /// <summary>The limits always allow the mean load, so a flow exists.</summary>
    private static FacilityData DrawLimits(Chance chance, double meanLoad)
    {
        double minLoad = meanLoad * chance.OneOf(0, 0.9, 1);
        double capacity = meanLoad * chance.OneOf(1, 1.1, double.PositiveInfinity);
        return new FacilityData(0, minLoad, capacity);
    }

    /// <summary>Sets the duals that are rounding errors to 0, as they might multiply an infinite capacity.</summary>
    private static double[] WithoutNoise(double[] duals, double scale)
    {
        double noise = 1e-11 * duals.Max(Math.Abs) + 1e-12 * scale;
        return Array.ConvertAll(duals, dual => Math.Abs(dual) <= noise ? 0 : dual);
    }

    /// <summary>A positive dual prices its site's capacity, and a negative one its minimum load.</summary>
    private static double DualValue(double[] duals, FacilityData[] limits, double[] loads, Func<int, int, double> cost)
    {
        double Cheapest(int point) => duals.Select((dual, site) => cost(point, site) + loads[point] * dual).Min();

        double refund = duals.Zip(limits, (dual, limit) => dual * (dual > 0 ? limit.Capacity : limit.MinLoad)).Sum();
        return Enumerable.Range(0, loads.Length).Sum(Cheapest) - refund;
    }
}
