namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// What a bound gives away so that floating-point error cannot make it false. Each allowance must be applied in the
/// direction that weakens the bound.
/// </summary>
internal static class RoundingAllowance
{
    /// <summary>
    /// More than the error, in radians, of an arc between two stored unit vectors or of a tangent plane to it.
    /// </summary>
    public const double Arc = 2e-14;

    /// <summary>
    /// More than the relative error of a distance or of its tangent plane, which each take only a few operations.
    /// </summary>
    public const double Distance = 1e-14;

    /// <summary>
    /// The share by which a box's size is enlarged before a point is dropped as too far from the box. Keeping a point
    /// needlessly only costs time, but dropping one wrongly loses gain.
    /// </summary>
    public const double BoxSize = 1e-12;

    /// <summary>
    /// The share by which a bound widens the limits on a site's load. A solution may pass them by
    /// <see cref="Tolerances.Load"/>, and the bound must admit that solution though it adds the loads in another order.
    /// </summary>
    public const double LoadLimit = 100 * Tolerances.Load;

    /// <summary>
    /// The share taken off the total load before counting the sites needed to hold it, so that a load that just fits
    /// never seems to need one more site.
    /// </summary>
    public const double TotalLoad = 1e-9;

    /// <summary>
    /// The share by which the peak of a capacitated bound is raised. The recheck has its own rounding errors, and must
    /// still come out below the peak.
    /// </summary>
    public const double CapacitatedPeak = 1e-9;

    /// <summary>A little more than 2^-52, which is twice the relative error of one operation on doubles.</summary>
    private const double ErrorPerOperation = 2.3e-16;

    /// <summary>The errors that the terms bring into a sum are counted as this many more operations.</summary>
    private const double OperationsInTerms = 256;

    /// <summary>Doubles hold every integer up to 2^53, about 9e15. Bounds near that are not rounded.</summary>
    private const double LargestRounded = 1e15;

    /// <summary>
    /// More than the relative error of a plain sum of terms of one sign, each right to a few units in the last place.
    /// </summary>
    public static double ForSum(int terms) => (terms + OperationsInTerms) * ErrorPerOperation;

    /// <summary>Rounds a lower bound up if the objective is known to be a <paramref name="whole"/> number.</summary>
    public static double RoundedUp(double bound, bool whole) =>
        whole && bound < LargestRounded ? Math.Ceiling(bound) : bound;
}
