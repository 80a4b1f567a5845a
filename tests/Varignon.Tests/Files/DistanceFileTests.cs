namespace Varignon.Tests.Files;

public sealed class DistanceFileTests : IDisposable
{
    private readonly Workspace _work = new Workspace()
        .With("m.csv", ",10,20\na,1,inf\nb,5,2\nc,9,1\n")
        .With("n.csv", "From;To;Length (km);OneWay\na;b;1,5;yes\nb;c;2;\nc;a;10;no\n")
        .With("d.csv", "id,weight\nc,3\na,1\n");

    public void Dispose() => _work.Dispose();

    [Fact]
    public void A_row_of_totals_under_a_matrix_is_left_out() =>
        Assert.Contains(
            "the row 'Total' is no place",
            _work.With("t.csv", "id,A,B\na,1,2\nb,3,1\nTotal,4,3\n").Run("solve --matrix t.csv -p 1").Error
        );

    [Theory]
    [InlineData("--matrix m.csv -p 1", 15)]
    [InlineData("d.csv --matrix m.csv -p 2", 4)]
    [InlineData("d.csv --matrix m.csv --site-cost 30", 58)]
    [InlineData("d.csv --network n.csv -p 1", 3.5)]
    [InlineData("d.csv --network n.csv -p 1 --direction from-site", 10)]
    [InlineData("d.csv --network n.csv -p 1 --circuity 2 --candidates demand", 7)]
    public void Matrices_and_edge_lists_are_read(string options, double objective) =>
        Assert.Equal(objective, _work.Run($"solve {options} --json").Objective);

    [Theory]
    [InlineData("a,b,1.4\nb,c,1.4\nc,d,1.4\nd,a,1e15", "", 5.6)]
    [InlineData("a,b,0.1\nb,c,0.7\nc,d,0.2", "--candidates only-d.csv --round floor", 1)]
    public void Lengths_add_up_as_they_are_written(string edges, string options, double objective) =>
        Oracle.Close(
            objective,
            _work
                .With("e.csv", $"from,to,length\n{edges}\n")
                .With("only-d.csv", "id\nd\n")
                .Run($"solve --network e.csv -p 1 {options} --json")
                .Objective,
            1e-14
        );

    [Fact]
    public void In_a_pmed_file_the_last_of_repeated_edges_counts() =>
        Assert.Equal(
            9,
            _work
                .With("g.txt", " 3 3 1\r\n1 2 1\r\n2 3 2.\r\n2 1 7\r\n")
                .Run("solve g.txt --format orlib-pmed --json")
                .Objective
        );

    [Fact]
    public void In_a_cap_file_a_cost_covers_the_whole_load() =>
        Assert.Equal(
            131,
            _work
                .With("c.txt", "2 2\ncapacity 100.\ncapacity 500.\n4\n10 1\n5\n21 1\n")
                .Run("solve c.txt --format orlib-cap --capacity none --json")
                .Objective
        );

    [Theory]
    [InlineData("id,A\nn,-1\n", "--matrix f.csv", 2, "line 2, column 'A': -1 is negative")]
    [InlineData("who,where,cost\na,S,1\n", "--matrix f.csv", 2, "--matrix-columns")]
    [InlineData("who,where,cost\na,S,1\na,S,2\n", "--matrix f.csv --matrix-columns who,where,cost", 2, "both 1 and 2")]
    [InlineData("id,A,A\nn,1,2\n", "--matrix f.csv", 2, "two columns")]
    [InlineData("id,A\nn,1\ns,\n", "--matrix f.csv", 3, "'s' reaches no site")]
    [InlineData("id,A,B\nn,1,\ns,,1\n", "--matrix f.csv", 3, "-p 2 would do")]
    [InlineData("from,to,length\na,b,1\nc,d,1\n", "--network f.csv", 3, "2 parts of the network")]
    [InlineData("from,to,length,oneway\na,b,1,maybe\n", "--network f.csv", 2, "neither yes nor no")]
    [InlineData("from,to\na,b\n", "--network f.csv", 2, "no column 'length'")]
    [InlineData("id\nz\n", "f.csv --network n.csv", 2, "'z' of the demand is not among the nodes")]
    [InlineData("3 5 1\n1 2 1\n", "f.csv --format orlib-pmed", 2, "the file ends")]
    [InlineData("3 1 1\n1 4 1\n", "f.csv --format orlib-pmed", 2, "line 2")]
    [InlineData("", "--matrix m.csv --distance manhattan", 2, "do not apply")]
    [InlineData("", "--matrix m.csv --method lloyd", 2, "places sites anywhere")]
    [InlineData("", "--matrix m.csv --method discrete-lloyd", 2, "centres of mass")]
    public void Bad_or_impossible_input_is_explained(string text, string options, int exit, string says) =>
        _work.With("f.csv", text).Run($"solve {options} -p 1").Refused(exit, says);
}
