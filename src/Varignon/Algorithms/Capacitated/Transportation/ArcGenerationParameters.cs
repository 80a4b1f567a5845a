namespace Varignon.Algorithms.Capacitated;

/// <summary>The tuning of <see cref="ArcGeneration"/>.</summary>
internal sealed record ArcGenerationParameters
{
    public static ArcGenerationParameters Default { get; } = new();

    /// <summary>
    /// The number of nearest sites that each point starts with. More make each solve slower, and fewer need more rounds
    /// of pricing.
    /// </summary>
    public int InitialArcsPerPoint { get; init; } = 5;
}
