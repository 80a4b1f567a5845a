using System.Runtime.ExceptionServices;

namespace Varignon.Runtime;

/// <summary>
/// Numbered tasks that the calling thread and some threads of the pool take in turn. Unlike <see cref="Parallel"/>, it
/// never waits for a pool thread that has not begun, and it takes almost no time to load. A loop runs only once.
/// </summary>
internal sealed class SharedLoop(int tasks, Action<int> task) : IThreadPoolWorkItem
{
    // The last tasks usually end within microseconds, so the caller spins briefly before it pays for a sleep.
    private const int MaxSpins = 200;
    private const int IterationsPerSpin = 10;

    private readonly object _gate = new();
    private int _lastTaken = -1;
    private int _finished;
    private volatile Exception? _failure;

    private bool IsFinished => Volatile.Read(ref _finished) >= tasks;

    /// <summary>
    /// Returns when all tasks have ended. If one fails, those not yet begun are skipped and its exception is rethrown.
    /// </summary>
    public void Run(int poolThreads)
    {
        for (int k = 0; k < poolThreads; k++)
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        Execute();
        WaitUntilFinished();
        if (_failure is { } failure)
            ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>Takes tasks until none is left. Every thread of the loop runs this.</summary>
    public void Execute()
    {
        while (true)
        {
            int index = Interlocked.Increment(ref _lastTaken);
            if (index >= tasks)
                return;
            RunUnlessFailed(index);

            int finished = Interlocked.Increment(ref _finished);
            if (finished == tasks)
            {
                lock (_gate)
                    Monitor.Pulse(_gate);
            }
        }
    }

    private void RunUnlessFailed(int index)
    {
        try
        {
            if (_failure is null)
                task(index);
        }
        catch (Exception failure)
        {
            _failure ??= failure;
        }
    }

    private void WaitUntilFinished()
    {
        for (int spin = 0; spin < MaxSpins && !IsFinished; spin++)
            Thread.SpinWait(IterationsPerSpin);
        lock (_gate)
        {
            while (!IsFinished)
                Monitor.Wait(_gate);
        }
    }
}
