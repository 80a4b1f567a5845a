using System.Runtime.ExceptionServices;

namespace Varignon.Runtime;

/// <summary>
/// Numbered tasks that the caller and some of the pool's threads take in turn. Unlike <see cref="Parallel"/>, it never waits
/// for a helper that has not begun, and costs next to nothing to load.
/// </summary>
internal sealed class SharedLoop(int tasks, Action<int> task) : IThreadPoolWorkItem
{
    private readonly object _gate = new();
    private int _next = -1,
        _done;
    private volatile Exception? _failure;

    /// <summary>After a task has failed, those not yet begun are skipped.</summary>
    public void Run(int helpers)
    {
        for (int k = 0; k < helpers; k++)
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        Execute();
        for (int spins = 0; spins < 200 && Volatile.Read(ref _done) < tasks; spins++)
            Thread.SpinWait(10);
        lock (_gate)
        {
            while (Volatile.Read(ref _done) < tasks)
                Monitor.Wait(_gate);
        }

        if (_failure is { } failure)
            ExceptionDispatchInfo.Throw(failure);
    }

    public void Execute()
    {
        for (int i; (i = Interlocked.Increment(ref _next)) < tasks; )
        {
            try
            {
                if (_failure is null)
                    task(i);
            }
            catch (Exception failure)
            {
                _failure ??= failure;
            }

            if (Interlocked.Increment(ref _done) < tasks)
                continue;
            lock (_gate)
                Monitor.Pulse(_gate);
        }
    }
}
