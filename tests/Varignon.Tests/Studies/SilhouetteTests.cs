namespace Varignon.Tests.Studies;

public class SilhouetteTests
{
    [Fact]
    public void Silhouettes_follow_their_definition()
    {
        // The clusters are {0, 2}, {10, 14} and {50}. A point that is alone has the silhouette 0.
        var demand = new Demand(Places.Cartesian([0, 2, 10, 14, 50], [0, 0, 0, 0, 0]));
        Plan plan = Solver.Solve(new Problem(demand) { Count = 3 });

        var silhouette = new Silhouette(plan);

        Assert.Equal([10.0 / 12, 8.0 / 10, 5.0 / 9, 9.0 / 13, 0], silhouette.Points);
        Assert.Equal(silhouette.Points.Average(), silhouette.Mean, 14);
        Assert.False(silhouette.IsSampled);
    }
}
