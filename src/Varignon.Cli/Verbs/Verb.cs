using System.CommandLine;
using System.CommandLine.Parsing;
using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Writing;

namespace Varignon.Cli.Verbs;

/// <summary>One command: its options, its help and what it does.</summary>
internal abstract class Verb
{
    protected static readonly Setting Json = new(
        "json",
        SettingKind.Flag,
        Placeholder: "",
        "Print the result as JSON in place of the summary"
    );

    protected static readonly Setting Quiet = new("quiet", SettingKind.Flag, Placeholder: "", "Show no progress");

    /// <summary>The option whose values are kept apart from the request.</summary>
    private const string OutputName = "output";

    private readonly Argument<string?>? _operand;
    private readonly List<(Setting Setting, Option Option)> _options = [];

    /// <summary>Declares a command to the parser.</summary>
    /// <param name="name">The word that starts it.</param>
    /// <param name="purpose">One line for the help.</param>
    /// <param name="operand">Its one argument that is not an option; null if it has none.</param>
    /// <param name="groups">Its options, under the headings of the help.</param>
    protected Verb(string name, string purpose, Setting? operand, params (string Heading, Setting[] Settings)[] groups)
    {
        Operand = operand;
        Groups = groups;
        Command = new Command(name, purpose);
        if (operand is not null)
        {
            _operand = new Argument<string?>(operand.Placeholder) { Arity = ArgumentArity.ZeroOrOne };
            Command.Add(_operand);
        }

        foreach (Setting setting in groups.SelectMany(group => group.Settings))
        {
            Option option = OptionFor(setting);
            _options.Add((setting, option));
            Command.Add(option);
        }
    }

    public Command Command { get; }

    /// <summary>The one argument that is not an option; null if there is none.</summary>
    public Setting? Operand { get; }

    public (string Heading, Setting[] Settings)[] Groups { get; }

    /// <summary>Command lines for the help. The first also stands in the overview.</summary>
    public abstract string[] Examples { get; }

    /// <summary>An option's names with one dash. Most have none.</summary>
    public static string[] ShortNames(Setting setting)
    {
        if (setting == Settings.Count)
            return ["-p"];
        return setting.Name == OutputName ? ["-o"] : [];
    }

    /// <summary>Runs the command, and returns its exit code.</summary>
    public int Run(ParseResult parsed, Terminal terminal)
    {
        var request = new Request();
        if (Operand is not null)
            request[Operand] = parsed.GetValue(_operand!);

        string[] outputs = [];
        foreach ((Setting setting, Option option) in _options)
        {
            OptionResult? given = parsed.GetResult(option);
            if (given is null || given.Implicit)
                continue;

            if (setting.Name == OutputName)
                outputs = [.. given.Tokens.Select(token => token.Value).Distinct()];
            else if (setting.IsRepeatable)
                request[setting] = Request.Repeated([.. given.Tokens.Select(token => token.Value)]);
            else
                request[setting] = setting.Kind == SettingKind.Flag ? Request.FlagText : given.Tokens[0].Value;
        }

        return Run(request, outputs, terminal);
    }

    /// <summary>The option -o, for a command that saves <paramref name="what"/> with these extensions.</summary>
    protected static Setting Output(string what, string extensions) =>
        new(
            OutputName,
            SettingKind.File,
            "FILE",
            $"Save the {what}; may be repeated. The extension picks the format: {extensions}"
        );

    protected static ProgressLine StartProgress(Request request, Terminal terminal) =>
        new(terminal, visible: terminal.ErrorIsScreen && !request.Has(Quiet));

    protected abstract int Run(Request request, string[] outputs, Terminal terminal);

    /// <summary>Refuses, before any work is done, a file that cannot be written or that is an input.</summary>
    protected void CheckOutputs(string[] files, Request request)
    {
        if (files.Length == 0)
            return;

        var inputs = new List<string>();
        foreach (Setting setting in _options.Select(option => option.Setting).Append(Operand!))
        {
            if (setting.Kind == SettingKind.File && request[setting] is { } path)
                inputs.Add(InputFile.Split(path, File.Exists).File);
        }

        foreach (string file in files)
            OutputFiles.Check(file, [.. inputs]);
    }

    /// <summary>Values stay text, so that the command line and the service parse them with the same code.</summary>
    private static Option OptionFor(Setting setting)
    {
        string[] aliases = ShortNames(setting);
        if (setting.Name == OutputName || setting.IsRepeatable)
            return new Option<string[]>(setting.Flag, aliases) { Arity = ArgumentArity.OneOrMore };
        if (setting.Kind == SettingKind.Flag)
            return new Option<bool>(setting.Flag, aliases) { Arity = ArgumentArity.Zero };
        return new Option<string>(setting.Flag, aliases);
    }
}
