using System.Text;
using Varignon.IO;
using Varignon.IO.Roads;

namespace Varignon.Tests.Files;

public sealed class RoadTests : IDisposable
{
    private const double KmPerDegree = 6371.0088 * Math.PI / 180;

    private readonly Workspace _work = new Workspace().WithForms();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("highway=residential", Travel.Drive, 25, 25)]
    [InlineData("highway=primary maxspeed=50 oneway=-1", Travel.Drive, 0, 40)]
    [InlineData("highway=primary maxspeed:forward=100 maxspeed=DE:urban", Travel.Drive, 80, 40)]
    [InlineData("highway=primary maxspeed=25mph", Travel.Drive, 32.18688, 32.18688)]
    [InlineData("highway=motorway", Travel.Drive, 100, 0)]
    [InlineData("highway=motorway oneway=no", Travel.Drive, 100, 100)]
    [InlineData("highway=tertiary junction=roundabout", Travel.Drive, 40, 0)]
    [InlineData("highway=tertiary oneway=reversible", Travel.Drive, 0, 0)]
    [InlineData("highway=service access=private", Travel.Drive, 0, 0)]
    [InlineData("highway=service access=no motorcar=destination", Travel.Drive, 15, 15)]
    [InlineData("highway=construction", Travel.Drive, 0, 0)]
    [InlineData("highway=footway", Travel.Bike, 0, 0)]
    [InlineData("highway=residential oneway=yes", Travel.Bike, 15, 0)]
    [InlineData("highway=residential oneway=yes oneway:bicycle=no motor_vehicle=no", Travel.Bike, 15, 15)]
    [InlineData("highway=trunk motorroad=yes", Travel.Bike, 0, 0)]
    [InlineData("highway=residential oneway=yes vehicle=no", Travel.Walk, 5, 5)]
    [InlineData("highway=motorway", Travel.Walk, 0, 0)]
    [InlineData("highway=path foot=no", Travel.Walk, 0, 0)]
    public void Tags_decide_direction_and_speed(string tags, Travel travel, double forward, double backward)
    {
        (double along, double against) = Profile.Speeds(
            tags.Split(' ').Select(tag => tag.Split('=')).ToDictionary(tag => tag[0], tag => tag[1]),
            travel
        );

        Assert.Equal((forward, backward), (Math.Round(along, 6), Math.Round(against, 6)));
    }

    [Theory]
    [InlineData("town.osm")]
    [InlineData("town.osm.gz")]
    [InlineData("town.osm.pbf")]
    public void A_point_snaps_into_a_road_and_past_a_cut_off_piece(string map)
    {
        _work.With("d.csv", "lat,lon\n50.0005,0.0045\n").With("s.csv", "lat,lon\n49.98,0.015\n");

        Outcome outcome = _work.Run($"evaluate d.csv --network {map} --sites s.csv --json -o plan.json");

        Oracle.Close(0.0105 * KmPerDegree * Math.Cos(double.DegreesToRadians(50)) * 60 / 40, outcome.Objective, 1e-4);
        Assert.Equal("min", (string?)outcome.Json["unit"]);
        Assert.Contains("2.2 km from one", outcome.Error);
        _work.Run("verify plan.json").Refused(0);
    }

    [Fact]
    public void Routes_are_those_of_a_plain_dijkstra() => Seeded.Check(40, chance =>
        {
            (string xml, double[][] places, double[,] minutes) = Grid(chance);
            Network roads = NetworkFile.ReadRoads(_work.With("grid.osm", xml).Path("grid.osm"));
            (int site, Direction direction) = (
                chance.Int(0, places.Length - 1),
                chance.OneOf(Direction.ToSite, Direction.FromSite)
            );
            var demand = new Demand(
                Places.Geographic(places.Select(place => place[0]), places.Select(place => place[1]))
            );

            Plan plan = Solver.Evaluate(
                new Problem(demand) { Network = roads, Direction = direction },
                new SiteList(Places.Geographic([places[site][0]], [places[site][1]]))
            );

            double[] expected = Dijkstra(places.Length, site, (from, to) =>
                direction == Direction.FromSite ? minutes[from, to] : minutes[to, from]
            );
            Assert.Equal(expected, plan.Assignments.Select(assignment => assignment.Distance), (a, b) =>
                Math.Abs(a - b) < 1e-6
            );
        });

    [Theory]
    [InlineData("-p 3")]
    [InlineData("-p 3 --capacity 7 --existing e.csv")]
    [InlineData("-p 3 --candidates demand --capacity 7 --start e.csv")]
    [InlineData("-p 2 --travel distance --units m --spacing 400 --objective center")]
    [InlineData("-p 2 --travel walk --objective centrum --k 4 --within a.csv")]
    [InlineData("--travel bike --objective fewest --mean-distance 3")]
    [InlineData("-p 2 --objective cover --radius 2 --direction from-site")]
    [InlineData("-p 2 --method teitz-bart")]
    public void Roads_combine_with_the_other_options(string options)
    {
        Seeded.Check(1, chance =>
            _work
                .With("grid.osm", Grid(chance).Xml)
                .With(
                    "d.csv",
                    "name,lat,lon\n"
                        + string.Concat(
                            Chance.Many(20, () =>
                                $"p{chance.Int(0, 3)},{chance.Real(0, 0.03)},{chance.Real(10, 10.03)}\n"
                            )
                        )
                )
        );
        _work
            .With("e.csv", "lat,lon\n0.011,10.013\n")
            .With("a.csv", "wkt\n\"POLYGON((9 -1,10.015 -1,10.015 1,9 1,9 -1))\"\n");

        _work.Run($"solve d.csv --network grid.osm {options} -o plan.json -o plan.gpkg").Refused(0);
        _work.Run("verify plan.json").Refused(0);
    }

    /// <summary>
    /// Streets of four by four bends and junctions. The rim is two-way, so that every node reaches every other.
    /// </summary>
    private static (string Xml, double[][] Places, double[,] Minutes) Grid(Chance chance)
    {
        double[][] places =
        [
            .. Enumerable
                .Range(0, 16)
                .Select(node =>
                    new[]
                    {
                        Math.Round(node / 4 * 0.01 + chance.Real(0, 0.003), 7),
                        Math.Round(10 + node % 4 * 0.01 + chance.Real(0, 0.003), 7),
                    }
                ),
        ];
        var xml = new StringBuilder(
            "<osm version=\"0.6\">"
                + string.Concat(
                    places.Select((place, node) => $"<node id=\"{node}\" lat=\"{place[0]:F7}\" lon=\"{place[1]:F7}\"/>")
                )
        );
        var minutes = new double[16, 16];
        for (int street = 0; street < 8; street++)
        {
            int[] nodes = [.. Enumerable.Range(0, 4).Select(k => street < 4 ? 4 * street + k : 4 * k + street - 4)];
            (int way, int limit) = (street % 4 is 0 or 3 ? 0 : chance.Int(-1, 1), chance.Int(20, 90));
            xml.Append(
                "<way>"
                    + string.Concat(nodes.Select(node => $"<nd ref=\"{node}\"/>"))
                    + $"<tag k=\"highway\" v=\"primary\"/><tag k=\"oneway\" v=\"{way}\"/>"
                    + $"<tag k=\"maxspeed\" v=\"{limit}\"/></way>"
            );
            foreach ((int a, int b) in nodes.Zip(nodes.Skip(1)))
            {
                double time = Oracle.Distance(DistanceKind.GreatCircle, places[a], places[b]) * 60 / (0.8 * limit);
                (minutes[a, b], minutes[b, a]) = (way < 0 ? 0 : time, way > 0 ? 0 : time);
            }
        }

        return (xml + "</osm>", places, minutes);
    }

    private static double[] Dijkstra(int nodes, int source, Func<int, int, double> arc)
    {
        double[] lengths = [.. Enumerable.Range(0, nodes).Select(node => node == source ? 0 : double.PositiveInfinity)];
        for (List<int> open = [.. Enumerable.Range(0, nodes)]; open.Count > 0; )
        {
            int nearest = open.MinBy(node => lengths[node]);
            open.Remove(nearest);
            foreach (int node in open.Where(node => arc(nearest, node) > 0))
                lengths[node] = Math.Min(lengths[node], lengths[nearest] + arc(nearest, node));
        }

        return lengths;
    }
}
