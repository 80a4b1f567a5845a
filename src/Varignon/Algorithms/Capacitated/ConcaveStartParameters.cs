namespace Varignon.Algorithms.Capacitated;

/// <summary>The tuning of <see cref="ConcaveStart"/>.</summary>
internal sealed record ConcaveStartParameters
{
    public static ConcaveStartParameters Default { get; } = new();

    /// <summary>
    /// How many times a site's fixed cost the economies that it loses must be. Up to this, the model without them has
    /// about three times the sites at most, and its lower bound is worth keeping.
    /// </summary>
    public double Dominance { get; init; } = 4;

    /// <summary>The factor from one count tried to the next. The search mends what is left.</summary>
    public double CountGrowth { get; init; } = 1.5;

    /// <summary>Counts are tried up to this multiple of the best so far, as constructed costs are noisy.</summary>
    public int Patience { get; init; } = 4;

    /// <summary>The cells of the level on which a count is judged. A rough cost is enough.</summary>
    public (double PerSite, double Extra) Cells { get; init; } = (20, 500);
}
