using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>What a C# caller relies on beyond the plan: errors, cancellation, progress and getters.</summary>
public class LibraryApiTests
{
    private static readonly Demand Four = new(
        Places.Cartesian([0, 10, 20, 30], [0, 0, 0, 0]),
        ids: ["a", "b", "c", "d"]
    );

    private static readonly Problem Two = new(Four) { Count = 2 };

    [Fact]
    public void An_exception_has_a_code_and_the_property_and_speaks_CSharp()
    {
        var invalid = Assert.Throws<InvalidInputException>(() => Solver.Solve(Two with { Radius = 5 }));
        var impossible = Assert.Throws<ImpossibleException>(() => Solver.Solve(Two with { Capacity = 1 }));
        var argument = Assert.Throws<InvalidInputException>(() => new SiteList(null, ["a"], capacities: [-1]));

        Assert.Equal((ErrorCode.ConflictingSettings, "Problem.Radius"), (invalid.Code, invalid.Property));
        Assert.StartsWith("Problem.Radius does not go with Problem.Objective = Objective.Median", invalid.Message);
        Assert.Equal((ErrorCode.LoadLimits, "Problem.Capacity"), (impossible.Code, impossible.Property));
        Assert.Contains("Problem.Count = 4", impossible.Message);
        Assert.Equal((ErrorCode.InvalidValue, "capacities"), (argument.Code, argument.Property));
    }

    [Fact]
    public void A_message_from_the_numeric_model_names_the_point()
    {
        Problem problem = Two with { Candidates = new SiteList(Places.Cartesian([0, 10], [0, 0])), MaxDistance = 12 };

        var refusal = Assert.Throws<ImpossibleException>(() => Solver.Solve(problem));

        Assert.StartsWith("The point 'd' is out of reach: its nearest site is 20 away.", refusal.Message);
    }

    [Fact]
    public void Evaluate_and_Verify_can_be_cancelled()
    {
        var cancelled = new CancellationToken(canceled: true);
        Plan plan = Solver.Solve(Two);

        Assert.Throws<OperationCanceledException>(() => Solver.Evaluate(new(Four), SiteList.Of(Four), cancelled));
        Assert.Throws<OperationCanceledException>(() => Solver.Verify(plan, cancelled));
    }

    [Fact]
    public void Work_that_is_cancelled_on_the_way_ends_at_its_next_loop()
    {
        using var source = new CancellationTokenSource();
        int tasksRun = 0;
        int Work(SearchContext context)
        {
            source.Cancel();
            context.For(100, _ => Interlocked.Increment(ref tasksRun));
            return tasksRun;
        }

        Assert.Throws<OperationCanceledException>(() => Cancellable.Run(Work, source.Token));
        Assert.Equal(0, tasksRun);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_sites_of_a_progress_report_have_its_objective(bool fromList)
    {
        var reports = new Reports();
        Problem problem = Two with
        {
            Candidates = fromList ? SiteList.Of(Four) : null,
            Existing = new SiteList(Places.Cartesian([1], [1]), ["old"]),
        };

        Solver.Solve(problem, new() { Progress = reports, Threads = 1 });

        Assert.Null(reports[0].Sites);
        SolveProgress last = reports[^1];
        Assert.Equal("old", last.Sites!.Ids[0]);
        Oracle.Close(last.Objective!.Value, Solver.Evaluate(problem, last.Sites).Objective);
    }

    [Fact]
    public void A_site_list_shows_its_terms()
    {
        var sites = new SiteList(null, ["a", "b"], costs: [1, double.NaN], minLoads: [3, 4]);

        Assert.Equal([1, double.NaN], sites.Costs);
        Assert.Null(sites.Capacities);
        Assert.Equal([3.0, 4], sites.MinLoads);
    }

    [Fact]
    public void Named_points_without_places_are_known_as_the_demand_when_they_are_candidates()
    {
        var demand = new Demand(null, ids: ["a", "b"]);

        Assert.Same(demand.Ids, SiteList.Of(demand).Ids);
    }

    private sealed class Reports : List<SolveProgress>, IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Add(value);
    }
}
