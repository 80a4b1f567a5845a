using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>Quantised radii, a peak that no place's gain exceeds, and the raw bound that follows.</summary>
internal sealed record RadiiBound(double[] Radii, double Scale, double Peak, double Bound)
{
    /// <summary>Searches for the peak of any radii. <paramref name="floor"/> should be a gain that some place reaches; the bound is valid in any case.</summary>
    public static (RadiiBound Proof, Peaks Peaks) For(
        WeberModel problem,
        PointSet points,
        double[] radii,
        double floor,
        double tolerance,
        SearchContext context
    )
    {
        double[] stored = [.. radii];
        double scale = Certificate.Quantise(stored);
        double[] capped = points.Caps is null
            ? stored
            : [.. stored.Select((radius, i) => Math.Min(radius, points.Caps[i]))];
        Peaks peaks = new PeakSearch(points, capped, floor, tolerance, 2e7 + 1e4 * points.Count, context).Run();

        // On a wide plateau the work runs out in one corner; a looser search that ends is then the better one.
        for (int tries = 0; peaks.RanOutOfWork && tries < 8; tries++)
            peaks = new PeakSearch(points, capped, floor, tolerance *= 20, 2e7 + 1e4 * points.Count, context).Run();

        // The recheck has its own rounding errors, and must still come out below the peak.
        double peak = peaks.Ceiling * (1 + 4 * RoundingAllowance.ForSum(problem.DemandCount));
        var sum = default(Sum);
        for (int i = 0; i < points.Count; i++)
            sum.Add(points.Weights[i] * capped[i]);
        double total =
            sum.Value * (1 - 2 * RoundingAllowance.ForSum(problem.DemandCount))
            - (points.Geometry.IsSphere ? 2 * RoundingAllowance.Arc * Sum.Of(points.Weights) : 0);
        double safe = peak * (1 + 2 * RoundingAllowance.ForSum(problem.DemandCount));
        double bound = problem.Count is { } count
            ? total - count * safe
            : total * Math.Min(1, problem.FixedCost!.Value / Math.Max(safe, double.Epsilon));
        return (new RadiiBound(stored, scale, peak, bound), peaks);
    }
}
