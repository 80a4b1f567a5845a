namespace Varignon.Tests.Solving;

/// <summary>Only the median objective pays for sites. Under any other, a list's costs change nothing.</summary>
public class UnusedCostTests
{
    /// <summary>Far above every distance here, so a cost that leaks into a search decides its result.</summary>
    private const double Dear = 100;

    private static readonly Problem Median = new(Line.FourPoints) { Count = 2 };

    private static readonly Problem Fewest = new(Line.FourPoints) { Objective = Objective.Fewest };

    private static readonly Dictionary<string, Problem> Problems = new()
    {
        ["center"] = Median with { Objective = Objective.Center },
        ["center with capacity"] = Median with { Objective = Objective.Center, Capacity = 2 },
        ["blend"] = Median with { Objective = Objective.Center, Blend = 0.5 },
        ["centrum"] = Median with { Objective = Objective.Centrum, K = 2 },
        ["centrum by share"] = Median with { Objective = Objective.Centrum, Share = 0.5 },
        ["anti-centrum"] = Median with { Objective = Objective.AntiCentrum, K = 3 },
        ["cover"] = Median with { Objective = Objective.Cover, Radius = 10 },
        ["cover with capacity"] = Median with { Objective = Objective.Cover, Radius = 10, Capacity = 2 },
        ["fewest"] = Fewest with { Radius = 10 },
        ["fewest with capacity"] = Fewest with { Radius = 10, Capacity = 2 },
        ["fewest by share"] = Fewest with { Radius = 10, Share = 0.75 },
        ["fewest by mean distance"] = Fewest with { MeanDistance = 5 },
    };

    private static readonly SiteList FreeCandidates = new(Line.FourPoints.Places);

    private static readonly SiteList PricedCandidates = new(Line.FourPoints.Places, costs: [Dear, Dear, 1, 1]);

    private static readonly SiteList FreeExisting = new(Line.At(0), ["old"]);

    private static readonly SiteList PricedExisting = new(Line.At(0), ["old"], costs: [Dear]);

    public static TheoryData<string> Objectives => [.. Problems.Keys];

    [Fact]
    public void The_candidates_costs_stay_out_of_fewest()
    {
        Problem problem = Fewest with { MeanDistance = 5, Candidates = PricedCandidates };

        Oracle.Solves(problem, 2);
        Assert.Contains(Solver.Solve(problem).Warnings, MentionsCost);
    }

    [Fact]
    public void The_candidates_costs_stay_out_of_centrum() =>
        Oracle.Solves(Problems["centrum"] with { Candidates = PricedCandidates }, 20);

    [Fact]
    public void An_existing_site_s_cost_stays_out_of_centrum() =>
        Oracle.Solves(Problems["centrum"] with { Existing = PricedExisting }, 15, 1e-4);

    [Theory]
    [MemberData(nameof(Objectives))]
    public void The_candidates_costs_change_nothing_but_the_warnings(string objective)
    {
        Problem free = Problems[objective] with { Candidates = FreeCandidates };

        AssertSolvedAlike(free, free with { Candidates = PricedCandidates });
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void An_existing_site_s_cost_changes_nothing_but_the_warnings(string objective)
    {
        Problem free = Problems[objective] with
        {
            Candidates = new SiteList(Line.At(10, 20, 30)),
            Existing = FreeExisting,
        };

        AssertSolvedAlike(free, free with { Existing = PricedExisting });
    }

    [Theory]
    [InlineData("center")]
    [InlineData("blend")]
    [InlineData("centrum by share")]
    [InlineData("cover")]
    [InlineData("fewest by mean distance")]
    public void Nor_does_it_with_new_sites_anywhere(string objective)
    {
        Problem free = Problems[objective] with { Existing = FreeExisting };

        AssertSolvedAlike(free, free with { Existing = PricedExisting });
    }

    [Fact]
    public void The_median_objective_pays_the_costs_without_a_warning()
    {
        Plan plan = Solver.Solve(Median with { Candidates = PricedCandidates });

        // The two cheap sites cost 1 each, and serve the points at 0 and 10 from 20.
        Assert.Equal(2 + 20 + 10, plan.Objective, 9);
        Assert.Empty(plan.Warnings);
    }

    private static void AssertSolvedAlike(Problem free, Problem priced)
    {
        Plan expected = Solver.Solve(free);

        Plan plan = Solver.Solve(priced);

        Assert.Equal(expected.Objective, plan.Objective);
        Assert.Equal(expected.Bound, plan.Bound);
        Assert.Equal(expected.Sites.Select(site => site.Coordinates), plan.Sites.Select(site => site.Coordinates));
        Oracle.Verifies(plan);
        Assert.DoesNotContain(expected.Warnings, MentionsCost);
        Assert.Single(plan.Warnings, MentionsCost);
    }

    private static bool MentionsCost(string warning) => warning.Contains("cost", StringComparison.OrdinalIgnoreCase);
}
