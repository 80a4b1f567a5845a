namespace Varignon.Algorithms.Lagrangian;

/// <summary>The tuning of <see cref="DualAscent"/>.</summary>
internal sealed record DualAscentParameters
{
    public static DualAscentParameters Default { get; } = new();

    // The ascent.

    /// <summary>
    /// The temperature to start from, as a share of one site's cost. A higher one converges more quickly, to
    /// multipliers that are further from the best.
    /// </summary>
    public double StartTemperature { get; init; } = 0.03;

    /// <summary>The largest share of its last move by which a multiplier is carried on. More can overshoot.</summary>
    public double MaxMomentum { get; init; } = 0.85;

    /// <summary>The last steps of a run make no stretch, so that the rows end in balance.</summary>
    public int FinalStepsWithoutStretch { get; init; } = 2;

    /// <summary>The stretch of the margins per relative surplus of open columns. Below 1, it is damped.</summary>
    public double StretchGain { get; init; } = 0.3;

    /// <summary>The largest share by which one step stretches or shrinks the margins, to keep it stable.</summary>
    public double MaxStretch { get; init; } = 0.1;

    // The first multipliers.

    /// <summary>
    /// A multiplier starts at most this multiple of the row's cost above that cost, so that a distant second site does
    /// not dominate.
    /// </summary>
    public double MaxRoomPerRowCost { get; init; } = 2.5;

    /// <summary>If it is more, this multiple of the mean row's cost is the limit, for rows near their site.</summary>
    public double MaxRoomPerMeanCost { get; init; } = 10;

    /// <summary>The share of a site's loss that counts towards the first level, which should start low.</summary>
    public double LevelLossShare { get; init; } = 0.8;

    /// <summary>One in this number of sites may be below the first level, so that outliers do not set it.</summary>
    public int SitesPerLevelOutlier { get; init; } = 50;

    // Rounding.

    /// <summary>The first reward for being open, as a share of one site's cost. It should hardly disturb.</summary>
    public double FirstReward { get; init; } = 0.004;

    /// <summary>The factor by which the reward grows over all steps, to a good part of a site's cost.</summary>
    public double RewardGrowth { get; init; } = 75;

    /// <summary>The reward as a multiple of the temperature. A higher one forces decisions sooner.</summary>
    public double RewardPerTemperature { get; init; } = 12;

    /// <summary>The share by which a column's reward is raised at most, at random, to break ties.</summary>
    public double RewardNoise { get; init; } = 0.1;

    /// <summary>The momentum while rounding. It is moderate, as the fixed costs change at every step.</summary>
    public double RoundingMomentum { get; init; } = 0.5;
}
