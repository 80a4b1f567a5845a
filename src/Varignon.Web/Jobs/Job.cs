using System.Diagnostics;
using Varignon.IO.Requests;
using Varignon.IO.Sweeps;
using Varignon.IO.Writing;
using Varignon.Studies;

namespace Varignon.Web.Jobs;

/// <summary>One order from its arrival to its result. It runs as the command line would run it.</summary>
internal sealed class Job(string id, Order order) : IProgress<SolveProgress>, IDisposable
{
    // A rough estimate of the memory of a finished job: its inputs as bytes and as text, the arrays of its demand and
    // assignments, and the figures of each plan.
    private const long CopiesOfInputs = 2;
    private const long BytesPerPoint = 80;
    private const long BytesPerPlan = 10_000;

    /// <summary>A job stopped after this share of the limit was stopped by its timer, which may fire early.</summary>
    private const double TimerTolerance = 0.99;

    private readonly CancellationTokenSource _stop = new();

    /// <summary>Keeps <see cref="Stop"/> apart from the job's start, its end and its disposal.</summary>
    private readonly Lock _lock = new();

    private JobState _state = new(JobStatus.Queued);
    private JobResult? _result;

    public string Id => id;

    public long InputBytes => order.Bytes;

    public JobState State => Volatile.Read(ref _state);

    /// <summary>The result of a job that is done.</summary>
    /// <exception cref="Refusal">The job has none, or none yet.</exception>
    public JobResult Result
    {
        get
        {
            JobState state = State;
            if (state.Status == JobStatus.Done)
                return _result!;

            string reason = $"The job has no result, as it is {PlanJson.Name(state.Status)}. {state.Error?["detail"]}";
            throw new Refusal(RefusalKind.NoResult, reason.TrimEnd());
        }
    }

    /// <summary>About how much memory it holds; null until it is over.</summary>
    public long? Bytes
    {
        get
        {
            if (!State.IsOver)
                return null;

            int points = _result?.Source.Problem.Demand.Count ?? 0;
            int plans = _result?.PlanCount ?? 1;
            return CopiesOfInputs * order.Bytes + BytesPerPoint * points + BytesPerPlan * plans;
        }
    }

    /// <summary>The job in one of its states, as the API's schema Job.</summary>
    public object Describe(JobState state) =>
        new
        {
            Id,
            Status = PlanJson.Name(state.Status),
            state.Stage,
            state.Objective,
            state.Bound,
            state.Gap,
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
            if (State.Status == JobStatus.Queued)
                Enter(new JobState(JobStatus.Cancelled));
        }
    }

    /// <summary>Runs the job on this thread. It never throws: a failure becomes the job's state.</summary>
    public void Run(TimeSpan limit)
    {
        lock (_lock)
        {
            if (State.IsOver)
                return;
            Enter(new JobState(JobStatus.Running) { Stage = "reading" });
        }

        JobState end;
        try
        {
            _result = Execute(limit);
            Plan? plan = (_result as PlanResult)?.Plan;
            end = new JobState(JobStatus.Done)
            {
                Objective = plan?.Objective,
                Bound = plan?.Bound,
                Sites = Rows(plan?.SitePlaces),
            };
        }
        catch (Exception failure)
        {
            end = new JobState(JobStatus.Failed) { Error = Refusal.Of(failure).ToJson() };
        }

        lock (_lock)
            Enter(end);
    }

    public void Report(SolveProgress value)
    {
        // The sites take time to work out, and have changed only if the objective has.
        JobState previous = State;
        double[][]? sites = value.Objective == previous.Objective ? previous.Sites : Rows(value.Sites?.Places);

        // JSON has no infinity.
        bool hasBound = value.Bound is not null && double.IsFinite(value.Bound.Value);
        var state = new JobState(JobStatus.Running)
        {
            Stage = value.Stage,
            Objective = value.Objective,
            Bound = hasBound ? value.Bound : null,
            Sites = sites,
        };
        Enter(state);
    }

    /// <summary>Frees the timer of a job that is over. Its state and its result can still be read.</summary>
    public void Dispose()
    {
        lock (_lock)
            _stop.Dispose();
    }

    private static double[][]? Rows(Places? places) =>
        places is null ? null : [.. Enumerable.Range(0, places.Count).Select(places.Row)];

    private JobResult Execute(TimeSpan limit)
    {
        var clock = Stopwatch.StartNew();
        _stop.CancelAfter(limit);
        JobResult result = order.Command == Order.Sweep ? Sweep() : MakePlan(clock);
        if (_stop.IsCancellationRequested && clock.Elapsed >= TimerTolerance * limit)
        {
            result.Source.Warnings.Add(
                $"The job reached the service's limit of {limit.TotalSeconds} s; the command line has none."
            );
        }

        return result;
    }

    private PlanResult MakePlan(Stopwatch clock)
    {
        // Any format may be asked for later, so the tables are kept. The plan file must not name the service's folder.
        var loaded = new LoadedRequest(order.Request, order.Open, keepsTables: true) { Directory = "" };
        SiteList? baseline = loaded.Sites(Settings.Baseline);
        Plan plan = order.Command == Order.Evaluate ? loaded.Evaluate() : Solve(loaded, clock);
        loaded.Complete(plan, baseline);
        return new PlanResult(plan, loaded);
    }

    private Plan Solve(LoadedRequest loaded, Stopwatch clock)
    {
        SolveOptions options = loaded.Options(spent: () => clock.Elapsed);
        return Solver.Solve(loaded.Problem, options with { Progress = this }, _stop.Token);
    }

    private SweepResult Sweep()
    {
        var request = new SweepRequest(order.Request, order.Open);
        int total = request.Scenarios.Length;
        var run = new SweepRun(request.Scenarios, request.Holdout, _stop.Token)
        {
            Starting = index => Enter(new JobState(JobStatus.Running) { Stage = $"scenario {index + 1} of {total}" }),
        };
        ScenarioResult[] results = run.All();
        if (_stop.IsCancellationRequested)
            request.Loaded.Warnings.Add($"The sweep was cut short in scenario {results.Length} of {total}.");
        return new SweepResult(results, request);
    }

    /// <summary>Publishes a state, and wakes those who wait for a change.</summary>
    private void Enter(JobState state)
    {
        JobState previous = Interlocked.Exchange(ref _state, state);
        previous.MarkReplaced();
    }
}
