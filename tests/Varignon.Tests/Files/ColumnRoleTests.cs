using Varignon.IO;

namespace Varignon.Tests.Files;

public sealed class ColumnRoleTests : IDisposable
{
    private readonly Workspace _work = new Workspace().With(
        "d.csv",
        "name,x,y,demand\nA,0,0,10\nB,10,0,10\nC,100,0,10\n"
    );
    private readonly List<string> _warnings = [];

    public void Dispose() => _work.Dispose();

    [Fact]
    public void A_filter_by_order_is_not_taken_for_one_by_value() =>
        _work.Run("solve d.csv -p 1 --where x>=10").Refused(2, "only by = and !=");

    [Theory]
    [InlineData("FIXED_COST", "cost")]
    [InlineData("fixedCost", "cost")]
    [InlineData("Opening cost (EUR)", "cost")]
    [InlineData("Annual Fixed Costs in USD", "cost")]
    [InlineData("Cost ($/year)", "cost")]
    [InlineData("Warehouse rent per month", "cost")]
    [InlineData("Fixkosten pro Jahr", "cost")]
    [InlineData("Lease Cost 2026", "cost")]
    [InlineData("max_capaci", "capacity")]
    [InlineData("Capacity tonnes", "capacity")]
    [InlineData("Maximum Throughput [pallets]", "capacity")]
    [InlineData("Kapazität", "capacity")]
    [InlineData("Min Capacity", "min-load")]
    [InlineData("Capacity (min)", "min-load")]
    [InlineData("Minimum volume", "min-load")]
    [InlineData("Cost per unit", null)]
    [InlineData("Cost ($/unit)", null)]
    [InlineData("Variable cost", null)]
    [InlineData("Transport cost", null)]
    [InlineData("Capacity used", null)]
    [InlineData("Capital", null)]
    public void A_heading_of_a_list_of_sites_has_its_role_or_is_named(string heading, string? role)
    {
        SiteList sites = SiteFile.Read(_work.With("s.csv", $"id,x,y,{heading}\nP,0,0,7\n").Path("s.csv"), Options());

        (string Role, IReadOnlyList<double>? Values)[] terms =
        [
            ("cost", sites.Costs),
            ("capacity", sites.Capacities),
            ("min-load", sites.MinLoads),
        ];
        Assert.Equal(role, terms.SingleOrDefault(term => term.Values is [7]).Role);
        Assert.Equal(role is null, _warnings.Exists(warning => warning.Contains($"'{heading}' were not used")));
    }

    [Theory]
    [InlineData("Annual Demand", 5)]
    [InlineData("demand_tonnes", 5)]
    [InlineData("Total Population", 5)]
    [InlineData("pop_density", 1)]
    [InlineData("Quantity", 1)]
    public void A_weight_is_found_by_its_word_and_any_other_is_hinted_at(string heading, double weight)
    {
        Demand demand = DemandFile.Read(_work.With("t.csv", $"x,y,{heading}\n0,0,5\n").Path("t.csv"), Options());

        Assert.Equal([weight], demand.Weights);
        Assert.Equal(weight == 1, _warnings.Exists(warning => warning.Contains(heading)));
    }

    [Fact]
    public void The_library_names_columns_and_filters_rows_and_is_told_what_was_read()
    {
        List<string> notes = [];
        ReadOptions options = Options() with
        {
            Columns = new Dictionary<ColumnRole, string>
            {
                [ColumnRole.Cost] = "Miete",
                [ColumnRole.Capacity] = "none",
            },
            Where = [new RowFilter("state", "closed", "sold") { Excludes = true }],
            OnNote = notes.Add,
        };
        _work.With("s.csv", "x,y,Miete,capacity,state\n0,0,1,9, Closed \n1,0,2,9,open\n2,0,3,9,SOLD\n");

        SiteList sites = SiteFile.Read(_work.Path("s.csv"), options);

        Assert.Equal(["2"], sites.Ids);
        Assert.Equal([2], sites.Costs!);
        Assert.Null(sites.Capacities);
        Assert.Contains("site costs from 'Miete'", Assert.Single(notes));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData(
        "--candidates two.csv",
        "'Fixed cost' (column 4) and 'Opening cost' (column 5) could each be",
        "--column candidates.cost=COL"
    )]
    [InlineData("--column colour=x", "'colour' is no role")]
    [InlineData("--column weight", "give a role and a column")]
    [InlineData("--column existing.cost=x", "--existing, but none is named")]
    [InlineData("--column cost=demand", "has no effect", "--candidates demand")]
    [InlineData("--column town=name", "as it has coordinates")]
    [InlineData("--column weight=x --weight y", "two columns for one role")]
    [InlineData("--column lat=x", "go together")]
    [InlineData("--candidates two.csv --column candidates.cost=Rent", "no column 'Rent' for --column candidates.cost")]
    [InlineData("--where name=Z", "has no row where 'name' is 'Z'", "has 'A', 'B', 'C'")]
    [InlineData("--where kind=Z", "no column 'kind' for --where")]
    [InlineData("--where name", "give a column and its values")]
    [InlineData("--crs none --crs 4326", "give only one")]
    [InlineData("--add 1", "or --add, not both")]
    [InlineData("--join-on name", "needs a --join")]
    [InlineData("--matrix-rows sites", "needs a --matrix")]
    [InlineData("--spread 5", "needs demand that has polygons")]
    public void What_cannot_be_honoured_is_refused_by_name(string options, params string[] says) =>
        _work
            .With("two.csv", "id,x,y,Fixed cost,Opening cost\nP,0,0,1,2\n")
            .Run($"solve d.csv -p 1 {options}")
            .Refused(2, says);

