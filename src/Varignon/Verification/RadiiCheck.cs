using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;
using static Varignon.FalseClaimException;

namespace Varignon.Verifying;

/// <summary>The bound for sites anywhere, recomputed plainly on the demand's own rows: boxes are halved until none can hold a place above the peak.</summary>
internal sealed class RadiiCheck(PointSet points, double[] radii, double peak, SearchContext context)
{
    private const double MostWork = 2e11;

    private long _work;

    /// <summary>A bound on the sum of weight times raw length, plus the sites' raw price if <paramref name="count"/> is null.</summary>
    public static double Bound(Instance instance, Certificate certificate, int? count, SearchContext context)
    {
        PointSet all = new PointSet(instance.Geometry, instance.Positions, instance.Weights).CappedBy(
            instance.Embed(instance.Problem.Existing, "--existing"),
            context
        );
        int[] rows = Arrays.Where(all.Count, i => all.Weights[i] > 0 && all.Cap(i) > 0);
        double[] radii = Array.ConvertAll(rows, i => Math.Clamp(certificate[i], 0, all.Cap(i)));
        PointSet points = all.Subset(rows);
        Unless(certificate.Peak >= 0, "The certificate's peak is negative.");
        if (rows.Length == 0)
            return 0;
        var check = new RadiiCheck(points, radii, certificate.Peak, context);
        foreach (Box box in count == 0 ? [] : Box.Around(points))
            check.Confirm(box, Arrays.Range(rows.Length));

        // The boxes were checked in plain arithmetic, whose errors are given away here.
        double error = RoundingAllowance.ForSum(all.Count),
            arcs = instance.Geometry.IsSphere ? RoundingAllowance.Arc * Sum.Of(points.Weights) : 0,
            peak = certificate.Peak * (1 + error);
        double total = Sum.Of([.. radii.Select((radius, i) => points.Weights[i] * radius)]) * (1 - error) - arcs;
        double price = instance.Problem.SiteCost / (instance.Problem.DistanceCost * instance.Ruler.Scale);
        return count is null ? total * (peak > price ? price / peak : 1) : total - count.Value * peak;
    }

    private void Confirm(Box box, int[] near)
    {
        var planes = new TangentPlanes(points.Geometry, box);
        var reaching = new List<int>();
        Span<double> corners = stackalloc double[4],
            floors = stackalloc double[4];
        double atCentre = 0;
        foreach (int i in near)
        {
            (double length, double least) = planes.Below(points[i], floors);
            if (least >= radii[i])
                continue;
            reaching.Add(i);
            atCentre += points.Weights[i] * Math.Max(0, radii[i] - length);
            for (int corner = 0; corner < 4; corner++)
                corners[corner] += points.Weights[i] * Math.Max(0, radii[i] - floors[corner]);
        }

        if (Math.Max(Math.Max(corners[0], corners[1]), Math.Max(corners[2], corners[3])) <= peak)
            return;
        Unless(
            atCentre <= peak && box.CanSplit,
            $"A place gains {atCentre} or more, which the certificate's peak of {peak} does not allow."
        );
        Unless(
            Interlocked.Add(ref _work, near.Length + 20) < MostWork,
            "The certificate's peak could not be confirmed with any reasonable work."
        );
        (Box first, Box second) = box.Halves();
        int[] kept = [.. reaching];
        (kept.Length > 2000 ? context : SearchContext.Serial).For(2, half => Confirm(half == 0 ? first : second, kept));
    }
}
