using System.IO.Compression;
using System.Text;
using Varignon.IO;

namespace Varignon.Tests.Files;

/// <summary>What the readers of file formats tell a C# caller, and what they tell a user of the command line.</summary>
public sealed class FormatErrorTests : IDisposable
{
    private readonly Workspace _work = new Workspace().WithForms();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("plots.xlsx", "Other", null, null, ErrorCode.NotFound, "ReadOptions.Layer")]
    [InlineData("plots.gpkg", "Other", null, null, ErrorCode.NotFound, "ReadOptions.Layer")]
    [InlineData("plots-wkt.csv", "Other", null, null, ErrorCode.ConflictingSettings, "ReadOptions.Layer")]
    [InlineData("plots-wkt.csv", null, "dxf", null, ErrorCode.InvalidValue, "ReadOptions.Format")]
    [InlineData("plots-wkt.csv", null, "tsplib", null, ErrorCode.UnreadableInput, null)]
    [InlineData("plots-wkt.csv", null, "geojson", null, ErrorCode.UnreadableInput, null)]
    [InlineData("plots.gpkg", null, null, "99999", ErrorCode.InvalidValue, "ReadOptions.Crs")]
    [InlineData("plots.gpkg", null, null, "4326", ErrorCode.InvalidValue, "ReadOptions.Crs")]
    [InlineData("town.osm", null, null, null, ErrorCode.UnreadableInput, "Problem.Network")]
    public void A_refusal_has_a_code_and_names_a_property(
        string file,
        string? layer,
        string? format,
        string? crs,
        ErrorCode code,
        string? property
    )
    {
        var options = new ReadOptions
        {
            Layer = layer,
            Format = format,
            Crs = crs,
        };

        var refusal = Assert.Throws<InvalidInputException>(() => DemandFile.Read(_work.Path(file), options));

        Assert.Equal((code, property), (refusal.Code, refusal.Property));
        Assert.DoesNotContain(" --", refusal.Message);
    }

    [Fact]
    public void Each_front_end_is_told_its_own_way_to_choose_a_layer()
    {
        using (ZipArchive zip = ZipFile.Open(_work.Path("two.zip"), ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(_work.Path("plots.geojson"), "a.geojson");
            zip.CreateEntryFromFile(_work.Path("plots.geojson"), "b.geojson");
        }

        var refusal = Assert.Throws<InvalidInputException>(() => DemandFile.Read(_work.Path("two.zip")));

        Assert.Equal(ErrorCode.Ambiguous, refusal.Code);
        Assert.Contains("ReadOptions.Layer = \"a.geojson\"", refusal.Message);
        _work.Run("solve two.zip -p 1").Refused(2, "--layer for the demand", "two.zip#a.geojson");
    }

    [Fact]
    public void Only_formats_that_the_caller_can_use_are_suggested()
    {
        var options = new ReadOptions { Format = "dxf" };

        var refusal = Assert.Throws<InvalidInputException>(() => DemandFile.Read(_work.Path("plots-wkt.csv"), options));

        Assert.DoesNotContain("orlib", refusal.Message);
        _work.Run("solve plots-wkt.csv -p 1 --format dxf").Refused(2, "--format 'dxf'", "tsplib, orlib-pmed");
    }

    [Fact]
    public void A_warning_names_the_settings_of_its_front_end()
    {
        _work.With("geo.tsp", "EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 38.24 20.42\nEOF\n");
        var warnings = new StringBuilder();

        DemandFile.Read(_work.Path("geo.tsp"), new ReadOptions { OnWarning = text => warnings.Append(text) });

        Assert.Contains("ReadOptions.Lat = \"x\" and ReadOptions.Lon = \"y\"", warnings.ToString());
        _work.Run("solve geo.tsp -p 1").Refused(0, "--lat x --lon y");
    }
}
