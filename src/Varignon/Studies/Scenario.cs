namespace Varignon;

/// <summary>One problem of a <see cref="Sweep"/>.</summary>
/// <param name="Problem">What is asked.</param>
/// <param name="Options">The effort for this scenario alone; the default if null.</param>
public sealed record Scenario(Problem Problem, SolveOptions? Options = null);

/// <summary>How a scenario ended.</summary>
public enum ScenarioStatus
{
    /// <summary>It has a plan that meets every constraint.</summary>
    Feasible,

    /// <summary>Its plan is also proven optimal.</summary>
    Optimal,

    /// <summary>It is proven to have no plan.</summary>
    Impossible,

    /// <summary>No plan was found, and none was ruled out.</summary>
    NoPlanFound,

    /// <summary>Its settings cannot be honoured together.</summary>
    Refused,
}

/// <summary>
/// The figures and sites of one scenario's plan, without its assignments, so that thousands fit in memory. A figure is
/// null where there is no plan.
/// </summary>
public sealed record ScenarioResult
{
    internal ScenarioResult(Scenario scenario, ScenarioStatus status)
    {
        Scenario = scenario;
        Status = status;
    }

    /// <summary>What was asked.</summary>
    public Scenario Scenario { get; internal init; }

    /// <summary>Whether there is a plan.</summary>
    public ScenarioStatus Status { get; internal init; }

    /// <summary>Why there is no plan; null if there is one.</summary>
    public string? Message { get; internal init; }

    /// <summary>The count that was asked for, or else the number of sites that were opened.</summary>
    public int? Count => Scenario.Problem.Count ?? (Objective is null ? null : Sites.Count);

    /// <inheritdoc cref="Plan.Objective"/>
    public double? Objective { get; internal init; }

    /// <inheritdoc cref="Plan.Bound"/>
    public double? Bound { get; internal init; }

    /// <inheritdoc cref="Plan.Gap"/>
    public double? Gap => Objective is null || Bound is null ? null : Tolerances.GapOf(Objective.Value, Bound.Value);

    /// <inheritdoc cref="Plan.MeanDistance"/>
    public double? MeanDistance { get; internal init; }

    /// <inheritdoc cref="Plan.MaxDistance"/>
    public double? MaxDistance { get; internal init; }

    /// <inheritdoc cref="Plan.Unit"/>
    public string? Unit { get; internal init; }

    /// <summary>
    /// The mean distance of the points that were held out, each to its nearest site; null without any, or if one
    /// reaches no site.
    /// </summary>
    public double? HoldoutMeanDistance { get; internal init; }

    /// <summary>The plan's mean distance under each named weighting, and under every other one in the sweep.</summary>
    public IReadOnlyDictionary<Weighting, double> MeanDistanceByWeighting { get; internal init; } =
        new Dictionary<Weighting, double>();

    /// <summary>
    /// By how much each further site has improved the objective since the next smaller count with the same settings.
    /// </summary>
    public double? Gain { get; internal init; }

    /// <summary>Whether sites have costs, and no other count with the same settings is cheaper.</summary>
    public bool IsCheapest { get; internal init; }

    /// <inheritdoc cref="Plan.Sites"/>
    public IReadOnlyList<PlanSite> Sites { get; internal init; } = [];

    /// <inheritdoc cref="Plan.Warnings"/>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <inheritdoc cref="Plan.StopReason"/>
    public StopReason StopReason { get; internal init; }

    /// <summary>
    /// For small maps: the site of each point of <see cref="Studies.ScenarioSolver.Sample"/>; -1 if it is unserved or
    /// held out.
    /// </summary>
    internal int[] SampleSites { get; init; } = [];

    /// <summary>Why the scenario was refused; null if it was not.</summary>
    internal Diagnostic? Refusal { get; init; }

    /// <summary>The sites, in the form in which they can be evaluated or be a start.</summary>
    internal SiteList SiteList => new(SitePlaces(), Sites.Select(site => site.Id));

    /// <summary>Null if the sites are known by id alone.</summary>
    private Places? SitePlaces()
    {
        if (Sites.Count == 0 || Sites[0].Coordinates is null)
            return null;
        Places? sameKind = Scenario.Problem.Candidates?.Places ?? Scenario.Problem.Demand.Places;
        return sameKind?.Like([.. Sites.Select(site => site.Coordinates!)]);
    }
}
