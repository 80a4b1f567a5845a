using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The Lagrangian bound for sites from a list, recomputed plainly: the sum of the multipliers, less the scores of the
/// best candidates.
/// </summary>
internal static class MultiplierCheck
{
    /// <summary>Widens a search radius by more than the error of the division that gives it.</summary>
    private const double RadiusMargin = 1 + 1e-12;

    /// <summary>More than the relative error of a compensated sum.</summary>
    private const double SumError = 1e-14;

    /// <summary>A lower bound on the cost of transport and of the new sites.</summary>
    public static double Bound(LocationModel model, FacilityTable table, Certificate certificate, SearchContext context)
    {
        int[] candidates = table.Candidates();
        double[] weights = model.CostsPerDistance();
        double[] multipliers = Capped(certificate, table, weights, context);
        double[] gains = Gains(table.Space, candidates, weights, multipliers, context);

        double allowance = 1 + RoundingAllowance.ForSum(weights.Length) / 2;
        IEnumerable<double> scores = gains
            .Select((gain, k) => gain * allowance - table.FixedCosts[candidates[k]])
            .OrderDescending();
        double[] best = [.. model.Opening.Count is { } count ? scores.Take(count) : scores.Where(score => score > 0)];

        double total = Sum.Of(multipliers);
        bool isIntegral =
            candidates.All(site => double.IsInteger(table.FixedCosts[site]))
            && weights.All(weight => weight == 0 || (table.Space.IsIntegral && double.IsInteger(weight)));
        return RoundingAllowance.RoundedUp(total - Sum.Of(best) - SumError * (total + best.Sum(Math.Abs)), isIntegral);
    }

    /// <summary>No point pays more than at its nearest existing site.</summary>
    private static double[] Capped(
        Certificate certificate,
        FacilityTable table,
        double[] weights,
        SearchContext context
    )
    {
        double[] toExisting = table.Space.Nearest(table.ExistingSites(), context).Distances;
        var multipliers = new double[weights.Length];
        for (int point = 0; point < weights.Length; point++)
        {
            double cap = double.IsFinite(toExisting[point]) ? weights[point] * toExisting[point] : double.MaxValue;
            multipliers[point] = Math.Clamp(certificate[point], 0, cap);
        }

        return multipliers;
    }

    /// <summary>What each candidate collects from the points whose multiplier exceeds their cost there.</summary>
    private static double[] Gains(
        Space space,
        int[] candidates,
        double[] weights,
        double[] multipliers,
        SearchContext context
    )
    {
        var gains = new double[candidates.Length];
        NearFinder finder = space.Finders(candidates)();
        var near = new NearList();
        foreach (int point in Arrays.Where(weights.Length, point => multipliers[point] > 0))
        {
            context.ThrowIfOverdue();
            finder.Within(point, multipliers[point] / weights[point] * RadiusMargin, near);
            for (int k = 0; k < near.Count; k++)
            {
                if (double.IsFinite(near.Distances[k]))
                    gains[near.Sites[k]] += Math.Max(0, multipliers[point] - weights[point] * near.Distances[k]);
            }
        }

        return gains;
    }
}
