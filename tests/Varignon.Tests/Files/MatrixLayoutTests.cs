using Varignon.IO;

namespace Varignon.Tests.Files;

public sealed class MatrixLayoutTests : IDisposable
{
    private readonly Workspace _work = new Workspace().With("d.csv", "id,weight\nA,100\nB,30\nC,500\n");

    public void Dispose() => _work.Dispose();

    [Theory]
    [InlineData("a.,P", "'a.' is in one pair only")]
    [InlineData("A,P.", "'P.' is in one pair only")]
    public void An_id_misspelt_in_a_long_matrix_is_warned_of(string pair, string warning)
    {
        _work.With("m.csv", $"from,to,km\n{pair},1\nA,Q,2\nA,R,3\nB,P,4\nB,Q,5\nB,R,6\nC,P,7\nC,Q,8\nC,R,9\n");

        Outcome outcome = _work.Run("solve d.csv --matrix m.csv --matrix-columns from,to,km -p 2 --json");

        Assert.Contains(warning, outcome.Json["warnings"]!.AsArray().Single()!.ToString());
    }

    [Theory]
    [InlineData("Distances\n,,A,B,C\n,P,1,2,3\n,Q,9,9,1\n")]
    [InlineData(",,,\n,Miles,,\n,Customer,P,Q\n,A,1,9\n,B,2,9\n,C,3,1\n")]
    [InlineData(",,Customer,,\n,,A,B,C\nDepot,P,1,2,3\n,Q,9,9,1\n")]
    [InlineData(",name,P,Q\nA,Aachen,1,9\nB,Berlin,2,9\nC,Celle,3,1\n")]
    [InlineData(",depot,A,B,C\n0,P,1,2,3\n1,Q,9,9,1\n")]
    public void A_matrix_need_not_begin_in_the_first_column(string matrix) =>
        Assert.Equal(1660, _work.With("m.csv", matrix).Run("solve d.csv --matrix m.csv -p 1 --json").Objective);

    [Fact]
    public void Sums_and_notes_below_lists_of_ids_are_left_out()
    {
        _work.With("d.csv", "id,weight\nA,1\nB,2\nTotal,3\n").With("s.csv", "id,cost\nP,10\n\nSource: finance\n");
        _work.With("m.csv", ",P\nA,5\nB,7\nNote: by road\n");

        Assert.Equal(29, _work.Run("solve d.csv --matrix m.csv --candidates s.csv --json").Objective);
    }

    [Fact]
    public void Ids_that_differ_only_in_how_an_accent_is_stored_are_refused_for_that()
    {
        _work.With("d.csv", "id,weight\nD\u00FCren,1\n").With("m.csv", ",P,Q\nDu\u0308ren,5,6\n");

        _work.Run("solve d.csv --matrix m.csv -p 1").Refused(2, "stores its accents");
    }

    [Fact]
    public void An_id_with_a_colon_is_no_note()
    {
        _work.With("m.csv", "id,A,B,C\nnode:1,,,\nnode:2,1,2,3\n");

        Assert.Equal(1660, _work.Run("solve d.csv --matrix m.csv -p 1 --json").Objective);
    }

    [Fact]
    public void One_table_can_hold_the_demand_and_its_distances()
    {
        _work.With("m.csv", "Customer,Demand,W1,W2\nA,10,1,5\nB,200,6,2\n");

        Assert.Equal(450, _work.Run("solve m.csv --matrix m.csv -p 1 --json").Objective);
    }

    [Fact]
    public void The_columns_of_a_long_matrix_in_the_wrong_order_are_named_in_the_right_one()
    {
        _work.With("m.csv", "from,to,km\nP,A,1\nP,B,2\nP,C,3\n");

        _work
            .Run("solve d.csv --matrix m.csv --matrix-columns from,to,km -p 1")
            .Refused(2, "--matrix-columns to,from,km");
    }

    [Fact]
    public void Every_layout_of_a_matrix_gives_the_best_site() => Seeded.Check(200, chance =>
        {
            double[] weights = chance.WholeNumbers(chance.Int(2, 5), 1, 9);
            int siteCount = chance.Int(2, 5);
            double[][] costs = Chance.Many(weights.Length, () => chance.WholeNumbers(siteCount, 1, 50));
            (bool rowsAreSites, bool hasPointIds, bool hasSiteIds) = (chance.Maybe(), chance.Maybe(), chance.Maybe());

            // The cells have the ids in the first row and column, which are then taken off where there are none.
            string Cell(int point, int site) =>
                (point, site) switch
                {
                    (-1, -1) => "",
                    (-1, _) => $"S{site}",
                    (_, -1) => chance.OneOf($"c{point}", $"C{point}", $"0C{point}"),
                    _ => $"{costs[point][site]}",
                };
            int[] points = [.. Enumerable.Range(-1, weights.Length + 1).Skip(hasSiteIds ? 0 : 1)];
            int[] sites = [.. Enumerable.Range(-1, siteCount + 1).Skip(hasPointIds ? 0 : 1)];
            IEnumerable<IEnumerable<string>> rows = rowsAreSites
                ? sites.Select(site => points.Select(point => Cell(point, site)))
                : points.Select(point => sites.Select(site => Cell(point, site)));
            _work.With("m.csv", string.Join('\n', rows.Select(cells => string.Join(';', cells))));
            _work.With(
                "d.csv",
                "Customer,Demand\n" + string.Concat(weights.Select((weight, point) => $"C{point},{weight}\n"))
            );

            string ids = hasPointIds ? (hasSiteIds ? "both" : "demand") : (hasSiteIds ? "sites" : "none");
            string lie = rowsAreSites && ids != "both" ? "--matrix-rows sites" : "";
            double best = Enumerable
                .Range(0, siteCount)
                .Min(site => weights.Select((weight, point) => weight * costs[point][site]).Sum());
            Assert.Equal(best, _work.Run($"solve d.csv --matrix m.csv --matrix-ids {ids} {lie} -p 1 --json").Objective);
        });

