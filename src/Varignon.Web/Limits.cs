namespace Varignon.Web;

/// <summary>What one service takes on. docs/serve.md states the same.</summary>
internal sealed record Limits
{
    /// <summary>Of one file, or of one request with the files in it.</summary>
    public long UploadBytes { get; init; } = 256_000_000;

    /// <summary>Of all uploads together; the one longest unused goes first.</summary>
    public long StoredBytes { get; init; } = 1_000_000_000;

    public int StoredFiles { get; init; } = 1000;

    /// <summary>Jobs that run at once. Two, so that a long one does not hold up all others.</summary>
    public int Workers { get; init; } = 2;

    /// <summary>Jobs that wait.</summary>
    public int Queue { get; init; } = 32;

    /// <summary>A job is then stopped, and keeps its best plan.</summary>
    public TimeSpan RunTime { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Finished jobs; the one longest unused goes first.</summary>
    public int KeptJobs { get; init; } = 200;

    /// <summary>About what finished jobs may hold together.</summary>
    public long KeptBytes { get; init; } = 1_000_000_000;

    /// <summary>How long a finished job or an upload stays after its last use.</summary>
    public TimeSpan KeptFor { get; init; } = TimeSpan.FromHours(1);
}
