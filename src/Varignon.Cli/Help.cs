using System.Text;
using Varignon.IO.Requests;

namespace Varignon.Cli;

/// <summary>The text of --help. It is written here because the parser's own has no headings or examples.</summary>
internal static class Help
{
    public static string Overview(Verb[] verbs) =>
        $"""
            Varignon finds where to put warehouses, towers, clinics or stores.

            Commands:
            {string.Join('\n', verbs.Select(verb => $"  {verb.Command.Name, -10}{verb.Command.Description}"))}

            Examples:
            {string.Join('\n', verbs.Select(verb => "  " + verb.Examples[0]))}

            varignon COMMAND --help lists a command's options. @FILE reads further arguments from a file.

            Exit codes: 0 a plan; 1 a fault, or a plan found false; 2 bad usage or input; 3 proven impossible; 4 no plan found.

            """;

    public static string Of(Verb verb)
    {
        var text = new StringBuilder(
            $"{verb.Command.Description}.\n\nUsage: varignon {verb.Command.Name} {(verb.File is null ? "" : verb.File.Placeholder + " ")}[options]\n"
        );
        if (verb.File is not null)
            text.Append(Line(verb.File.Placeholder, verb.File.Help));
        foreach ((string heading, Setting[] settings) in verb.Groups)
        {
            text.Append('\n').Append(heading).Append(":\n");
            foreach (Setting setting in settings)
                text.Append(
                    Line(
                        $"{(Verb.Alias(setting) is { } alias ? alias + ", " : "")}{setting.Flag} {setting.Placeholder}",
                        setting.Help
                    )
                );
        }

        return text.Append("\nExamples:\n")
            .AppendJoin("", verb.Examples.Select(example => $"  {example}\n"))
            .ToString();
    }

    private static string Line(string term, string help)
    {
        const int Indent = 30,
            Width = 110;
        var line = new StringBuilder($"  {term}".PadRight(Indent - 1));
        int column = line.Length;
        foreach (string word in help.Split(' '))
        {
            if (column + word.Length >= Width)
                line.Append('\n').Append(' ', column = Indent - 1);
            line.Append(' ').Append(word);
            column += word.Length + 1;
        }

        return line.Append('\n').ToString();
    }
}
