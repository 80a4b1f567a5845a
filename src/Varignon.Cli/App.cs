using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Varignon.Cli.Verbs;
using Varignon.IO.Requests;
using Varignon.IO.Writing;

namespace Varignon.Cli;

/// <summary>Parses the arguments, runs one command, and turns its outcome into an exit code.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            return Dispatch(args, terminal);
        }
        catch (Exception failure)
        {
            (int exit, string message) = Failures.Describe(failure);
            terminal.Say(LabelOf(exit), message);
            if (Failures.AreTraced)
                terminal.Error.WriteLine(failure);
            return exit;
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        if (args is ["--version"])
        {
            terminal.PrintLines([PlanJson.ProductVersion]);
            return ExitCode.Success;
        }

        Verb[] verbs = VerbsFor(args);
        ParseResult parsed = Parse(args, verbs);
        Verb? chosen = Array.Find(verbs, verb => verb.Command == parsed.CommandResult.Command);
        if (parsed.Action is HelpAction || args.Length == 0)
        {
            terminal.Print(chosen is null ? Help.Overview(verbs) : Help.Of(chosen));
            return args.Length == 0 ? ExitCode.InvalidInput : ExitCode.Success;
        }

        if (chosen is null)
        {
            string names = string.Join(", ", verbs.Select(verb => verb.Command.Name));
            throw UsageError($"'{args[0]}' is not a command; use {names}. See varignon --help.");
        }

        CheckUsage(parsed, chosen.Command.Name);
        return chosen.Run(parsed, terminal);
    }

    /// <summary>Setting up the options of every command would be a noticeable part of a small solve's time.</summary>
    private static Verb[] VerbsFor(string[] args)
    {
        if (args is ["solve", ..])
            return [new SolveVerb()];
        return
        [
            new SolveVerb(),
            new EvaluateVerb(),
            new VerifyVerb(),
            new SweepVerb(),
            new ReportVerb(),
            new ServeVerb(),
        ];
    }

    private static ParseResult Parse(string[] args, Verb[] verbs)
    {
        var root = new Command("varignon")
        {
            new HelpOption { Recursive = true },
            new Option<bool>("--version"),
        };
        foreach (Verb verb in verbs)
            root.Add(verb.Command);
        return root.Parse(args, new ParserConfiguration { EnablePosixBundling = true });
    }

    private static void CheckUsage(ParseResult parsed, string command)
    {
        string seeHelp = $"See varignon {command} --help.";

        // The parser takes an unknown option for the file's name.
        foreach (Token token in parsed.Tokens)
        {
            if (token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
                throw UsageError($"{token.Value} is not an option of {command}. {seeHelp}");
        }

        if (parsed.Errors.Count > 0)
            throw UsageError($"{parsed.Errors[0].Message} {seeHelp}");
    }

    private static InvalidInputException UsageError(string message) => new(ErrorCode.InvalidValue, message);

    /// <summary>The word that stands before a failure's message.</summary>
    private static string LabelOf(int exit) =>
        exit switch
        {
            ExitCode.Fault => "fault",
            ExitCode.Impossible => "impossible",
            _ => "error",
        };
}
