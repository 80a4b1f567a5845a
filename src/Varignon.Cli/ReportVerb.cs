using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Reports;

namespace Varignon.Cli;

internal sealed class ReportVerb()
    : Verb(
        "report",
        "A map or tables from a saved plan",
        VerifyVerb.PlanPath,
        (
            "Output",
            [
                Output with
                {
                    Help =
                        "What to write; may be repeated. The extension picks the format: .html .svg .csv .geojson .gpkg .xlsx",
                },
                Settings.Baseline,
                Quiet,
            ]
        )
    )
{
    public override string[] Examples =>
        [
            "varignon report plan.json -o plan.html",
            "varignon report plan.json --baseline depots.csv -o plan.html -o plan.xlsx",
        ];

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        Require.That(
            request.Has(VerifyVerb.PlanPath) && outputs.Length > 0,
            "Name the plan and the output, as in: varignon report plan.json -o plan.html"
        );
        string[] files = [.. outputs.SelectMany(Outputs.OfPlan).Select(file => file.Path)];
        CheckOutputs(files, request);
        Require.That(
            !files.Any(file => Outputs.Extension(file) == ".json"),
            "report does not write a plan file again; end -o in .html, .svg, .csv, .geojson, .gpkg or .xlsx."
        );
        (Plan plan, LoadedRequest source) = SavedInputs.Restore(
            InputFile.Read(request[VerifyVerb.PlanPath]!, terminal.OpenInput),
            request[Settings.Baseline],
            terminal.OpenInput,
            opened: input => Array.ForEach(files, file => OutputFiles.Check(file, [input.Path]))
        );
        foreach (
            string warning in outputs
                .Select(output => Outputs.Check(output, plan.Problem))
                .OfType<string>()
                .Concat(source.Warnings)
                .Distinct()
        )
            terminal.Say("warning", warning);
        Outputs.Write(plan, source, outputs);
        terminal.Print(Summary.Of(plan, source, files, terminal.Elapsed));
        return 0;
    }
}
