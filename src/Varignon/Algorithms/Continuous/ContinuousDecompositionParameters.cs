namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The tuning of <see cref="ContinuousDecomposition"/>. Each tolerance is the gain, as a share of a site's mean cost,
/// below which a site stays where it is.
/// </summary>
internal sealed record ContinuousDecompositionParameters
{
    public static ContinuousDecompositionParameters Default { get; } = new();

    /// <summary>The tolerance before a region is annealed. It is loose, as the sites are about to move again.</summary>
    public double StartTolerance { get; init; } = 1e-4;

    /// <summary>The tolerance after a region is annealed. It is moderate, as later rounds refine the result.</summary>
    public double AnnealedTolerance { get; init; } = 1e-5;

    /// <summary>The tolerance of a round that only settles the sites. It is tight, as precision is the aim.</summary>
    public double SettlingTolerance { get; init; } = 1e-8;
}
