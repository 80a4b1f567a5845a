using System.Diagnostics;

namespace Varignon.Runtime;

/// <summary>Keeps a whole solve to its time limit. Searches stop by themselves a little before it; a step that cannot is dropped a little after.</summary>
internal sealed class Clock
{
    /// <summary>What it takes to finish, price and write the plan.</summary>
    private const double SecondsPerPoint = 1.2e-6,
        SecondsToFinish = 0.2;

    /// <summary>With fewer points no step is long, so every one is finished.</summary>
    private const int FewestPoints = 3000;

    private readonly double _grace;
    private long _stopped;

    public Clock(int points, SolveOptions options, CancellationToken cancellation)
    {
        double limit = options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity;
        Context = SearchContext
            .Start(options.Threads, null, cancellation)
            .Within(
                limit - Math.Min(0.3 * limit, SecondsPerPoint * points + (points < FewestPoints ? 0 : SecondsToFinish))
            );
        _grace = options.TimeLimit is null ? 0.2 : Math.Max(0.2, 0.03 * limit);
        IsOverdue =
            points < FewestPoints || (options.TimeLimit is null && !cancellation.CanBeCanceled) ? null : HasRunOut;
    }

    public SearchContext Context { get; }

    /// <summary>Null if nothing is ever dropped.</summary>
    public Func<bool>? IsOverdue { get; }

    private bool HasRunOut()
    {
        if (!Context.Stopped)
            return false;
        Interlocked.CompareExchange(ref _stopped, Math.Min(Context.Deadline, Stopwatch.GetTimestamp()), 0);
        return Stopwatch.GetElapsedTime(_stopped).TotalSeconds > _grace;
    }
}
