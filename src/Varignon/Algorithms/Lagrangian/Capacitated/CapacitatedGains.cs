using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>What a site gains at given places, from one level of demand under given multipliers.</summary>
/// <param name="points">Their weights are costs per unit of raw length.</param>
/// <param name="loads">The points' loads.</param>
/// <param name="multipliers">The points' multipliers.</param>
/// <param name="reach">The raw length within which a site serves.</param>
internal sealed class CapacitatedGains(PointSet points, double[] loads, double[] multipliers, double reach)
{
    /// <summary>The places that a thread scores at a time, sharing one knapsack.</summary>
    private const int PlacesPerTask = 5;

    /// <summary>Guards against division by zero for a point without load.</summary>
    private const double SmallestLoad = 1e-100;

    private static readonly ContinuousCapacitatedBoundParameters Parameters =
        ContinuousCapacitatedBoundParameters.Default;

    /// <summary>The score of each column if points may be split; minus infinity if it cannot be filled.</summary>
    public double[] Scores(List<Column> columns, FacilityData site, SearchContext context)
    {
        var scores = new double[columns.Count];
        context.ForBlocks(columns.Count, ScoreColumns, size: PlacesPerTask);
        return scores;

        void ScoreColumns(int from, int to)
        {
            var knapsack = new Knapsack(loadCost: null);
            for (int k = from; k < to; k++)
                scores[k] = Gain(columns[k], site, knapsack) - site.FixedCost - columns[k].Chord.Intercept;
        }
    }

    /// <summary>
    /// The smoothed knapsack of a site. It is offered the points most profitable for it, up to well beyond the load
    /// that it would take.
    /// </summary>
    /// <param name="column">Where the site stands, and its chord.</param>
    /// <param name="site">Its fixed cost and limits.</param>
    /// <param name="extraLoad">The load offered in addition to a multiple of what it would take.</param>
    /// <param name="blurs">The blur of every point.</param>
    public SmoothedKnapsack Smoothed(Column column, FacilityData site, double extraLoad, double[] blurs)
    {
        var costs = new double[points.Count];
        var lossPerLoad = new double[points.Count];
        double profitableLoad = 0;
        for (int i = 0; i < costs.Length; i++)
        {
            costs[i] = Cost(i, column);
            lossPerLoad[i] = (costs[i] - multipliers[i]) / (loads[i] + SmallestLoad);
            profitableLoad += lossPerLoad[i] < 0 ? loads[i] : 0;
        }

        double takenLoad = Math.Clamp(profitableLoad, site.MinLoad, site.Capacity);
        double offeredLoad = Parameters.OfferedLoadFactor * takenLoad + extraLoad;
        double worstOffered = Selection.WeightedQuantile([.. lossPerLoad], [.. loads], offeredLoad);
        double loadlessReach = Parameters.LoadlessReach;
        bool IsOffered(int i) =>
            loads[i] == 0 ? costs[i] < loadlessReach * multipliers[i] : lossPerLoad[i] <= worstOffered;

        int[] bestFew = IndicesOfLeast(lossPerLoad, Parameters.MinimumOfferedPoints);
        int[] offered = [.. Arrays.Where(costs.Length, IsOffered).Union(bestFew).Where(i => double.IsFinite(costs[i]))];
        return new SmoothedKnapsack(
            site with
            {
                FixedCost = site.FixedCost + column.Chord.Intercept,
            },
            offered,
            Arrays.Pick(costs, offered),
            Arrays.Pick(loads, offered),
            Arrays.Pick(blurs, offered)
        );
    }

    /// <summary>Where the least few keys are, in no particular order.</summary>
    private static int[] IndicesOfLeast(double[] keys, int wanted)
    {
        int count = Math.Min(wanted, keys.Length);
        int[] indices = Arrays.Range(keys.Length);
        Selection.Partition(keys.ToArray(), indices.AsSpan(), count - 1);
        return indices[..count];
    }

    private double Gain(Column column, FacilityData site, Knapsack knapsack)
    {
        knapsack.Clear();
        for (int i = 0; i < points.Count; i++)
        {
            double profit = multipliers[i] - Cost(i, column);
            if (profit > 0 || (site.MinLoad > 0 && double.IsFinite(profit)))
                knapsack.Add(i, profit, loads[i]);
        }

        return knapsack.Solve(site, Knapsack.NoBranching);
    }

    /// <summary>It is infinite out of reach.</summary>
    private double Cost(int point, Column column)
    {
        double length = points.Geometry.Length(column.Position, points[point]);
        return length <= reach
            ? points.Weights[point] * length + column.Chord.Slope * loads[point]
            : double.PositiveInfinity;
    }
}
