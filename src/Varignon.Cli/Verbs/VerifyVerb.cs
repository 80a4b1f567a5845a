using Varignon.IO;
using Varignon.IO.Requests;

namespace Varignon.Cli.Verbs;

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
        string? path = request[PlanPath];
        Require.That(path is not null, ErrorCode.MissingSetting, "Name the plan, as in: varignon verify plan.json");

        Verification verification = SavedInputs.Verify(InputFile.Read(path, terminal.OpenInput), terminal.OpenInput);
        terminal.PrintLines(verification.Findings);
        if (verification.Fault is not null)
        {
            terminal.Say(verification.IsUndecided ? "unconfirmed" : "false", verification.Fault);
            return verification.IsUndecided ? ExitCode.BoundUnconfirmed : ExitCode.Fault;
        }

        terminal.PrintLines(["The plan holds."]);
        return ExitCode.Success;
    }
}
