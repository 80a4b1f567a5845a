using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian lower bound for capacitated facility location, computed plainly from the multipliers. A site's
/// <em>score</em> is the value of its <see cref="Knapsack"/> less its fixed cost. The bound is the sum of the
/// multipliers, less the scores of the existing sites and of the best new ones.
/// </summary>
internal static class KnapsackScores
{
    /// <summary>
    /// The steps of branching allowed to one site's choice of whole points. It is a constant because the recheck must
    /// get as far as the solver did.
    /// </summary>
    public const int Steps = 5000;

    /// <summary>The sites that a thread scores at a time, sharing one knapsack and one array of distances.</summary>
    private const int SitesPerTask = 16;

    /// <summary>A knapsack that charges for load if that cost is concave.</summary>
    public static Knapsack NewKnapsack(LocationModel model) => new(model.Cost.IsConcave ? model.Cost.OfLoad : null);

    /// <summary>What every solution pays beyond the scores: the cost of the load, if that is linear.</summary>
    public static double Constant(LocationModel model) =>
        model.Cost.IsConcave ? 0 : model.Cost.OfLoad(model.Demand.TotalLoad);

    /// <summary>A load that the sites of every solution must have room for, in spite of rounding.</summary>
    public static double LoadToHold(LocationModel model) => model.Demand.TotalLoad * (1 - RoundingAllowance.TotalLoad);

    /// <summary>The score of each site of a table.</summary>
    public static double[] Of(LocationModel model, FacilityTable table, double[] multipliers, SearchContext context)
    {
        var scores = new double[table.Count];
        int[] points = Arrays.Range(multipliers.Length);
        double distanceCost = model.Cost.PerDistance;
        double[] weights = model.Demand.Weights;
        double[] loads = model.Demand.Loads;
        int steps = model.AllowsSplit ? Knapsack.NoBranching : Steps;
        context.ForBlocks(table.Count, ScoreSites, size: SitesPerTask);
        return scores;

        void ScoreSites(int from, int to)
        {
            Knapsack knapsack = NewKnapsack(model);
            var distances = new double[points.Length];
            for (int site = from; site < to; site++)
            {
                FacilityData limits = table.Data[site];
                table.Space.Column(site, points, distances);
                knapsack.Clear();
                foreach (int point in points)
                {
                    double profit = multipliers[point] - distanceCost * weights[point] * distances[point];
                    bool isOfUse = profit > 0 || limits.MinLoad > 0;
                    if (isOfUse && double.IsFinite(distances[point]))
                        knapsack.Add(point, profit, loads[point]);
                }

                scores[site] = knapsack.Solve(limits, steps) - table.FixedCosts[site];
            }
        }
    }

    /// <summary>The fewest new sites that a solution has: the count, or else enough to hold the load.</summary>
    /// <param name="model">Gives the load and the count.</param>
    /// <param name="sites">The limits of the existing sites, and then those of the candidates.</param>
    public static int FewestNew(LocationModel model, FacilityData[] sites)
    {
        if (model.Opening.Count is { } count)
            return count;

        int existing = model.ExistingCount;
        double loadLeft = LoadToHold(model) - sites[..existing].Sum(site => site.Capacity);
        int fewest = 0;
        foreach (double capacity in sites[existing..].Select(site => site.Capacity).OrderDescending())
        {
            // Even without any load, there must be one site.
            bool needsAnother = loadLeft > 0 || fewest + existing == 0;
            if (!needsAnother)
                break;
            loadLeft -= capacity;
            fewest++;
        }

        return fewest;
    }

    /// <summary>The bound for discrete sites.</summary>
    public static double Bound(LocationModel model, FacilityTable table, double[] multipliers, SearchContext context)
    {
        double[] scores = Of(model, table, multipliers, context);
        int fewest = FewestNew(model, table.Data);
        bool IsOpened(double score, int rank) => rank < fewest || (model.Opening.Count is null && score > 0);

        IEnumerable<double> bestNew = scores[table.Existing..].OrderDescending().TakeWhile(IsOpened);
        double[] opened = [.. scores[..table.Existing], .. bestNew];
        double bound = Sum.Of(multipliers) - Sum.Of(opened) + Constant(model);
        return Safe(bound, multipliers, opened.Length);
    }

    /// <summary>
    /// Lowers a bound by more than the rounding errors of its sums: one over the multipliers, and one for the score of
    /// each of the <paramref name="sites"/>. A bound that is not finite proves nothing.
    /// </summary>
    public static double Safe(double bound, double[] multipliers, int sites)
    {
        if (!double.IsFinite(bound))
            return double.NegativeInfinity;

        int sums = sites + 1;
        double magnitude = multipliers.Sum(Math.Abs) + Math.Abs(bound);
        return bound - RoundingAllowance.ForSum(multipliers.Length) * sums * magnitude;
    }
}
