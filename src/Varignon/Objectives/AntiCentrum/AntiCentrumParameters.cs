namespace Varignon.Objectives;

/// <summary>How the <see cref="AntiCentrumSolver"/> spends its effort.</summary>
internal sealed record AntiCentrumParameters
{
    public static AntiCentrumParameters Default { get; } = new();

    /// <summary>
    /// The range of the number of starts in one turn. Sites anywhere get the least, as each is costly.
    /// </summary>
    public (double Least, double Most) Attempts { get; init; } = (4, 40);

    /// <summary>In distances: what the first placings of all starts from a list may measure together.</summary>
    public double DiscreteWork { get; init; } = 1e7;

    /// <summary>In looks at a point: the work of placing all sites anywhere once, and of their bound.</summary>
    public double ContinuousWork { get; init; } = 3e8;

    /// <summary>How often each site is moved after all are placed. Later moves rarely gain.</summary>
    public int MovesPerSite { get; init; } = 2;

    /// <summary>
    /// The relative gap at which the search for a place ends. For one site, its own and the bound's add up to less than
    /// the gap of optimality.
    /// </summary>
    public (double OneSite, double Several, double Bound) Tolerance { get; init; } =
        (0.1 * Tolerances.OptimalGap, 1e-4, 0.5 * Tolerances.OptimalGap);
}
