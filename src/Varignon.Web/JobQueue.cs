using System.Runtime;
using Varignon.IO.Requests;

namespace Varignon.Web;

/// <summary>The service's uploads and jobs, and the threads that run them.</summary>
internal sealed class JobQueue : IDisposable
{
    private readonly List<Job> _waiting = [],
        _running = [];
    private readonly Lock _lock = new();
    private readonly SemaphoreSlim _chores = new(4);
    private readonly Timer _sweeper;
    private int _waitingChores,
        _quietTicks;

    public JobQueue(Limits limits)
    {
        Limits = limits;
        string kept = $"for {limits.KeptFor.TotalMinutes} minutes after their last use";
        Uploads = new(
            limits.StoredFiles,
            limits.StoredBytes,
            limits.KeptFor,
            upload => upload.Bytes.Length,
            $"There is no such file. Uploads are kept {kept}, and up to {limits.StoredBytes / 1e6} MB; send it again."
        );
        Jobs = new(
            limits.KeptJobs,
            limits.KeptBytes,
            limits.KeptFor,
            job => job.Bytes,
            $"There is no such job. The last {limits.KeptJobs} are kept {kept}, and up to {limits.KeptBytes / 1e6} MB; submit it again."
        );
        _sweeper = new(_ => Tidy(), null, 1000, 1000);
    }

    public Limits Limits { get; }

    public ExpiringStore<Upload> Uploads { get; }

    public ExpiringStore<Job> Jobs { get; }

    public Job Submit(Order order)
    {
        if (order.Request.Number(Settings.TimeLimit) > Limits.RunTime.TotalSeconds)
            throw new InvalidInputException(
                $"--time-limit is above this service's limit of {Limits.RunTime.TotalSeconds} s; lower it, or use the command line."
            );
        var job = new Job(ExpiringStore<Job>.NewId(), order);
        lock (_lock)
        {
            _waiting.RemoveAll(waiting => waiting.State.IsOver);
            if (
                _running.Count == Limits.Workers
                && (_waiting.Count >= Limits.Queue || _waiting.Sum(waiting => waiting.InputBytes) > Limits.StoredBytes)
            )
                throw Busy($"{_waiting.Count} jobs are waiting");
            Jobs.Put(job.Id, job);
            if (_running.Count < Limits.Workers)
                Start(job);
            else
                _waiting.Add(job);
        }

        return job;
    }

    /// <summary>Runs work that a request waits for, such as a preview or a download; only a few at once.</summary>
    public async Task<T> Chore<T>(Func<T> work, CancellationToken cancellation)
    {
        try
        {
            if (Interlocked.Increment(ref _waitingChores) > 4 * Limits.Queue + 4)
                throw Busy("too many requests are waiting");
            await _chores.WaitAsync(cancellation);
            try
            {
                return work();
            }
            finally
            {
                _chores.Release();
                _quietTicks = 0;
            }
        }
        finally
        {
            Interlocked.Decrement(ref _waitingChores);
        }
    }

    public void Dispose()
    {
        _sweeper.Dispose();
        lock (_lock)
            _waiting.Concat(_running).ToList().ForEach(job => job.Stop());
    }

    private static Refusal Busy(string reason) =>
        new(503, "busy", $"The service is busy: {reason}. Try again shortly.");

    /// <summary>A job has a thread of its own, as it would starve the pool that answers requests.</summary>
    private void Start(Job job)
    {
        _running.Add(job);
        new Thread(() =>
        {
            job.Run(Limits.RunTime);
            job.Dispose();
            Jobs.Trim();
            lock (_lock)
            {
                _running.Remove(job);
                _quietTicks = 0;
                if (_waiting is not [var next, ..])
                    return;
                _waiting.RemoveAt(0);
                Start(next);
            }
        })
        {
            IsBackground = true,
        }.Start();
    }

    /// <summary>Lets go of what has expired, and once all has been quiet for a while gives the memory back to the system.</summary>
    private void Tidy()
    {
        if (Jobs.Trim() | Uploads.Trim())
            _quietTicks = 0;
        if (_running.Count > 0 || ++_quietTicks != 5)
            return;
        GCSettings.LargeObjectHeapCompactionMode = GCLargeObjectHeapCompactionMode.CompactOnce;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
