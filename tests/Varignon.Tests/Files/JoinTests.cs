using System.IO.Compression;
using System.Text;
using Varignon.IO;

namespace Varignon.Tests.Files;

public sealed class JoinTests : IDisposable
{
    private readonly Workspace _work = new Workspace().With("c.csv", "customer,x,y\n1,0,0\n2,10,0\n3,100,0\n");

    public void Dispose() => _work.Dispose();

    [Fact]
    public void The_weights_are_the_sums_of_the_matching_orders() => Seeded.Check(200, chance =>
        {
            (int Customer, int Year, int Tonnes)[] orders =
            [
                (1, 2026, 1),
                .. Chance.Many(chance.Int(0, 30), () =>
                    (chance.Int(1, 4), chance.Int(2025, 2026), chance.Int(0, 3000))
                ),
            ];
            bool groupsByPoint = chance.Maybe();
            string Line((int Customer, int Year, int Tonnes) order) =>
                $"{order.Tonnes.ToString("N0", null).Replace(',', groupsByPoint ? '.' : ',')};"
                + $"{chance.OneOf("", "00", " ")}{order.Customer};{order.Year}\n";
            using var stream = new MemoryStream(
                Encoding.UTF8.GetBytes("Tonnes;Customer;Year\n" + string.Concat(orders.Select(Line)))
            );
            var join = new TableJoin("orders.csv") { Stream = stream, Where = [new RowFilter("year", "2026")] };

            Demand demand = DemandFile.Read(
                _work.Path("c.csv"),
                new()
                {
                    Join = join,
                    Weight = "tonnes",
                    DecimalComma = groupsByPoint,
                }
            );

            double SumOf(int customer) =>
                orders.Where(order => (order.Customer, order.Year) == (customer, 2026)).Sum(order => order.Tonnes);
            Assert.Equal([SumOf(1), SumOf(2), SumOf(3)], demand.Weights);
        });

    [Theory]
    [InlineData("o.csv", "\n", "utf-8")]
    [InlineData("o.csv", "\r\n", "utf-16")]
    [InlineData("o.csv", "\r", "windows-1252")]
    [InlineData("o.csv.gz", "\r\n", "utf-8")]
    public void A_table_too_large_to_hold_is_read_in_pieces(string name, string lineBreak, string encoding)
    {
        // Each order takes two lines, and its note does not pack, so that the packed file is large too.
        const int Orders = 90_000;
        var random = new Random(1);
        string Order(int number) =>
            $"{1 + number % 3},2,\"{random.GetHexString(60)}{lineBreak}\"\"{random.GetHexString(60)}\"\"\",5\" "
            + $"pipe{lineBreak}";
        string text =
            $"customer,volume,note,item{lineBreak}"
            + $"{string.Concat(Enumerable.Range(0, Orders).Select(Order))}Müller,1,,{lineBreak}";
        void Save(string content)
        {
            using Stream file = File.Create(_work.Path(name));
            using Stream packed = name.EndsWith('z') ? new GZipStream(file, CompressionLevel.Fastest) : file;
            using var writer = new StreamWriter(packed, Encoding.GetEncoding(encoding));
            writer.Write(content);
        }

        Save(text);
        Assert.True(InputFile.ReadOrLeave(_work.Path(name)).IsOnDisk);
        Outcome outcome = _work.Run($"solve c.csv --join {name} -p 1 --json");

        outcome.Refused(0, "1 of 90,001 rows match no point", "'Müller'");
        Assert.Equal(100 * 2 * Orders / 3, outcome.Objective);
        _work.With("p.json", outcome.Output).Run("verify p.json").Refused(0);

        Save(text + "2,many,,");
        _work.Run($"solve c.csv --join {name} -p 1").Refused(2, $"line {2 * Orders + 3}, column 'volume'");
    }

    [Theory]
    [InlineData(
        "customer,volume\n1,5\n7,1\n8,1\n7,2\n",
        "",
        0,
        "3 of 4 rows match no point",
        "'7', '8'",
        "2 of 3 keys match no row",
        "'2', '3'"
    )]
    [InlineData("customer,volume\n1,5\n2,\n3,1\n", "", 0, "line 3, column 'volume'", "adds nothing")]
    [InlineData("customer,volume\n1,5\n2,#N/A\n3,1\n", "", 2, "o.csv, line 3, column 'volume'", "is an error")]
    [InlineData("customer,volume\n1,5\n2,some\n3,1\n", "--skip-invalid", 0, "left out of the sums")]
    [InlineData("customer,volume\n1,5\n2,1\n2,-3\n", "", 2, "-2 is negative")]
    [InlineData("customer,tonnes\n1,5\n2,1\n3,1\n", "", 0, "No column of", "'tonnes'")]
    [InlineData("client,volume\n1,5\n", "", 2, "--join-on customer=client")]
    [InlineData("customer,volume\nA,5\n", "", 2, "No row of", "--join-on")]
    [InlineData("customer,year,volume\n1,2026,5\n", "--where year=2026", 2, "--where join.COL=VALUE")]
    public void What_does_not_join_is_counted_and_named(
        string orders,
        string options,
        int exit,
        params string[] says
    ) => _work.With("o.csv", orders).Run($"solve c.csv --join o.csv -p 1 {options}").Refused(exit, says);

    [Fact]
    public void Coordinates_can_be_joined_and_are_never_summed()
    {
        _work
            .With("o.csv", "customer,volume\n1,1\n3,2\n3,3\n")
            .With("twice.csv", "customer,x,y\n1,0,0\n3,100,0\n3,100,0\n");
        _work.With("unlike.csv", "customer,x,y\n1,0,0\n3,100,0\n3,90,0\n");

        Assert.Equal(100, _work.Run("solve o.csv --join twice.csv -p 1 --json").Objective);
        _work.Run("solve o.csv --join unlike.csv -p 1").Refused(2, "line 4, column 'x'", "differs");
    }

    [Fact]
    public void A_column_whose_name_is_taken_is_named_by_its_input_and_carried_into_outputs()
    {
        _work.With("d.csv", "id,x,y,volume\n1,0,0,1\n2,10,0,9\n").With("o.csv", "who,volume\n1,4\n1,4\n2,2\n");

        Outcome outcome = _work.Run(
            "solve d.csv --join o.csv --column join.id=who --column join.weight=volume -p 1 --json -o p.geojson"
        );

        Assert.Equal(20, outcome.Objective);
        Assert.Contains("\"volume\":1,\"join.volume\":8", _work.Read("p.geojson"));
    }
}
