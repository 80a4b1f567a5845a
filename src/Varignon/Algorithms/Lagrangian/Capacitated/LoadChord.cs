using Varignon.Modeling;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// A line that is below a concave cost of load over one range of loads. A site pays at least the line of the range
/// that its load is in, so a bound may let each site choose its line, and then has linear costs only.
/// </summary>
/// <param name="Intercept">The line's value without any load.</param>
/// <param name="Slope">Its rise per unit of load.</param>
/// <param name="LeastCost">What the least load of the range costs.</param>
internal readonly record struct LoadChord(double Intercept, double Slope, double LeastCost)
{
    /// <summary>
    /// The ratio of the two ends of a range. A chord is then at most 0.11% below the cost. It is a constant because
    /// the recheck of a saved certificate must use the solver's chords.
    /// </summary>
    private const double RangeRatio = 1.2;

    /// <summary>Loads below this share of a point's mean load are one range, which limits the ranges' number.</summary>
    private const double SmallestRange = 0.01;

    /// <summary>The share of a cost by which its chord is lowered, which is more than the rounding errors.</summary>
    private const double Lowering = 1e-13;

    /// <summary>
    /// The chords for all loads that a site may have, the largest loads first. A linear cost is the same for every
    /// solution, and has the one chord 0.
    /// </summary>
    public static LoadChord[] Of(LocationModel model, FacilityData site)
    {
        DemandData demand = model.Demand;
        double least = site.MinLoad * (1 - RoundingAllowance.LoadLimit);
        double most = Math.Min(site.Capacity, demand.TotalLoad) * (1 + RoundingAllowance.LoadLimit);
        if (!model.Cost.IsConcave || most <= least)
            return [default];

        double lightest = demand.Loads.Where(load => load > 0).Min();
        double smallest = Math.Max(lightest, SmallestRange * demand.TotalLoad / demand.Count);
        List<LoadChord> chords = [];
        for (double high = most; high > least; )
        {
            double low = high > smallest ? Math.Max(high / RangeRatio, Math.Max(smallest, least)) : least;
            chords.Add(Between(model.Cost, low, high));
            high = low;
        }

        return [.. chords];
    }

    /// <summary>The chord that is cheapest for a load.</summary>
    public static LoadChord CheapestFor(LoadChord[] chords, double load) =>
        chords.MinBy(chord => chord.Intercept + chord.Slope * load);

    /// <summary>What is left of the multipliers once the points' loads are paid for at this chord's slope.</summary>
    public double[] Net(double[] multipliers, double[] loads)
    {
        if (Slope == 0)
            return multipliers;
        var net = new double[multipliers.Length];
        for (int point = 0; point < net.Length; point++)
            net[point] = multipliers[point] - Slope * loads[point];
        return net;
    }

    private static LoadChord Between(ServiceCost cost, double low, double high)
    {
        double atLow = cost.OfLoad(low);
        double atHigh = cost.OfLoad(high);
        double slope = Math.Max(0, atHigh - atLow) / (high - low);
        return new LoadChord(atLow - slope * low - Lowering * (atHigh + slope * high), slope, atLow);
    }
}
