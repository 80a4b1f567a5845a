using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Reports;

namespace Varignon.Cli.Verbs;

/// <summary>A command that reads a problem and delivers a plan.</summary>
internal abstract class PlanVerb(string name, string purpose, params (string Heading, Setting[] Settings)[] groups)
    : Verb(name, purpose, Settings.Demand, [.. groups, ("Output", OutputOptions)])
{
    private static Setting[] OutputOptions =>
        [
            Output("result", ".json .csv .geojson .gpkg .xlsx .html .svg"),
            Json,
            Settings.Baseline,
            Settings.Silhouette,
            Quiet,
        ];

    protected abstract Plan MakePlan(LoadedRequest loaded, ProgressLine progress, Terminal terminal);

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        string[] files = [.. outputs.SelectMany(Outputs.OfPlan).Select(file => file.Path)];
        CheckOutputs(files, request);

        LoadedRequest? loaded = null;
        Plan? plan = null;
        try
        {
            using ProgressLine progress = StartProgress(request, terminal);
            loaded = new LoadedRequest(
                request,
                (setting, path) => RequestFiles.FromDisk(setting, path, terminal.OpenInput),
                keepsTables: outputs.Any(PlanFile.CarriesColumns)
            );
            loaded.Warnings.AddRange(outputs.Select(output => Outputs.Check(output, loaded.Problem)).OfType<string>());

            SiteList? baseline = loaded.Sites(Settings.Baseline);
            plan = MakePlan(loaded, progress, terminal);
            loaded.Complete(plan, baseline);
        }
        finally
        {
            // Warnings are shown after a failure too, as what the readers noticed may explain it.
            terminal.Warn(loaded?.Warnings ?? []);
            terminal.Warn(plan?.Warnings ?? []);
        }

        Outputs.Write(plan, loaded, outputs);
        if (request.Has(Json))
            PlanJson.Write(terminal.Output, plan, loaded);
        else
            terminal.PrintLines(Summary.OfPlan(plan, loaded, files, terminal.Elapsed));
        return ExitCode.Success;
    }
}
