using System.Diagnostics;

namespace Varignon.Runtime;

/// <summary>
/// Keeps a whole solve to its time limit. Searches stop by themselves a little before it, and a step that cannot is
/// dropped a little after.
/// </summary>
internal sealed class Clock
{
    /// <summary>Kept back for each point, to evaluate and write the plan.</summary>
    private const double SecondsPerPoint = 1.2e-6;

    /// <summary>Kept back for a last step to end.</summary>
    private const double SecondsToFinish = 0.2;

    /// <summary>No more than this share of the limit is kept back.</summary>
    private const double LargestReserve = 0.3;

    /// <summary>
    /// A step may overrun by this share of the limit, or by <see cref="SecondsToFinish"/> if that is more.
    /// </summary>
    private const double GraceShare = 0.03;

    /// <summary>With fewer points no step is long, so every one is finished.</summary>
    private const int FewestPoints = 3000;

    private readonly double _graceSeconds;
    private long _stoppedAt;

    public Clock(int points, TimeSpan? timeLimit, int? threads, CancellationToken cancellation)
    {
        bool hasLongSteps = points >= FewestPoints;
        double limit = timeLimit?.TotalSeconds ?? double.PositiveInfinity;
        double reserve = SecondsPerPoint * points + (hasLongSteps ? SecondsToFinish : 0);
        Context = SearchContext
            .Start(threads, limit: null, cancellation)
            .Within(limit - Math.Min(LargestReserve * limit, reserve));
        _graceSeconds = timeLimit is null ? SecondsToFinish : Math.Max(SecondsToFinish, GraceShare * limit);
        bool canStop = timeLimit is not null || cancellation.CanBeCanceled;
        IsOverdue = hasLongSteps && canStop ? HasRunOut : null;
    }

    public SearchContext Context { get; }

    /// <summary>Null if nothing is ever dropped.</summary>
    public Func<bool>? IsOverdue { get; }

    private bool HasRunOut()
    {
        if (!Context.Stopped)
            return false;
        Interlocked.CompareExchange(ref _stoppedAt, Math.Min(Context.Deadline, Stopwatch.GetTimestamp()), 0);
        return Stopwatch.GetElapsedTime(_stoppedAt).TotalSeconds > _graceSeconds;
    }
}
