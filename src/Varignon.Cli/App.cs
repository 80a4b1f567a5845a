using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Varignon.IO.Requests;

namespace Varignon.Cli;

/// <summary>Parses the arguments, runs one command, and turns its outcome into an exit code.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            Verb[] verbs = args is ["solve", ..]
                ? [new SolveVerb()]
                :
                [
                    new SolveVerb(),
                    new EvaluateVerb(),
                    new VerifyVerb(),
                    new SweepVerb(),
                    new ReportVerb(),
                    new ServeVerb(),
                ];
            var root = new Command("varignon")
            {
                new HelpOption { Recursive = true },
                new Option<bool>("--version"),
            };
            foreach (Verb verb in verbs)
                root.Add(verb.Command);
            ParseResult parsed = root.Parse(args, new ParserConfiguration { EnablePosixBundling = true });
            Verb? chosen = verbs.FirstOrDefault(verb => verb.Command == parsed.CommandResult.Command);
            if (chosen is null && args is ["--version"])
            {
                terminal.Print(IO.Writing.PlanJson.ProductVersion + "\n");
                return 0;
            }

            if (parsed.Action is HelpAction || args.Length == 0)
            {
                terminal.Print(chosen is null ? Help.Overview(verbs) : Help.Of(chosen));
                return args.Length == 0 ? 2 : 0;
            }

            Require.That(
                chosen is not null,
                $"'{args[0]}' is not a command; use {string.Join(", ", verbs.Select(verb => verb.Command.Name))}. See varignon --help."
            );
            CheckUsage(parsed, chosen);
            return chosen.Run(parsed, terminal);
        }
        catch (Exception failure)
        {
            (int exit, string message) = Failures.Describe(failure);
            terminal.Say(
                exit switch
                {
                    1 => "fault",
                    3 => "impossible",
                    _ => "error",
                },
                message
            );
            if (Environment.GetEnvironmentVariable("VARIGNON_TRACE") is not null)
                terminal.Error.WriteLine(failure);
            return exit;
        }
    }

    private static void CheckUsage(ParseResult parsed, Verb verb)
    {
        string see = $"See varignon {verb.Command.Name} --help.";

        // An unknown option would otherwise be taken for the file's name.
        string? unknown = parsed
            .Tokens.Where(token => token.Type == TokenType.Argument)
            .Select(token => token.Value)
            .FirstOrDefault(value => value.StartsWith("--", StringComparison.Ordinal));
        Require.That(unknown is null, $"{unknown} is not an option of {verb.Command.Name}. {see}");
        if (parsed.Errors.Count > 0)
            throw new InvalidInputException($"{parsed.Errors[0].Message} {see}");
    }
}
