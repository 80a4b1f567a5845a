namespace Varignon.Tests.Solving;

/// <summary>What the command line says when limits on loads, reach or areas cannot be met.</summary>
public class ImpossibleRequestTests
{
    [Theory]
    [InlineData("-p 2 --capacity 8", 3, "A capacity of 12 for each would do, and so would -p 3")]
    [InlineData("-p 3 --capacity 5", 3, "more than the 15")]
    [InlineData("-p 4 --capacity 5", 3, "'a' has a load of 6")]
    [InlineData("-p 3 --min-load 7", 3, "--min-load 6 would fit it, and so would -p 2")]
    [InlineData("-p 1 --max-distance 2", 3, "-p 2 would do, and so would --max-distance 5")]
    [InlineData("-p 1 --max-distance 2 --candidates demand", 3, "--max-distance 9")]
    [InlineData("-p 1 --forbidden all.geojson --within one.geojson", 3, "No place is allowed")]
    [InlineData("-p 1 --within one.geojson --max-distance 3", 3, "'c' is out of reach")]
    [InlineData("-p 1 --split", 2, "--split has no effect")]
    [InlineData("-p 2 --capacity 12 --method lloyd", 2, "knows no load limits")]
    [InlineData("-p 1 --forbidden d.csv", 2, "d.csv")]
    public void An_impossible_request_names_its_cause_and_a_remedy(string options, int exit, string says)
    {
        using Workspace work = new Workspace()
            .With("d.csv", "id,x,y,weight\na,0,0,6\nb,1,0,6\nc,10,0,6\n")
            .With("all.geojson", SquareAroundOrigin(99))
            .With("one.geojson", SquareAroundOrigin(1));

        work.Run($"solve d.csv {options}").Refused(exit, says);
    }

    private static string SquareAroundOrigin(int half)
    {
        string ring = $"[-{half}, -{half}], [{half}, -{half}], [{half}, {half}], [-{half}, {half}], [-{half}, -{half}]";
        return $$"""{"type": "Polygon", "coordinates": [[{{ring}}]]}""";
    }
}
