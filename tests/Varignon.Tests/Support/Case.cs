using System.Text;
using System.Text.Json.Nodes;

namespace Varignon.Tests.Support;

/// <summary>A small input with its command and its right result, from cases.json or tables.json in Fixtures.</summary>
internal sealed record Case(JsonNode Json)
{
    public static readonly Dictionary<string, Case> All = new[] { "cases.json", "tables.json" }
        .SelectMany(file => JsonNode.Parse(File.ReadAllText(Workspace.Fixture(file)))!.AsArray())
        .ToDictionary(node => (string)node!["name"]!, node => new Case(node!));

    public string Command => $"{(string?)Json["verb"] ?? "solve"} {Json["args"]}";

    public JsonNode Expect => Json["expect"]!;

    /// <summary>The phrases that an expectation such as "says" lists.</summary>
    public string[] Phrases(string key) => [.. Expect[key]?.AsArray().Select(words => (string)words!) ?? []];

    /// <summary>A new folder with its files.</summary>
    public Workspace Prepare()
    {
        var workspace = new Workspace();
        if ((string?)Json["folder"] is { } folder)
            workspace.WithFixtures(Path.Combine("tables", folder));

        Encoding? encoding = (string?)Json["encoding"] switch
        {
            null => null,
            "cp1252" => Encoding.GetEncoding(1252),
            var other => Encoding.GetEncoding(other),
        };
        foreach ((string file, JsonNode? text) in Json["files"]?.AsObject() ?? [])
            workspace.With(file, (string)text!, encoding);
        return workspace;
    }
}
