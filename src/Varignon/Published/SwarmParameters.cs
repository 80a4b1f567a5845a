namespace Varignon.Published;

/// <summary>
/// The settings of <see cref="Swarm"/>. The article gives no coefficients; these are Clerc and Kennedy's constriction
/// values.
/// </summary>
internal sealed record SwarmParameters
{
    public static SwarmParameters Default { get; } = new();

    /// <summary>The number of particles, as in the article.</summary>
    public int Particles { get; init; } = 100;

    /// <summary>The steps that each particle flies. More place a facility more precisely, and take longer.</summary>
    public int Flights { get; init; } = 60;

    /// <summary>The share of its velocity that a particle keeps from one step to the next.</summary>
    public double Inertia { get; init; } = 0.7298;

    /// <summary>The largest pull towards a best place, as a multiple of the way there.</summary>
    public double Attraction { get; init; } = 1.49618;

    /// <summary>
    /// The share of its size by which the starting box is widened on every side, since the best allowed place may lie
    /// outside the points.
    /// </summary>
    public double StartMargin { get; init; } = 0.5;
}
