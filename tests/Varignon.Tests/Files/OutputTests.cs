using System.IO.Compression;
using System.Text.Json.Nodes;
using ExcelDataReader;
using Varignon.IO.Formats;

namespace Varignon.Tests.Files;

public sealed class OutputTests : IDisposable
{
    private const string Shops =
        "name,lat,lon,weight,zip,\"a\"\"); DROP TABLE sites;--\",site\n"
        + "=1+2,10,179,1,007,@x,1.5\nbad,,1,1,1,1,1\nb,11,-179,5,123,,2\nc,9,181.5,1,456,z,3\n";

    private readonly Workspace _work = new Workspace().With("d.csv", Shops);

    public void Dispose() => _work.Dispose();

    [Fact]
    public void GeoJson_carries_the_users_columns_and_is_cut_at_the_date_line()
    {
        _work.Run("solve d.csv -p 1 --skip-invalid -o plan.geojson").Refused(0);

        ILookup<string, JsonNode> layers = JsonNode.Parse(_work.Read("plan.geojson"))!["features"]!
            .AsArray()
            .ToLookup(feature => (string)feature!["properties"]!["layer"]!, feature => feature!);
        Assert.Equal(
            ["007", "123", "456"],
            layers["assignments"].Select(feature => (string?)feature["properties"]!["zip"])
        );
        Assert.Equal([1.5, 2, 3], layers["assignments"].Select(feature => (double)feature["properties"]!["site_2"]!));
        Assert.Equal(
            [179, -179, -178.5],
            layers["assignments"].Select(feature => (double)feature["geometry"]!["coordinates"]![0]!)
        );
        Assert.Equal(
            [2, 1, 1],
            layers["lines"].Select(feature => feature["geometry"]!["coordinates"]!.AsArray().Count)
        );
        Assert.Equal(2, layers["service_areas"].Single()["geometry"]!["coordinates"]!.AsArray().Count);
    }

    [Fact]
    public void Text_stays_text_in_a_workbook_and_a_database()
    {
        _work.Run("solve d.csv -p 1 --skip-invalid --candidates demand -o plan.xlsx -o plan.gpkg").Refused(0);

        using IExcelDataReader book = ExcelReaderFactory.CreateReader(File.OpenRead(_work.Path("plan.xlsx")));
        Assert.True(book.NextResult() && book.NextResult() && book.Read() && book.Read());
        Assert.Equal(("=1+2", "007"), (book.GetValue(0), book.GetValue(8)));
        using ZipArchive parts = ZipFile.OpenRead(_work.Path("plan.xlsx"));
        Assert.All(parts.Entries, part => Assert.DoesNotContain("<f>", new StreamReader(part.Open()).ReadToEnd()));
        using var database = new Sqlite(File.ReadAllBytes(_work.Path("plan.gpkg")));
        Assert.Equal(["b", "123"], database.Query("SELECT id, zip FROM sites").Rows.Single());
        Assert.Equal(
            "@x",
            database.Query($"SELECT {Sqlite.Name("a\"); DROP TABLE sites;--")} FROM assignments").Rows[0][0]
        );
    }

    [Theory]
    [InlineData("plan.geojson")]
    [InlineData("plan.gpkg")]
    [InlineData("plan.xlsx")]
    public void Saved_sites_can_be_evaluated(string file) =>
        Oracle.Close(
            _work.Run($"solve d.csv -p 2 --skip-invalid --json -o {file}").Objective,
            _work.Run($"evaluate d.csv --skip-invalid --sites {file} --json").Objective,
            1e-12
        );

    [Fact]
    public void An_output_that_cannot_be_made_is_refused_and_leaves_nothing()
    {
        _work.With("m.csv", "id,s\na,1\n").WithForms();
        string[] before = [.. _work.Files];

        _work.Run("solve --matrix m.csv -p 1 -o plan.json -o plan.gpkg").Refused(2, "two coordinates");
        _work.Run("solve missing.csv -p 1 -o none/plan.xlsx").Refused(2, "folder does not exist");
        _work.Run("solve plots.xlsx#Plots -p 1 -o plots.xlsx").Refused(2, "overwrite the input");
        Assert.Equal(before, _work.Files);
    }
}
