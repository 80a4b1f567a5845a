namespace Varignon.Objectives;

/// <summary>
/// How the <see cref="CapacitatedCoveringSolver"/> spends its effort. An intensity of 1 is a default solve.
/// </summary>
internal sealed record CapacitatedCoveringParameters
{
    public static CapacitatedCoveringParameters Default { get; } = new();

    /// <summary>The intensity of the search without limits, which only gives candidates and a bound.</summary>
    public double RelaxedIntensity { get; init; } = 0.3;

    /// <summary>The share of the time left for that search, and for its bound.</summary>
    public double RelaxedTimeShare { get; init; } = 0.3;

    /// <summary>
    /// The intensity of the median problem's search. With many points the search by its relaxation, which builds on
    /// it, gains more in the same time.
    /// </summary>
    public (double Few, double Many) ReductionIntensity { get; init; } = (0.5, 0.03);

    /// <summary>Up to this many points count as few.</summary>
    public int FewPoints { get; init; } = 1000;

    /// <summary>
    /// The median problem aims at this share of the gap asked for, as distances and rounding take some.
    /// </summary>
    public double GapMargin { get; init; } = 0.5;

    /// <summary>How many points, drawn by weight, become candidates when sites may stand anywhere.</summary>
    public (int PerSite, int Extra) Sample { get; init; } = (15, 50);

    /// <summary>
    /// How often each site of the solution without limits is a candidate, as a dense place may need several.
    /// </summary>
    public int Copies { get; init; } = 4;
}
