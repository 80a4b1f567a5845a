using System.Text;
using System.Text.RegularExpressions;

namespace Varignon.Bench;

/// <summary>A table for the docs. Its first column is aligned to the left, and the others to the right.</summary>
/// <param name="name">The comment before the table on its page holds this name.</param>
/// <param name="headings">The heading of each column.</param>
internal sealed class MarkdownTable(string name, params string[] headings)
{
    private readonly StringBuilder _rows = new();

    public static string Row(params string[] cells) => $"| {string.Join(" | ", cells)} |";

    /// <summary>The headings and the rule below them, for a table that is printed row by row.</summary>
    public static string Header(params string[] headings) =>
        $"{Row(headings)}\n|---|{string.Concat(Enumerable.Repeat("--:|", headings.Length - 1))}";

    public void Add(params string[] cells) => _rows.Append(Row(cells)).Append('\n');

    /// <summary>Prints the table. If there is a page, it also replaces the table of the same name there.</summary>
    public void Publish(string? page)
    {
        string table = $"{Header(headings)}\n{_rows}";
        Console.WriteLine($"{name}:\n\n{table}");
        if (page is null)
            return;

        var oldTable = new Regex($@"(?<=<!-- {Regex.Escape(name)} -->\n)(\|.*\n)*");
        string text = File.ReadAllText(page);
        if (!oldTable.IsMatch(text))
            throw new InvalidOperationException($"{page} has no line <!-- {name} -->.");
        File.WriteAllText(page, oldTable.Replace(text, _ => table, count: 1));
    }
}
