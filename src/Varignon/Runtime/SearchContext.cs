using System.Diagnostics;

namespace Varignon.Runtime;

/// <summary>The threads and the stopping rule of one run. Immutable.</summary>
/// <remarks>
/// Searches poll <see cref="Stopped"/> and end by themselves. The loops of this class do not: they run to their end
/// unless the context was made by <see cref="Abandoning"/>.
/// </remarks>
internal sealed class SearchContext
{
    /// <summary>Rows per block of a parallel loop. It is fixed, so that sums do not depend on the threads.</summary>
    private const int BlockSize = 2048;

    private const long NoDeadline = long.MaxValue;

    /// <summary>About three years. A longer limit counts as none, so that a timestamp cannot overflow.</summary>
    private const double MaxSeconds = 1e8;

    private readonly CancellationToken _cancellation;
    private readonly Func<bool>? _isOverdue;

    private SearchContext(int threads, long deadline, Func<bool>? isOverdue, CancellationToken cancellation)
    {
        Threads = threads;
        Deadline = deadline;
        _isOverdue = isOverdue;
        _cancellation = cancellation;
    }

    /// <summary>One thread that never stops early.</summary>
    public static SearchContext Serial { get; } = new(threads: 1, NoDeadline, isOverdue: null, CancellationToken.None);

    public int Threads { get; }

    /// <summary>The time to stop, as a timestamp of <see cref="Stopwatch"/>.</summary>
    public long Deadline { get; }

    public bool HasDeadline => Deadline != NoDeadline;

    public bool Cancelled => _cancellation.IsCancellationRequested;

    /// <summary>Whether the run has been cancelled or its deadline has passed.</summary>
    public bool Stopped => Cancelled || (HasDeadline && Stopwatch.GetTimestamp() >= Deadline);

    /// <summary>The time until the deadline, which is never negative; infinity without a deadline.</summary>
    public double SecondsLeft
    {
        get
        {
            if (!HasDeadline)
                return double.PositiveInfinity;
            long ticksLeft = Deadline - Stopwatch.GetTimestamp();
            return Math.Max(0, ticksLeft / (double)Stopwatch.Frequency);
        }
    }

    /// <summary>A run that starts now. Without a number of threads, it uses every processor.</summary>
    public static SearchContext Start(int? threads, TimeSpan? limit = null, CancellationToken cancellation = default)
    {
        int threadCount = threads ?? Environment.ProcessorCount;
        var unlimited = new SearchContext(threadCount, NoDeadline, isOverdue: null, cancellation);
        return unlimited.Within(limit?.TotalSeconds ?? double.PositiveInfinity);
    }

    /// <summary>The same context, but stopping at most this many seconds from now.</summary>
    public SearchContext Within(double seconds)
    {
        if (seconds > MaxSeconds)
            return this;
        long deadline = Stopwatch.GetTimestamp() + (long)(seconds * Stopwatch.Frequency);
        return new SearchContext(Threads, Math.Min(Deadline, deadline), _isOverdue, _cancellation);
    }

    /// <summary>The same threads with no stopping rule, for bounded work without which there is no result.</summary>
    public SearchContext Unstoppable() => new(Threads, NoDeadline, isOverdue: null, CancellationToken.None);

    /// <summary>The same stopping rule with another number of threads, but at least one.</summary>
    public SearchContext WithThreads(int threads) => new(Math.Max(1, threads), Deadline, _isOverdue, _cancellation);

    /// <summary>
    /// The same context for optional work. Once <paramref name="isOverdue"/> returns true, its loops throw
    /// <see cref="OverdueException"/>.
    /// </summary>
    public SearchContext Abandoning(Func<bool> isOverdue) => new(Threads, Deadline, isOverdue, _cancellation);

    public void ThrowIfOverdue()
    {
        if (_isOverdue is not null && _isOverdue())
            throw new OverdueException();
    }

    /// <summary>
    /// Runs every task, in no fixed order, even if the run has stopped. A task's exception is rethrown unwrapped.
    /// </summary>
    public void For(int tasks, Action<int> task)
    {
        int threads = Math.Min(Threads, tasks);
        if (threads > 1)
        {
            new SharedLoop(tasks, RunTask).Run(poolThreads: threads - 1);
        }
        else
        {
            for (int i = 0; i < tasks; i++)
                RunTask(i);
        }

        void RunTask(int index)
        {
            ThrowIfOverdue();
            task(index);
        }
    }

    /// <summary>Cuts the rows into blocks, and runs <paramref name="block"/>(from, to) for each.</summary>
    public void ForBlocks(int rows, Action<int, int> block, int size = BlockSize)
    {
        For(BlockCount(rows, size), index =>
        {
            int from = index * size;
            int to = Math.Min(rows, from + size);
            block(from, to);
        });
    }

    /// <summary>Adds up <paramref name="block"/>(from, to) over all rows, in a fixed order.</summary>
    public double SumBlocks(int rows, Func<int, int, double> block)
    {
        var blockSums = new double[BlockCount(rows, BlockSize)];
        ForBlocks(rows, (from, to) => blockSums[from / BlockSize] = block(from, to));
        return Sum.Of(blockSums);
    }

    private static int BlockCount(int rows, int size) => (rows + size - 1) / size;
}
