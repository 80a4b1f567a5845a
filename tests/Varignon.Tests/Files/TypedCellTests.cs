using Varignon.IO;

namespace Varignon.Tests.Files;

/// <summary>Cells and headers as people type them.</summary>
public sealed class TypedCellTests : IDisposable
{
    private readonly Workspace _work = new Workspace().WithFixtures("kept");

    public static TheoryData<string> Workbooks => ["study.xlsx", "study.xls", "study.ods"];

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("$9,000", 9000)]
    [InlineData("$ 1,234.50", 1234.5)]
    [InlineData("$1.250", 1.25)]
    [InlineData("$.50", 0.5)]
    [InlineData("9.000 €", 9000)]
    [InlineData("€ 1.234,50", 1234.5)]
    [InlineData("100,- €", 100)]
    [InlineData("EUR 1 200", 1200)]
    [InlineData("R$ 2.000", 2000)]
    [InlineData("Rs. 1,00,000", 100_000)]
    [InlineData("12.5%", 0.125)]
    [InlineData("40 t", 40)]
    [InlineData("-", 0)]
    [InlineData("$ -", 0)]
    public void An_amount_is_read_as_it_is_meant(string cell, double weight) =>
        Assert.Equal(
            [weight],
            DemandFile.Read(_work.With("d.csv", $"x\ty\tweight\n0\t0\t{cell}\n").Path("d.csv")).Weights
        );

    [Theory]
    [InlineData("$2M", "is not a number")]
    [InlineData("3 k€", "is not a number")]
    [InlineData("($500)", "is negative")]
    [InlineData("-$500", "is negative")]
    [InlineData("NULL", "the value is missing")]
    [InlineData("#DIV/0!", "is an error")]
    [InlineData("=A1*2", "has no saved value")]
    [InlineData("$5\n1\t1\t5 €", "is not in the unit of line 2")]
    [InlineData("5%\n1\t1\t5", "is not in the unit of line 2")]
    public void An_amount_that_cannot_be_told_is_refused(string cell, string says) =>
        _work
            .With("d.csv", $"x\ty\tweight\n0\t0\t{cell}\n")
            .Run("solve d.csv -p 1")
            .Refused(2, "column 'weight'", says);

    [Theory]
    [InlineData("NA")]
    [InlineData("NULL")]
    [InlineData("NaN")]
    [InlineData("–")]
    [InlineData("unlimited")]
    public void A_site_without_a_capacity_is_told_of(string cell) =>
        _work
            .With("d.csv", $"id,x,y,capacity\nP,0,0,{cell}\n")
            .Run("solve d.csv --candidates demand -p 1")
            .Refused(0, $"'{cell}' was read as no value");

    [Fact]
    public void Nobody_is_told_to_drop_a_site()
    {
        Outcome outcome = _work
            .With("d.csv", "x,y\n0,0\n")
            .With("s.csv", "id,x,y,cost\nP,0,0,tbd\n")
            .Run("solve d.csv --candidates s.csv");

        outcome.Refused(2, "line 2, column 'cost'", "empty the cell");
        Assert.DoesNotContain("--skip-invalid", outcome.Error);
    }

    [Theory]
    [InlineData("Name,Place,,Demand\n,Lat,Lon,\nA,1,2,5\nB,3,4,7\n")]
    [InlineData("Name,Lat,Lon,Demand\n,deg,deg,t\nA,1,2,5\nB,3,4,7\n")]
    [InlineData("Customer,,Position,,\nName,Demand,Lat,Lon,Visited\nA,5,1,2,no\nB,7,3,4,no\n")]
    [InlineData("Printed,Monday\nName,Lat,Lon,Demand\nA,1,2,5\nB,3,4,7\n")]
    [InlineData("Name,store_lat,store_lon,2025,Demand\nA,1,2,9,5\nB,3,4,9,7\n")]
    [InlineData("Name,Lat,Lon,Demand,,\nA,1,2,5,,check this\n,,,,,and this\nB,3,4,7,,\n")]
    [InlineData("Name,Lat,Lon,Demand\nA,1,2,5\nB,3,4,7\nTotal,,,12\n\nSource: our own\n")]
    public void What_stands_around_a_table_changes_nothing(string text)
    {
        Demand demand = DemandFile.Read(_work.With("d.csv", text).Path("d.csv"));

        Assert.Equal(["A", "B"], demand.Ids);
        Assert.Equal([5, 7], demand.Weights);
        Assert.Equal([3, 4], demand.Places![1]);
    }

    [Theory]
    [InlineData("id,x,y\n,left,right\n")]
    [InlineData("id,x,y\nA,left,right\nB,1,1\n")]
    [InlineData("id,x,y\n,NA,NA\nB,1,1\n")]
    [InlineData("id,x,y\nA,1,1\n\nB\nC,2,2\n")]
    [InlineData("id,x,y\nA,1,1\nB\n")]
    public void A_faulty_row_is_not_taken_for_a_header_or_a_footnote(string text) =>
        _work.With("d.csv", text).Run("solve d.csv -p 1").Refused(2, "column 'x'");

    [Theory]
    [MemberData(nameof(Workbooks))]
    public void A_sheet_is_read_as_it_is_shown(string book)
    {
        List<string> warnings = [];
        var options = new ReadOptions
        {
            Id = "Zip",
            Weight = "2026",
            Country = "US",
            OnWarning = warnings.Add,
        };

        Demand demand = DemandFile.Read(_work.Path(book + "#Customers"), options);

        Assert.Equal(["02134", "10001", "01060"], demand.Ids);
        Assert.Equal([10, 30, 20], demand.Weights);
        Assert.Collection(
            warnings,
            warning => Assert.Contains("row 7 is hidden", warning),
            warning => Assert.Contains("'ask' stands beside the table", warning),
            warning => Assert.Contains("'Total' was taken for a sum", warning)
        );
    }

    [Theory]
    [MemberData(nameof(Workbooks))]
    public void An_error_or_a_merged_number_is_refused_by_its_cell_only_where_it_is_used(string book)
    {
        _work.Run($"solve {book}#Errors -p 1").Refused(0);
        _work.Run($"solve {book}#Errors -p 1 --candidates demand").Refused(2, "cell D3", "#N/A");
        _work.Run($"solve {book}#Errors -p 1 --where spare=1").Refused(2, "cell E2", "#DIV/0!");
        _work.Run($"solve {book}#Merged -p 1 --candidates demand").Refused(2, "cell E3", "merged");
        Assert.Equal(1, _work.Run($"solve {book}#Merged -p 1 --where kind=hub --json").Objective);
    }

    [Theory]
    [MemberData(nameof(Workbooks))]
    public void Times_are_minutes(string book)
    {
        _work.With("q.csv", "id\nQ\n");

        Assert.Equal(105, _work.Run($"solve --matrix {book}#Times -p 1 --json").Objective);
        Assert.Equal(1505, _work.Run($"evaluate --matrix {book}#Times --sites q.csv --json").Objective);
    }

    [Fact]
    public void A_zero_that_only_stands_in_for_a_formulas_value_is_refused() =>
        _work
            .Run("solve uncalculated.xlsx --candidates demand -p 1")
            .Refused(2, "cell D2", "'=2*50' has no saved value");
}
