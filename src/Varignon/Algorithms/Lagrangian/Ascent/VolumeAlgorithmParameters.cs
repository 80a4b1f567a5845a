namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The tuning of <see cref="VolumeAlgorithm"/>. The <em>pace</em> is a step's length as a multiple of the step that
/// would reach the target if the function were linear. The <em>blend</em> is a new subgradient's share of the
/// direction.
/// </summary>
internal sealed record VolumeAlgorithmParameters
{
    public static VolumeAlgorithmParameters Default { get; } = new();

    /// <summary>The first pace. It is short, because the ascent starts from good multipliers.</summary>
    public double InitialPace { get; init; } = 0.1;

    /// <summary>The longest pace, which is the usual limit on Polyak's step.</summary>
    public double MaximumPace { get; init; } = 2;

    /// <summary>The pace below which steps gain too little to go on.</summary>
    public double MinimumPace { get; init; } = 1e-5;

    /// <summary>The factor on the pace after a step that improved and could have been longer.</summary>
    public double PaceGrowth { get; init; } = 1.1;

    /// <summary>The factor on the pace after a run of failed steps.</summary>
    public double PaceDecay { get; init; } = 0.67;

    /// <summary>The failed steps that make such a run. Failures still improve the direction, but take time.</summary>
    public int FailuresPerDecay { get; init; } = 15;

    /// <summary>The least gap that a step aims to close, as a share of the target, lest steps vanish near it.</summary>
    public double MinimumGap { get; init; } = 1e-4;

    /// <summary>The first upper limit on the blend. A larger blend turns faster, and zigzags more.</summary>
    public double InitialBlendLimit { get; init; } = 0.1;

    /// <summary>The lowest that the upper limit on the blend falls, so that the direction can always turn.</summary>
    public double FinalBlendLimit { get; init; } = 0.005;

    /// <summary>The ratio of the upper limit on the blend to the lower, so that every subgradient counts.</summary>
    public double BlendRange { get; init; } = 10;

    /// <summary>The factor by which the limits on the blend fall, to average over more steps as time goes on.</summary>
    public double BlendDecay { get; init; } = 0.7;

    /// <summary>The steps between two such falls.</summary>
    public int StepsPerBlendDecay { get; init; } = 150;
}
