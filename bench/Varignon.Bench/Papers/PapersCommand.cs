using System.CommandLine;

namespace Varignon.Bench.Papers;

internal static class PapersCommand
{
    public static Command Create()
    {
        Option<string> data = SuitesCommand.Data;
        var page = new Option<string?>("--page")
        {
            Description = "A page whose tables are replaced, such as docs/papers.md",
        };
        var command = new Command("papers", "Repeat the experiments of the five papers") { data, page };
        command.SetAction(parsed =>
        {
            string folder = parsed.GetValue(data)!;
            IEnumerable<(string Name, string Table)>[] papers =
            [
                Friedman.Tables(folder),
                Kotian.Tables(folder),
                Owsinski.Tables(folder),
                Holder.Tables(),
                Hargam.Tables(),
            ];
            foreach ((string name, string table) in papers.SelectMany(tables => tables))
                Markdown.Publish(parsed.GetValue(page), name, table);
        });
        return command;
    }
}
