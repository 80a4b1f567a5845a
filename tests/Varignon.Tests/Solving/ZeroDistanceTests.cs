namespace Varignon.Tests.Solving;

/// <summary>
/// A site on a point is at distance 0 from it, on the Earth too, where turning degrees into a vector and back
/// need not give the same degrees.
/// </summary>
public class ZeroDistanceTests
{
    private static readonly Places MunichAndBerlin = Places.Geographic([48.137, 52.52], [11.575, 13.405]);

    private static readonly Problem Cities = new(new Demand(MunichAndBerlin));

    [Fact]
    public void Center_with_capacity_puts_a_site_on_each_point() =>
        AssertReaches(0, Cities with { Count = 2, Objective = Objective.Center, Capacity = 1 });

    [Fact]
    public void A_reach_of_zero_puts_a_site_on_each_point() =>
        AssertReaches(0, Cities with { Count = 2, MaxDistance = 0 });

    [Fact]
    public void A_radius_of_zero_covers_the_points_that_have_a_site() =>
        AssertReaches(2, Cities with { Count = 2, Objective = Objective.Cover, Radius = 0 });

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.9, 2)]
    [InlineData(null, 2)]
    public void A_radius_of_zero_takes_a_site_for_each_point_to_be_covered(double? share, int sites) =>
        AssertReaches(sites, Cities with { Objective = Objective.Fewest, Radius = 0, Share = share });

    [Fact]
    public void A_mean_distance_of_zero_takes_a_site_for_each_point() =>
        AssertReaches(2, Cities with { Objective = Objective.Fewest, MeanDistance = 0 });

    [Fact]
    public void A_reach_of_zero_holds_with_candidates_an_existing_site_or_capacity()
    {
        Problem problem = Cities with { Count = 2, MaxDistance = 0 };
        var munich = new SiteList(Places.Geographic([48.137], [11.575]));

        AssertReaches(0, problem with { Candidates = SiteList.Of(problem.Demand) });
        AssertReaches(0, problem with { Existing = munich });
        AssertReaches(0, problem with { Capacity = 1 });
    }

    [Fact]
    public void A_reach_of_zero_with_too_few_sites_is_impossible() =>
        Assert.Throws<ImpossibleException>(() => Solver.Solve(Cities with { Count = 1, MaxDistance = 0 }));

    [Fact]
    public void A_reach_of_zero_holds_anywhere_on_the_Earth() => Seeded.Check(30, chance =>
        {
            int count = chance.Int(1, 5);
            var demand = new Demand(RandomPlaces(chance, count));

            AssertReaches(0, new Problem(demand) { Count = count, MaxDistance = 0 });
        });

    [Fact]
    public void A_radius_of_zero_covers_the_heaviest_points_anywhere_on_the_Earth() => Seeded.Check(30, chance =>
        {
            const int Points = 5;
            double[] weights = Chance.Many(Points, () => (double)chance.Int(1, 9));
            var demand = new Demand(RandomPlaces(chance, Points), weights);
            int count = chance.Int(1, Points);
            var problem = new Problem(demand)
            {
                Count = count,
                Objective = Objective.Cover,
                Radius = 0,
            };

            AssertReaches(weights.OrderDescending().Take(count).Sum(), problem);
        });

    private static Places RandomPlaces(Chance chance, int count)
    {
        double[] latitudes = Chance.Many(count, () => chance.Real(-90, 90));
        double[] longitudes = Chance.Many(count, () => chance.Real(-180, 180));
        return Places.Geographic(latitudes, longitudes);
    }

    private static void AssertReaches(double optimum, Problem problem)
    {
        Plan plan = Solver.Solve(problem);

        Oracle.Close(optimum, plan.Objective);
        Oracle.Verifies(plan);
    }
}
