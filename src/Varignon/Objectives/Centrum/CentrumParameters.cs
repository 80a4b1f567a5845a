namespace Varignon.Objectives;

/// <summary>How the solvers of ordered medians spend their effort. An intensity of 1 is a default solve.</summary>
internal sealed record CentrumParameters
{
    public static CentrumParameters Default { get; } = new();

    /// <summary>The median problems of one turn are this over the points, as each takes time in proportion.</summary>
    public double PlaysTimesPoints { get; init; } = 50_000;

    /// <summary>Fewer do not move the masses, and more no longer change the solution.</summary>
    public (double Least, double Most) Plays { get; init; } = (3, 12);

    /// <summary>The intensity of each, which only has to show who is served worst.</summary>
    public double PlayIntensity { get; init; } = 0.05;

    /// <summary>The share of the time left that one of them may take.</summary>
    public double PlayTimeShare { get; init; } = 0.3;

    /// <summary>The intensity of the local search from any solution but the incumbent.</summary>
    public double SideIntensity { get; init; } = 0.3;

    /// <summary>The intensity of the p-center search that gives one more start.</summary>
    public double CenterIntensity { get; init; } = 0.02;

    /// <summary>The share of the time left for that search.</summary>
    public double CenterTimeShare { get; init; } = 0.2;

    /// <summary>With more points than this, a single site is placed with less precision.</summary>
    public int LargeSingle { get; init; } = 20_000;

    /// <summary>The relative precision of a single site, and that of a first guess on a sample.</summary>
    public (double Small, double Large, double Sample) Precision { get; init; } = (1e-13, 1e-9, 1e-4);

    /// <summary>
    /// With more points than this on the whole globe, the local optima are first compared on a sample.
    /// </summary>
    public int SampledAbove { get; init; } = 5000;

    /// <summary>The points of that sample.</summary>
    public int SampleSize { get; init; } = 2000;
}
