namespace Varignon.Tests.Solving;

/// <summary>
/// A plan has the number of sites asked for, even if fewer would do as well. Only a lack of distinct places excuses
/// it, with a warning.
/// </summary>
public class SiteCountTests
{
    private static readonly Dictionary<string, Func<Problem, Problem>> Variants = new()
    {
        ["median"] = problem => problem,
        ["median with capacity"] = problem => problem with { Capacity = 9 },
        ["center"] = problem => problem with { Objective = Objective.Center },
        ["center with capacity"] = problem => problem with { Objective = Objective.Center, Capacity = 9 },
        ["weighted center"] = problem => problem with { Objective = Objective.Center, Weighted = true },
        ["blend"] = problem => problem with { Objective = Objective.Center, Blend = 0.5 },
        ["centrum"] = problem => problem with { Objective = Objective.Centrum, K = 1 },
        ["cover"] = problem => problem with { Objective = Objective.Cover, Radius = 50 },
    };

    /// <summary>Of the four places, only those at 0 and 20 have any weight.</summary>
    private static readonly Demand HalfWeightless = new(Line.FourPoints.Places, [1, 0, 1, 0]);

    public static TheoryData<string> Objectives => [.. Variants.Keys];

    [Fact]
    public void A_weightless_point_does_not_lose_a_site()
    {
        var demand = new Demand(Line.At(0, 10), [1, 0]);

        Plan plan = Solver.Solve(new Problem(demand) { Objective = Objective.Center, Count = 2 });

        Assert.Equal(0, plan.Objective);
        Assert.Equal(2, plan.Sites.Count);
        Oracle.Verifies(plan);
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Sites_anywhere_may_outnumber_the_points_with_weight(string objective) =>
        AssertOpensAll(objective, new Problem(HalfWeightless) { Count = 3 });

    [Theory]
    [MemberData(nameof(Objectives))]
    public void So_may_sites_from_a_list(string objective) =>
        AssertOpensAll(objective, new Problem(HalfWeightless) { Count = 3, Candidates = SiteList.Of(HalfWeightless) });

    [Theory]
    [MemberData(nameof(Objectives))]
    public void Sites_anywhere_may_outnumber_the_points_of_the_minimum_weight(string objective)
    {
        var demand = new Demand(Line.FourPoints.Places, [3, 1, 3, 1]);

        AssertOpensAll(objective, new Problem(demand) { Count = 3, MinWeight = 2 });
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void A_new_site_is_opened_though_the_existing_ones_stand_on_all_the_weight(string objective) =>
        AssertOpensAll(objective, new Problem(HalfWeightless) { Count = 3, Existing = new SiteList(Line.At(0, 20)) });

    [Theory]
    [InlineData("median")]
    [InlineData("center")]
    [InlineData("centrum")]
    [InlineData("cover")]
    public void Too_few_distinct_places_give_a_site_each_and_a_warning(string objective)
    {
        var problem = new Problem(new Demand(Line.At(0, 0, 10))) { Count = 3 };

        Plan plan = Solver.Solve(Variants[objective](problem));

        Assert.Equal(2, plan.Sites.Count);
        Assert.Single(plan.Warnings);
        Oracle.Verifies(plan);
    }

    private static void AssertOpensAll(string objective, Problem problem)
    {
        Plan plan = Solver.Solve(Variants[objective](problem));

        Assert.Equal(problem.Count, plan.Sites.Count);
        Assert.Empty(plan.Warnings);
        Oracle.Verifies(plan);
    }
}
