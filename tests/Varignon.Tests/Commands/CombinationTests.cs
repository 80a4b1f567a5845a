using System.Text.Json.Nodes;

namespace Varignon.Tests.Commands;

/// <summary>Runs every cell of the table in docs/models.md, so that it cannot drift from the product.</summary>
public class CombinationTests
{
    private static readonly Dictionary<string, string> Columns = new()
    {
        ["Anywhere"] = "",
        ["Candidates"] = "--candidates demand",
        ["Matrix"] = "--matrix m.csv",
        ["Network"] = "--network n.csv",
        ["Existing"] = "--existing e.csv",
        ["Capacity"] = "--capacity 30",
        ["Split"] = "--capacity 30 --split",
        ["Minimum load"] = "--min-load 2",
        ["Reach"] = "--max-distance 45",
        ["Areas"] = "--forbidden f.geojson",
        ["Site costs"] = "--site-cost 5",
    };

    private static readonly Dictionary<string, string> Numbers = new()
    {
        ["N"] = "3",
        ["D"] = "22",
        ["S"] = "0.8",
        ["B"] = "0.5",
        ["K"] = "0.1",
    };

    public static IEnumerable<object[]> Cells()
    {
        string[][] table =
        [
            .. File.ReadLines(Path.Combine(Workspace.Checkout, "docs/models.md"))
                .SkipWhile(line => !line.StartsWith("| Objective | Anywhere", StringComparison.Ordinal))
                .TakeWhile(line => line.StartsWith('|'))
                .Select(line => line.Trim('|').Split('|', StringSplitOptions.TrimEntries)),
        ];
        return table[2..]
            .SelectMany(row =>
                table[0].Skip(1).Select((column, c) => new object[] { row[0].Trim('`'), column, row[c + 1] })
            );
    }

    [Theory]
    [MemberData(nameof(Cells))]
    public void The_cell_is_true(string objective, string column, string cell)
    {
        int[] all = Arrays.Range(16);
        static double X(int i) => i * 37 % 61;
        static double Y(int i) => i * i % 53;
        using Workspace work = new Workspace()
            .With("d.csv", "id,x,y,weight\n" + string.Concat(all.Select(i => $"p{i},{X(i)},{Y(i)},{1 + i % 4}\n")))
            .With(
                "m.csv",
                $"id,{string.Join(',', all.Select(j => $"p{j}"))}\n"
                    + string.Concat(
                        all.Select(i =>
                            $"p{i},{string.Join(',', all.Select(j => Math.Abs(X(i) - X(j)) + Math.Abs(Y(i) - Y(j))))}\n"
                        )
                    )
            )
            .With("n.csv", "from,to,length\n" + string.Concat(all.Select(i => $"p{i},p{(i + 1) % 16},{5 + i % 7}\n")))
            .With("e.csv", "id,x,y\nold,50,50\n")
            .With(
                "f.geojson",
                """{"type": "Polygon", "coordinates": [[[10, 5], [40, 5], [40, 30], [10, 30], [10, 5]]]}"""
            );
        string options = string.Join(' ', objective.Split(' ').Select(word => Numbers.GetValueOrDefault(word, word)));

        string count = objective.StartsWith("fewest", StringComparison.Ordinal) ? "" : "-p 3";
        bool namesSites = column is "Anywhere" or "Candidates" or "Matrix" or "Network";
        bool needsList = objective.StartsWith("equity", StringComparison.Ordinal) && !namesSites;
        string rules = needsList ? $"{Columns["Candidates"]} {Columns[column]}" : Columns[column];

        Outcome outcome = work.Run($"solve d.csv --objective {options} {count} {rules} -o plan.json --json");

        if (cell == "no")
        {
            outcome.Refused(2, "does not go with");
            return;
        }

        JsonNode plan = outcome.Json;
        Assert.NotNull(plan["bound"]);
        Assert.Contains(cell, new[] { "yes", "loose" });
        work.Run("verify plan.json").Refused(0);
    }
}
