using System.Text;
using Varignon.Cli.Verbs;
using Varignon.IO.Requests;

namespace Varignon.Cli;

/// <summary>The text of --help. It is written here because the parser's own has no headings or examples.</summary>
internal static class Help
{
    // The layout, in characters.
    private const int CommandWidth = 10;
    private const int TermWidth = 29;
    private const int LineWidth = 110;

    public static string Overview(Verb[] verbs)
    {
        IEnumerable<string> commands = verbs.Select(verb =>
            $"  {verb.Command.Name.PadRight(CommandWidth)}{verb.Command.Description}"
        );
        IEnumerable<string> examples = verbs.Select(verb => $"  {verb.Examples[0]}");
        return $"""
            Varignon finds where to put warehouses, towers, clinics or stores.

            Commands:
            {string.Join('\n', commands)}

            Examples:
            {string.Join('\n', examples)}

            varignon COMMAND --help lists a command's options. @FILE reads further arguments from a file.

            Exit codes: 0 a plan; 1 a fault, or a plan found false; 2 bad usage or input; 3 proven impossible;
            4 no plan found; 5 a bound that verify could neither confirm nor refute.

            """;
    }

    public static string Of(Verb verb)
    {
        string operand = verb.Operand is null ? "" : verb.Operand.Placeholder + " ";
        var text = new StringBuilder();
        text.Append(verb.Command.Description).Append(".\n\n");
        text.Append("Usage: varignon ").Append(verb.Command.Name).Append(' ').Append(operand).Append("[options]\n");
        if (verb.Operand is not null)
            AppendEntry(text, verb.Operand.Placeholder, verb.Operand.Help);

        foreach ((string heading, Setting[] settings) in verb.Groups)
        {
            text.Append('\n').Append(heading).Append(":\n");
            foreach (Setting setting in settings)
                AppendEntry(text, TermOf(setting), setting.Help);
        }

        text.Append("\nExamples:\n");
        foreach (string example in verb.Examples)
            text.Append("  ").Append(example).Append('\n');
        return text.ToString();
    }

    /// <summary>How an option is written, such as "-p, --count N".</summary>
    private static string TermOf(Setting setting)
    {
        string names = string.Join(", ", [.. Verb.ShortNames(setting), setting.Flag]);
        return $"{names} {setting.Placeholder}";
    }

    /// <summary>Appends a term, and beside it its help, wrapped at spaces.</summary>
    private static void AppendEntry(StringBuilder text, string term, string help)
    {
        string start = $"  {term}".PadRight(TermWidth);
        text.Append(start);
        int column = start.Length;
        foreach (string word in help.Split(' '))
        {
            if (column + word.Length >= LineWidth)
            {
                text.Append('\n').Append(' ', TermWidth);
                column = TermWidth;
            }

            text.Append(' ').Append(word);
            column += word.Length + 1;
        }

        text.Append('\n');
    }
}