    [Theory]
    [InlineData("--where name=A,D", "names 'D', which no row has")]
    [InlineData("--country DE", "--country has no effect")]
    [InlineData("--candidates k.csv", "not multiplied for 'k€'")]
    public void What_may_be_a_slip_is_warned_of(string options, string says) =>
        _work.With("k.csv", "id,x,y,Cost (k€)\nP,0,0,1\n").Run($"solve d.csv -p 1 {options}").Refused(0, says);

    [Fact]
    public void Some_of_the_demands_rows_can_be_the_candidates()
    {
        _work.With("t.csv", "name,x,y,hub,Miete\nA,0,0,yes,7\nB,10,0,no,0\nC,30,0,yes,0\n");

        Outcome outcome = _work.Run(
            "solve t.csv --candidates demand --where candidates.hub=yes --column candidates.cost=Miete -p 1 --json"
        );

        Assert.Equal(47, outcome.Objective);
    }

    [Fact]
    public void Each_input_can_have_a_system_of_its_own()
    {
        _work.With("t.csv", "lat,lon\n52.155172,5.387204\n").With("s.csv", "id,x,y\nP,155000,463000\n");

        Assert.Equal(0, _work.Run("evaluate t.csv --sites s.csv --crs sites=28992 --json").Objective, 0.001);
        _work.Run("evaluate t.csv --sites s.csv").Refused(2, "--crs sites=EPSG:");
    }

    [Fact]
    public void Sites_are_added_to_the_existing_ones_in_a_sweep_and_in_the_library()
    {
        _work.With("e.csv", "x,y\n0,0\n");
        var problem = new Problem(DemandFile.Read(_work.Path("d.csv")))
        {
            Existing = SiteFile.Read(_work.Path("e.csv")),
            Add = 1,
        };

        Plan plan = Solver.Solve(problem);
        var scenarios = _work.Run("sweep d.csv --existing e.csv --add 0..2 --json").Json["scenarios"]!.AsArray();

        Assert.Equal((2, 100), (plan.Problem.Count, plan.Objective));
        Assert.Equal(2, Sweep.Run([new Scenario(problem)]).Single().Count);
        Assert.Equal([1100, 100, 0], scenarios.Select(scenario => (double)scenario!["objective"]!));
    }

    [Theory]
    [InlineData("name,lat,lon\nP,11.5,48.1\n", "nowhere near the demand", "swapped")]
    [InlineData("name,lat,lon\nP,-48.1,11.5\n", "nowhere near the demand", "signs")]
    public void Sites_that_lie_nowhere_near_the_demand_are_warned_of(string sites, params string[] says) =>
        _work
            .With("t.csv", "lat,lon\n48,11\n49,12\n")
            .With("s.csv", sites)
            .Run("solve t.csv --existing s.csv -p 2")
            .Refused(0, says);

    [Fact]
    public void A_point_of_weight_0_sets_neither_the_longest_distance_of_a_summary_nor_the_extent_of_a_map()
    {
        _work.With("t.csv", "x,y,weight\n0,0,2\n3,4,1\n1000,0,0\n");

        Outcome outcome = _work.Run("solve t.csv -p 1 -o p.json");

        Assert.Contains("longest 5 (points of weight 0 aside)", outcome.Output);
        Assert.Contains("\"maxDistance\": 1000", _work.Read("p.json"));
        Assert.Equal([0, 0, 3, 4], new Reports.Views.Extent(new Problem(DemandFile.Read(_work.Path("t.csv")))).Bounds);
    }

    private ReadOptions Options() => new() { OnWarning = _warnings.Add };
}
