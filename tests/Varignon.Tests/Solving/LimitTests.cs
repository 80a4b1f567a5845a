using Varignon.Modeling;

namespace Varignon.Tests.Solving;

/// <summary>Plans under capacities and minimum loads.</summary>
public class LimitTests
{
    [Fact]
    public void Whole_assignment_reaches_the_enumerated_optimum_and_impossible_means_impossible() =>
        Seeded.Check(1000, chance =>
        {
            var small = SmallListed.Draw(chance, 6, 5);
            (Problem problem, FacilityData[] limits) = small.WithLimits(chance);
            if (chance.Maybe(0.25))
                problem = problem with { UnitCost = chance.Real(1, 20), UnitCostExponent = chance.Real(0.2, 0.9) };
            if (chance.Maybe(0.3))
            {
                // A reach just above one of the first point's distances is likely to bind.
                double distance = chance.OneOf(small.Distances[0]);
                problem = problem with { MaxDistance = double.IsFinite(distance) ? distance + 0.25 : 10 };
            }

            double LoadCost(double load) => problem.UnitCost * Math.Pow(load, problem.UnitCostExponent);

            double optimum = double.PositiveInfinity;
            foreach ((int[] open, int[] sites, double[] loads) in small.Assignments(problem, limits))
            {
                double opening = open.Sum(site => small.Prices[site] + LoadCost(loads[site]));
                double service = sites.Select((site, point) => small.Cost(point, small.Distances[point][site])).Sum();
                optimum = Math.Min(optimum, opening + service);
            }

            Oracle.Proves(problem, optimum);
        });

    [Fact]
    public void Split_assignment_reaches_the_optimum_of_its_units() => Seeded.Check(300, chance =>
        {
            var small = SmallListed.Draw(chance, 3, 4);
            (Problem problem, FacilityData[] limits) = small.WithLimits(chance, mostLoad: 2);
            if (!problem.HasLoadLimits)
                return;

            Oracle.Proves(problem with { Split = true }, SplitOptimum(small, problem, limits));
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
            IEnumerable<double> weights = problem.Demand.Weights.Select(weight => Math.Clamp(weight, 0.01, 100));
            double[] loads = chance.WholeNumbers(problem.Demand.Count, 1, 4);
            problem = problem with { Demand = new Demand(problem.Demand.Places, weights, loads: loads) };

            Oracle.Solves(problem, Oracle.Anywhere(problem), 1e-4);
        });

    [Fact]
    public void Many_unequal_points_are_packed_whole_alike_on_any_threads_with_a_close_bound() =>
        Seeded.Check(1, chance =>
        {
            const int Points = 2500;
            const int Sites = 8;

            // The points crowd towards x = 0, so the nearest sites would have unequal loads.
            double[] x = Chance.Many(Points, () => Math.Pow(chance.Real(0, 10), 2));
            double[] y = chance.Reals(Points, 0, 100);
            double[] weights = chance.Reals(Points, 1, 20);
            var problem = new Problem(new Demand(Places.Cartesian(x, y), weights))
            {
                Count = Sites,
                MinLoad = 0.97 * weights.Sum() / Sites,
                Capacity = 1.01 * weights.Sum() / Sites,
            };

            Plan one = Solver.Solve(problem, new() { Threads = 1, NoBound = true });
            Plan several = Solver.Solve(problem, new() { Threads = 5 });

            Assert.Equal(one.Objective, several.Objective);
            Assert.InRange(several.Gap!.Value, 0, 0.03);
            Assert.Contains(several.Detours, detour => detour.Reason == DetourReason.NearestIsFull);
            Oracle.Verifies(several);
        });

    /// <summary>
    /// With whole loads and limits, some best split plan moves only whole units of load. So each point is cut into its
    /// units, and those are assigned whole. A point without load stays one piece.
    /// </summary>
    private static double SplitOptimum(SmallListed small, Problem problem, FacilityData[] limits)
    {
        IReadOnlyList<double> loads = problem.Demand.Loads;
        int UnitsOf(int point) => Math.Max(1, (int)loads[point]);

        int[] pointOfUnit =
        [
            .. Enumerable.Range(0, loads.Count).SelectMany(point => Enumerable.Repeat(point, UnitsOf(point))),
        ];
        var unitDemand = new Demand(
            places: null,
            ids: pointOfUnit.Select(point => $"{point}"),
            loads: pointOfUnit.Select(point => Math.Min(1, loads[point]))
        );
        SmallListed units = small with { Distances = Arrays.Pick(small.Distances, pointOfUnit) };

        double UnitCost(int point, int site) => small.Cost(point, small.Distances[point][site]) / UnitsOf(point);

        double optimum = double.PositiveInfinity;
        foreach ((int[] open, int[] sites, _) in units.Assignments(problem with { Demand = unitDemand }, limits))
        {
            double opening = open.Sum(site => small.Prices[site]);
            double service = pointOfUnit.Zip(sites, UnitCost).Sum();
            optimum = Math.Min(optimum, opening + service);
        }

        return optimum;
    }
}
