using System.Text;
using System.Text.Json.Nodes;

namespace Varignon.Tests.Commands;

/// <summary>Small inputs of the kinds that break other tools, each with its right result.</summary>
public class CaseTests
{
    private static readonly Dictionary<string, JsonNode> Cases = JsonNode
        .Parse(File.ReadAllText(Workspace.Fixture("cases.json")))!
        .AsArray()
        .ToDictionary(c => (string)c!["name"]!, c => c!);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Holds(string name)
    {
        JsonNode example = Cases[name],
            expect = example["expect"]!;
        using var workspace = new Workspace();
        Encoding? encoding = (string?)example["encoding"] switch
        {
            null => null,
            "cp1252" => Encoding.GetEncoding(1252),
            var other => Encoding.GetEncoding(other),
        };
        foreach ((string file, JsonNode? text) in example["files"]!.AsObject())
            workspace.With(file, (string)text!, encoding);

        Outcome outcome = workspace.Run($"solve {example["args"]} --json");

        outcome.Refused(
            (int?)expect["exit"] ?? 0,
            [.. expect["says"]?.AsArray().Select(words => (string)words!) ?? []]
        );
        if (expect["objective"] is { } objective)
            Oracle.Close((double)objective, outcome.Objective, 1e-6);
        if (expect["sites"] is { } sites)
            Assert.Equal((int)sites, outcome.Json["sites"]!.AsArray().Count);
    }
}
