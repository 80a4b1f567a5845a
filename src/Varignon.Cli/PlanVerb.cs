using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Writing;
using Varignon.Reports;

namespace Varignon.Cli;

/// <summary>A command that reads a problem and delivers a plan.</summary>
internal abstract class PlanVerb(string name, string purpose, params (string Heading, Setting[] Settings)[] groups)
    : Verb(
        name,
        purpose,
        Settings.Demand,
        [.. groups, ("Output", [Output, Json, Settings.Baseline, Settings.Silhouette, Quiet])]
    )
{
    protected abstract Plan MakePlan(LoadedRequest loaded, ProgressLine progress, Terminal terminal);

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        string[] files = [.. outputs.SelectMany(Outputs.OfPlan).Select(file => file.Path)];
        CheckOutputs(files, request);
        LoadedRequest? loaded = null;
        Plan? plan = null;
        try
        {
            using var progress = new ProgressLine(terminal, visible: terminal.ErrorIsScreen && !request.Has(Quiet));
            loaded = new LoadedRequest(
                request,
                (_, path) => InputFile.Read(path, terminal.OpenInput),
                keepsTables: outputs.Any(PlanFile.CarriesColumns)
            );
            loaded.Warnings.AddRange(outputs.Select(output => Outputs.Check(output, loaded.Problem)).OfType<string>());
            SiteList? baseline = loaded.Sites(Settings.Baseline);
            loaded.Complete(plan = MakePlan(loaded, progress, terminal), baseline);
        }
        finally
        {
            // What the readers noticed may explain a refusal too.
            foreach (string warning in (string[])[.. loaded?.Warnings ?? [], .. plan?.Warnings ?? []])
                terminal.Say("warning", warning);
        }

        Outputs.Write(plan, loaded, outputs);
        if (request.Has(Json))
            PlanJson.Write(terminal.Output, plan, loaded);
        else
            terminal.Print(Summary.Of(plan, loaded, files, terminal.Elapsed));
        return 0;
    }
}

internal sealed class SolveVerb()
    : PlanVerb("solve", "Choose sites", [.. Settings.ProblemGroups, ("Effort", Settings.Effort)])
{
    public override string[] Examples =>
        [
            "varignon solve towns.csv -p 10",
            "varignon solve orders.csv -p 5 --weight parcels --units mi -o plan.json -o plan.csv",
            "varignon solve towns.csv -p 10 --baseline depots.csv -o plan.html",
            "varignon solve towns.csv -p 12 --existing depots.csv --time-limit 30",
            "varignon solve homes.csv -p 20 --capacity 5000 --max-distance 8 --forbidden lakes.geojson",
            "varignon solve homes.csv --objective fewest --radius 5 --share 0.95 --candidates schools.csv",
            "varignon solve towns.csv -p 10 --method lloyd --restarts 20",
        ];

    protected override Plan MakePlan(LoadedRequest loaded, ProgressLine progress, Terminal terminal) =>
        Solver.Solve(
            loaded.Problem,
            loaded.Options(() => terminal.Elapsed) with
            {
                Progress = progress,
            },
            terminal.Interrupt
        );
}

internal sealed class EvaluateVerb()
    : PlanVerb("evaluate", "Price and check given sites", [("Required", [Settings.Sites]), .. Settings.ProblemGroups])
{
    public override string[] Examples =>
        [
            "varignon evaluate towns.csv --sites depots.csv",
            "varignon evaluate next-year.csv --sites plan.json -o next-year-plan.csv",
        ];

    protected override Plan MakePlan(LoadedRequest loaded, ProgressLine progress, Terminal terminal) =>
        loaded.Evaluate();
}
