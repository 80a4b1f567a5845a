using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The bound by intervals of the threshold, recomputed plainly: the least of the intervals' bounds.</summary>
internal static class ThresholdCheck
{
    /// <summary>Lowers the bound by more than the rounding errors of the masses and the curves.</summary>
    private const double RoundedDown = 1 - 1e-12;

    /// <summary>A larger base or limit could overflow a sum of costs.</summary>
    private const double Largest = 1e200;

    public static double Bound(
        LocationModel model,
        OrderedMedian ordered,
        Certificate certificate,
        double claimed,
        SearchContext context
    )
    {
        if (ordered.Total == 0)
            throw BoundCheck.WrongKind();

        double least = double.PositiveInfinity;
        double start = certificate.Limit;
        if (start > 0)
        {
            // The thresholds before the first interval are those that the center's certificate leaves possible.
            double center = ordered.CountsOnlyLargest
                ? BoundCheck.OfInner(model, new Center(ordered), certificate, context)
                : throw BoundCheck.WrongKind();
            if (certificate.Inner!.Kind is not (ProofKind.Covering or ProofKind.Unavoidable))
                throw BoundCheck.WrongKind();
            least = center >= start ? least : ordered.Total * center;
        }

        foreach (CertifiedInterval interval in certificate.Intervals)
        {
            FalseClaimException.Unless(
                -Largest < interval.Base
                    && interval.Base <= start
                    && start < interval.End
                    && interval.End <= interval.Limit
                    && interval.Limit < Largest,
                "The certificate's intervals do not ascend, or their costs are for other thresholds."
            );
            least = Math.Min(least, BoundFrom(start, interval, model, ordered, claimed, context));
            start = interval.End;
        }

        return Math.Min(least, ordered.Total * start) * RoundedDown;
    }

    private static double BoundFrom(
        double start,
        CertifiedInterval interval,
        LocationModel model,
        OrderedMedian ordered,
        double claimed,
        SearchContext context
    )
    {
        double byThreshold = ordered.Total * start;
        if (interval.Inner is not { } inner)
            return byThreshold;

        double offset = ordered.CountsOnlyLargest ? byThreshold : ordered.Total * interval.Base;
        var cost = new ThresholdCost(ordered, interval.Base, interval.Limit);
        double median = (inner.Kind, model.Sites) switch
        {
            (ProofKind.Gains, _) => GainCheck.Bound(model, cost, inner, context),
            (_, DiscreteDomain) => BoundCheck.Recompute(
                cost.MedianOn(model),
                Median.Objective,
                inner,
                Math.Max(0, claimed / RoundedDown - offset),
                context
            ),
            _ => throw BoundCheck.WrongKind(),
        };
        return Math.Max(byThreshold, offset + median);
    }
}
