using System.Text;
using System.Text.Json.Nodes;
using Varignon.Cli;

namespace Varignon.Tests.Support;

/// <summary>What a command did.</summary>
internal sealed record Outcome(int Exit, string Output, string Error)
{
    public JsonNode Json =>
        Exit == 0 ? JsonNode.Parse(Output)! : throw new InvalidOperationException($"Exit {Exit}: {Error}");

    public double Objective => (double)Json["objective"]!;

    public void Refused(int exit, params string[] says)
    {
        Assert.True(exit == Exit, $"Exit {Exit}, not {exit}: {Error}");
        foreach (string words in says)
            Assert.Contains(words, Error, StringComparison.OrdinalIgnoreCase);
    }
}

/// <summary>A temporary folder in which commands run in this process. An argument that looks like a file's name is taken to be in it.</summary>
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
    public Workspace WithForms()
    {
        foreach (string file in Directory.GetFiles(Fixture("forms")))
            File.Copy(file, Path(System.IO.Path.GetFileName(file)));
        return this;
    }

    public string Read(string name) => File.ReadAllText(Path(name));

    public Outcome Run(string arguments, string input = "", CancellationToken interrupt = default)
    {
        string Place(string word) =>
            word.StartsWith('@') ? "@" + Path(word[1..])
            : System.IO.Path.GetExtension(word) is ['.', >= 'a' and <= 'z', ..] ? Path(word)
            : word;
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(
            () => new MemoryStream(Encoding.UTF8.GetBytes(input)),
            output,
            error,
            false,
            interrupt
        );
        int exit = App.Run([.. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Place)], terminal);
        return new Outcome(exit, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
