namespace Varignon.Web;

/// <summary>What one service takes on. docs/serve.md states the same.</summary>
internal sealed record Limits
{
    /// <summary>The most bytes of one file, or of one request with the files in it.</summary>
    public long UploadBytes { get; init; } = 256_000_000;

    /// <summary>The most bytes of all uploads together. The one that has been unused longest goes first.</summary>
    public long StoredBytes { get; init; } = 1_000_000_000;

    /// <summary>The most uploads that are kept.</summary>
    public int StoredFiles { get; init; } = 1000;

    /// <summary>The jobs that run at once. There are two, so that a long one does not hold up all others.</summary>
    public int Workers { get; init; } = 2;

    /// <summary>The most jobs that wait.</summary>
    public int Queue { get; init; } = 32;

    /// <summary>The time after which a job is stopped. It keeps its best plan.</summary>
    public TimeSpan RunTime { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>The most finished jobs that are kept. The one that has been unused longest goes first.</summary>
    public int KeptJobs { get; init; } = 200;

    /// <summary>About the most bytes that finished jobs hold together.</summary>
    public long KeptBytes { get; init; } = 1_000_000_000;

    /// <summary>How long a finished job or an upload stays after its last use.</summary>
    public TimeSpan KeptFor { get; init; } = TimeSpan.FromHours(1);

    /// <summary>A limit in bytes as a message gives it.</summary>
    public static string InMegabytes(long bytes) => $"{bytes / 1e6} MB";
}
