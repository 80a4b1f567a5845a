namespace Varignon.Tests.Files;

/// <summary>Files as spreadsheets, failed exports and hand editing leave them.</summary>
public sealed class UntidyFileTests : IDisposable
{
    private readonly Workspace _work = new Workspace().With("d.csv", "id,x,y\na,0,0\nb,4,0\n");

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("t.csv", "id,x,y,weight\na,1,2,5\nb,3,1,7\nTotal,4,3,12\n", "the last row, 'Total'")]
    [InlineData("t.csv", "name,lat,lon\na,1,2\nb,3,1\nGrand Total,4,3\n", "the last row, 'Grand Total'")]
    [InlineData("d.csv --candidates t.csv", "id,x,y\nA,1,2\nB,3,1\nSumme:,4,3\n", "the last row, 'Summe:'")]
    [InlineData("--matrix t.csv", "id,A,B,Total\na,1,2,9\nb,3,1,1\n", "the column 'Total'")]
    public void A_sum_among_the_data_is_warned_of(string inputs, string text, string says) =>
        _work.With("t.csv", text).Run($"solve {inputs} -p 1").Refused(0, says, "If it is a sum");

    [Fact]
    public void A_place_called_total_is_not_warned_of_unless_it_comes_last()
    {
        Outcome outcome = _work.With("t.csv", "id,x,y\nTotal,1,2\nShell,3,1\n").Run("solve t.csv -p 1");

        outcome.Refused(0);
        Assert.DoesNotContain("If it is a sum", outcome.Error);
    }

    [Theory]
    [InlineData("e.geojson", "e.geojson")]
    [InlineData("e.xlsx", "e.xlsx")]
    [InlineData("e.gpkg", "e.gpkg")]
    [InlineData("e.parquet", "e.parquet")]
    [InlineData("e.tsp", "e.tsp")]
    [InlineData("e.txt", "e.txt --format orlib-pmed")]
    [InlineData("e.osm", "--network e.osm")]
    public void An_empty_file_is_called_so(string file, string inputs) =>
        _work.With(file, "").Run($"solve {inputs} -p 1").Refused(2, $"{file} is empty");

    [Fact]
    public void Coordinates_in_quotes_are_named_as_a_cause() =>
        _work
            .With("q.geojson", """{"type": "Point", "coordinates": ["11.5", "48.1"]}""")
            .Run("solve q.geojson -p 1")
            .Refused(2, "feature 1", "coordinates must be numbers");
}
