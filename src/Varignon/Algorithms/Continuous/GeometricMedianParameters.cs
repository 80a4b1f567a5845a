namespace Varignon.Algorithms.Continuous;

/// <summary>The tuning of <see cref="GeometricMedian"/>.</summary>
internal sealed record GeometricMedianParameters
{
    public static GeometricMedianParameters Default { get; } = new();

    /// <summary>The most steps. It only guards against a search that neither converges nor stalls.</summary>
    public int MaxSteps { get; init; } = 2000;

    /// <summary>The steps in a row without progress after which rounding is taken to be the limit.</summary>
    public int MaxStalls { get; init; } = 3;

    /// <summary>
    /// A step that leaves less than this share of the slope is progress. Near the optimum the slope still falls when
    /// the cost no longer shows it.
    /// </summary>
    public double ProgressSlopeShare { get; init; } = 0.9;

    /// <summary>
    /// The anchor's share of the stiffness above which it is tested as the optimum. A test takes a pass over the
    /// points, so it is made only when the anchor dominates.
    /// </summary>
    public double AnchorTestShare { get; init; } = 0.2;

    /// <summary>The most dimensions for Newton steps. The time for a Hessian grows as their square.</summary>
    public int MaxNewtonDims { get; init; } = 16;

    /// <summary>The factor by which a failed Newton step is shortened. A large one needs few tries.</summary>
    public double BacktrackingFactor { get; init; } = 4;

    /// <summary>The share of a Newton step at or below which a Weiszfeld step is taken instead.</summary>
    public double MinNewtonShare { get; init; } = 0.05;
}
