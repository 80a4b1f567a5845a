namespace Varignon.Objectives;

/// <summary>
/// How the <see cref="CapacitatedCenterSolver"/> spends its effort. An intensity of 1 is a default solve.
/// </summary>
internal sealed record CapacitatedCenterParameters
{
    public static CapacitatedCenterParameters Default { get; } = new();

    /// <summary>The intensity of the two solves that give the ends of the bisection.</summary>
    public double StartIntensity { get; init; } = 0.3;

    /// <summary>The share of the time left for the center without limits, which only gives the lower end.</summary>
    public double RelaxedTimeShare { get; init; } = 0.2;

    /// <summary>The intensity of one step, which starts from the incumbent and needs only to be feasible.</summary>
    public double StepIntensity { get; init; } = 0.1;

    /// <summary>The steps of one turn, below and above <see cref="LargeDemand"/>.</summary>
    public (int Small, int Large) Steps { get; init; } = (12, 5);

    /// <summary>With more points than this, a step takes about a second.</summary>
    public int LargeDemand { get; init; } = 2000;

    /// <summary>The relative width at which the bisection ends.</summary>
    public double Precision { get; init; } = 1e-7;

    /// <summary>
    /// The same at the default effort for more than a <see cref="SmallDemand"/>, where steps take time.
    /// </summary>
    public double RoughWidth { get; init; } = 0.003;

    /// <summary>In points.</summary>
    public int SmallDemand { get; init; } = 30;

    /// <summary>
    /// A solution that passes a step's limit by this share has still met it, as reach has a tolerance.
    /// </summary>
    public double LimitMargin { get; init; } = 1e-9;
}
