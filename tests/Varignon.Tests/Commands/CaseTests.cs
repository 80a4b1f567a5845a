namespace Varignon.Tests.Commands;

/// <summary>Small inputs of the kinds that break other tools, each with its right result.</summary>
public class CaseTests
{
    public static TheoryData<string> Names => [.. Case.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Holds(string name)
    {
        Case example = Case.All[name];
        using Workspace workspace = example.Prepare();

        Outcome outcome = workspace.Run($"{example.Command} --json");

        outcome.Refused((int?)example.Expect["exit"] ?? 0, example.Phrases("says"));
        if (outcome.Exit != 0)
            return;
        if ((double?)example.Expect["objective"] is { } objective)
        {
            double allowed = (double?)example.Expect["plus_minus"]
                ?? objective * ((double?)example.Expect["within"] ?? 1e-6);
            Assert.Equal(objective, outcome.Objective, Math.Max(allowed, 1e-9));
        }

        if ((int?)example.Expect["sites"] is { } sites)
            Assert.Equal(sites, outcome.Json["sites"]!.AsArray().Count);
        foreach (string words in example.Phrases("prints"))
            Assert.Contains(words, workspace.Run(example.Command).Output);
        workspace.With("saved.json", outcome.Output).Run("verify saved.json").Refused(0);
    }
}
