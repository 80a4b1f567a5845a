namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The tuning of <see cref="CapacitatedPeakSearch"/>. Any values give a valid ceiling, but the recheck of a stored
/// certificate relies on meeting the ceilings that the solver met. A <em>stride</em> is how much the cost of a unit
/// of load can change within a box.
/// </summary>
internal sealed record CapacitatedPeakSearchParameters
{
    public static CapacitatedPeakSearchParameters Default { get; } = new();

    /// <summary>
    /// The boxes that are searched in parallel. There are enough to keep all threads busy, and their number is fixed
    /// so that the result does not depend on the threads.
    /// </summary>
    public int Tasks { get; init; } = 64;

    /// <summary>
    /// The discs that reach a box are copied only if they are at most this share, or it would not pay.
    /// </summary>
    public double CopyShare { get; init; } = 0.85;

    /// <summary>
    /// How far the duals within a box may fall below its own, in strides. Less drops far points sooner, and more lets
    /// the small boxes reach their best duals.
    /// </summary>
    public double DualRange { get; init; } = 1.5;

    /// <summary>
    /// The least stride, as a share of the profits' magnitude per load, so a tiny box's dual can move.
    /// </summary>
    public double MinimumStride { get; init; } = 1e-9;

    /// <summary>The dual is found to within a stride divided by this. More is tighter, and takes more passes.</summary>
    public double DualResolution { get; init; } = 64;

    /// <summary>The most duals tried for a box. It ends the search when no dual meets the limits.</summary>
    public int MaximumDualTrials { get; init; } = 100;
}
