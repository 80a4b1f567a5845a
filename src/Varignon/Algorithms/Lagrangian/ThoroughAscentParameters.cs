namespace Varignon.Algorithms.Lagrangian;

/// <summary>The tuning of <see cref="ThoroughAscent"/>. Temperatures are shares of the gap per site.</summary>
internal sealed record ThoroughAscentParameters
{
    public static ThoroughAscentParameters Default { get; } = new();

    /// <summary>The first temperature. A multiplier moves by about one temperature in a step.</summary>
    public double HotTemperature { get; init; } = 0.2;

    /// <summary>The last temperature. The smoothing takes about this share of the gap from the bound.</summary>
    public double ColdTemperature { get; init; } = 0.005;

    /// <summary>The factor on the temperature from stage to stage.</summary>
    public double Cooling { get; init; } = 0.6;

    /// <summary>A stage that gains this number of temperatures per site is repeated, as it has not settled.</summary>
    public double ClimbingGain { get; init; } = 3;

    /// <summary>The stages after which a run ends, which limits its time.</summary>
    public int MaxStages { get; init; } = 40;

    /// <summary>The work of a stage at default effort, in entries visited.</summary>
    public double StageWork { get; init; } = 5e7;

    /// <summary>The steps that a stage has at least, so that momentum builds up.</summary>
    public double MinSteps { get; init; } = 15;

    /// <summary>The steps that a stage has at most at default effort, so that a small model is quick.</summary>
    public double MaxSteps { get; init; } = 100;

    /// <summary>The momentum. It is higher than in short runs, as there is time to recover from overshooting.</summary>
    public double MaxMomentum { get; init; } = 0.9;

    /// <summary>A candidate whose reduced cost is above this number of temperatures sits out the next stage.</summary>
    public double WorkingTemperatures { get; init; } = 12;

    /// <summary>How far a row reaches, as a multiple of its multiplier. Longer rows are rebuilt less often.</summary>
    public double Reach { get; init; } = 2;

    /// <summary>The entries that a row has at least, so that a small multiplier has room to rise.</summary>
    public int MinRowEntries { get; init; } = 16;

    /// <summary>The entries that all rows have on top of those, so that a small model has whole rows.</summary>
    public double MinEntries { get; init; } = 2e5;

    /// <summary>The entries that all rows may have, which limits memory.</summary>
    public double MaxEntries { get; init; } = 2e7;
}
