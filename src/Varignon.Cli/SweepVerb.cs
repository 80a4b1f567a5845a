using Varignon.IO;
using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;
using Varignon.Reports;
using Varignon.Reports.Views;
using Varignon.Studies;

namespace Varignon.Cli;

internal sealed class SweepVerb()
    : Verb(
        "sweep",
        "Many scenarios, one table",
        Settings.Demand with
        {
            Help =
                $"{Settings.Demand.Help}. {string.Join(", ", SweepRequest.Listed.Reverse().Select(setting => setting.Flag))} take lists (5,10) and ranges (1..10)",
        },
        [
            ("Sweep", [Settings.Holdout, Settings.Results, Settings.Shard]),
            .. Settings.ProblemGroups,
            ("Effort for each scenario", Settings.Effort),
            (
                "Output",
                [
                    Output with
                    {
                        Help = "Save the table; may be repeated. The extension picks the format: .json .csv .html",
                    },
                    Json,
                    Quiet,
                ]
            ),
        ]
    )
{
    public override string[] Examples =>
        [
            "varignon sweep towns.csv -p 1..10 -o counts.html",
            "varignon sweep towns.csv -p 5 --weighting linear,sqrt,log --holdout 0.15",
            "varignon sweep towns.csv -p 10..200 --capacity none,900000 --results runs --shard 3/8",
        ];

    protected override int Run(Request request, string[] outputs, Terminal terminal)
    {
        var writers = Array.ConvertAll(outputs, Outputs.OfSweep);
        CheckOutputs(outputs, request);
        SweepRequest? sweep = null;
        ResultFolder? folder;
        ScenarioResult[] results;
        try
        {
            using var progress = new ProgressLine(terminal, visible: terminal.ErrorIsScreen && !request.Has(Quiet));
            sweep = new SweepRequest(request, (_, path) => InputFile.Read(path, terminal.OpenInput));
            int[]? shard = SweepRequest.Shard(request, sweep.Scenarios.Length);
            folder = request[Settings.Results] is { } path ? new(path, sweep) : null;
            var run = new SweepRun(sweep.Scenarios, sweep.Holdout, terminal.Interrupt)
            {
                Store = folder,
                Starting = index => progress.Part = $"scenario {index + 1} of {sweep.Scenarios.Length}",
            };
            results = shard is null ? run.All() : run.Each(shard);
            if (terminal.Interrupt.IsCancellationRequested)
                sweep.Loaded.Warnings.Add(
                    $"The sweep was cut short in scenario {results.Length} of {shard?.Length ?? sweep.Scenarios.Length}."
                );
        }
        finally
        {
            foreach (string warning in sweep?.Loaded.Warnings ?? [])
                terminal.Say("warning", warning);
        }

        foreach (string warning in results.SelectMany(result => result.Warnings).Distinct())
            terminal.Say("warning", warning);
        OutputFiles.Write(
            outputs.Zip(writers, (path, write) => (path, (Action<Stream>)(stream => write(stream, results, sweep))))
        );
        if (request.Has(Json))
            SweepJson.Write(terminal.Output, results, sweep.Loaded.Warnings);
        else
            terminal.Print(Summarise(results, sweep, folder, outputs, terminal.Elapsed));
        return 0;
    }

    private static string Summarise(
        ScenarioResult[] results,
        SweepRequest sweep,
        ResultFolder? folder,
        string[] outputs,
        TimeSpan elapsed
    )
    {
        List<string> lines = [.. sweep.Loaded.Notes];
        foreach (TableView table in SweepTables.Of(results))
        {
            var text = new TextTable();
            foreach ((int c, string heading) in table.Headings.Index())
                text.Add(heading, table.Rows.Select(row => row[c]));
            lines.AddRange(["", table.Title + ":", .. text.Lines()]);
        }

        string found = folder?.Found > 0 ? $", {folder.Found:N0} of them from {sweep.Request[Settings.Results]}," : "",
            saved = outputs.Length == 0 ? "" : $" Saved {string.Join(", ", outputs)}.";
        lines.AddRange([
            "",
            .. SweepTables.Findings(results),
            $"{Figures.Count(results.Length, "scenario")}{found} in {elapsed.TotalSeconds:F1} s.{saved}",
        ]);
        return string.Concat(lines.Select(line => Terminal.Harmless(line) + "\n"));
    }
}
