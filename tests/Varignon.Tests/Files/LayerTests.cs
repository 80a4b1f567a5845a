using System.Globalization;
using System.IO.Compression;
using NetTopologySuite.Geometries;
using Parquet;
using Parquet.Schema;
using Varignon.IO;
using Varignon.IO.Geography;

namespace Varignon.Tests.Files;

/// <summary>Workbooks and GIS layers, most of them written by GDAL; see Fixtures/forms/make.sh.</summary>
public sealed class LayerTests : IDisposable
{
    private static readonly double[][] Centres =
    [
        [42.3, -71.1],
        [42.5, -71.3],
        [42.4, -70.9],
    ];
    private static readonly string[] Names = ["Café", "=1+2", "O'Neil, \"Sr\""];

    private readonly Workspace _work = new Workspace().WithForms();

    public static TheoryData<string> Forms =>
        [
            "plots.geojson",
            "plots-mercator.geojson",
            "plots-feet.shp",
            "plots-feet.zip",
            "plots.gpkg",
            "plots-wkt.csv",
            "plots.xlsx",
            "plots.xls",
            "plots.parquet",
        ];

    public void Dispose() => _work.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public async Task Every_form_gives_the_same_demand(string file)
    {
        await WriteParquet();
        Demand demand = DemandFile.Read(_work.Path(file));

        Assert.True(demand.Places!.IsGeographic);
        Assert.Equal(
            Centres.SelectMany(place => place),
            Oracle.Rows(demand.Places).SelectMany(place => place),
            (a, b) => Math.Abs(a - b) < 1e-7
        );
        Assert.Equal([1200, 7, 2.5], demand.Weights);
        Assert.Equal(Names, demand.Ids);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    [InlineData("plots-feet.dbf")]
    [InlineData("plots-feet.prj")]
    [InlineData("town.osm")]
    [InlineData("town.osm.pbf")]
    [InlineData("town.osm.gz")]
    public async Task A_damaged_file_is_read_or_refused(string file)
    {
        await WriteParquet();
        byte[] whole = File.ReadAllBytes(_work.Path(file));
        int[] filled =
        [
            .. Enumerable
                .Range(0, whole.Length)
                .Where(at => whole.AsSpan(at, Math.Min(4, whole.Length - at)).ContainsAnyExcept((byte)0)),
        ];
        string input = file.StartsWith("town", StringComparison.Ordinal)
            ? $"--network {file}"
            : file.Replace(".dbf", ".shp").Replace(".prj", ".shp");
        Seeded.Check(file is "plots.xls" or "plots.parquet" ? 1500 : 200, chance =>
        {
            byte[] bytes = chance.Maybe(0.2) ? whole[..chance.Int(0, whole.Length)] : [.. whole];
            for (int flips = bytes.Length < whole.Length ? 0 : chance.Int(1, 4); flips > 0; flips--)
                bytes[chance.OneOf(filled)] = (byte)chance.OneOf(0, 255, 127, '9', chance.Int(0, 255));

            Outcome outcome = _work.With(file, bytes).Run($"solve {input} -p 1 --no-bound -o out.geojson");

            Assert.True(outcome.Exit is 0 or 2, outcome.Error);
        });
    }

    [Fact]
    public void Conversions_agree_with_proj_to_a_metre()
    {
        // The probes test the projections, so they were made with one shift for each datum.
        var oneShiftEach = ReadingRules.With([Amendment.CurrentDatumShifts]);
        string[] probes = File.ReadAllLines(_work.Path("projected.csv"));
        Assert.True(probes.Length > 20);
        foreach (
            double[] probe in probes.Select(line =>
                Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
            )
        )
        {
            var system = Crs.Parse(
                $"EPSG:{probe[0]}",
                "test",
                new ReadContext(new(), new SharedReading { Rules = oneShiftEach })
            );
            (double lon, double lat) = system.ToDegrees(probe[3], probe[4]);
            (double x, double y) = system.FromDegrees(probe[1], probe[2]);
            Assert.True(
                double.Hypot(lon - probe[1], lat - probe[2]) < 9e-6
                    && double.Hypot(x - probe[3], y - probe[4]) * system.MetresPerUnit < 1,
                system.Name
            );
        }
    }

    [Fact]
    public void A_prj_without_a_datum_shift_gets_its_datums()
    {
        const string BritishGrid = """
            PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",
            SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],
            UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],
            PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],
            PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]
            """;
        var context = new ReadContext(new());

        Assert.Equal(
            Crs.Parse("27700", "test", context).ToDegrees(530_000, 180_000).Lon,
            Crs.Parse(BritishGrid, "test", context).ToDegrees(530_000, 180_000).Lon,
            1e-7
        );
        Assert.Contains(
            "no known shift",
            Crs.Parse(BritishGrid.Replace("D_OSGB_1936", "D_Other"), "test", context).Caveat
        );
    }

    [Fact]
    public void Results_are_in_kilometres_degrees_and_the_inputs_feet()
    {
        Outcome feet = _work.Run("solve plots-feet.shp -p 1 --json -o plan.json"),
            flat = _work.Run("solve plots-feet.shp -p 1 --distance euclidean --json -o flat.json");

        Oracle.Close(_work.Run("solve plots.geojson -p 1 --json").Objective, feet.Objective, 1e-6);
        Oracle.Close(feet.Objective, flat.Objective * 0.0003048, 0.005);
        foreach (Outcome outcome in (Outcome[])[feet, flat])
        {
            Assert.Equal(42.3, (double)outcome.Json["sites"]![0]!["lat"]!, 6);
            Assert.Equal(764_400, (double)outcome.Json["sites"]![0]!["x"]!, 500.0);
        }

        _work.Run("verify flat.json").Refused(0);
        Oracle.Close(
            flat.Objective,
            _work.Run("evaluate plots-feet.shp --distance euclidean --sites plan.json --json").Objective,
            1e-6
        );
        _work.With("plots-feet.prj", _work.Read("plots-feet.prj") + " ").Run("verify plan.json").Refused(1, "SHA-256");
    }

    [Fact]
    public void Layers_in_three_systems_are_brought_together()
    {
        Outcome outcome = _work.Run("solve plots.xlsx --candidates plots-feet.zip --within plots.gpkg -p 3 --json");

        Assert.Equal(0, outcome.Objective, 0.01);
        _work
            .Run("solve plots.xlsx --candidates plots-feet.zip --forbidden plots-mercator.geojson -p 1")
            .Refused(3, "leave no candidate");
    }

    [Theory]
    [InlineData("centroid", 1.0)]
    [InlineData("box", 1.5)]
    [InlineData("inside", 0.75)]
    public void A_polygon_stands_as_the_point_asked_for(string rule, double x) =>
        Assert.Equal(
            x,
            (double)
                _work
                    .With("d.csv", "wkt\n\"POLYGON((0 0,3 0,0 3,0 0))\"\n")
                    .Run($"solve d.csv --crs none -p 1 --polygon-point {rule} --json")
                    .Json["sites"]![0]!["x"]!,
            9
        );

    [Theory]
    [InlineData("plots.xlsx --sheet Other", "It has: 'Notes', 'Plots'")]
    [InlineData("plots.xlsx#Notes", "no columns of coordinates")]
    [InlineData("plots-wkt.csv --layer a", "no sheets or layers")]
    [InlineData("plots-feet.dbf", "name the .shp")]
    [InlineData("town.osm.pbf", "--network")]
    [InlineData("plots.gpkg --crs EPSG:3031", "Antarctic Polar Stereographic")]
    [InlineData("plots.gpkg --crs 99999", "neither a known EPSG code")]
    [InlineData("plots.gpkg --crs 4326", "feature 1: these coordinates are outside")]
    [InlineData("plain.csv --candidates plots.gpkg", "Name the demand's system with --crs")]
    [InlineData("plots.gpkg --crs none --radians", "--radians")]
    [InlineData("plain.csv --polygon-point box", "--polygon-point")]
    [InlineData("plain.csv --travel walk", "--travel")]
    public void What_cannot_be_honoured_is_refused_by_name(string arguments, string says) =>
        _work.With("plain.csv", "x,y\n1,2\n").Run($"solve {arguments} -p 1").Refused(2, says);

    [Fact]
    public void Limits_are_refused_before_the_work()
    {
        using (ZipArchive zip = ZipFile.Open(_work.Path("many.zip"), ZipArchiveMode.Create))
        {
            for (int k = 0; k <= 10_000; k++)
                zip.CreateEntry($"{k}.csv");
        }

        byte[] packed = File.ReadAllBytes(_work.Path("plots-feet.zip"));
        BitConverter.TryWriteBytes(packed.AsSpan(packed.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24), 3_000_000_000);

        _work.Run("solve many.zip -p 1").Refused(2, "limit of 10,000 files");
        _work.With("huge.zip", packed).Run("solve huge.zip -p 1").Refused(2, "limit of 2 GB");
        _work.With("deep.geojson", new string('[', 5000)).Run("solve deep.geojson -p 1").Refused(2, "64");
        _work
            .With("deep.csv", "wkt\n" + string.Concat(Enumerable.Repeat("GEOMETRYCOLLECTION(", 100_000)))
            .Run("solve deep.csv -p 1")
            .Refused(2, "line 2");
        _work
            .With("wkb.csv", "wkt\n" + string.Concat(Enumerable.Repeat("010700000001000000", 200_000)))
            .Run("solve wkb.csv -p 1")
            .Refused(2, "line 2");
    }

    private async Task WriteParquet()
    {
        (DataField<string> name, DataField<float?> weight, DataField<byte[]> shape) = (
            new("name"),
            new("weight"),
            new("geometry")
        );
        await using FileStream stream = File.Create(_work.Path("plots.parquet"));
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(
            new ParquetSchema(name, weight, shape),
            stream
        );
        writer.CustomMetadata = new Dictionary<string, string>
        {
            ["geo"] = """{"primary_column":"geometry","columns":{"geometry":{"encoding":"WKB"}}}""",
        };
        foreach (Range rows in (Range[])[0..2, 2..3])
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync(name, Names[rows]);
            await group.WriteAsync<float>(
                weight,
                new float?[] { 1200, 7, 2.5f }[rows]
                    .AsMemory()
            );
            await group.WriteAsync(
                shape,
                Array.ConvertAll(Centres[rows], place => new Point(place[1], place[0]).AsBinary())
            );
        }
    }
}
