using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The Lagrangian bound for sites anywhere, recomputed plainly on the demand's own points. Boxes are halved until none
/// can hold a place that gains more than the certificate's peak.
/// </summary>
internal sealed class RadiiCheck(PointSet points, double[] radii, double peak, SearchContext context)
{
    /// <summary>In looks at a point: some minutes. A forged peak just above the true one could take for ever.</summary>
    private const double MostWork = 2e11;

    /// <summary>The work of setting up one box, in looks at a point.</summary>
    private const int WorkPerBox = 20;

    /// <summary>A box that more points reach is worth a thread for each half.</summary>
    private const int ParallelPoints = 2000;

    private const int Corners = 4;

    private long _work;

    /// <summary>
    /// A lower bound on the sum of weight times raw length, plus the new sites' raw cost if their count is free.
    /// </summary>
    public static double Bound(
        LocationModel model,
        ContinuousDomain domain,
        Certificate certificate,
        SearchContext context
    )
    {
        FalseClaimException.Unless(certificate.Peak >= 0, "The certificate's peak is negative.");
        PointSet all = domain.Coordinates!.Weighted(model.Demand.Weights).CappedBy(domain.ExistingPositions, context);
        int[] counted = Arrays.Where(all.Count, point => all.Weights[point] > 0 && all.Cap(point) > 0);
        if (counted.Length == 0)
            return 0;
        double[] radii = Array.ConvertAll(counted, point => Math.Clamp(certificate[point], 0, all.Cap(point)));
        PointSet points = all.Subset(counted);

        int? count = model.Opening.Count;
        var check = new RadiiCheck(points, radii, certificate.Peak, context);
        foreach (Box box in count == 0 ? [] : Box.Around(points))
            check.Confirm(box, Arrays.Range(counted.Length));

        // The boxes were checked in plain arithmetic, whose errors are given away here.
        double error = RoundingAllowance.ForSum(all.Count);
        double arcError = domain.Geometry.IsSphere ? RoundingAllowance.Arc * Sum.Of(points.Weights) : 0;
        double peak = certificate.Peak * (1 + error);
        double total =
            Sum.Of([.. radii.Select((radius, point) => points.Weights[point] * radius)]) * (1 - error) - arcError;
        if (count is not null)
            return total - count.Value * peak;
        double fixedCost = domain.NewSite.FixedCost / (model.Cost.PerDistance * domain.Ruler.Scale);
        return peak > fixedCost ? total * (fixedCost / peak) : total;
    }

    /// <summary>
    /// With each distance replaced by a tangent plane below it, the gain is convex, and so greatest at a corner.
    /// </summary>
    private void Confirm(Box box, int[] near)
    {
        var planes = new TangentPlanes(points.Geometry, box);
        var reaching = new List<int>();
        Span<double> gains = stackalloc double[Corners];
        Span<double> lengths = stackalloc double[Corners];
        double gainAtCentre = 0;
        foreach (int point in near)
        {
            (double toCentre, double least) = planes.Below(points[point], lengths);
            if (least >= radii[point])
                continue;
            reaching.Add(point);
            gainAtCentre += points.Weights[point] * Math.Max(0, radii[point] - toCentre);
            for (int corner = 0; corner < Corners; corner++)
                gains[corner] += points.Weights[point] * Math.Max(0, radii[point] - lengths[corner]);
        }

        if (Math.Max(Math.Max(gains[0], gains[1]), Math.Max(gains[2], gains[3])) <= peak)
            return;
        if (gainAtCentre > peak || !box.CanSplit)
        {
            throw new FalseClaimException(
                $"A place gains {gainAtCentre} or more, which the certificate's peak of {peak} does not allow."
            );
        }

        FalseClaimException.Unless(
            Interlocked.Add(ref _work, near.Length + WorkPerBox) < MostWork,
            "The certificate's peak could not be confirmed with any reasonable work."
        );
        context.ThrowIfOverdue();
        (Box first, Box second) = box.Halves();
        int[] kept = [.. reaching];
        SearchContext threads = kept.Length > ParallelPoints ? context : SearchContext.Serial;
        threads.For(2, half => Confirm(half == 0 ? first : second, kept));
    }
}
