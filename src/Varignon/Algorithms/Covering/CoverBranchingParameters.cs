namespace Varignon.Algorithms.Covering;

/// <summary>The tuning of <see cref="CoverBranching"/>.</summary>
internal sealed record CoverBranchingParameters
{
    public static CoverBranchingParameters Default { get; } = new();

    /// <summary>The most restarts of the linear program: at the root, and at a node that has a warm start.</summary>
    public (int Root, int Node) Runs { get; init; } = (12, 5);

    /// <summary>Steps between restarts.</summary>
    public int StepsPerRun { get; init; } = 50;

    /// <summary>The multiple of its remaining error by which a relaxation may yet rise. Less gives up sooner.</summary>
    public double Doubt { get; init; } = 0.5;

    /// <summary>The remaining error, in sets, at which a relaxation counts as solved.</summary>
    public double Converged { get; init; } = 1e-3;

    /// <summary>The share by which a relaxation must pass the count: more than single precision loses.</summary>
    public double LpMargin { get; init; } = 1e-4;

    /// <summary>The share that a bound gives away, so that it survives the rounding of a certificate.</summary>
    public double Margin { get; init; } = 1e-6;

    /// <summary>What a row without a multiplier counts in the choice of a set to branch on.</summary>
    public double BaseMultiplier { get; init; } = 0.01;

    public double ScarcityPower { get; init; } = 1;

    /// <summary>What a set with a whole share counts in that choice, so that there always is one.</summary>
    public double BaseShare { get; init; } = 1e-3;

    /// <summary>Work counted per pair of a set and a row for reducing and copying a node.</summary>
    public double WorkPerPair { get; init; } = 30;

    /// <summary>Work counted for a node beyond that, so that tiny ones are not free.</summary>
    public double WorkPerNode { get; init; } = 10_000;
}
