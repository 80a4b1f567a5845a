using SpreadCheetah;
using Varignon.IO;

namespace Varignon.Tests.Files;

/// <summary>A workbook or a layer that Varignon wrote reads back as the demand that it came from.</summary>
public sealed class OwnOutputTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("id,lat,lon,demand\n007,1,2,5\n8,3,4,7\n", "")]
    [InlineData("id,lat,lon,weight\n007,1,2,5\n8,3,4,7\n", "--capacity 6 --split")]
    [InlineData("code,V1,V2,tonnes,pop\n007,1,2,5,1\n8,3,4,7,1\n", "--id code --lat V1 --lon V2 --weight tonnes")]
    [InlineData("id,coordinates,Annual Demand\n007,\"1, 2\",$5\n8,\"3, 4\",$7\n", "")]
    public void Every_format_gives_the_points_again(string table, string options)
    {
        _work.With("d.csv", table).Run($"solve d.csv -p 2 {options} -o p.xlsx -o p.gpkg -o p.geojson").Refused(0);
        _work.Run("solve p.xlsx -p 1 -o again.xlsx").Refused(0);

        Assert.All(["p.xlsx", "p.gpkg", "p.geojson", "again.xlsx"], file =>
        {
            Demand demand = DemandFile.Read(_work.Path(file));
            Assert.Equal(["007", "8"], demand.Ids);
            Assert.Equal([5, 7], demand.Weights);
            Assert.Equal([3, 4], demand.Places![1]);
        });
    }

    [Fact]
    public void Loads_come_back_and_a_weight_that_was_switched_off_stays_off()
    {
        _work
            .With("d.csv", "x,y,pop,pallets\n0,0,5,2\n1,0,7,3\n")
            .Run("solve d.csv -p 1 --weight none --load pallets -o p.xlsx")
            .Refused(0);

        Demand demand = DemandFile.Read(_work.Path("p.xlsx"));

        Assert.Equal([1, 1], demand.Weights);
        Assert.Equal([2, 3], demand.Loads);
    }

    [Fact]
    public async Task Assignments_go_on_over_several_sheets()
    {
        await using (FileStream file = File.Create(_work.Path("p.xlsx")))
        await using (Spreadsheet book = await Spreadsheet.CreateNewAsync(file))
        {
            foreach (
                (string sheet, string id) in new[]
                {
                    ("Assignments", "a"),
                    ("Assignments 2", "b"),
                    ("Assignments 3", "c"),
                }
            )
            {
                await book.StartWorksheetAsync(sheet);
                await book.AddHeaderRowAsync(new[] { "demand", "site", "distance", "share", "x", "y" });
                await book.AddRowAsync(new DataCell[] { new(id), new("1"), new(0), new(1), new(2), new(3) });
            }

            await book.FinishAsync();
        }

        Assert.Equal(["a", "b", "c"], DemandFile.Read(_work.Path("p.xlsx")).Ids);
    }

    [Theory]
    [InlineData("p.csv", "A plan's CSV has no places")]
    [InlineData("p.json", "this is a plan")]
    public void An_output_without_the_demand_says_so(string file, string says)
    {
        _work.With("d.csv", "x,y\n0,0\n").Run($"solve d.csv -p 1 -o {file}").Refused(0);

        _work.Run($"solve {file} -p 1").Refused(2, says);
    }

    [Theory]
    [InlineData("p.xlsx", 16_384, "16,384")]
    [InlineData("p.gpkg", 2000, "1,998")]
    public void Too_many_columns_are_refused_before_the_solve(string output, int columns, string says)
    {
        string header = string.Join(',', Enumerable.Range(0, columns - 2).Select(column => $"c{column}"));
        _work.With("d.csv", $"x,y,{header}\n0,0\n");

        // A solve would find the request impossible, and exit with 3.
        _work.Run($"solve d.csv -p 1 --capacity 0.5 -o {output}").Refused(2, $"limit of {says} columns");
    }
}
