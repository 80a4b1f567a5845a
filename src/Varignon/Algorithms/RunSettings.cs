using Varignon.Modeling;

namespace Varignon.Algorithms;

/// <summary>How one model is to be solved, be it the caller's or a subproblem.</summary>
/// <param name="Seed">Seeds every random choice.</param>
internal sealed record RunSettings(long Seed)
{
    /// <summary>New sites to begin from, no more than may open. They need not stand at allowed places.</summary>
    public Facility[]? Start { get; init; }

    /// <summary>Multiplies the work of the first turns. 1 is the default effort.</summary>
    public double Intensity { get; init; } = 1;

    /// <summary>The least intensity of the bound's first turn, as a rough bound is seldom of use.</summary>
    public double LeastProofIntensity { get; init; } = 1;

    public bool NoBound { get; init; }

    /// <summary>The proven gap at which to stop, if not that of optimality.</summary>
    public double? Gap { get; init; }

    /// <summary>
    /// How many runs a published method gets, or turns the search before the bound's first. Null is 1.
    /// </summary>
    public int? Restarts { get; init; }

    /// <summary>Whether to go on after the default work. A subproblem never does, whatever time is left.</summary>
    public bool GoesOn { get; init; }

    /// <summary>If set, says when a turn has run so far past the end that it is dropped.</summary>
    public Func<bool>? IsOverdue { get; init; }

    public Action<RunProgress>? Progress { get; init; }

    /// <summary>The start with each site moved to the nearest allowed place; empty without one.</summary>
    public Facility[] AllowedStart(SiteDomain domain) => Array.ConvertAll(Start ?? [], domain.Allowed);
}

/// <summary>Where a run stands.</summary>
/// <param name="Stage">What it is doing, in a word.</param>
/// <param name="Objective">That of the best solution so far, if there is one.</param>
/// <param name="Bound">The best bound so far, if there is one.</param>
/// <param name="Facilities">The new sites of that solution.</param>
internal sealed record RunProgress(string Stage, double? Objective, double? Bound, Facility[]? Facilities);
