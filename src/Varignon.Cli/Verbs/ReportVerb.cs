using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Reports;

namespace Varignon.Cli.Verbs;

internal sealed class ReportVerb()
    : Verb("report", "A map or tables from a saved plan", VerifyVerb.PlanPath, ("Output", OutputOptions))
{
    public override string[] Examples =>
        [
            "varignon report plan.json -o plan.html",
            "varignon report plan.json --baseline depots.csv -o plan.html -o plan.xlsx",
        ];

    private static Setting[] OutputOptions =>
        [Output("map or tables", ".html .svg .csv .geojson .gpkg .xlsx"), Settings.Baseline, Quiet];

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        string? planPath = request[VerifyVerb.PlanPath];
        Require.That(
            planPath is not null && outputs.Length > 0,
            ErrorCode.MissingSetting,
            "Name the plan and the output, as in: varignon report plan.json -o plan.html"
        );

        string[] files = [.. outputs.SelectMany(Outputs.OfPlan).Select(file => file.Path)];
        CheckOutputs(files, request);
        Require.That(
            files.All(file => PlanFormat.OfPath(file) != PlanFormat.Json),
            ErrorCode.UnwritableOutput,
            "report does not write a plan file again; end -o in .html, .svg, .csv, .geojson, .gpkg or .xlsx."
        );

        // The plan's own inputs must not be overwritten either, and are known only when they have been found.
        void Protect(InputFile input)
        {
            foreach (string file in files)
                OutputFiles.Check(file, [input.Path]);
        }

        (Plan plan, LoadedRequest source) = SavedInputs.Restore(
            InputFile.Read(planPath, terminal.OpenInput),
            request[Settings.Baseline],
            terminal.OpenInput,
            opened: Protect
        );

        IEnumerable<string> warnings = outputs.Select(output => Outputs.Check(output, plan.Problem)).OfType<string>();
        terminal.Warn(warnings.Union(source.Warnings));
        Outputs.Write(plan, source, outputs);
        terminal.PrintLines(Summary.OfPlan(plan, source, files, terminal.Elapsed));
        return ExitCode.Success;
    }
}
