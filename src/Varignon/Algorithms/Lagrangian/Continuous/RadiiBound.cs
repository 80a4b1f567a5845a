using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian lower bound that a set of radii proves for the multi-source Weber problem: the weighted sum of the
/// radii, less the peak gain for every site (docs/proofs.md).
/// </summary>
/// <param name="Radii">The radii, quantised as a certificate stores them.</param>
/// <param name="Scale">Their scale in the certificate.</param>
/// <param name="Peak">No place gains more.</param>
/// <param name="Bound">The bound on the raw cost.</param>
internal sealed record RadiiBound(double[] Radii, double Scale, double Peak, double Bound)
{
    /// <summary>
    /// The allowances for a sum that are added to the ceiling to give the peak. The recheck has its own rounding
    /// errors, and must still come out below the peak.
    /// </summary>
    private const int PeakAllowances = 4;

    /// <summary>
    /// The allowances given away on each term of the bound: one for the rounding errors here, and one so that the
    /// recheck, which gives away its own, still reaches the bound.
    /// </summary>
    private const int BoundAllowances = 2;

    /// <summary>Searches for the peak of any radii, and works out their bound.</summary>
    /// <param name="model">Gives the count or the fixed cost of the sites.</param>
    /// <param name="points">The model's points, or a coarse level of them.</param>
    /// <param name="radii">One per point. They are not changed.</param>
    /// <param name="floor">Should be a gain that some place reaches, but the bound is valid in any case.</param>
    /// <param name="tolerance">How far the peak may stay above the greatest gain.</param>
    /// <param name="context">The bound gets looser if its time runs out.</param>
    public static (RadiiBound Proof, Peaks Peaks) For(
        WeberModel model,
        PointSet points,
        double[] radii,
        double floor,
        double tolerance,
        SearchContext context
    )
    {
        double[] quantised = [.. radii];
        double scale = Certificate.Quantise(quantised);
        double[] capped = Capped(points, quantised);
        Peaks peaks = PeakSearch.Run(points, capped, floor, tolerance, context);

        double allowance = RoundingAllowance.ForSum(model.DemandCount);
        double peak = peaks.Ceiling * (1 + PeakAllowances * allowance);
        double safePeak = peak * (1 + BoundAllowances * allowance);
        double safeTotal = SafeWeightedSum(points, capped, allowance);
        double bound = BoundFrom(model, safeTotal, safePeak);
        return (new RadiiBound(quantised, scale, peak, bound), peaks);
    }

    /// <summary>Cuts each radius to the distance to the nearest existing site, so those sites gain nothing.</summary>
    private static double[] Capped(PointSet points, double[] radii)
    {
        if (points.Caps is not { } caps)
            return radii;
        return [.. radii.Select((radius, i) => Math.Min(radius, caps[i]))];
    }

    /// <summary>The sum of weight times radius, lowered by more than its own error and that of the arcs.</summary>
    private static double SafeWeightedSum(PointSet points, double[] radii, double allowance)
    {
        var sum = default(Sum);
        for (int i = 0; i < points.Count; i++)
            sum.Add(points.Weights[i] * radii[i]);

        double total = sum.Value * (1 - BoundAllowances * allowance);
        if (points.Geometry.IsSphere)
            total -= BoundAllowances * RoundingAllowance.Arc * Sum.Of(points.Weights);
        return total;
    }

    private static double BoundFrom(WeberModel model, double total, double peak)
    {
        if (model.Count is { } count)
            return total - count * peak;

        // With a free count, the radii are scaled down until no site gains more than its fixed cost.
        double scaling = model.FixedCost!.Value / Math.Max(peak, double.Epsilon);
        return total * Math.Min(1, scaling);
    }
}
