using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Verifying;

/// <summary>The bound for sites from a list, recomputed plainly: the sum of the multipliers, less the best candidates' scores.</summary>
internal static class MultiplierCheck
{
    /// <summary>A bound on the cost of distance and of the new sites, of which there are <paramref name="count"/> or any number.</summary>
    public static double Bound(Instance instance, Certificate certificate, int? count, SearchContext context)
    {
        FacilityTable table = SiteTables.Candidates(instance, context);
        int[] candidates = Arrays.Range(table.Count)[table.Existing..];
        double[] served = table.Space.Nearest(Arrays.Range(table.Existing), context).Distances,
            gains = new double[candidates.Length];
        (NearFinder finder, NearList near) = (table.Space.Finders(candidates)(), new());
        var total = default(Sum);
        bool whole = candidates.All(site => double.IsInteger(table.FixedCosts[site]));
        for (int point = 0; point < served.Length; point++)
        {
            // No point pays more than at its nearest existing site.
            double weight = instance.Problem.DistanceCost * instance.Weights[point];
            double multiplier = Math.Clamp(
                certificate[point],
                0,
                double.IsFinite(served[point]) ? weight * served[point] : double.MaxValue
            );
            whole &= weight == 0 || (table.Space.IsIntegral && double.IsInteger(weight));
            total.Add(multiplier);
            if (multiplier <= 0)
                continue;
            finder.Within(point, multiplier / weight * (1 + 1e-12), near);
            for (int k = 0; k < near.Count; k++)
                gains[near.Sites[k]] += double.IsFinite(near.Distances[k])
                    ? Math.Max(0, multiplier - weight * near.Distances[k])
                    : 0;
        }

        double[] scores =
        [
            .. gains
                .Select(
                    (gain, k) =>
                        gain * (1 + RoundingAllowance.ForSum(served.Length) / 2) - table.FixedCosts[candidates[k]]
                )
                .OrderDescending(),
        ];
        double[] best = count is null ? [.. scores.Where(score => score > 0)] : scores[..count.Value];
        return RoundingAllowance.RoundedUp(
            total.Value - Sum.Of(best) - 1e-14 * (total.Value + best.Sum(Math.Abs)),
            whole
        );
    }
}
