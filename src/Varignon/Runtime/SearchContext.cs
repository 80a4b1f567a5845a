using System.Diagnostics;

namespace Varignon.Runtime;

/// <summary>The threads and the stop rule of one run.</summary>
internal sealed class SearchContext
{
    /// <summary>Rows per block of a parallel loop. Fixed, so that sums do not depend on the number of threads.</summary>
    private const int BlockSize = 2048;

    private readonly long _deadline;
    private readonly CancellationToken _cancellation;
    private readonly Func<bool>? _isOverdue;

    private SearchContext(int threads, long deadline, Func<bool>? isOverdue, CancellationToken cancellation) =>
        (Threads, _deadline, _isOverdue, _cancellation) = (threads, deadline, isOverdue, cancellation);

    /// <summary>One thread that never stops early.</summary>
    public static SearchContext Serial { get; } = new(1, long.MaxValue, null, default);

    public int Threads { get; }

    public bool Cancelled => _cancellation.IsCancellationRequested;

    public bool Stopped => Cancelled || (HasDeadline && Stopwatch.GetTimestamp() >= _deadline);

    /// <summary>A timestamp of <see cref="Stopwatch"/>.</summary>
    public long Deadline => _deadline;

    public bool HasDeadline => _deadline != long.MaxValue;

    public double SecondsLeft =>
        HasDeadline
            ? Math.Max(0, (_deadline - Stopwatch.GetTimestamp()) / (double)Stopwatch.Frequency)
            : double.PositiveInfinity;

    public static SearchContext Start(int? threads, TimeSpan? limit = null, CancellationToken cancellation = default) =>
        new SearchContext(threads ?? Environment.ProcessorCount, long.MaxValue, null, cancellation).Within(
            limit?.TotalSeconds ?? double.PositiveInfinity
        );

    /// <summary>The same, but stopping after at most this many seconds from now.</summary>
    public SearchContext Within(double seconds) =>
        seconds > 1e8
            ? this
            : new(
                Threads,
                Math.Min(_deadline, Stopwatch.GetTimestamp() + (long)(seconds * Stopwatch.Frequency)),
                _isOverdue,
                _cancellation
            );

    /// <summary>The same threads, for bounded work without which there would be no result at all.</summary>
    public SearchContext Unstoppable() => new(Threads, long.MaxValue, null, default);

    public SearchContext WithThreads(int threads) => new(Math.Max(1, threads), _deadline, _isOverdue, _cancellation);

    /// <summary>The same for work that can be done without: once <paramref name="isOverdue"/>, its loops throw <see cref="OverdueException"/>.</summary>
    public SearchContext Abandoning(Func<bool> isOverdue) => new(Threads, _deadline, isOverdue, _cancellation);

    public void ThrowIfOverdue()
    {
        if (_isOverdue?.Invoke() == true)
            throw new OverdueException();
    }

    /// <summary>Runs every task, in no fixed order, whether stopped or not. A task's exception arrives unwrapped.</summary>
    public void For(int tasks, Action<int> task)
    {
        void Step(int i)
        {
            ThrowIfOverdue();
            task(i);
        }

        if (Math.Min(Threads, tasks) > 1)
            new SharedLoop(tasks, Step).Run(Math.Min(Threads, tasks) - 1);
        else
            for (int i = 0; i < tasks; i++)
                Step(i);
    }

    /// <summary>Runs <paramref name="block"/>(from, to) over all rows.</summary>
    public void ForBlocks(int rows, Action<int, int> block, int size = BlockSize) =>
        For((rows + size - 1) / size, b => block(b * size, Math.Min(rows, (b + 1) * size)));

    /// <summary>Adds up <paramref name="block"/>(from, to) over all rows, in a fixed order.</summary>
    public double SumBlocks(int rows, Func<int, int, double> block)
    {
        var parts = new double[(rows + BlockSize - 1) / BlockSize];
        ForBlocks(rows, (from, to) => parts[from / BlockSize] = block(from, to));
        return Sum.Of(parts);
    }
}

/// <summary>Ends work that has run well past its time. Whoever asked for it keeps what it had before.</summary>
internal sealed class OverdueException : Exception;
