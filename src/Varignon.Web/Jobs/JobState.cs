using System.Text.Json.Nodes;

namespace Varignon.Web.Jobs;

/// <summary>The phases of a job. The API gives their names in lower case.</summary>
internal enum JobStatus
{
    Queued,
    Running,

    /// <summary>It has a result. A job that is stopped while it runs ends here too.</summary>
    Done,
    Failed,

    /// <summary>It was stopped before it began.</summary>
    Cancelled,
}

/// <summary>Where a job stands. It is immutable, so that readers need no lock.</summary>
internal sealed class JobState(JobStatus status)
{
    private readonly TaskCompletionSource _replaced = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public JobStatus Status => status;

    /// <summary>What the job is doing, for display.</summary>
    public string? Stage { get; init; }

    /// <summary>The objective of the best plan so far.</summary>
    public double? Objective { get; init; }

    /// <summary>The best bound so far.</summary>
    public double? Bound { get; init; }

    /// <summary>The coordinates of the best plan's sites, if they are known.</summary>
    public double[][]? Sites { get; init; }

    /// <summary>The problem document that says why the job failed.</summary>
    public JsonObject? Error { get; init; }

    public double? Gap => Objective is null || Bound is null ? null : Tolerances.GapOf(Objective.Value, Bound.Value);

    public bool IsOver => Status is not (JobStatus.Queued or JobStatus.Running);

    /// <summary>Completes when a later state has taken this one's place.</summary>
    public Task Replaced => _replaced.Task;

    public void MarkReplaced() => _replaced.SetResult();
}
