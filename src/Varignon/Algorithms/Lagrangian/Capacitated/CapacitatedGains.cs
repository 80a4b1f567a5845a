using System.Collections.Concurrent;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// What a site with load limits gains at any place, from one level of demand under given multipliers.
/// </summary>
/// <param name="points">Their weights are costs per unit of raw length.</param>
/// <param name="loads">The points' loads.</param>
/// <param name="multipliers">The points' multipliers.</param>
/// <param name="newSite">A new site's fixed cost and limits.</param>
internal sealed class CapacitatedGains(PointSet points, double[] loads, double[] multipliers, FacilityData newSite)
{
    /// <summary>The places that a thread scores at a time, sharing one knapsack.</summary>
    private const int PlacesPerTask = 5;

    /// <summary>Guards against division by zero for a point without load.</summary>
    private const double SmallestLoad = 1e-100;

    private static readonly ContinuousCapacitatedBoundParameters Parameters =
        ContinuousCapacitatedBoundParameters.Default;

    /// <summary>What a new site gains at each place if points may be split, or 0 if it cannot be filled.</summary>
    public double[] At(List<double[]> places, SearchContext context)
    {
        var gains = new double[places.Count];
        context.ForBlocks(places.Count, ScorePlaces, size: PlacesPerTask);
        return gains;

        void ScorePlaces(int from, int to)
        {
            var knapsack = new Knapsack(loadCost: null);
            for (int k = from; k < to; k++)
                gains[k] = GainAt(places[k], knapsack);
        }
    }

    /// <summary>Searches all places for the greatest gain.</summary>
    /// <param name="floor">The gain above which a place is of interest.</param>
    /// <param name="tolerance">How far a box's ceiling may stay above the floor, or above its centre's gain.</param>
    /// <param name="newSites">About how many new sites there are, which sets the scale of the search.</param>
    /// <param name="context">If it stops, the ceiling is looser, but valid.</param>
    /// <returns>A ceiling on the gain, and places above the floor: the highest first, and no two close.</returns>
    public (double Ceiling, List<double[]> Places) SearchPeaks(
        double floor,
        double tolerance,
        int newSites,
        SearchContext context
    )
    {
        double smallestBox = SmallestBox(newSites);
        double riseTolerance = Parameters.RiseTolerance;
        var found = new ConcurrentBag<Peak>();
        double highestCeiling = new CapacitatedPeakSearch(points, loads, multipliers, newSite).Explore(Settle, context);
        return (highestCeiling, HighestApart(found, Parameters.PeaksPerSite * newSites + Parameters.ExtraPeaks));

        bool Settle(Box box, double centreGain, double ceiling)
        {
            double ownTolerance = Math.Max(tolerance, riseTolerance * (centreGain - floor));
            bool isTight = ceiling <= Math.Max(floor + tolerance, centreGain + ownTolerance);
            bool isSettled = isTight || box.HalfPerimeter <= smallestBox || context.Stopped;
            if (isSettled && centreGain > floor)
                found.Add(new Peak(box, centreGain));
            return isSettled;
        }
    }

    /// <summary>
    /// The smoothed knapsack of a site. It is offered the points most profitable for it, up to well beyond the load
    /// that it would take.
    /// </summary>
    /// <param name="position">Where the site stands.</param>
    /// <param name="site">Its fixed cost and limits.</param>
    /// <param name="extraLoad">The load offered in addition to a multiple of what it would take.</param>
    /// <param name="blurs">The blur of every point.</param>
    public SmoothedKnapsack Smoothed(double[] position, FacilityData site, double extraLoad, double[] blurs)
    {
        var costs = new double[points.Count];
        var lossPerLoad = new double[points.Count];
        double profitableLoad = 0;
        for (int i = 0; i < costs.Length; i++)
        {
            costs[i] = Cost(i, position);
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
        int[] offered = [.. Arrays.Where(costs.Length, IsOffered).Union(bestFew)];
        return new SmoothedKnapsack(
            site,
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

    private double GainAt(double[] position, Knapsack knapsack)
    {
        knapsack.Clear();
        for (int i = 0; i < points.Count; i++)
        {
            double profit = multipliers[i] - Cost(i, position);
            if (profit > 0 || newSite.MinLoad > 0)
                knapsack.Add(i, profit, loads[i]);
        }

        double gain = knapsack.Solve(newSite, Knapsack.NoBranching);
        return double.IsFinite(gain) ? gain : 0;
    }

    /// <summary>The width plus height at which a box is left whatever its ceiling.</summary>
    private double SmallestBox(int newSites)
    {
        // A site's territory is about the extent of the demand divided by the square root of the number of sites.
        (double[] lows, double[] highs) = points.Box();
        double extent = highs.Zip(lows, (high, low) => high - low).Max();
        double smallest = Parameters.SmallestBox / Math.Sqrt(newSites) * extent;
        return points.Count < Parameters.SmallLevelPoints ? smallest / Parameters.SmallLevelRefinement : smallest;
    }

    /// <summary>The positions of the highest peaks, skipping any that is near a higher one.</summary>
    private List<double[]> HighestApart(IEnumerable<Peak> peaks, int wanted)
    {
        // Ties are broken by position, since the threads found the peaks in no fixed order.
        IEnumerable<Peak> highestFirst = peaks
            .OrderByDescending(peak => peak.Gain)
            .ThenBy(peak => peak.Box.Face)
            .ThenBy(peak => (peak.Box.Left, peak.Box.Bottom))
            .ThenBy(peak => (peak.Box.Right, peak.Box.Top));

        List<Box> chosen = [];
        foreach (Peak peak in highestFirst)
        {
            if (chosen.Count == wanted)
                break;
            if (!chosen.Exists(higher => higher.IsNear(peak.Box)))
                chosen.Add(peak.Box);
        }

        return chosen.ConvertAll(box => new TangentPlanes(points.Geometry, box).Centre.ToArray());
    }

    private double Cost(int point, double[] position) =>
        points.Weights[point] * points.Geometry.Length(position, points[point]);

    /// <summary>A box, and the gain at its centre.</summary>
    private readonly record struct Peak(Box Box, double Gain);
}
