namespace Varignon;

/// <summary>What makes one plan better than another. Points without weight never count.</summary>
public enum Objective
{
    /// <summary>The least sum of weight times distance, plus site costs.</summary>
    Median,

    /// <summary>The least longest distance; with <see cref="Problem.Blend"/>, a blend of that and the mean.</summary>
    Center,

    /// <summary>
    /// The least sum of the <see cref="Problem.K"/> longest distances, or the least mean distance of the worst-served
    /// <see cref="Problem.Share"/> of the weight.
    /// </summary>
    Centrum,

    /// <summary>
    /// The greatest sum of the <see cref="Problem.K"/> shortest distances, inside <see cref="Problem.Within"/> or else
    /// the demand's convex hull.
    /// </summary>
    AntiCentrum,

    /// <summary>The most weight within <see cref="Problem.Radius"/>.</summary>
    Cover,

    /// <summary>
    /// The fewest sites that bring <see cref="Problem.Share"/> of the weight within <see cref="Problem.Radius"/>, or
    /// the mean distance down to <see cref="Problem.MeanDistance"/>.
    /// </summary>
    Fewest,

    /// <summary>
    /// The least Kolm-Pollak equivalent distance, ln(sum of w exp(K d) / W) / K, where K is
    /// <see cref="Problem.Aversion"/>. Needs sites from a list, a matrix or a network.
    /// </summary>
    Equity,
}