    [Theory]
    [InlineData("id,A,B,C\nA,0\nB,4,0\nC,9,6,0\n")]
    [InlineData("id,A,B,C\nA,-,4,9\nB,,-,6\nC,,,-\n")]
    [InlineData("id,A,B,C\nA,0,0,0\nB,4,0,0\nC,9,6,0\n")]
    [InlineData("id,A,B\nB,4,\nC,9,6\n")]
    [InlineData("id,B,C\nA,4,9\nB,,6\n")]
    public void A_triangle_is_mirrored(string text)
    {
        Outcome outcome = _work.With("m.csv", text).Run("solve d.csv --matrix m.csv -p 1 --json");

        outcome.Refused(0, "is a triangle");
        Assert.Equal(1080, outcome.Objective);
    }

    [Fact]
    public void A_half_that_says_inf_stays_unreachable() =>
        Assert.Equal(
            4620,
            _work
                .With("m.csv", "id,A,B,C\nA,0,inf,inf\nB,4,0,inf\nC,9,6,0\n")
                .Run("solve d.csv --matrix m.csv -p 1 --json")
                .Objective
        );

    [Theory]
    [InlineData("S1,S2\nA,10,40\nB,20,30\nC,50,5\n")]
    [InlineData("id,S1,S2,Average,Nearest\nA,10,40,25,S1\nB,20,30,25,S1\nC,50,5,27.5,S2\n")]
    [InlineData("id,Name,S1,S2,Demand\nA,Ash,10,40,1\nB,Bay,20,30,1\nC,Cob,50,5,1\nCapacity,,1,1,\n")]
    [InlineData("id,S1,S2,,in minutes\nA,10,40,,\nB,20,30,,checked\nC,50,5,,\n")]
    [InlineData("Plant,A,B,C,Supply\nS1,10,20,50,0\nS2,40,30,5,0\nMin,10,20,5\n")]
    [InlineData("id,S1,S2\nA,0:10:00,0:40:00\nB,0:20:00,0:30:00\nC,0:50:00,0:05:00\n")]
    [InlineData("id,S1,S2\nA,10 min,40 mins\nB,PT20M,0.5 h\nC,0 days 00:50:00,300 s\n")]
    [InlineData("id,S1,S2\nA,10 km,40 km\nB,20 km,30 km\nC,50 km,5 km\n")]
    [InlineData("id,S1,S2\n a ,10,40\nb,20,30\n0c,50,5\n")]
    public void A_matrix_as_it_is_kept_has_the_same_distances(string text) =>
        Assert.Equal(7400, _work.With("m.csv", text).Run("solve d.csv --matrix m.csv -p 1 --json").Objective);

    [Theory]
    [InlineData("id,S1,Max\nA,10,40\nB,20,30\nC,50,5\n", 0, "'Max' was read like the others")]
    [InlineData("id,S1,S2,Z\nA,10,40,10\nB,20,30,20\nC,50,5,5\n", 0, "'Z', is the least of every row")]
    [InlineData("id,S1\nA,1:30\nB,0:20\nC,2:00\n", 0, "read as hours and minutes")]
    [InlineData("id,S1,S2\nA,1:30,40\nB,0:20,30\nC,2:00,5\n", 2, "is not in the unit")]
    [InlineData("id,S1,S2\nA,10,40\nB,20\nC,50,5\n", 2, "line 3: there are 2 cells")]
    [InlineData("id,S1\nA,1\nB,1\nc,1\n0C,1\n", 2, "'C' of the demand is not among")]
    public void A_doubt_about_a_matrix_is_told(string text, int exit, string says) =>
        _work.With("m.csv", text).Run("solve d.csv --matrix m.csv -p 1").Refused(exit, says);

    [Fact]
    public void Two_ids_that_the_demand_tells_apart_do_not_match_one() =>
        _work
            .With("t.csv", "id\n7\n007\n")
            .With("m.csv", "id,S\n7,1\n")
            .Run("solve t.csv --matrix m.csv -p 1")
            .Refused(2, "'7' and '007'");

    [Fact]
    public void The_candidates_show_which_way_a_matrix_lies_and_an_existing_site_is_one_of_them_in_any_case()
    {
        _work.With("m.csv", ",a,b,c\nNorth,1,1,1\nSouth,5,5,5\n");
        _work.With("s.csv", "Warehouse,Capacity\nNorth,2\nSouth,2\n").With("e.csv", "id,capacity\nNORTH,2\n");

        Assert.Equal(7, _work.Run("solve --matrix m.csv --candidates s.csv --existing e.csv --add 1 --json").Objective);
    }

    [Fact]
    public void A_list_of_pairs_is_filtered_and_one_of_each_pair_once_is_warned_of()
    {
        _work.With("m.csv", "from,to,km,by\nA,B,4,road\nA,C,9,road\nB,C,6,road\nA,B,1,air\n");

        _work
            .Run("solve --matrix m.csv --matrix-columns from,to,km --where matrix.by=road -p 1")
            .Refused(0, "one direction only");
    }

    [Fact]
    public void The_library_turns_a_matrix_round()
    {
        var options = new ReadOptions { MatrixRows = MatrixRows.Sites, MatrixIds = MatrixIds.Sites };

        CostMatrix matrix = MatrixFile.Read(_work.With("m.csv", "P,1,2,3\nQ,4,5,6\n").Path("m.csv"), options);

        Assert.Equal(["1", "2", "3"], matrix.PointIds);
        Assert.Equal(["P", "Q"], matrix.SiteIds);
    }
}
