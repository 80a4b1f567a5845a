namespace Varignon.Algorithms.Covering;

/// <summary>The tuning of <see cref="CoveringLp"/>.</summary>
internal sealed record CoveringLpParameters
{
    public static CoveringLpParameters Default { get; } = new();

    /// <summary>The length of a step, as a share of the longest at which the method is sure to converge.</summary>
    public double Step { get; init; } = 0.99;

    /// <summary>The range of the balance, so that neither side comes to a halt once the other has converged.</summary>
    public (double Least, double Most) Balance { get; init; } = (0.01, 100);

    /// <summary>
    /// Passes of scaling the multipliers. The first makes them feasible, and later ones use up slack.
    /// </summary>
    public int ScalingPasses { get; init; } = 1;

    /// <summary>Work counted in each step for a row or a block, beyond its entries.</summary>
    public int WorkPerLine { get; init; } = 6;
}
