using System.Text;
using System.Text.RegularExpressions;
using Varignon.Cli;

namespace Varignon.Tests.Support;

/// <summary>
/// A temporary folder in which commands run in this process. An argument that looks like a file's name is taken to be
/// in it.
/// </summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("varignon-test");

    static Workspace() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public IEnumerable<string> Files =>
        _folder.EnumerateFiles().Select(file => file.Name).Order(StringComparer.Ordinal);

    /// <summary>The tests run in artifacts/bin/Varignon.Tests/CONFIGURATION.</summary>
    public static string Checkout =>
        System.IO.Path.GetFullPath(System.IO.Path.Combine(AppContext.BaseDirectory, "../../../.."));

    public static string Fixture(string name) => System.IO.Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    public string Path(string name) => System.IO.Path.Combine(_folder.FullName, name);

    public Workspace With(string name, string text, Encoding? encoding = null) =>
        With(name, [.. encoding?.GetPreamble() ?? [], .. (encoding ?? Encoding.UTF8).GetBytes(text)]);

    public Workspace With(string name, byte[] bytes)
    {
        File.WriteAllBytes(Path(name), bytes);
        return this;
    }

    /// <summary>Copies in the files that other tools made.</summary>
    public Workspace WithForms() => WithFixtures("forms");

    /// <summary>Copies in every file of a folder of Fixtures.</summary>
    public Workspace WithFixtures(string folder)
    {
        foreach (string file in Directory.GetFiles(Fixture(folder)))
            File.Copy(file, Path(System.IO.Path.GetFileName(file)), overwrite: true);
        return this;
    }

    public string Read(string name) => File.ReadAllText(Path(name));

    /// <summary>Runs a command, and asserts that it names no C# member. Quotes keep an argument together.</summary>
    public Outcome Run(string arguments, string input = "", CancellationToken interrupt = default)
    {
        IEnumerable<string> words = Regex
            .Matches(arguments, "([\"'])(.*?)\\1|[^ ]+")
            .Select(word => word.Groups[2].Success ? word.Groups[2].Value : word.Value);
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(
            () => new MemoryStream(Encoding.UTF8.GetBytes(input)),
            output,
            error,
            false,
            interrupt
        );
        int exit = App.Run([.. words.Select(WithFullPath)], terminal);

        var outcome = new Outcome(exit, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
        Wording.AssertHasNoCSharp(outcome.Error);
        Wording.AssertHasNoCSharp(outcome.Output);
        return outcome;
    }

    public void Dispose() => _folder.Delete(recursive: true);

    /// <summary>Puts this folder before a file's name, and leaves any other argument as it is.</summary>
    private string WithFullPath(string argument)
    {
        if (argument.StartsWith('@'))
            return "@" + Path(argument[1..]);

        // An extension begins with a letter, which tells "plan.json" from "0.5".
        bool isFileName =
            System.IO.Path.GetExtension(argument) is ['.', >= 'a' and <= 'z', ..] && !argument.Contains('=');
        return isFileName ? Path(argument) : argument;
    }
}
