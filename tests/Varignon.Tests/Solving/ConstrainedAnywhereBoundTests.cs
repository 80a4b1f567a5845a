using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>The bound for sites anywhere under areas, reach, concave costs and load limits.</summary>
public class ConstrainedAnywhereBoundTests
{
    private static readonly SearchContext Serial = SearchContext.Serial;

    [Fact]
    public void Neither_plan_nor_bound_passes_the_best_plan_on_a_grid() => Seeded.Check(300, chance =>
        {
            var small = SmallConstrained.Draw(chance);
            double best = small.BestOnGrid();
            if (double.IsInfinity(best))
                return;

            Plan plan = Solver.Solve(small.Problem, new() { Threads = 1 });

            Oracle.AtMost(best, plan.Objective, 1e-3);
            Oracle.AtMost(best, plan.Bound!.Value, 1e-12, 0);
            Oracle.Verifies(plan);
        });

    [Fact]
    public void Any_multipliers_give_a_true_bound_and_a_forged_peak_is_not_confirmed() => Seeded.Check(400, chance =>
        {
            var small = SmallConstrained.Draw(chance);
            double best = small.BestOnGrid();
            if (double.IsInfinity(best))
                return;
            LocationModel model = Compiled.Model(small.Problem);
            var domain = (ContinuousDomain)model.Sites;
            double[] multipliers = chance.Reals(model.Demand.Count, -0.05 * best, 0.6 * best);
            double scale = Certificate.Quantise(multipliers);
            var bound = new PeakBound(model, domain, multipliers);
            var level = Algorithms.Capacitated.ContinuousLevel.Of(model, domain);
            var search = new ColumnSearch
            {
                Points = CapacitatedPeakSearch.PointsOf(model, domain),
                Loads = model.Demand.Loads,
                Multipliers = multipliers,
                Site = domain.NewSite,
                Boxes = new BoxScale(level, domain.Geometry.Embed(small.Grid[0]), newSites: 1),
                Temperature = chance.OneOf(1e-2, 1e-3),
            };

            double peak = search.Run(bound, floor: -best, tolerance: 0.01 * best, best, Serial).Peak;

            double onGrid = small.BestScoreOnGrid(multipliers);
            Oracle.AtMost(peak, onGrid, 1e-12, 0);
            Oracle.AtMost(best, bound.Bound(peak, Serial), 1e-12, 0);
            var certificate = Certificate.Of(ProofKind.PlaceMultipliers, multipliers, scale) with { Peak = peak };
            Oracle.Close(bound.Bound(peak, Serial), new PlaceScoreCheck(model, domain, Serial).Bound(certificate));
            if (double.IsFinite(onGrid))
            {
                Certificate forged = certificate with { Peak = onGrid - 0.01 * best };
                Oracle.AtMost(bound.Bound(onGrid, Serial), ConfirmedOrNothing(model, forged), 1e-9, 0);
            }
        });

    [Fact]
    public void No_box_around_an_allowed_place_is_dropped() => Seeded.Check(300, chance =>
        {
            // The areas cross the date line or come near a pole, and a longitude has two names.
            double lat = chance.OneOf(0, 50, 84, -84);
            double lon = chance.OneOf(0, 178, -180, 182, 354, -354);
            Area Triangle() =>
                new([
                    [Chance.Many(3, () => (lon + chance.Real(-6, 6), lat + chance.Real(-6, 6)))],
                ]);
            int areas = chance.Int(0, 2);
            var region = new Region(areas == 0 ? null : Triangle(), areas == 1 ? null : Triangle());
            var geometry = new Geometry(DistanceKind.GreatCircle, 2);
            var places = Places.Geographic([lat], [lon]);
            var coordinates = new DemandCoordinates(places, geometry, geometry.Embed(places));
            var siting = Siting.Of(
                new ContinuousDomain(coordinates, Ruler.Raw, [], FacilityData.Free) { Region = region }
            );

            for (int trial = 0; trial < 60; trial++)
            {
                double[] place = [lat + chance.Real(-6, 6), lon + chance.Real(-6, 6)];
                if (Math.Abs(place[1]) > 10 && chance.Maybe())
                    place[1] -= Math.CopySign(360, place[1]);

                bool isKept = BoxesAround(geometry.Embed(place)).All(siting.MayHoldSite);

                Assert.Equal(region.Allows(place, geographic: true), isKept);
            }
        });

    [Theory]
    [InlineData("forbidden", 0.005)]
    [InlineData("within", 0.005)]
    [InlineData("reach", 0.02)]
    [InlineData("concave", 0.02)]
    [InlineData("concave alone", 0.02)]
    [InlineData("capacity and forbidden", 0.01)]
    public void The_bound_holds_the_rule_that_binds(string rule, double mostGap) => Seeded.Check(1, chance =>
        {
            // Most of the weight is on the left, so that a short reach pulls sites away from it.
            double[] xs = chance.Reals(600, 0, 100);
            var places = Places.Cartesian(xs, chance.Reals(600, 0, 100));
            var plain = new Problem(new Demand(places, xs.Select(x => x < 40 ? 20.0 : 1))) { Count = 6 };
            var zone = new Area([
                [
                    [(5, 10), (35, 10), (35, 90), (5, 90)],
                ],
            ]);
            Problem concave = plain with { Count = null, UnitCost = 400, UnitCostExponent = 0.6 };
            Problem problem = rule switch
            {
                "forbidden" => plain with { Forbidden = zone },
                "within" => plain with { Within = zone },
                "reach" => plain with { MaxDistance = 36 },
                "concave" => concave with { SiteCost = 5000 },
                "concave alone" => concave,
                _ => plain with { Forbidden = zone, Capacity = 0.18 * plain.Demand.Weights.Sum(), Split = true },
            };

            Plan plan = Solver.Solve(problem);

            Assert.InRange(plan.Gap!.Value, 0, mostGap);
            Oracle.Verifies(plan);
        });

    /// <summary>The ever smaller boxes that hold a position on the sphere, down to a few centimetres.</summary>
    private static IEnumerable<Box> BoxesAround(double[] position)
    {
        int axis = Arrays.Range(3).MaxBy(each => Math.Abs(position[each]));
        double first = position[(axis + 1) % 3] / Math.Abs(position[axis]);
        double second = position[(axis + 2) % 3] / Math.Abs(position[axis]);
        var box = new Box(2 * axis + (position[axis] < 0 ? 1 : 0), -1, 1, -1, 1);
        for (int depth = 0; depth < 60; depth++)
        {
            yield return box;
            (Box lower, Box upper) = box.Halves();
            box = first <= lower.Right && second <= lower.Top ? lower : upper;
        }
    }

    /// <summary>
    /// A place on a line may beat the peak without being any box's centre, so the check may only fall short.
    /// </summary>
    private static double ConfirmedOrNothing(LocationModel model, Certificate certificate)
    {
        try
        {
            var check = new PlaceScoreCheck(model, (ContinuousDomain)model.Sites, Serial) { MostBoxes = 3000 };
            return check.Bound(certificate);
        }
        catch (FalseClaimException)
        {
            return double.NegativeInfinity;
        }
    }
}
