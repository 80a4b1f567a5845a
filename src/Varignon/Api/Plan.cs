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

/// <summary>An open site of a plan.</summary>
public sealed class PlanSite
{
    internal PlanSite(string id, IReadOnlyList<double>? coordinates, bool existing) =>
        (Id, Coordinates, Existing) = (id, coordinates, existing);

    /// <summary>Its name, unique within the plan.</summary>
    public string Id { get; }

    /// <summary>Where it stands, in the demand's kind of coordinates (latitude first); null if only its id is known.</summary>
    public IReadOnlyList<double>? Coordinates { get; }

    /// <summary>Whether it is one of <see cref="Problem.Existing"/>.</summary>
    public bool Existing { get; }

    /// <summary>The sum of its points' loads.</summary>
    public double Load { get; internal init; }

    /// <summary>The most load that it may have; null without a limit.</summary>
    public double? Capacity { get; internal init; }

    /// <summary>The least load that it must have.</summary>
    public double MinLoad { get; internal init; }

    /// <summary>Its load as a share of its capacity; null without a limit.</summary>
    public double? Utilisation => Capacity == 0 ? 1 : Load / Capacity;

    /// <summary>How many points it serves, in whole or in part.</summary>
    public int Points { get; internal init; }

    /// <summary>The mean distance of its points, by their weights as given; 0 if they weigh nothing.</summary>
    public double MeanDistance { get; internal init; }

    /// <summary>The distance of its farthest point.</summary>
    public double MaxDistance { get; internal init; }

    /// <summary>What the site itself costs, without distance.</summary>
    public double Cost { get; internal init; }
}

/// <summary>Which site serves a point.</summary>
public readonly struct Assignment
{
    internal Assignment(int point, int site, double distance, double share) =>
        (Point, Site, Distance, Share) = (point, site < 0 ? null : site, distance, share);

    /// <summary>The point's index in the demand.</summary>
    public int Point { get; }

    /// <summary>The site's index in <see cref="Plan.Sites"/>; null if the point is left unserved.</summary>
    public int? Site { get; }

    /// <summary>The distance between them. For an unserved point, that of its nearest site; infinite if it reaches none.</summary>
    public double Distance { get; }

    /// <summary>The part of the point's demand that goes to this site.</summary>
    public double Share { get; }
}

/// <summary>The answer to a <see cref="Varignon.Problem"/>. Every figure has been recomputed from the sites. Immutable.</summary>
public sealed class Plan
{
    private readonly Evaluation _pricing;

    internal Plan(Problem problem, Evaluation pricing, IEnumerable<string> warnings) =>
        (Problem, _pricing, Warnings) = (problem, pricing, [.. warnings]);

    /// <summary>The problem that this plan answers.</summary>
    public Problem Problem { get; }

    /// <summary>Optimal only when proven.</summary>
    public PlanStatus Status => Gap <= Tolerances.OptimalGap ? PlanStatus.Optimal : PlanStatus.Feasible;

    /// <summary>The value of the problem's objective.</summary>
    public double Objective => _pricing.Objective;

    /// <summary>No plan for this problem beats it. Proven, never an estimate; null if none was computed.</summary>
    public double? Bound { get; internal init; }

    /// <summary>The difference of objective and bound as a share of the larger; null without a bound.</summary>
    public double? Gap => Bound is { } bound ? Tolerances.GapOf(Objective, bound) : null;

    /// <summary>The mean distance over all points, by their weights as given, so that plans under different weightings compare.</summary>
    public double MeanDistance => _pricing.MeanDistance;

    /// <summary>The longest distance of any point, whatever its weight.</summary>
    public double MaxDistance => _pricing.MaxDistance;

    /// <summary>The unit of distances: <c>km</c>, <c>mi</c>, <c>m</c> or <c>min</c>; null for the input's own.</summary>
    public string? Unit => _pricing.Unit;

    /// <summary>The open sites, the existing ones first.</summary>
    public IReadOnlyList<PlanSite> Sites => _pricing.Sites;

    /// <summary>Who is served from where, in the demand's order.</summary>
    public IReadOnlyList<Assignment> Assignments => _pricing.Assignments;

    /// <summary>The assignments that pass a nearer site by, in their order, each with the reason.</summary>
    public IReadOnlyList<Detour> Detours => _pricing.Detours;

    /// <summary>What the caller should know about how the request was read.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Why the run ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The <see cref="SolveOptions.Seed"/> of the run; null for sites that were only evaluated.</summary>
    public long? Seed { get; internal init; }

    /// <summary>For a published method, the iterations of each link of its chain in the winning run; otherwise empty.</summary>
    public IReadOnlyList<int> Iterations { get; internal init; } = [];

    /// <summary>For the bi-partial methods, every partition from one site per point down to the fewest; otherwise empty.</summary>
    public IReadOnlyList<Merger> Mergers { get; internal init; } = [];

    internal Certificate? Certificate { get; init; }

    internal Allocation? Served => _pricing.Served;

    /// <summary>The sites that were given, if the plan only prices them.</summary>
    internal SiteList? Evaluated { get; init; }

    /// <summary>The sites' coordinates, if they have any.</summary>
    internal Places? SitePlaces => _pricing.SitePlaces;
}

/// <summary>What the evaluator finds out about a choice of sites.</summary>
internal sealed record Evaluation(
    double Objective,
    double MeanDistance,
    double MaxDistance,
    string? Unit,
    IReadOnlyList<PlanSite> Sites,
    Places? SitePlaces,
    IReadOnlyList<Assignment> Assignments,
    IReadOnlyList<Detour> Detours
)
{
    /// <summary>Null if each point goes to its nearest site.</summary>
    public Allocation? Served { get; init; }
}
