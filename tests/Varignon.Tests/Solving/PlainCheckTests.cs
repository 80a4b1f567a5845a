using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>The checks that stand apart from the solver, against real places.</summary>
public class PlainCheckTests
{
    private const int Count = 9;

    [Fact]
    public void No_peak_holds_that_a_point_exceeds() => Seeded.Check(300, chance =>
        {
            PointSet points = Draw(chance, chance.Distance());
            double[] FromPoint(int place) =>
                Array.ConvertAll(Arrays.Range(Count), point => points.Geometry.Length(points[place], points[point]));
            double[] radii = chance.Reals(Count, 0, FromPoint(0).Max());
            double WeightAt(int place) =>
                FromPoint(place).Select((length, point) => length <= radii[point] ? points.Weights[point] : 0).Sum();
            double best = Arrays.Range(Count).Max(WeightAt);

            Assert.False(new DiscPeakCheck(points, radii, best - 0.5, SearchContext.Serial).Holds());
            Assert.True(new DiscPeakCheck(points, radii, points.Weights.Sum() + 0.5, SearchContext.Serial).Holds());
        });

    [Fact]
    public void The_bound_from_any_position_is_below_the_cost_of_every_point() => Seeded.Check(300, chance =>
        {
            DistanceKind kind = chance.OneOf(DistanceKind.Euclidean, DistanceKind.Squared, DistanceKind.Manhattan);
            PointSet points = Draw(chance, kind);
            double CostAt(int place) =>
                Arrays
                    .Range(Count)
                    .Sum(point => points.Weights[point] * points.Geometry.Length(points[place], points[point]));
            double[] position = chance.Maybe() ? points[0].ToArray() : chance.Reals(points.Dims, -100, 100);

            Assert.True(new ConvexityCheck(points, position).Bound() <= Arrays.Range(Count).Min(CostAt));
        });

    private static PointSet Draw(Chance chance, DistanceKind kind)
    {
        var problem = new Problem(new Demand(chance.AwkwardPlaces(Count, kind))) { Distance = kind, Count = 1 };
        var domain = (ContinuousDomain)Compiled.Model(problem).Sites;
        return domain.Coordinates!.Weighted(chance.WholeNumbers(Count, 1, 5));
    }
}
