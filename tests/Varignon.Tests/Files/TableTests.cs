using System.IO.Compression;
using System.Text;
using Varignon.IO;

namespace Varignon.Tests.Files;

public sealed class TableTests : IDisposable
{
    private readonly Workspace _work = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("id,lat,lon,weight\nA,1.5,-2.25,1200\nB,3,4,7\n")]
    [InlineData("ID;Latitude (°);LONGITUDE [deg];Demand\r\nA;1,5;-2,25;1.200\r\nB;3;4;7")]
    [InlineData("sep=|\rname|store_lat|store_lng|pop\rA|1.5|\u22122.25|1 200\rB|+3|4e0|7\r")]
    [InlineData(
        "Orders, 2026\n\n# from the shop\nid\tlat\tlon\tvolume\n\n"
            + " A \t1.5\t-2.25\t1,200\n# B is new\nB\t3\t4\t7\n\t\t\t\n"
    )]
    [InlineData("id  lat   lon weight\n  A 1.5 -2.25   1200\n\"B\" 3 4 7 \n")]
    [InlineData(
        "id,note,lat,lon,weight,\n\"A\",\"two\nlines, \"\"quoted\"\"\",1.5,-2.25,\"1,200.0\",\nB,5\" pipe,3,4,7,\n"
    )]
    public void Every_form_reads_the_same(string text)
    {
        Demand demand = Read(text);

        Assert.True(demand.Places!.IsGeographic);
        Assert.Equal(
            [
                [1.5, -2.25],
                [3, 4],
            ],
            Oracle.Rows(demand.Places)
        );
        Assert.Equal([1200, 7], demand.Weights);
        Assert.Equal(["A", "B"], demand.Ids);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("windows-1252")]
    public void Encodings_are_recognised(string name) =>
        Assert.Equal(
            "Köln",
            DemandFile.Read(_work.With("d.csv", "name,x,y\nKöln,1,2\n", Encoding.GetEncoding(name)).Path("d.csv")).Ids[
                0
            ]
        );

    [Theory]
    [InlineData("x,y\n1,2\n3,abc\n", "line 3, column 'y': 'abc' is not a number")]
    [InlineData("x,y\n1,2\n3\n", "line 3, column 'y': the cell is empty")]
    [InlineData("x,y\n1,NaN\n", "line 2")]
    [InlineData("x,y\n1,2,5\n3,4\n", "line 2: there are 3 cells")]
    [InlineData("id,x,y\n\"a,1,2\nb,3,4\n", "line 2: a quote is opened")]
    [InlineData("x;y\n1.5;2\n3,5;4\n", "another decimal mark")]
    [InlineData("x;y;weight\n1;2;1,200\n", "ReadOptions.DecimalComma = false or")]
    [InlineData("x,x,y\n1,2,3\n", "choose one with ReadOptions.Coordinates")]
    [InlineData("east,north\n1,2\n", "Its columns are: 'east', 'north'")]
    [InlineData("1,2,3\n4,5,6\n", "no header")]
    [InlineData("", "is empty")]
    public void Bad_tables_are_refused_with_the_place_and_a_remedy(string text, string says) =>
        Assert.Contains(says, Assert.Throws<InvalidInputException>(() => Read(text)).Message);

    [Fact]
    public void Skipped_rows_are_counted_and_rename_no_other()
    {
        Demand demand = Read("x,y\n,\n?,1\n1,1\n2,\n3,\n4,4\n", new() { SkipInvalid = true });

        Assert.Equal(["2", "5"], demand.Ids);
        Assert.StartsWith("3 of 5 rows were skipped", Assert.Single(_warnings));
    }

    [Fact]
    public void Two_likely_weights_are_not_guessed_between()
    {
        Assert.Equal([1], Read("x,y,demand,pop\n0,0,2,3\n").Weights);
        Assert.Contains("ReadOptions.Weight", Assert.Single(_warnings));
    }

    [Fact]
    public void An_id_that_starts_like_a_comment_is_data() =>
        Assert.Equal(["#1", "#2"], Read("id,x,y\n#1,0,0\n#2,1,1\n").Ids);

    [Fact]
    public void Numbers_read_back_exactly() => Seeded.Check(3000, chance =>
        {
            double value = Math.Round(chance.Real(-1, 1) * Math.Pow(10, chance.Int(-3, 12)), chance.Int(0, 15));
            IO.Cells.NumberText.Parse($"{value}", out double read);
            Assert.Equal(value, read);
        });

    [Fact]
    public void Gzip_is_unpacked_and_a_truncated_one_refused()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
            gzip.Write(
                Encoding.UTF8.GetBytes("x,y\n" + string.Concat(Enumerable.Range(0, 999).Select(i => $"{i},1\n")))
            );

        Assert.Equal(999, DemandFile.Read(_work.With("d.csv.gz", packed.ToArray()).Path("d.csv.gz")).Count);
        Assert.Throws<InvalidInputException>(() =>
            DemandFile.Read(_work.With("d.csv.gz", packed.ToArray()[..900]).Path("d.csv.gz"))
        );
    }

    [Fact]
    public void Tsplib_is_read_and_its_size_checked()
    {
        const string Text =
            "NAME : t\r\nDIMENSION: 2\r\nNODE_COORD_SECTION\r\n 1 1.500 2.5e+01\r\n2 7500. 4\r\nEOF\r\n";

        Assert.Equal(
            [
                [1.5, 25],
                [7500, 4],
            ],
            Oracle.Rows(DemandFile.Read(_work.With("t.tsp", Text).Path("t.tsp")).Places)
        );
        _work.With("t.tsp", Text.Replace(": 2", ": 3")).Run("solve t.tsp -p 1").Refused(2, "DIMENSION is 3");
    }

    private Demand Read(string text, ReadOptions? options = null) =>
        DemandFile.Read(_work.With("d.csv", text).Path("d.csv"), (options ?? new()) with { OnWarning = _warnings.Add });
}
