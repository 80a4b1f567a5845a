namespace Varignon.Algorithms.Continuous;

/// <summary>The tuning of <see cref="Annealer"/>.</summary>
internal sealed record AnnealerParameters
{
    public static AnnealerParameters Default { get; } = new();

    /// <summary>
    /// The slots added to one and a half times the starting sites when their number is free, so that a small solution
    /// also has room to grow.
    /// </summary>
    public int SpareSlots { get; init; } = 4;

    /// <summary>
    /// The most dimensions that get a schedule's full work. A unit of work takes longer with every axis, so beyond this
    /// the work shrinks in proportion.
    /// </summary>
    public int FullWorkDims { get; init; } = 3;

    /// <summary>The trials between updates of the temperature and tests of the stop rule, which take time.</summary>
    public int TrialsPerTemperature { get; init; } = 16;

    /// <summary>
    /// The gain, as a share of a site's mean cost, below which a site stays where it is during a trial. A smaller one
    /// judges a move more precisely, but leaves time for fewer trials.
    /// </summary>
    public double TrialTolerance { get; init; } = 2e-4;

    /// <summary>The most rounds of locate-allocate in a trial. It limits the time that one move can take.</summary>
    public int MaxTrialRounds { get; init; } = 40;

    /// <summary>The most passes over all sites when converging. It limits the time spent on a slow descent.</summary>
    public int MaxConvergencePasses { get; init; } = 20;

    /// <summary>The most rounds of locate-allocate in such a pass. The stop rule is tested between passes.</summary>
    public int RoundsPerPass { get; init; } = 15;
}
