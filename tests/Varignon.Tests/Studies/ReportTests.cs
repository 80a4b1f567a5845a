using System.Text.Json.Nodes;
using System.Xml.Linq;
using Varignon.Reports;

namespace Varignon.Tests.Studies;

/// <summary>What can be checked without a browser; tests/browser has the rest.</summary>
public sealed class ReportTests : IDisposable
{
    private readonly Workspace _work = new Workspace()
        .With("d.csv", "name,x,y,weight\n\"<a>&\u0001\",0,0,5\nb,1,0,1\nc,10,0,2\nd,12,0,4\n")
        .With("today.csv", "x,y\n1,0\n");

    public void Dispose() => _work.Dispose();

    [Fact]
    public void The_comparison_counts_who_gains_and_who_loses() => Seeded.Check(60, chance =>
        {
            var demand = new Demand(chance.Uniform(20), chance.Weights(20));
            var problem = new Problem(demand) { Count = 2, Candidates = chance.Maybe() ? SiteList.Of(demand) : null };
            Plan plan = Solver.Solve(problem, new() { NoBound = true });
            Places today = chance.Uniform(chance.Int(1, 3));

            double DistanceToday(IReadOnlyList<double> point) =>
                Oracle.Rows(today).Min(site => double.Hypot(site[0] - point[0], site[1] - point[1]));

            double[] before = [.. Oracle.Rows(demand.Places!).Select(DistanceToday)];
            double costToday = before.Select((distance, k) => distance * demand.Weights[k]).Sum();
            int[] losers = [.. Enumerable.Range(0, 20).Where(k => plan.Assignments[k].Distance > before[k])];

            var comparison = new Comparison(plan, new SiteList(today));

            Oracle.Close(costToday, plan.Objective + comparison.Saving, 1e-9);
            Assert.Equal(losers.Length, comparison.PointsWorseOff);
            Assert.Equal(20 - losers.Length, comparison.PointsBetterOff);
            Oracle.Close(losers.Sum(k => demand.Weights[k]), comparison.WeightWorseOff, 1e-9);
        });

    [Theory]
    [InlineData("-p 2", 67, null)]
    [InlineData("-p 2 --capacity 6", 67, "limits")]
    [InlineData("-p 2 --max-distance 3 --candidates demand", 67, "limits")]
    [InlineData("-p 2 --objective cover --radius 1", 6, null)]
    [InlineData("--objective fewest --radius 1", 1, "goal")]
    [InlineData("-p 1 --objective anti-centrum --k 1", 0, null)]
    public void Todays_sites_are_priced_under_any_request(string options, double objective, string? caveat)
    {
        JsonNode baseline = _work
            .Run($"solve d.csv {options} --baseline today.csv --json -o plan.json -o plan.html -o plan.svg")
            .Json["baseline"]!;

        Assert.Equal(objective, (double)baseline["objective"]!, 9);
        if (caveat is null)
            Assert.Null(baseline["caveat"]);
        else
            Assert.Contains(caveat, (string?)baseline["caveat"]);
        _work.Run("verify plan.json").Refused(0);
    }

    [Theory]
    [InlineData("evaluate d.csv --sites lots.csv", 37)]
    [InlineData("evaluate d.csv --sites lots.csv --split", 37)]
    [InlineData("solve d.csv -p 2 --baseline lots.csv", 37)]
    [InlineData("solve d.csv -p 2 --candidates lots.csv --split --baseline ends.csv", 37)]
    [InlineData("solve d.csv -p 2 --candidates lots.csv --baseline today.csv", 77)]
    [InlineData("solve d.csv --objective fewest --radius 0.5 --baseline lots.csv", 2)]
    public void Given_sites_keep_their_capacities_and_costs(string command, double objective)
    {
        _work.With("lots.csv", "x,y,capacity,cost\n1,0,8,10\n12,0,4,4\n").With("ends.csv", "x,y\n1,0\n12,0\n");

        JsonNode plan = _work.Run($"{command} --json -o plan.json").Json;

        Assert.Equal(objective, (double)(plan["baseline"] ?? plan)["objective"]!, 9);
        _work.Run("verify plan.json").Refused(0);
    }

    [Theory]
    [InlineData("solve d.csv -p 2 --baseline today.csv --silhouette --seed 4")]
    [InlineData("solve d.csv -p 3 --capacity 4 --split")]
    [InlineData("solve d.csv -p 1 --objective cover --radius 2 --candidates demand")]
    [InlineData("evaluate d.csv --sites today.csv")]
    public void A_report_from_the_saved_plan_is_the_one_written_with_it(string command)
    {
        _work.Run($"{command} -o plan.json -o a.html -o a.svg -o a.csv -o a.gpkg").Refused(0);

        _work.Run("report plan.json -o b.html -o b.svg -o b.csv -o b.gpkg").Refused(0);

        string[] extensions = ["html", "svg", "csv", "sites.csv"];
        foreach (string extension in extensions)
            Assert.Equal(_work.Read($"a.{extension}"), _work.Read($"b.{extension}"));
    }

    [Fact]
    public void Report_refuses_a_plan_that_does_not_fit_and_spares_its_inputs()
    {
        _work.Run("solve d.csv -p 2 -o plan.json").Refused(0);

        Assert.Contains("the plan saves 62", _work.Run("report plan.json --baseline today.csv -o r.html").Output);
        _work.Run("report plan.json -o d.csv").Refused(2, "overwrite");
        _work.Run("report plan.json").Refused(2, "-o");
        _work.With("forged.json", _work.Read("plan.json").Replace("\"objective\": 5", "\"objective\": 4"));
        _work.Run("report forged.json -o r.html").Refused(2, "does not fit");
        _work.With("d.csv", "x,y\n1,1\n").Run("report plan.json -o r.html").Refused(2, "SHA-256");
        _work.With("m.csv", "id,a\n1,2\n").Run("solve --matrix m.csv -p 1 -o m.svg").Refused(2, "coordinates");
    }

    [Fact]
    public void The_figure_is_xml_in_which_names_stay_text()
    {
        Demand demand = IO.DemandFile.Read(_work.Path("d.csv"));
        Plan plan = Solver.Solve(new Problem(demand) { Count = 2, Candidates = SiteList.Of(demand) });

        Report.Write(plan, _work.Path("plan.svg"));

        var figure = XDocument.Load(_work.Path("plan.svg"));
        IEnumerable<XElement> texts = figure.Descendants().Where(node => node.Name.LocalName == "text");
        Assert.Contains("<a>& ", texts.Select(node => node.Value));
    }

    [Theory]
    [InlineData("x,y\n3,3\n")]
    [InlineData("x,y\n1e20,0\n1e20,1\n")]
    [InlineData("x,y,z\n0,0,0\n0,0,1\n")]
    [InlineData("lat,lon\n90,0\n89,170\n")]
    [InlineData("lat,lon\n10,180\n10,-180\n-90,359\n")]
    public void Odd_extents_give_finite_pictures(string table)
    {
        _work.With("d.csv", table).Run("solve d.csv -p 1 -o r.html -o r.svg").Refused(0);

        Assert.DoesNotMatch("NaN|Infinity", _work.Read("r.svg"));
    }
}
