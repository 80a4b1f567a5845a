using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>The bounds of covering, recomputed plainly. Every point has a multiplier, and a site is worth the sum of those that it covers.</summary>
internal static class CoveringBound
{
    /// <summary>The multipliers that count: not negative, and only of points with a factor that no existing site covers at the limit.</summary>
    public static double[] Counted(
        Instance instance,
        double[] multipliers,
        double[] factors,
        double limit,
        SearchContext context
    )
    {
        FacilityTable existing = SiteTables
            .AllOf(
                instance,
                new SiteList(instance.HasGeometry ? instance.Demand.Places!.Like([]) : null, []),
                "--existing",
                context
            )
            .Table;
        double[] served = existing.Unlimited().Nearest(Arrays.Range(existing.Count), context).Distances;
        return
        [
            .. multipliers.Select(
                (multiplier, i) => factors[i] > 0 && factors[i] * served[i] > limit ? Math.Max(0, multiplier) : 0
            ),
        ];
    }

    /// <summary>What each candidate is worth, the most first.</summary>
    public static double[] Worths(
        Instance instance,
        double[] multipliers,
        double[] factors,
        double limit,
        SearchContext context
    )
    {
        FacilityTable table = SiteTables.Candidates(instance, context);
        var worths = new double[table.Count - table.Existing];
        (NearFinder finder, NearList near) = (
            table.Unlimited().Finders(Arrays.Range(table.Count)[table.Existing..])(),
            new()
        );
        foreach (int point in Arrays.Where(multipliers.Length, point => multipliers[point] > 0))
        {
            context.ThrowIfOverdue();
            finder.Within(point, limit / factors[point] * (1 + 1e-14), near);
            for (int k = 0; k < near.Count; k++)
                worths[near.Sites[k]] += factors[point] * near.Distances[k] <= limit ? multipliers[point] : 0;
        }

        return
        [
            .. worths.Select(worth => worth * (1 + RoundingAllowance.ForSum(multipliers.Length))).OrderDescending(),
        ];
    }

    /// <summary>The points that have a multiplier, as discs.</summary>
    public static DiscPeaks Discs(Instance instance, double[] multipliers, double[] factors, double limit)
    {
        int[] points = Arrays.Where(multipliers.Length, point => multipliers[point] > 0);
        return new DiscPeaks(
            new PointSet(instance.Geometry, instance.Positions, multipliers).Subset(points),
            Array.ConvertAll(points, point => limit / (factors[point] * instance.Ruler.Scale))
        );
    }

    /// <summary>Whether the multipliers show that so many new sites cannot cover every point at the limit: together they are worth less than all.</summary>
    public static bool Refutes(
        Instance instance,
        double[] multipliers,
        double[] factors,
        double limit,
        int count,
        SearchContext context
    )
    {
        double[] counted = Counted(instance, multipliers, factors, limit, context);
        double total = Sum.Of(counted) * (1 - 1e-12);
        if (count == 0 || total <= 0)
            return total > 0;
        return instance.IsListed
            ? Sum.Of([.. Worths(instance, counted, factors, limit, context).Take(count)]) < total
            : ContinuousLagrangianBound.Covers(instance.Geometry)
                && count * Discs(instance, counted, factors, limit).Confirm(total / count * (1 - 1e-8)) < total;
    }

    /// <summary>No plan covers more than this: a covered point brings at most its weight less its multiplier, plus that multiplier through some site's worth.</summary>
    public static double MostCovered(
        Instance instance,
        double[] multipliers,
        double peak,
        int count,
        SearchContext context
    )
    {
        double[] factors = Array.ConvertAll(instance.Weights, weight => weight > 0 ? 1.0 : 0),
            counted = Counted(instance, multipliers, factors, instance.CoverRadius!.Value, context);
        double rest = Sum.Of([.. instance.Weights.Select((weight, i) => Math.Max(0, weight - counted[i]))]);
        if (!instance.IsListed && count > 0)
            FalseClaimException.Unless(
                Discs(instance, counted, factors, instance.CoverRadius.Value)
                    .Confirm(peak / (1 + 2 * RoundingAllowance.ForSum(counted.Length))) <= peak,
                "A place is worth more than the certificate's peak allows."
            );
        return Total(
            instance,
            rest,
            instance.IsListed
                ? Sum.Of([.. Worths(instance, counted, factors, instance.CoverRadius.Value, context).Take(count)])
                : count * peak
        );
    }

    /// <summary>The two parts of that bound added up, with the allowance for rounding, and rounded down if the weights are whole.</summary>
    public static double Total(Instance instance, double rest, double worths)
    {
        double bound = (rest + worths) * (1 + 1e-14);
        return !instance.Problem.Split && Array.TrueForAll(instance.Weights, double.IsInteger)
            ? Math.Floor(bound)
            : bound;
    }
}
