using System.CommandLine;
using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Writing;

namespace Varignon.Cli;

/// <summary>One command: its options, its help and what it does.</summary>
internal abstract class Verb
{
    protected static readonly Setting Output =
            new(
                "output",
                SettingKind.File,
                "FILE",
                "Save the result; may be repeated. The extension picks the format: .json .csv .geojson .gpkg .xlsx .html .svg"
            ),
        Json = new("json", SettingKind.Flag, "", "Print the result as JSON in place of the summary"),
        Quiet = new("quiet", SettingKind.Flag, "", "Show no progress");

    private readonly Argument<string?>? _file;
    private readonly Dictionary<string, Option> _options = [];

    protected Verb(string name, string purpose, Setting? file, params (string Heading, Setting[] Settings)[] groups)
    {
        (File, Groups) = (file, groups);
        Command = new(name, purpose);
        if (file is not null)
            Command.Add(_file = new(file.Placeholder) { Arity = ArgumentArity.ZeroOrOne });
        foreach (Setting setting in groups.SelectMany(group => group.Settings))
        {
            string[] aliases = Alias(setting) is { } alias ? [alias] : [];
            Command.Add(
                _options[setting.Name] =
                    setting.Name == Output.Name
                        ? new Option<string[]>(setting.Flag, aliases) { Arity = ArgumentArity.OneOrMore }
                    : setting.Kind == SettingKind.Flag
                        ? new Option<bool>(setting.Flag, aliases) { Arity = ArgumentArity.Zero }
                    : new Option<string>(setting.Flag, aliases)
            );
        }
    }

    public Command Command { get; }

    /// <summary>The one argument that is not an option.</summary>
    public Setting? File { get; }

    public (string Heading, Setting[] Settings)[] Groups { get; }

    public abstract string[] Examples { get; }

    public static string? Alias(Setting setting) =>
        setting.Name switch
        {
            "count" => "-p",
            "output" => "-o",
            _ => null,
        };

    public int Run(ParseResult parsed, Terminal terminal)
    {
        var request = new Request();
        if (File is not null)
            request[File] = parsed.GetValue(_file!);
        string[] outputs = [];
        foreach (Setting setting in Groups.SelectMany(group => group.Settings))
        {
            if (parsed.GetResult(_options[setting.Name]) is not { Implicit: false } given)
                continue;
            if (setting.Name == Output.Name)
                outputs = [.. given.Tokens.Select(token => token.Value).Distinct()];
            else
                request[setting] = setting.Kind == SettingKind.Flag ? "true" : given.Tokens[0].Value;
        }

        return Run(request, outputs, terminal);
    }

    protected abstract int Run(Request request, string[] outputs, Terminal terminal);

    /// <summary>Refuses, before any work is done, a file that cannot be written or is one of the request's inputs.</summary>
    protected void CheckOutputs(string[] files, Request request)
    {
        if (files.Length == 0)
            return;
        string[] inputs =
        [
            .. Groups
                .SelectMany(group => group.Settings)
                .Append(File!)
                .Where(setting => setting.Kind == SettingKind.File)
                .Select(setting => request[setting])
                .OfType<string>()
                .Select(path => InputFile.Split(path, System.IO.File.Exists).File),
        ];
        foreach (string file in files)
            OutputFiles.Check(file, inputs);
    }
}
