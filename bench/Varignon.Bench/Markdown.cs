using System.Text.RegularExpressions;

namespace Varignon.Bench;

/// <summary>Tables for the docs.</summary>
internal static class Markdown
{
    /// <summary>The first column is to the left, the others to the right. Headings and cells are given as one text each, with bars between.</summary>
    public static string Table(string headings, IEnumerable<string> rows) =>
        $"| {headings} |\n|---|{string.Concat(Enumerable.Repeat("--:|", headings.Count('|')))}\n{string.Concat(rows.Select(row => $"| {row} |\n"))}";

    public static string Cells(IEnumerable<string> cells) => string.Join(" | ", cells);

    /// <summary>Prints a table, and if there is a page, puts it there in place of the one after the comment with its name.</summary>
    public static void Publish(string? page, string name, string table)
    {
        Console.WriteLine($"{name}:\n\n{table}");
        if (page is null)
            return;
        var old = new Regex($@"(?<=<!-- {Regex.Escape(name)} -->\n)(\|.*\n)*");
        string text = File.ReadAllText(page);
        File.WriteAllText(
            page,
            old.IsMatch(text)
                ? old.Replace(text, _ => table, 1)
                : throw new InvalidOperationException($"{page} has no line <!-- {name} -->.")
        );
    }
}
