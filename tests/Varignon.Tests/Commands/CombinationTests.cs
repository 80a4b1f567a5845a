using System.Globalization;

namespace Varignon.Tests.Commands;

/// <summary>
/// Runs every cell of the tables of gaps in docs/models.md, so that they cannot drift from the product.
/// </summary>
public abstract class CombinationTests
{
    private const int Points = 64;

    /// <summary>
    /// On another processor a gap may differ by this factor, and then by this many points of a percent.
    /// </summary>
    private static readonly (double Factor, double Margin) Drift = (1.5, 0.1);

    private static readonly Dictionary<string, string> Columns = new()
    {
        ["Plain"] = "",
        ["Matrix"] = "--matrix m.csv",
        ["Network"] = "--network n.csv",
        ["Existing"] = "--existing e.csv",
        ["Capacity"] = "--capacity 43",
        ["Split"] = "--capacity 43 --split",
        ["Minimum load"] = "--min-load 30",
        ["Reach"] = "--max-distance 42",
        ["Areas"] = "--forbidden f.geojson",
        ["Site costs"] = "--site-cost 5",
    };

    private static readonly Dictionary<string, string> Numbers = new()
    {
        ["N"] = "8",
        ["D"] = "26",
        ["S"] = "0.7",
        ["B"] = "0.5",
        ["K"] = "0.1",
    };

    protected static IEnumerable<object[]> CellsUnder(string heading)
    {
        string[][] table =
        [
            .. File.ReadLines(Path.Combine(Workspace.Checkout, "docs/models.md"))
                .SkipWhile(line => !line.StartsWith($"| {heading} |", StringComparison.Ordinal))
                .TakeWhile(line => line.StartsWith('|'))
                .Select(line => line.Trim('|').Split('|', StringSplitOptions.TrimEntries)),
        ];
        return table[2..]
            .SelectMany(row =>
                table[0].Skip(1).Select((column, c) => new object[] { row[0].Trim('`'), column, row[c + 1] })
            );
    }

    protected static void Check(string objective, string sites, string column, string cell)
    {
        using Workspace work = Inputs();
        string options = string.Join(' ', objective.Split(' ').Select(word => Numbers.GetValueOrDefault(word, word)));
        string count = objective.StartsWith("fewest", StringComparison.Ordinal) ? "" : "-p 4";

        Outcome outcome = work.Run(
            $"solve d.csv --objective {options} {count} {sites} {Columns[column]} -o plan.json --json"
        );

        if (cell == "no")
        {
            outcome.Refused(2, "does not go with");
            return;
        }

        double measured = 100 * (double)outcome.Json["gap"]!;
        double stated = double.Parse(cell, CultureInfo.InvariantCulture);
        bool IsNear(double one, double other) => one <= Drift.Factor * other + Drift.Margin;
        Assert.True(IsNear(measured, stated) && IsNear(stated, measured), $"The gap is {measured:F3}%.");
        work.Run("verify plan.json").Refused(0);
    }

    /// <summary>Points that are scattered over a square, thicker on the left, with 160 of weight in all.</summary>
    private static Workspace Inputs()
    {
        int[] all = Arrays.Range(Points);
        static double X(int i) => Math.Round(Math.Pow(i * 37 % 101, 1.5) / 10);
        static double Y(int i) => i * i * 7 % 97;
        string Row(int i) => string.Join(',', all.Select(j => 0.8 * (Math.Abs(X(i) - X(j)) + Math.Abs(Y(i) - Y(j)))));
        string Edges(int i) => $"p{i},p{(i + 1) % Points},{5 + i % 7}\np{i},p{(i + 8) % Points},{8 + i % 5}\n";

        return new Workspace()
            .With("d.csv", "id,x,y,weight\n" + string.Concat(all.Select(i => $"p{i},{X(i)},{Y(i)},{1 + i % 4}\n")))
            .With(
                "m.csv",
                $"id,{string.Join(',', all.Select(j => $"p{j}"))}\n"
                    + string.Concat(all.Select(i => $"p{i},{Row(i)}\n"))
            )
            .With("n.csv", "from,to,length\n" + string.Concat(all.Select(Edges)))
            .With("e.csv", "id,x,y\nold,50,50\n")
            .With(
                "f.geojson",
                """{"type": "Polygon", "coordinates": [[[5, 10], [30, 10], [30, 40], [5, 40], [5, 10]]]}"""
            );
    }

    public class FromAList : CombinationTests
    {
        public static IEnumerable<object[]> Cells() => CellsUnder("From a list");

        [Theory]
        [MemberData(nameof(Cells))]
        public void The_cell_is_true(string objective, string column, string cell) =>
            Check(objective, column is "Matrix" or "Network" ? "" : "--candidates demand", column, cell);
    }

    public class Anywhere : CombinationTests
    {
        public static IEnumerable<object[]> Cells() => CellsUnder("Anywhere");

        [Theory]
        [MemberData(nameof(Cells))]
        public void The_cell_is_true(string objective, string column, string cell) =>
            Check(objective, sites: "", column, cell);
    }
}
