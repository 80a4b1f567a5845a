using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The locating step of a center whose points are allocated under load limits.</summary>
internal static class CenterRelocation
{
    /// <summary>
    /// A reach changes which place is best, and the objective which reach binds, so both are found in turn.
    /// </summary>
    private const int RoundsWithReach = 30;

    /// <summary>The solution with each new site at the centre of its own points, and the same allocation.</summary>
    public static Solution Recentred(LocationModel model, double[] factors, Solution solution, SearchContext context)
    {
        if (model.Sites is not ContinuousDomain domain || solution.Allocation is not { } allocation)
            return solution;
        int[][] entries = Arrays.Group(allocation.Sites, solution.Open.Length)[domain.ExistingCount..];
        Facility[] facilities = domain.NewFacilities(solution);
        context.For(facilities.Length, site =>
            facilities[site] = Centre(domain, factors, facilities[site], Arrays.Pick(allocation.Points, entries[site]))
        );
        return domain.ToSolution(facilities) with { Allocation = allocation };
    }

    /// <summary>
    /// Under a reach R, the value V can be had if the centre for the factors max(f, V / R) has a value of at most V.
    /// The least such V is found by bisection, from the present place, which is within reach.
    /// </summary>
    private static Facility Centre(ContinuousDomain domain, double[] factors, Facility present, int[] cluster)
    {
        PointSet own = domain.Coordinates!.Weighted(factors).Subset(cluster);
        double ValueAt(Place place, double[] weights) =>
            weights
                .Select((weight, k) => weight * domain.Ruler.Scale * own.Geometry.Length(place.Position, own[k]))
                .DefaultIfEmpty(0)
                .Max();
        Place? CentreFor(double[] weights) =>
            OrderedMedianPoint.Enclose(
                new PointSet(own.Geometry, own.Positions, weights).Subset(Arrays.Where(own.Count, k => weights[k] > 0)),
                present.Place!.Position,
                domain.Border,
                CoverPool.Precision
            );

        Place best = present.Place!;
        double high = ValueAt(best, own.Weights);
        double low = 0;
        double reach = domain.Reach ?? double.PositiveInfinity;
        for (int round = 0; round < RoundsWithReach && high > low && reach > 0; round++)
        {
            double value = round == 0 ? 0 : (low + high) / 2;
            double[] weights = Array.ConvertAll(own.Weights, weight => Math.Max(weight, value / reach));
            Place? centre = CentreFor(weights);
            bool isInReach = centre is not null && ValueAt(centre, Arrays.Filled(own.Count, 1.0)) <= reach;
            if (isInReach && ValueAt(centre!, own.Weights) < high)
            {
                best = centre!;
                high = ValueAt(best, own.Weights);
            }
            else
            {
                low = value;
            }

            if (round == 0 && isInReach)
                break;
        }

        return domain.New(best);
    }
}
