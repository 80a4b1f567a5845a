using Varignon.IO;
using Varignon.IO.Requests;

namespace Varignon.Cli;

internal sealed class VerifyVerb()
    : Verb("verify", "Re-read a plan's inputs; recheck its cost, constraints and bound", PlanPath)
{
    public static readonly Setting PlanPath = new(
        "plan",
        SettingKind.File,
        "PLAN.json",
        "A saved plan. Its inputs are looked for where they were, and beside it"
    );

    public override string[] Examples => ["varignon verify plan.json"];

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        string path = request[PlanPath]
            ?? throw new InvalidInputException("Name the plan, as in: varignon verify plan.json");
        Verification verification = SavedInputs.Verify(InputFile.Read(path, terminal.OpenInput), terminal.OpenInput);
        foreach (string finding in verification.Findings)
            terminal.Print(Terminal.Harmless(finding) + "\n");
        if (verification.Fault is { } fault)
            terminal.Say("false", fault);
        else
            terminal.Print("The plan holds.\n");
        return verification.Holds ? 0 : 1;
    }
}
