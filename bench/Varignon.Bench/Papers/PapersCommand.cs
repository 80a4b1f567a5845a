using System.CommandLine;

namespace Varignon.Bench.Papers;

/// <summary>Writes the tables of docs/papers.md.</summary>
internal static class PapersCommand
{
    public static Command Create()
    {
        var page = new Option<string?>("--page")
        {
            Description = "A page whose tables are replaced, such as docs/papers.md",
        };
        var command = new Command("papers", "Repeat the experiments of the five papers") { CommonOptions.Data, page };
        command.SetAction(parsed =>
        {
            foreach (MarkdownTable table in Tables(parsed.GetValue(CommonOptions.Data)!))
                table.Publish(parsed.GetValue(page));
        });
        return command;
    }

    /// <summary>Each table is made when it is asked for, so that it can be printed before the next is begun.</summary>
    private static IEnumerable<MarkdownTable> Tables(string data)
    {
        var friedman = new Friedman(data);
        yield return friedman.OneCentre();
        yield return friedman.Counts();
        yield return friedman.Filters();
        yield return friedman.Weightings();
        yield return Kotian.Optima(data);
        yield return Kotian.ChoiceOfK();
        yield return Owsinski.Mergers(data);
        yield return Holder.Heuristics();
        yield return Hargam.Methods();
    }
}
