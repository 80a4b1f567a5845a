using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The Lagrangian bounds of covering, computed plainly. Every point has a multiplier, and a site is <em>worth</em> the
/// sum of those that it covers. A point is covered at a limit if its factor times its distance is at most that.
/// </summary>
internal static class CoveringBound
{
    /// <summary>More than the relative error of a product or of a compensated sum.</summary>
    private const double LastDigits = 1e-14;

    /// <summary>
    /// The sum of the multipliers is lowered by this share before the sites' worth is compared with it.
    /// </summary>
    private const double TotalAllowance = 1e-12;

    /// <summary>Boxes are halved until they are this share below the worth that would spoil the proof.</summary>
    private const double PeakMargin = 1e-8;

    /// <summary>The points that have a multiplier, as discs.</summary>
    public static DiscPeaks Discs(ContinuousDomain domain, double[] multipliers, double[] factors, double limit)
    {
        int[] points = Arrays.Where(multipliers.Length, point => multipliers[point] > 0);
        double[] radii = Array.ConvertAll(points, point => limit / (factors[point] * domain.Ruler.Scale));
        return new DiscPeaks(domain.Coordinates!.Weighted(multipliers).Subset(points), radii);
    }

    /// <summary>
    /// Whether this many new sites are together worth less than all multipliers, and so cannot cover all.
    /// </summary>
    public static bool Refutes(
        SiteDomain domain,
        double[] multipliers,
        double[] factors,
        double limit,
        int count,
        SearchContext context
    )
    {
        double[] counted = Counted(domain, multipliers, factors, limit, context);
        double total = Sum.Of(counted) * (1 - TotalAllowance);
        if (count == 0 || total <= 0)
            return total > 0;
        return domain switch
        {
            DiscreteDomain discrete => BestWorths(discrete.Table, counted, factors, limit, count, context) < total,
            ContinuousDomain continuous when ContinuousLagrangianBound.Covers(continuous.Geometry) => count
                * Discs(continuous, counted, factors, limit).Confirm(total / count * (1 - PeakMargin))
                < total,
            _ => false,
        };
    }

    /// <summary>
    /// An upper bound on the weight within the radius of sites from a list. A covered point brings at most its weight
    /// less its multiplier, plus that multiplier through some site's worth.
    /// </summary>
    public static double MostCovered(LocationModel model, double radius, Certificate certificate, SearchContext context)
    {
        FacilityTable table = ((DiscreteDomain)model.Sites).Table;
        double[] factors = model.Demand.Indicators();
        double[] counted = Counted(model.Sites, certificate.All(), factors, radius, context);
        double rest = Sum.Of([.. model.Demand.Weights.Select((weight, point) => Math.Max(0, weight - counted[point]))]);
        return Total(model, rest, BestWorths(table, counted, factors, radius, model.Opening.Count!.Value, context));
    }

    /// <summary>
    /// The two parts of that bound with the allowance for error, rounded down if the weights are whole numbers.
    /// </summary>
    public static double Total(LocationModel model, double rest, double worths)
    {
        double bound = (rest + worths) * (1 + LastDigits);
        return !model.AllowsSplit && Array.TrueForAll(model.Demand.Weights, double.IsInteger)
            ? Math.Floor(bound)
            : bound;
    }

    /// <summary>
    /// The multipliers that count: the positive ones of points with a factor that no existing site covers.
    /// </summary>
    private static double[] Counted(
        SiteDomain domain,
        double[] multipliers,
        double[] factors,
        double limit,
        SearchContext context
    )
    {
        double[] toExisting = domain.DistancesToExisting(context);
        bool Counts(int point) => factors[point] > 0 && factors[point] * toExisting[point] > limit;
        return [.. multipliers.Select((multiplier, point) => Counts(point) ? Math.Max(0, multiplier) : 0)];
    }

    /// <summary>What the worthiest candidates, this many, are worth together.</summary>
    private static double BestWorths(
        FacilityTable table,
        double[] multipliers,
        double[] factors,
        double limit,
        int count,
        SearchContext context
    )
    {
        int[] candidates = table.Candidates();
        var worths = new double[candidates.Length];
        NearFinder finder = table.Unlimited.Finders(candidates)();
        var near = new NearList();
        foreach (int point in Arrays.Where(multipliers.Length, point => multipliers[point] > 0))
        {
            context.ThrowIfOverdue();
            finder.Within(point, limit / factors[point] * (1 + LastDigits), near);
            for (int k = 0; k < near.Count; k++)
            {
                if (factors[point] * near.Distances[k] <= limit)
                    worths[near.Sites[k]] += multipliers[point];
            }
        }

        double allowance = 1 + RoundingAllowance.ForSum(multipliers.Length);
        return Sum.Of([.. worths.Select(worth => worth * allowance).OrderDescending().Take(count)]);
    }
}
