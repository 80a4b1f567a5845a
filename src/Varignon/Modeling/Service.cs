using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>
/// Who a solution serves from how far, measured from scratch in double precision. It has one entry for each share of a
/// point, in the order of the points. Objectives take their value from it.
/// </summary>
internal sealed class Service
{
    private readonly Allocation? _allocation;

    /// <param name="model">What is served.</param>
    /// <param name="solution">The open sites, and perhaps who goes where.</param>
    /// <param name="radius">If points may go unserved, how far a site serves.</param>
    /// <param name="context">The threads.</param>
    /// <exception cref="ViolationException">A point is out of its site's reach.</exception>
    public Service(LocationModel model, Solution solution, double? radius, SearchContext context)
    {
        Solution = solution;
        _allocation = solution.Allocation;
        Space space = solution.Table.Space;
        (Sites, Distances) = _allocation is null
            ? space.Nearest(solution.Open, context)
            : (_allocation.Sites, _allocation.DistancesIn(space, solution.Open, context));
        MarkUnserved(radius, context);

        var bySite = new ServiceTotals[solution.Open.Length];
        var overall = default(ServiceTotals);
        var travel = default(Sum);
        DemandData demand = model.Demand;
        for (int entry = 0; entry < Count; entry++)
        {
            int point = PointOf(entry);
            double share = ShareOf(entry);
            double distance = Distances[entry];
            if (Sites[entry] >= 0)
                bySite[Sites[entry]].Add(share * demand.GivenWeights[point], share * demand.Loads[point], distance);
            if (double.IsInfinity(distance))
                continue;
            travel.Add(share * demand.Weights[point] * distance);
            overall.Add(share * demand.GivenWeights[point], load: 0, distance);
        }

        BySite = bySite;
        Overall = overall;
        WeightedDistance = travel.Value;
    }

    public Solution Solution { get; }

    public int Count => Sites.Length;

    /// <summary>Each entry's index among the open sites; -1 if it is unserved.</summary>
    public int[] Sites { get; }

    /// <summary>
    /// Each entry's distance. An unserved one has that of its nearest site, or infinity if it reaches none.
    /// </summary>
    public double[] Distances { get; }

    public ServiceTotals[] BySite { get; }

    /// <summary>Over all entries that reach a site, served or not.</summary>
    public ServiceTotals Overall { get; }

    /// <summary>The sum of weight times distance.</summary>
    public double WeightedDistance { get; }

    public int PointOf(int entry) => _allocation is null ? entry : _allocation.Points[entry];

    public double ShareOf(int entry) => _allocation is null ? 1 : _allocation.Shares[entry];

    public double ServedWeight(DemandData demand)
    {
        var served = default(Sum);
        for (int entry = 0; entry < Count; entry++)
            served.Add(Sites[entry] < 0 ? 0 : ShareOf(entry) * demand.Weights[PointOf(entry)]);
        return served.Value;
    }

    /// <summary>Whether every point with weight is served in full.</summary>
    public bool ServesAll(DemandData demand) =>
        Enumerable.Range(0, Count).All(entry => Sites[entry] >= 0 || demand.Weights[PointOf(entry)] == 0);

    /// <summary>For each point, the longest distance of any of its shares.</summary>
    public double[] LongestDistances()
    {
        var longest = new double[Solution.Table.Space.Points];
        for (int entry = 0; entry < Count; entry++)
            longest[PointOf(entry)] = Math.Max(longest[PointOf(entry)], Distances[entry]);
        return longest;
    }

    /// <summary>The entries as an allocation, even if the solution left it to the nearest sites.</summary>
    public Allocation ToAllocation() => _allocation ?? Allocation.SingleSource(Sites);

    private void MarkUnserved(double? radius, SearchContext context)
    {
        double limit = radius ?? double.MaxValue;
        double[]? nearest = null;
        for (int entry = 0; entry < Count; entry++)
        {
            if (Distances[entry] <= limit)
                continue;
            bool isAllocated = _allocation is not null && Sites[entry] >= 0;
            if (radius is null || isAllocated)
            {
                throw new ViolationException(
                    ErrorCode.OutOfReach,
                    $"The point {new PointName(PointOf(entry))} is out of its site's reach."
                );
            }

            Sites[entry] = -1;
            if (_allocation is null)
                continue;
            nearest ??= Solution.Table.Space.Nearest(Solution.Open, context).Distances;
            Distances[entry] = nearest[PointOf(entry)];
        }
    }
}
