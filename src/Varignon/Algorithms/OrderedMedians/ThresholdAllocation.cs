using Varignon.Algorithms.Capacitated;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// Allocates the points to given sites under load limits, for an ordered median. At a fixed threshold that is the
/// median's allocation on other costs, so some thresholds around the present one are tried.
/// </summary>
internal static class ThresholdAllocation
{
    private static readonly OrderedMedianSearchParameters Parameters = OrderedMedianSearchParameters.Default;

    /// <summary>
    /// The same sites with an allocation that is at least as good. The given one must keep the limits.
    /// </summary>
    public static Solution Improve(LocationModel model, OrderedMedian ordered, Solution start, SearchContext context)
    {
        if (start.Allocation is null || ordered.Total == 0)
            return start;

        MeasuredSolution best = MeasuredSolution.Of(ordered, new Service(model, start, radius: null, context));
        int tries = Parameters.AllocationTries(ordered.Count);
        for (int attempt = 0; attempt < tries && !context.Stopped; attempt++)
        {
            double threshold = best.Threshold * Parameters.ThresholdShares[attempt % Parameters.ThresholdShares.Count];
            if (At(model, ordered, start, threshold, context) is { } other && other.Value < best.Value)
                best = other;
        }

        return best.Solution;
    }

    /// <summary>The sites with the allocation for one threshold; null if none is found that keeps the limits.</summary>
    public static MeasuredSolution? At(
        LocationModel model,
        OrderedMedian ordered,
        Solution sites,
        double threshold,
        SearchContext context
    )
    {
        var cost = ThresholdCost.ForSearch(ordered, threshold);
        LocationModel median = model with { Demand = cost.Weighted(model.Demand) };
        try
        {
            var curved = new Solution(sites.Table.Through(cost), sites.Open);
            Solution allocated = sites with
            {
                Allocation = FixedSiteAllocation.Allocate(median, curved, context).Allocation,
            };
            return MeasuredSolution.Of(ordered, new Service(model, allocated, radius: null, context));
        }
        catch (VarignonException failure) when (failure is ImpossibleException or NoPlanFoundException)
        {
            return null;
        }
    }
}
