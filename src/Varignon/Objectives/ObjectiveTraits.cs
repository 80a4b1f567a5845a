using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Which of the rules that all objectives share go with one of them.</summary>
internal sealed record ObjectiveTraits
{
    public required Sense Sense { get; init; }

    /// <summary>
    /// Whether the costs of sites, load and distance count. If not, the model is compiled without them.
    /// </summary>
    public required bool UsesCosts { get; init; }

    public required bool TakesLoadLimits { get; init; }

    /// <summary>Whether it takes a limit on every point's distance.</summary>
    public required bool TakesReach { get; init; }

    public required ContinuousSupport SitesAnywhere { get; init; }

    /// <summary>Whether the number of sites is the answer, and so may not be given.</summary>
    public bool FindsCount { get; init; }

    /// <summary>Whether points are better off far from the sites.</summary>
    public bool SitesAreUnwanted { get; init; }
}

/// <summary>Whether an objective can place sites anywhere, and not only choose them from a list.</summary>
internal enum ContinuousSupport
{
    None,
    TwoDimensions,
    AnyDimensions,
}
