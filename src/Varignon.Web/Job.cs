using System.Diagnostics;
using System.Text.Json.Nodes;
using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.Reports;
using Varignon.Reports.Views;
using Varignon.Studies;

namespace Varignon.Web;

/// <summary>Where a job stands. Immutable, so that readers need no lock.</summary>
/// <param name="Status">queued, running, done, failed or cancelled.</param>
/// <param name="Stage">What it is doing, for display.</param>
/// <param name="Objective">Of the best plan so far.</param>
/// <param name="Bound">The best so far.</param>
/// <param name="Sites">The coordinates of that plan's sites, where they are known.</param>
/// <param name="Error">Why it failed.</param>
internal sealed record JobState(
    string Status,
    string? Stage = null,
    double? Objective = null,
    double? Bound = null,
    double[][]? Sites = null,
    JsonObject? Error = null
)
{
    public bool IsOver => Status is not ("queued" or "running");

    /// <summary>Completes when a later state has taken this one's place.</summary>
    public TaskCompletionSource Replaced { get; init; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>One order from its arrival to its result. It runs as the command line would run it.</summary>
internal sealed class Job(string id, Order order) : IProgress<SolveProgress>, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Lock _lock = new();
    private JobState _state = new("queued");
    private (SweepRequest Request, ScenarioResult[] Results)? _sweep;

    public string Id => id;

    public long InputBytes => order.Bytes;

    public JobState State => Volatile.Read(ref _state);

    /// <summary>Null unless it has been done, and is no sweep.</summary>
    public (Plan Plan, LoadedRequest Source)? Result { get; private set; }

    /// <summary>About what it holds; null until it is over.</summary>
    public long? Bytes =>
        State.IsOver
            ? 2 * order.Bytes
                + 80L * ((Result?.Source ?? _sweep?.Request.Loaded)?.Problem.Demand.Count ?? 0)
                + 10_000L * (_sweep?.Results.Length ?? 1)
            : null;

    public object Describe(JobState state) =>
        new
        {
            id,
            state.Status,
            state.Stage,
            state.Objective,
            state.Bound,
            Gap = state is { Objective: { } objective, Bound: { } bound }
                ? Tolerances.GapOf(objective, bound)
                : (double?)null,
            state.Sites,
            CommandLine = order.Request.CommandLine(order.Command),
            state.Error,
        };

    /// <summary>A running job ends with its best plan so far; a waiting one never starts.</summary>
    public void Stop()
    {
        lock (_lock)
        {
            if (State.IsOver)
                return;
            _stop.Cancel();
            if (State.Status == "queued")
                Set(new("cancelled"));
        }
    }

    /// <summary>Never throws.</summary>
    public void Run(TimeSpan limit)
    {
        lock (_lock)
        {
            if (State.IsOver)
                return;
            Set(new("running", "reading"));
        }

        JobState end;
        try
        {
            long started = Stopwatch.GetTimestamp();
            _stop.CancelAfter(limit);
            LoadedRequest loaded =
                order.Command == "sweep" ? Sweep() : MakePlan(() => Stopwatch.GetElapsedTime(started));
            if (_stop.IsCancellationRequested && Stopwatch.GetElapsedTime(started) >= 0.99 * limit)
                loaded.Warnings.Add(
                    $"The job reached the service's limit of {limit.TotalSeconds} s; the command line has none."
                );
            end = new("done", null, Result?.Plan.Objective, Result?.Plan.Bound, Rows(Result?.Plan.SitePlaces));
        }
        catch (Exception failure)
        {
            end = new("failed", Error: Refusal.Of(failure, order.Request).ToJson());
        }

        lock (_lock)
            Set(end);
    }

    public void Report(SolveProgress value) =>
        Set(
            new(
                "running",
                value.Stage,
                value.Objective,
                value.Bound is { } bound && double.IsFinite(bound) ? bound : null,
                value.Objective == State.Objective ? State.Sites : Rows(value.Sites?.Places)
            )
        );

    /// <summary>Writes the result in the format of a file's name, such as plan.geojson or plan.sites.csv.</summary>
    public Action<Stream> Writer(string name)
    {
        RequireDone();
        if (_sweep is var (request, results))
            return stream => Outputs.OfSweep(name)(stream, results, request);
        (Plan plan, LoadedRequest source) = Result!.Value;
        Outputs.Check(name, plan.Problem);
        return stream =>
            Outputs
                .OfPlan(name)[name.EndsWith(".sites.csv", StringComparison.Ordinal) ? 1 : 0]
                .Write(stream, plan, source);
    }

    public View View()
    {
        RequireDone();
        return Result is var (plan, source)
            ? PlanView.Of(plan, source.Comparison, source)
            : SweepView.Of(_sweep!.Value.Results, _sweep.Value.Request);
    }

    public void RequireDone()
    {
        if (State.Status != "done")
            throw new Refusal(
                409,
                "no-result",
                $"The job has no result, as it is {State.Status}. {State.Error?["detail"]}".TrimEnd()
            );
    }

    /// <summary>For a job that is over.</summary>
    public void Dispose()
    {
        lock (_lock)
            _stop.Dispose();
    }

    private static double[][]? Rows(Places? places) =>
        places is null ? null : [.. Enumerable.Range(0, places.Count).Select(places.Row)];

    private LoadedRequest MakePlan(Func<TimeSpan> elapsed)
    {
        var loaded = new LoadedRequest(order.Request, order.Open, keepsTables: true) { Directory = "" };
        SiteList? baseline = loaded.Sites(Settings.Baseline);
        Plan plan =
            order.Command == "evaluate"
                ? loaded.Evaluate()
                : Solver.Solve(loaded.Problem, loaded.Options(elapsed) with { Progress = this }, _stop.Token);
        loaded.Complete(plan, baseline);
        Result = (plan, loaded);
        return loaded;
    }

    private LoadedRequest Sweep()
    {
        var request = new SweepRequest(order.Request, order.Open);
        var run = new SweepRun(request.Scenarios, request.Holdout, _stop.Token)
        {
            Starting = index => Set(new("running", $"scenario {index + 1} of {request.Scenarios.Length}")),
        };
        _sweep = (request, run.All());
        if (_stop.IsCancellationRequested)
            request.Loaded.Warnings.Add(
                $"The sweep was cut short in scenario {_sweep.Value.Results.Length} of {request.Scenarios.Length}."
            );
        return request.Loaded;
    }

    private void Set(JobState state) => Interlocked.Exchange(ref _state, state).Replaced.SetResult();
}
