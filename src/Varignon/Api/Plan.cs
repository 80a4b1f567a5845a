namespace Varignon;

/// <summary>What is known about a plan's quality.</summary>
public enum PlanStatus
{
    /// <summary>It meets every constraint.</summary>
    Feasible,

    /// <summary>It is also proven to be within 1e-6, relative, of the best possible.</summary>
    Optimal,
}

/// <summary>Why a run ended.</summary>
public enum StopReason
{
    /// <summary>The work was done, or nothing more could be gained.</summary>
    Finished,

    /// <summary>The plan was proven optimal.</summary>
    Optimal,

    /// <summary>The proven gap reached <see cref="SolveOptions.Gap"/>.</summary>
    Gap,

    /// <summary><see cref="SolveOptions.TimeLimit"/> was up.</summary>
    TimeLimit,

    /// <summary>The caller cancelled; the plan is the best so far.</summary>
    Cancelled,
}

/// <summary>
/// The answer to a <see cref="Varignon.Problem"/>. Every figure has been recomputed from the sites. Immutable.
/// </summary>
public sealed class Plan
{
    private readonly PlanFigures _figures;

    internal Plan(Problem problem, PlanFigures figures, IEnumerable<string> warnings)
    {
        Problem = problem;
        _figures = figures;
        Warnings = [.. warnings];
    }

    /// <summary>The problem that this plan answers.</summary>
    public Problem Problem { get; }

    /// <summary>Optimal only when proven.</summary>
    public PlanStatus Status => Gap <= Tolerances.OptimalGap ? PlanStatus.Optimal : PlanStatus.Feasible;

    /// <summary>The value of the problem's objective.</summary>
    public double Objective => _figures.Objective;

    /// <summary>No plan for this problem beats it. Proven, never an estimate; null if none was computed.</summary>
    public double? Bound { get; internal init; }

    /// <summary>The difference of objective and bound as a share of the larger; null without a bound.</summary>
    public double? Gap => Bound is { } bound ? Tolerances.GapOf(Objective, bound) : null;

    /// <summary>
    /// The mean distance over all points, by their weights as given, so that plans under different weightings compare.
    /// </summary>
    public double MeanDistance => _figures.MeanDistance;

    /// <summary>The longest distance of any point, whatever its weight.</summary>
    public double MaxDistance => _figures.MaxDistance;

    /// <summary>
    /// The unit of distances: <c>km</c>, <c>mi</c>, <c>m</c> or <c>min</c>; null for the input's own.
    /// </summary>
    public string? Unit => _figures.Unit;

    /// <summary>The open sites, the existing ones first.</summary>
    public IReadOnlyList<PlanSite> Sites => _figures.Sites;

    /// <summary>Who is served from where, in the demand's order.</summary>
    public IReadOnlyList<Assignment> Assignments => _figures.Assignments;

    /// <summary>The assignments that pass a nearer site by, in their order, each with the reason.</summary>
    public IReadOnlyList<Detour> Detours => _figures.Detours;

    /// <summary>What the caller should know about how the request was read.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Why the run ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The <see cref="SolveOptions.Seed"/> of the run; null for sites that were only evaluated.</summary>
    public long? Seed { get; internal init; }

    /// <summary>
    /// For a published method, the iterations of each link of its chain in the winning run; otherwise empty.
    /// </summary>
    public IReadOnlyList<int> Iterations { get; internal init; } = [];

    /// <summary>
    /// For the bi-partial methods, every partition from one site per point down to the fewest; otherwise empty.
    /// </summary>
    public IReadOnlyList<Merger> Mergers { get; internal init; } = [];

    /// <summary>The longest distance that summaries show, which leaves out the points of weight 0.</summary>
    internal double LongestWithWeight => _figures.LongestWithWeight;

    internal Certificate? Certificate { get; init; }

    /// <summary>The sites that were given, if the plan only prices them.</summary>
    internal SiteList? Evaluated { get; init; }

    /// <summary>The sites' coordinates, if they have any.</summary>
    internal Places? SitePlaces => _figures.SitePlaces;
}
