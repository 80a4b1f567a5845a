namespace Varignon.Algorithms.Discrete;

/// <summary>The tuning of <see cref="CoreAnnealing"/> and <see cref="RowPenalties"/>.</summary>
internal sealed record CoreAnnealingParameters
{
    public static CoreAnnealingParameters Default { get; } = new();

    /// <summary>The highest reduced cost in the core, as a multiple of the gap per site.</summary>
    public double MaxReducedCost { get; init; } = 5;

    /// <summary>The candidates per site that the core has at most. More make every pass slower.</summary>
    public int CandidatesPerSite { get; init; } = 12;

    /// <summary>The candidates that it may have on top of those, so that few sites get a choice.</summary>
    public int ExtraCandidates { get; init; } = 200;

    /// <summary>A row ends where its columns are open by this much in all. Shorter rows are quicker.</summary>
    public double OpennessPerRow { get; init; } = 6;

    /// <summary>The independent runs, whose results are recombined.</summary>
    public int Runs { get; init; } = 4;

    /// <summary>The work of a run at default effort, in entries visited.</summary>
    public double RunWork { get; init; } = 1.5e8;

    /// <summary>The passes of a run for each column of the core at most, so that a small model is quick.</summary>
    public double MaxPassesPerColumn { get; init; } = 200;

    /// <summary>The first temperature, as a share of the gap per site. It should let most sites move.</summary>
    public double HotTemperature { get; init; } = 1;

    /// <summary>The last temperature, in the same unit. Below it, hardly any site moves.</summary>
    public double ColdTemperature { get; init; } = 0.1;

    /// <summary>A row gets a penalty if leaving it out adds more than this multiple of a site's mean worth.</summary>
    public double ForbiddingWorths { get; init; } = 2;

    /// <summary>The share by which a penalty grows in a pass that leaves its row out.</summary>
    public double PenaltyGrowth { get; init; } = 0.1;

    /// <summary>The share by which all penalties shrink after a pass that leaves no row out.</summary>
    public double PenaltyDecay { get; init; } = 0.1;
}
