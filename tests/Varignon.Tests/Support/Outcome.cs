using System.Text.Json.Nodes;

namespace Varignon.Tests.Support;

/// <summary>What a command did.</summary>
internal sealed record Outcome(int Exit, string Output, string Error)
{
    /// <summary>The output of a command that must have succeeded, parsed.</summary>
    public JsonNode Json =>
        Exit == 0 ? JsonNode.Parse(Output)! : throw new InvalidOperationException($"Exit {Exit}: {Error}");

    public double Objective => (double)Json["objective"]!;

    /// <summary>Asserts the exit code, and that the error stream holds each phrase, in any case.</summary>
    public void Refused(int exit, params string[] says)
    {
        Assert.True(exit == Exit, $"Exit {Exit}, not {exit}: {Error}");
        foreach (string words in says)
            Assert.Contains(words, Error, StringComparison.OrdinalIgnoreCase);
    }
}
