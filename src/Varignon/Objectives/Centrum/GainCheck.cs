using Varignon.Algorithms.Lagrangian;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The Lagrangian bound on the median problem of some thresholds with sites anywhere, recomputed plainly. Boxes are
/// halved until none can hold a place that gains more than the certificate's peak.
/// </summary>
internal sealed class GainCheck(
    ContinuousDomain domain,
    ThresholdCost cost,
    double[] multipliers,
    double peak,
    SearchContext context
)
{
    /// <summary>
    /// The boxes that may be halved, for each point and at most. A forged peak just above the true one could take for
    /// ever.
    /// </summary>
    private static readonly (long PerPoint, long Most) Boxes = (20_000, 20_000_000);

    /// <summary>A box that more points reach is worth a thread for each half.</summary>
    private const int ParallelPoints = 2000;

    /// <summary>A point is taken to be within the limit up to this multiple of it, which only adds gain.</summary>
    private const double LimitMargin = 1 + 1e-12;

    private readonly long _mostBoxes = Math.Min(Boxes.Most, Boxes.PerPoint * multipliers.Length);
    private long _boxes;
    private volatile bool _isUnconfirmed;

    /// <summary>A lower bound on the total of the costs; 0 if the peak can be neither confirmed nor refuted.</summary>
    public static double Bound(LocationModel model, ThresholdCost cost, Certificate certificate, SearchContext context)
    {
        ContinuousDomain domain = ContinuousThresholdRelaxation.DomainFor(model) ?? throw BoundCheck.WrongKind();
        double[] given = certificate.All();
        FalseClaimException.Unless(
            given.Length == model.Demand.Count
                && Array.TrueForAll(given, multiplier => multiplier is >= 0 and < 1e250)
                && certificate.Peak is >= 0 and < 1e250,
            "The certificate does not hold a peak and a multiplier per point, all finite and not negative."
        );

        // No point pays more than at its nearest existing site.
        double[] toExisting = domain.DistancesToExisting(context);
        double CapOf(int point) =>
            double.IsFinite(toExisting[point]) ? cost.Of(point, toExisting[point] / LimitMargin) : double.MaxValue;
        double[] multipliers =
        [
            .. given.Select((multiplier, point) => cost.SlopeOf(point) > 0 ? Math.Min(multiplier, CapOf(point)) : 0),
        ];
        int[] paying = Arrays.Where(multipliers.Length, point => multipliers[point] > 0);
        if (paying.Length == 0)
            return 0;

        var check = new GainCheck(domain, cost, multipliers, certificate.Peak, context);
        foreach (Box box in Box.Around(domain.Coordinates!.Weighted(multipliers).Subset(paying)))
            check.Confirm(box, paying, certainGain: 0);

        double total = Sum.Of(multipliers);
        int count = model.Opening.Count!.Value;
        double error = (count + 1) * cost.GainError(total, domain);
        return check._isUnconfirmed ? 0 : total - count * certificate.Peak - error;
    }

    /// <summary>
    /// Each point's gain is replaced by a convex function of distance that is no lower within the box, and the distance
    /// by a tangent plane below it. The sum is then convex, and so greatest at a corner.
    /// </summary>
    /// <param name="box">The places to be ruled out.</param>
    /// <param name="near">The points whose gain may vary within the box.</param>
    /// <param name="certainGain">What the others give to every place in it.</param>
    private void Confirm(Box box, int[] near, double certainGain)
    {
        if (_isUnconfirmed)
            return;

        var planes = new TangentPlanes(domain.Geometry, box);
        double scale = domain.Ruler.Scale;
        double arcError = domain.Geometry.IsSphere ? RoundingAllowance.Arc * scale : 0;
        var varying = new List<int>();
        Span<double> gains = stackalloc double[Box.Corners];
        Span<double> lengths = stackalloc double[Box.Corners];
        double gainAtCentre = 0;
        foreach (int point in near)
        {
            (double length, double leastLength) = planes.Below(domain.Coordinates!.PositionOf(point), lengths);
            (double centre, double least) = (length * scale, leastLength * scale);
            double multiplier = multipliers[point];
            double plain = cost.Ordered.Plain[point];
            double toLimit = cost.Limit / cost.Ordered.Factors[point] * LimitMargin + arcError;
            if (plain == 0 && planes.Farthest(length) * scale < toLimit)
            {
                certainGain += multiplier;
                continue;
            }

            // The line beyond the limit, or the one within it. Across the limit, that is turned about its end.
            double slope = cost.SlopeOf(point);
            double height = multiplier + cost.Ordered.Masses[point] * cost.Base;
            if (least < toLimit)
            {
                double atLimit = Math.Max(0, multiplier - plain * toLimit);
                double added = centre < toLimit ? 0 : Math.Min(slope - plain, atLimit / (centre - least));
                slope = plain + added;
                height = multiplier + added * toLimit;
            }

            if (height <= slope * least)
                continue;

            varying.Add(point);
            gainAtCentre += Math.Max(0, multiplier - cost.Of(point, centre));
            for (int corner = 0; corner < Box.Corners; corner++)
                gains[corner] += Math.Max(0, height - slope * scale * lengths[corner]);
        }

        if (certainGain + Math.Max(Math.Max(gains[0], gains[1]), Math.Max(gains[2], gains[3])) <= peak)
            return;
        if (certainGain + gainAtCentre > peak)
        {
            throw new FalseClaimException(
                $"A place gains about {certainGain + gainAtCentre}, which the certificate's peak of {peak} does not "
                    + "allow."
            );
        }

        if (!box.CanSplit || Interlocked.Increment(ref _boxes) > _mostBoxes || context.Stopped)
        {
            _isUnconfirmed = true;
            return;
        }

        context.ThrowIfOverdue();
        (Box first, Box second) = box.Halves();
        int[] kept = [.. varying];
        SearchContext threads = kept.Length > ParallelPoints ? context : SearchContext.Serial;
        threads.For(2, half => Confirm(half == 0 ? first : second, kept, certainGain));
    }
}
