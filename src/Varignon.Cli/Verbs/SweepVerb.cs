using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;
using Varignon.Reports;
using Varignon.Studies;

namespace Varignon.Cli.Verbs;

internal sealed class SweepVerb() : Verb("sweep", "Many scenarios, one table", DemandOperand(), OptionGroups())
{
    public override string[] Examples =>
        [
            "varignon sweep towns.csv -p 1..10 -o counts.html",
            "varignon sweep towns.csv -p 5 --weighting linear,sqrt,log --holdout 0.15",
            "varignon sweep towns.csv -p 10..200 --capacity none,900000 --results runs --shard 3/8",
        ];

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        // An unknown extension is refused before any work is done.
        var writers = Array.ConvertAll(outputs, Outputs.OfSweep);
        CheckOutputs(outputs, request);

        SweepRequest? sweep = null;
        ResultFolder? folder;
        ScenarioResult[] results;
        try
        {
            using ProgressLine progress = StartProgress(request, terminal);
            sweep = new SweepRequest(request, (setting, path) =>
                RequestFiles.FromDisk(setting, path, terminal.OpenInput)
            );
            int[]? shard = SweepRequest.Shard(request, sweep.Scenarios.Length);
            folder = request[Settings.Results] is { } path ? new ResultFolder(path, sweep) : null;
            results = Solve(sweep, shard, folder, progress, terminal.Interrupt);
        }
        finally
        {
            // Warnings are shown after a failure too, as what the readers noticed may explain it.
            terminal.Warn(sweep?.Loaded.Warnings ?? []);
        }

        terminal.Warn(results.SelectMany(result => result.Warnings).Distinct());

        var files = new List<(string Path, Action<Stream> Write)>();
        foreach ((string path, var write) in outputs.Zip(writers))
            files.Add((path, stream => write(stream, results, sweep)));
        OutputFiles.Write(files);

        if (request.Has(Json))
            SweepJson.Write(terminal.Output, results, sweep.Loaded.Warnings);
        else
            terminal.PrintLines(Summary.OfSweep(results, sweep, folder, outputs, terminal.Elapsed));
        return ExitCode.Success;
    }

    /// <summary>Solves the scenarios of a shard, or all of them if that is null.</summary>
    private static ScenarioResult[] Solve(
        SweepRequest sweep,
        int[]? shard,
        ResultFolder? folder,
        ProgressLine progress,
        CancellationToken interrupt
    )
    {
        int total = sweep.Scenarios.Length;
        var run = new SweepRun(sweep.Scenarios, sweep.Holdout, interrupt)
        {
            Store = folder,
            Starting = index => progress.Part = $"scenario {index + 1} of {total}",
        };
        ScenarioResult[] results = shard is null ? run.All() : run.Each(shard);
        if (interrupt.IsCancellationRequested)
        {
            sweep.Loaded.Warnings.Add(
                $"The sweep was cut short in scenario {results.Length} of {shard?.Length ?? total}."
            );
        }

        return results;
    }

    /// <summary>The demand, whose line of help also says which options take lists.</summary>
    private static Setting DemandOperand()
    {
        string listed = string.Join(", ", SweepRequest.Listed.Reverse().Select(setting => setting.Flag));
        string help = $"{Settings.Demand.Help}. {listed} take lists (5,10) and ranges (1..10)";
        return Settings.Demand with { Help = help };
    }

    private static (string Heading, Setting[] Settings)[] OptionGroups() =>
        [
            ("Sweep", [Settings.Holdout, Settings.Results, Settings.Shard]),
            .. Settings.ProblemGroups,
            ("Effort for each scenario", Settings.Effort),
            ("Output", [Output("table", ".json .csv .html"), Json, Quiet]),
        ];
}
