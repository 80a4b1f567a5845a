using System.Runtime;
using Varignon.IO.Requests;

namespace Varignon.Web.Jobs;

/// <summary>
/// The service's uploads and jobs, and the threads that run them. Besides jobs it runs tasks: short work that a request
/// waits for, such as a preview or a download.
/// </summary>
internal sealed class JobQueue : IDisposable
{
    public const int MaxRunningTasks = 4;

    /// <summary>For each job that may wait, so many tasks may.</summary>
    private const int TasksPerWaitingJob = 4;

    /// <summary>After so many tidyings with nothing to do, the memory that is free goes back to the system.</summary>
    private const int IdleTicksBeforeCompacting = 5;

    private static readonly TimeSpan TidyingPeriod = TimeSpan.FromSeconds(1);

    private readonly List<Job> _waiting = [];
    private readonly List<Job> _running = [];
    private readonly Lock _lock = new();
    private readonly SemaphoreSlim _taskSlots = new(MaxRunningTasks);
    private readonly Timer _tidying;

    /// <summary>The tasks that run or wait.</summary>
    private int _tasks;

    /// <summary>It is changed without the lock, as a lost update only moves a garbage collection.</summary>
    private int _idleTicks;

    public JobQueue(Limits limits)
    {
        Limits = limits;
        string period = $"for {limits.KeptFor.TotalMinutes} minutes after their last use";
        Uploads = new ExpiringStore<Upload>(
            limits.StoredFiles,
            limits.StoredBytes,
            limits.KeptFor,
            upload => upload.Bytes.Length,
            missing: $"There is no such file. Uploads are kept {period}, "
                + $"and up to {Limits.InMegabytes(limits.StoredBytes)}; send it again."
        );
        Jobs = new ExpiringStore<Job>(
            limits.KeptJobs,
            limits.KeptBytes,
            limits.KeptFor,
            job => job.Bytes,
            missing: $"There is no such job. The last {limits.KeptJobs} are kept {period}, "
                + $"and up to {Limits.InMegabytes(limits.KeptBytes)}; submit it again."
        );
        _tidying = new Timer(_ => Tidy(), state: null, TidyingPeriod, TidyingPeriod);
    }

    public Limits Limits { get; }

    public ExpiringStore<Upload> Uploads { get; }

    public ExpiringStore<Job> Jobs { get; }

    /// <summary>Starts a job, or lets it wait for a worker.</summary>
    /// <exception cref="Refusal">The queue is full.</exception>
    public Job Submit(Order order)
    {
        double maxSeconds = Limits.RunTime.TotalSeconds;
        Require.That(
            (order.Request.Number(Settings.TimeLimit) ?? 0) <= maxSeconds,
            ErrorCode.InvalidValue,
            $"{Settings.TimeLimit} is above this service's limit of {maxSeconds} s; lower it, or use the command line."
        );

        var job = new Job(ExpiringStore<Job>.NewId(), order);
        lock (_lock)
        {
            // A job that was stopped while it waited no longer takes up a place.
            _waiting.RemoveAll(waiting => waiting.State.IsOver);
            bool hasFreeWorker = _running.Count < Limits.Workers;
            if (!hasFreeWorker && IsQueueFull())
                throw Busy($"{_waiting.Count} jobs are waiting");

            Jobs.Put(job.Id, job);
            if (hasFreeWorker)
                Start(job);
            else
                _waiting.Add(job);
        }

        return job;
    }

    /// <summary>Runs a task when it is its turn.</summary>
    /// <exception cref="Refusal">Too many are waiting.</exception>
    public async Task<T> RunTask<T>(Func<T> work, CancellationToken cancellation)
    {
        int tasks = Interlocked.Increment(ref _tasks);
        try
        {
            if (tasks > MaxRunningTasks + TasksPerWaitingJob * Limits.Queue)
                throw Busy("too many requests are waiting");

            await _taskSlots.WaitAsync(cancellation);
            try
            {
                return work();
            }
            finally
            {
                _taskSlots.Release();
                _idleTicks = 0;
            }
        }
        finally
        {
            Interlocked.Decrement(ref _tasks);
        }
    }

    /// <summary>Stops all jobs, without waiting for them to end.</summary>
    public void Dispose()
    {
        _tidying.Dispose();
        lock (_lock)
        {
            foreach (Job job in _waiting.Concat(_running))
                job.Stop();
        }
    }

    private static Refusal Busy(string reason) =>
        new(RefusalKind.Busy, $"The service is busy: {reason}. Try again shortly.");

    private bool IsQueueFull() =>
        _waiting.Count >= Limits.Queue || _waiting.Sum(job => job.InputBytes) > Limits.StoredBytes;

    /// <summary>The caller holds the lock.</summary>
    private void Start(Job job)
    {
        _running.Add(job);

        // A job has a thread of its own, as it would starve the pool that answers requests.
        var thread = new Thread(() => RunAndStartNext(job)) { IsBackground = true };
        thread.Start();
    }

    private void RunAndStartNext(Job job)
    {
        job.Run(Limits.RunTime);
        job.Dispose();
        Jobs.Trim();
        lock (_lock)
        {
            _running.Remove(job);
            _idleTicks = 0;
            if (_waiting.Count == 0)
                return;

            Job next = _waiting[0];
            _waiting.RemoveAt(0);
            Start(next);
        }
    }

    /// <summary>Removes what has expired, and compacts the heap once when the service has become idle.</summary>
    private void Tidy()
    {
        bool removedJobs = Jobs.Trim();
        bool removedUploads = Uploads.Trim();
        if (removedJobs || removedUploads)
            _idleTicks = 0;
        if (_running.Count > 0)
            return;

        _idleTicks++;
        if (_idleTicks == IdleTicksBeforeCompacting)
        {
            GCSettings.LargeObjectHeapCompactionMode = GCLargeObjectHeapCompactionMode.CompactOnce;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
