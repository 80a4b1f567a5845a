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

    /// <summary>The states allowed to the selection of sites with room for the load.</summary>
    public const int SelectionStates = 200_000;

    /// <summary>
    /// With more profitable points than this, splitting one of them changes a site's score too little.
    /// </summary>
    public const int MostWholeItems = 600;

    /// <summary>The states that the knapsacks of all sites share equally, which take about a second.</summary>
    private const int StatesOfAllSites = 50_000_000;

    private const int MostStatesOfOneSite = 100_000;

    /// <summary>The sites that a thread scores at a time, sharing one knapsack and one array of distances.</summary>
    private const int SitesPerTask = 16;

    /// <summary>A knapsack that charges for load if that cost is concave.</summary>
    public static Knapsack NewKnapsack(LocationModel model) => new(model.Cost.IsConcave ? model.Cost.OfLoad : null);

    /// <summary>What every solution pays beyond the scores: the cost of the load, if that is linear.</summary>
    public static double Constant(LocationModel model) =>
        model.Cost.IsConcave ? 0 : model.Cost.OfLoad(model.Demand.TotalLoad);

    /// <summary>A load that the sites of every solution must have room for, in spite of rounding.</summary>
    public static double LoadToHold(LocationModel model) => model.Demand.TotalLoad * (1 - RoundingAllowance.TotalLoad);

    /// <summary>The states allowed to the knapsack of each of this many sites.</summary>
    public static int StatesFor(int sites) => Math.Min(MostStatesOfOneSite, StatesOfAllSites / Math.Max(1, sites));

    /// <summary>Whether a site's choice of points is a knapsack problem with nothing but a capacity.</summary>
    public static bool IsPlain(LocationModel model, FacilityData site) => site.MinLoad == 0 && !model.Cost.IsConcave;

    /// <summary>A point with more load than this can have no share at the site.</summary>
    public static double LargestLoad(LocationModel model, FacilityData site) =>
        model.AllowsSplit ? double.PositiveInfinity : site.Capacity * (1 + RoundingAllowance.LoadLimit);

    /// <summary>The fixings of sites of which the first exist.</summary>
    public static SiteFixing[] ExistingOpen(int sites, int existing) =>
        [.. Arrays.Filled(existing, SiteFixing.Open), .. Arrays.Filled(sites - existing, SiteFixing.Free)];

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
            var plain = new CoreKnapsack();
            var distances = new double[points.Length];
            for (int site = from; site < to; site++)
            {
                FacilityData limits = table.Data[site];
                table.Space.Column(site, points, distances);
                knapsack.Clear();
                plain.Clear();
                double loadlessGain = 0;
                double largestLoad = LargestLoad(model, limits);
                foreach (int point in points)
                {
                    double profit = multipliers[point] - distanceCost * weights[point] * distances[point];
                    bool isOfUse = profit > 0 || limits.MinLoad > 0;
                    if (!isOfUse || !double.IsFinite(distances[point]) || loads[point] > largestLoad)
                        continue;

                    knapsack.Add(point, profit, loads[point]);
                    if (loads[point] > 0)
                        plain.Add(profit, loads[point]);
                    else
                        loadlessGain += profit;
                }

                bool isTried = !model.AllowsSplit && IsPlain(model, limits) && plain.Count <= MostWholeItems;
                double gain = isTried ? loadlessGain + plain.Solve(largestLoad, StatesFor(table.Count)) : 0;
                if (!isTried || !plain.IsWhole)
                    gain = knapsack.Solve(limits, steps);
                scores[site] = gain - table.FixedCosts[site];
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
        double byCount = Safe(bound, multipliers, opened.Length);
        if (model.Opening.Count is not null)
            return byCount;

        SiteFixing[] fixings = ExistingOpen(table.Count, table.Existing);
        double withRoom = new SiteSelection(model, table.Data).Choose(scores, fixings, SelectionStates);
        return Math.Max(byCount, Safe(Sum.Of(multipliers) - withRoom + Constant(model), multipliers, table.Count));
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
