namespace Varignon.Algorithms.Lagrangian;

/// <summary>The tuning of <see cref="QuasiNewton"/>.</summary>
internal sealed record QuasiNewtonParameters
{
    public static QuasiNewtonParameters Default { get; } = new();

    /// <summary>The steps remembered. More describe the curvature better, and make each direction cost more.</summary>
    public int Memory { get; init; } = 12;

    /// <summary>The share of the increase predicted by the slope that a step must achieve (Armijo's rule).</summary>
    public double SufficientIncrease { get; init; } = 1e-4;

    /// <summary>The factor by which a rejected step is shortened. A smaller one needs fewer evaluations.</summary>
    public double Backtracking { get; init; } = 0.3;

    /// <summary>The share of a full step below which the line search gives up, and the ascent ends.</summary>
    public double ShortestStep { get; init; } = 1e-9;
}
