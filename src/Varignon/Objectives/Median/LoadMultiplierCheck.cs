using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Recomputes the bound of multipliers under load limits, for sites from a list, apart from the search.
/// </summary>
internal sealed class LoadMultiplierCheck(LocationModel model, FacilityTable table, double[] multipliers)
{
    /// <summary>
    /// A knapsack gets this many times the solver's states, so that it ends wherever the solver's did.
    /// </summary>
    private const int Patience = 2;

    private readonly int[] _points = Arrays.Range(multipliers.Length);
    private readonly double[] _loads = model.Demand.Loads;

    public double Bound(SearchContext context)
    {
        var scores = new double[table.Count];
        context.For(table.Count, site => scores[site] = Gain(site) - table.FixedCosts[site]);
        double withoutNew =
            Sum.Of(multipliers) + KnapsackScores.Constant(model) - Sum.Of(scores.AsSpan(..table.Existing));

        int fewest = KnapsackScores.FewestNew(model, table.Data);
        bool countIsFree = model.Opening.Count is null;
        bool Opens(double score, int rank) => rank < fewest || (countIsFree && score > 0);
        double[] best = [.. scores[table.Existing..].OrderDescending().TakeWhile(Opens)];
        double byCount = KnapsackScores.Safe(withoutNew - Sum.Of(best), multipliers, table.Existing + best.Length);
        if (!countIsFree)
            return byCount;

        return Math.Max(byCount, KnapsackScores.Safe(withoutNew - BestWithRoom(scores), multipliers, table.Count));
    }

    /// <summary>The most that a site can collect from the points.</summary>
    private double Gain(int site)
    {
        FacilityData limits = table.Data[site];
        double capacity = limits.Capacity * (1 + RoundingAllowance.LoadLimit);
        var distances = new double[_points.Length];
        table.Space.Column(site, _points, distances);
        double ProfitOf(int point) =>
            multipliers[point] - model.Cost.OfPoint(model.Demand.Weights[point], distances[point]);

        int[] offered = Arrays.Where(_points.Length, point =>
            double.IsFinite(distances[point])
            && (ProfitOf(point) > 0 || limits.MinLoad > 0)
            && (model.AllowsSplit || _loads[point] <= capacity)
        );
        var knapsack = new KnapsackCheck(
            offered.Select(point => new KnapsackCheck.Item(ProfitOf(point), _loads[point])),
            limits.MinLoad * (1 - RoundingAllowance.LoadLimit),
            capacity
        );
        if (model.Cost.IsConcave)
            return knapsack.SplitGain(model.Cost.OfLoad);
        if (model.AllowsSplit)
            return knapsack.Gain(Knapsack.NoBranching, solverStates: 0);

        int loaded = offered.Count(point => _loads[point] > 0);
        return knapsack.Gain(
            loaded <= Knapsack.MostItemsToBranch ? KnapsackScores.Steps : Knapsack.NoBranching,
            loaded <= KnapsackScores.MostWholeItems ? KnapsackScores.StatesFor(table.Count) : 0
        );
    }

    /// <summary>The greatest sum of scores of new sites that, with the existing ones, have room for the load.</summary>
    private double BestWithRoom(double[] scores)
    {
        double RoomOf(int site) => Math.Min(table.Data[site].Capacity, model.Demand.TotalLoad);

        int[] gaining = Array.FindAll(table.Candidates(), site => scores[site] > 0);
        double gain = gaining.Sum(site => scores[site]);
        double missing = KnapsackScores.LoadToHold(model) - table.ExistingSites().Concat(gaining).Sum(RoomOf);
        if (missing <= 0)
            return gain;

        // The knapsack holds the sites that stay closed, which saves what they lose and uses up the spare room.
        int[] losing = Array.FindAll(table.Candidates(), site =>
            scores[site] <= 0 && double.IsFinite(scores[site]) && RoomOf(site) > 0
        );
        double spare = losing.Sum(RoomOf) - missing;
        if (spare < 0)
            return double.NegativeInfinity;

        (double, double)[] items = Array.ConvertAll(losing, site => (-scores[site], RoomOf(site)));
        double[] closed = WholeKnapsackCheck.Solve(items, spare, Patience * KnapsackScores.SelectionStates).Shares;
        return gain + losing.Select((site, item) => (1 - closed[item]) * scores[site]).Sum();
    }
}
