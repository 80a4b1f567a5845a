using Varignon.IO;

namespace Varignon.Tests.Solving;

/// <summary>Two rows of a list are two sites, even if they share a place and an id.</summary>
public class TwinSiteTests
{
    private static readonly Problem TwoSites = new(Line.FourPoints) { Count = 2 };

    [Fact]
    public void An_existing_site_and_a_candidate_at_one_place_without_ids_are_two()
    {
        Problem problem = TwoSites with
        {
            Existing = new SiteList(Line.At(0), capacities: [2]),
            Candidates = new SiteList(Line.At(0), capacities: [2]),
        };

        Oracle.Solves(problem, 0 + 10 + 20 + 30);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    public void The_larger_twin_is_opened(double first, double second) =>
        Oracle.Solves(TwoSites with { Candidates = Twins(first, second) }, 30);

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    public void The_larger_twin_is_opened_under_center(double first, double second) =>
        Oracle.Solves(TwoSites with { Candidates = Twins(first, second), Objective = Objective.Center }, 20);

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    public void The_larger_twin_is_opened_under_cover_and_fewest(double first, double second)
    {
        Problem problem = TwoSites with { Candidates = Twins(first, second), Radius = 20 };

        Oracle.Solves(problem with { Objective = Objective.Cover }, 4);
        Oracle.Solves(problem with { Objective = Objective.Fewest, Count = null }, 2);
    }

    [Theory]
    [InlineData(5, 2)]
    [InlineData(2, 5)]
    public void The_cheaper_twin_is_opened(double first, double second)
    {
        var twins = new SiteList(Line.At(10, 10), ["A", "A"], costs: [first, second]);

        Oracle.Solves(TwoSites with { Count = 1, Candidates = twins }, 2 + 10 + 0 + 10 + 20);
    }

    [Theory]
    [InlineData(Objective.Median, 60)]
    [InlineData(Objective.Center, 30)]
    public void Both_twins_are_opened_with_their_own_capacities(Objective objective, double optimum)
    {
        var twins = new SiteList(Line.At(0, 0), ["A", "A"], capacities: [1, 3]);

        Plan plan = Solver.Solve(TwoSites with { Candidates = twins, Objective = objective });

        Oracle.Close(optimum, plan.Objective);
        Assert.Equal([1, 3], plan.Sites.Select(site => site.Capacity!.Value).Order());
        Assert.Distinct(plan.Sites.Select(site => site.Id));
        Oracle.Verifies(plan);
    }

    [Fact]
    public void Twins_that_are_evaluated_keep_their_own_capacities()
    {
        var twins = new SiteList(Line.At(0, 0), ["A", "A"], capacities: [1, 3]);

        Plan plan = Solver.Evaluate(new Problem(Line.FourPoints), twins);

        Assert.Equal([1, 3], plan.Sites.Select(site => site.Load));
        Oracle.Verifies(plan);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    public void A_saved_plan_that_opens_one_twin_verifies(double first, double second)
    {
        using var work = new Workspace();
        Problem problem = TwoSites with { Candidates = Twins(first, second) };

        PlanFile.Write(Solver.Solve(problem), work.Path("plan.json"));

        Assert.Null(PlanFile.Verify(work.Path("plan.json"), problem).Fault);
    }

    /// <summary>Two sites named A at 0 with these capacities, and one that holds a single point at 30.</summary>
    private static SiteList Twins(double first, double second) =>
        new(Line.At(0, 0, 30), ["A", "A", "B"], capacities: [first, second, 1]);
}
