using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Varignon.IO;
using Varignon.IO.Formats;
using Varignon.IO.Geography;

namespace Varignon.Tests.Files;

/// <summary>Formats against their own rules, on files that other programs made.</summary>
public sealed class FormatRuleTests : IDisposable
{
    private readonly Workspace _work = new Workspace().WithForms().WithFixtures("kept");

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("plots.kml")]
    [InlineData("plots.kmz")]
    [InlineData("plots.geojsonl")]
    public void A_layer_is_the_same_in_every_format(string file)
    {
        Demand expected = DemandFile.Read(_work.Path("plots.geojson"));

        Demand demand = DemandFile.Read(_work.Path(file));

        Assert.Equal(expected.Ids, demand.Ids);
        Assert.Equal(expected.Weights, demand.Weights);
        Assert.Equal(expected.Places!.Columns[1], demand.Places!.Columns[1], (first, second) =>
            Math.Abs(first - second) < 1e-9
        );
    }

    [Theory]
    [InlineData("d.json", """[{"id": "a", "lat": 1, "lon": 2}, {"lon": 4, "lat": "3", "id": "b", "type": "Point"}]""")]
    [InlineData(
        "d.json",
        """{"count": 2, "rows": [{"id": "a", "at": {"lat": 1, "lng": 2}}, {"id": "b", "at": {"lat": 3, "lng": 4}}]}"""
    )]
    [InlineData("d.json", """[["id", "lat", "lon"], ["a", 1, 2], ["b", 3, 4]]""")]
    [InlineData(
        "d.jsonl",
        "{\"id\": \"a\", \"lat\": 1, \"lon\": 2}\r\n\r\n{\"id\": \"b\", \"lat\": 3, \"lon\": 4}\r\n"
    )]
    [InlineData(
        "d.txt",
        """
            [{"id": "a", "at": {"type": "Point", "coordinates": [2, 1]}},
             {"id": "b", "at": {"type": "Point", "coordinates": [4, 3]}}]
            """
    )]
    public void Records_are_points_and_sites(string name, string text)
    {
        string path = _work.With(name, text).Path(name);

        Assert.Equal([3, 4], DemandFile.Read(path).Places![1]);
        Assert.Equal(["a", "b"], SiteFile.Read(path).Ids);
    }

    [Theory]
    [InlineData("d.jsonl", "{\"x\": 1, \"y\": 2}\n{\"x\": 1,, }\n", "line 2")]
    [InlineData("d.json", "[1, 2]", "record 1: this is no object")]
    [InlineData("d.json", """{"a": [{"x": 1}], "b": [{"x": 1}]}""", "several layers")]
    [InlineData("d.kml", "<kml><NetworkLink/></kml>", "only links to a map elsewhere")]
    [InlineData("d.kml", "<kml>\n<Placemark>", "line 2")]
    [InlineData("d.kml", "<?xml version='1.0' encoding='klingon'?><kml/>", "encoding that is not supported")]
    public void A_file_that_holds_no_table_says_why(string name, string text, string says) =>
        _work.With(name, text).Run($"solve {name} -p 1").Refused(2, says);

    [Fact]
    public void The_folders_of_a_map_are_its_layers()
    {
        static string Folder(string name, int lon) =>
            $"<Folder><name>{name}</name><Placemark><Point><coordinates>{lon}, "
            + $"0</coordinates></Point></Placemark></Folder>";
        _work.With("m.kml", $"<kml>{Folder("Shops", 0)}{Folder("Depots", 1)}</kml>");

        Assert.Equal(111.195, _work.Run("evaluate m.kml#Shops --sites m.kml#Depots --json").Objective, 0.001);
        _work.Run("solve m.kml -p 1").Refused(0, "all its folders were read as one");
    }

    [Fact]
    public void Roads_in_several_streams_of_bzip2_are_read_whole_or_refused()
    {
        byte[] packed = File.ReadAllBytes(_work.Path("town.osm.bz2"));

        Assert.Equal(
            _work.Run("solve --network town.osm -p 1 --json").Objective,
            _work.Run("solve --network town.osm.bz2 -p 1 --json").Objective
        );
        _work
            .With("cut.osm.bz2", packed[..^20])
            .Run("solve --network cut.osm.bz2 -p 1")
            .Refused(2, "damaged or cut short");
    }

    [Fact]
    public void Parquet_has_its_own_geometry_nested_polygons_and_decimals_of_version_2()
    {
        Demand decimals = DemandFile.Read(_work.Path("version2.parquet"));

        Assert.Equal([299.25, -37.375], decimals.Places![299]);
        Assert.Equal(9, DemandFile.Read(_work.Path("native.parquet")).Places![0][1], 1e-9);
        Assert.Equal(16 - 1 + 4 + 4, AreaFile.Read(_work.Path("nested.parquet")).Shape.Area);
    }

    [Fact]
    public void A_spherical_edge_follows_its_great_circle()
    {
        Geometry line = GreatCircleEdges.Straightened(new WKTReader().Read("LINESTRING (135 45, -135 45)"));

        Assert.Equal(double.RadiansToDegrees(Math.Atan(Math.Sqrt(2))), line.EnvelopeInternal.MaxY, 1e-4);
        Assert.Equal((135, 225), (line.EnvelopeInternal.MinX, line.EnvelopeInternal.MaxX));
    }

    [Fact]
    public void Every_spelling_of_a_system_agrees_with_proj_to_a_metre()
    {
        foreach (JsonNode? probe in JsonNode.Parse(_work.Read("systems.json"))!.AsArray())
        {
            Assert.All(probe!["spellings"]!.AsArray(), spelling =>
            {
                var system = Crs.Parse((string)spelling!, "test", new ReadContext(new()));
                (double x, double y) = system.FromDegrees((double)probe["lon"]!, (double)probe["lat"]!);
                Assert.InRange(
                    double.Hypot(x - (double)probe["x"]!, y - (double)probe["y"]!) * system.MetresPerUnit,
                    0,
                    1
                );
            });
        }
    }

    [Theory]
    [InlineData("EPSG:5555", "EPSG:25832")]
    [InlineData("EPSG:25832+5783", "EPSG:25832")]
    [InlineData("EPSG:4937", "EPSG:4258")]
    [InlineData("EPSG:9518", "EPSG:4326")]
    [InlineData("""COMPD_CS["a [b]", PROJCS["c",AUTHORITY["EPSG","28992"]],VERT_CS["d"]]""", "EPSG:28992")]
    [InlineData(
        """{"type": "CompoundCRS", "components": [{"id": {"authority": "EPSG", "code": 2056}}]}""",
        "EPSG:2056"
    )]
    public void A_system_with_heights_is_its_horizontal_part(string whole, string horizontal)
    {
        var context = new ReadContext(new());

        Assert.Equal(Crs.Parse(horizontal, "test", context).Name, Crs.Parse(whole, "test", context).Name);
    }

    [Fact]
    public void The_rings_of_a_shapefile_may_come_in_any_order() => Seeded.Check(100, chance =>
        {
            static LinearRing Square(double from, double to, bool isHole)
            {
                Coordinate[] clockwise = [new(from, from), new(from, to), new(to, to), new(to, from), new(from, from)];
                return new LinearRing(isHole ? [.. clockwise.Reverse()] : clockwise);
            }

            // A lake has an island with a pond, and another outline with a hole stands apart.
            LinearRing[] rings =
            [
                Square(0, 9, false),
                Square(1, 8, true),
                Square(2, 7, false),
                Square(3, 4, true),
                Square(20, 23, false),
                Square(21, 22, true),
            ];

            // The library starts a polygon at the first ring and at each clockwise one.
            List<List<LinearRing>> read = [];
            foreach (LinearRing ring in rings.OrderBy(_ => chance.Real(0, 1)))
            {
                if (read.Count == 0 || !ring.IsCCW)
                    read.Add([]);
                read[^1].Add(ring);
            }

            var shape = new MultiPolygon([.. read.Select(polygon => new Polygon(polygon[0], [.. polygon.Skip(1)]))]);
            Geometry mended = ShapefileRings.Reassembled(shape) ?? shape;
            Assert.True(mended.IsValid);
            Assert.Equal(81 - 49 + 25 - 1 + 9 - 1, mended.Area);
        });

    [Theory]
    [InlineData("""{"name": {"0": "a", "1": "b"}, "lat": {"0": 1, "1": 3}, "lon": {"1": 4, "0": 2}}""")]
    [InlineData("""{"name": ["a", "b"], "lat": [1, 3], "lon": [2, 4]}""")]
    [InlineData("""{"columns": ["name", "lat", "lon"], "index": [0, 1], "data": [["a", 1, 2], ["b", 3, 4]]}""")]
    [InlineData("""{"a": {"lat": 1, "lon": 2}, "b": {"lon": 4, "lat": 3}}""")]
    public void A_data_frame_in_json_is_a_table(string json)
    {
        Demand demand = DemandFile.Read(_work.With("d.json", json).Path("d.json"));

        Assert.Equal(["a", "b"], demand.Ids);
        Assert.Equal([1, 2, 3, 4], demand.Places![0].Concat(demand.Places[1]));
    }

    [Fact]
    public void An_arc_is_not_called_damage()
    {
        const string Zero = "0000000000000000";
        _work
            .With("d.csv", $"name,geom\na,POINT (0 0)\nb,010800000001000000{Zero}{Zero}\n")
            .Run("solve d.csv -p 1")
            .Refused(2, "has an arc");
    }

    [Fact]
    public void The_decimals_of_a_geo_file_of_tsplib_are_minutes()
    {
        _work.With("g.tsp", "EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 38.30 -20.45\nEOF\n");

        Demand demand = DemandFile.Read(_work.Path("g.tsp"), new() { Lat = "x", Lon = "y" });

        Assert.Equal([38.5, -20.75], demand.Places![0].Select(degrees => Math.Round(degrees, 9)));
    }

    [Fact]
    public void Only_damage_is_called_damage()
    {
        var file = new InputFile("f.bin", [1]);
        InvalidInputException Refusal(Exception failure) =>
            Assert.Throws<InvalidInputException>(() => file.Parse<int>("a table", () => throw failure));

        Assert.Equal(ErrorCode.TooLarge, Refusal(new InsufficientMemoryException()).Code);
        Assert.Contains("not supported", Refusal(new NotSupportedException("encoding 9 is not supported")).Message);
        Assert.Contains("damaged", Refusal(new EndOfStreamException()).Message);
    }

    [Fact]
    public void The_weight_of_a_polygon_on_the_earth_is_spread_evenly()
    {
        _work.With("d.csv", "id,weight,wkt\nbox,90,\"POLYGON ((0 0, 10 0, 10 60, 0 60, 0 0))\"\ndot,10,POINT (5 -1)\n");

        Demand demand = DemandFile.Read(_work.Path("d.csv"), new() { Spread = 20 });

        double north = demand.Weights.Where((_, point) => demand.Places![point][0] > 30).Sum();
        Assert.Equal(90 * (1 - Math.Sin(Math.PI / 6) / Math.Sin(Math.PI / 3)), north, 0.3);
        Assert.Equal(100, demand.Weights.Sum(), 1e-9);
        Assert.Equal(("box:1", "dot:1"), (demand.Ids[0], demand.Ids[^1]));
        _work.Run("solve d.csv -p 1 --spread 0.0001").Refused(2, "give a wider spacing");
    }
}
