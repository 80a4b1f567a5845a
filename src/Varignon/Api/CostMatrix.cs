namespace Varignon;

/// <summary>
/// Distances, times or costs from points to sites, both known by id. It may be asymmetric and sparse, and need not be a
/// metric. Immutable.
/// </summary>
public sealed class CostMatrix
{
    /// <summary>Copies and checks the entries. A pair that is absent or infinite is unreachable.</summary>
    /// <exception cref="InvalidInputException">
    /// There is no entry, a cost is negative, or a pair has two different costs.
    /// </exception>
    public CostMatrix(IEnumerable<(string Point, string Site, double Cost)> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        List<List<(int Site, double Cost)>> entriesByPoint = GroupByPoint(entries);
        if (entriesByPoint.Count == 0)
            throw Argument.Invalid(nameof(entries), "The matrix has no entries; give at least one.");

        Rows = new (int[], double[])[Points.Count];
        (int Point, double Cost)[] latestOfSite = Arrays.Filled(Sites.Count, (Point: -1, Cost: 0.0));
        for (int point = 0; point < Rows.Length; point++)
        {
            Rows[point] = ToRow(point, entriesByPoint[point], latestOfSite, nameof(entries));

            // Each list is let go at once, so that a large matrix is not held twice.
            entriesByPoint[point] = [];
        }
    }

    /// <summary>The points' ids, in their order of first appearance.</summary>
    public IReadOnlyList<string> PointIds => Points.Ids;

    /// <summary>The sites' ids, in their order of first appearance.</summary>
    public IReadOnlyList<string> SiteIds => Sites.Ids;

    internal IdIndex Points { get; } = new();

    internal IdIndex Sites { get; } = new();

    /// <summary>For each point, the sites that it reaches and their costs.</summary>
    internal (int[] Sites, double[] Costs)[] Rows { get; }

    /// <summary>Numbers the points and the sites, and checks each cost.</summary>
    private List<List<(int Site, double Cost)>> GroupByPoint(
        IEnumerable<(string Point, string Site, double Cost)> entries
    )
    {
        var entriesByPoint = new List<List<(int Site, double Cost)>>();
        foreach ((string pointId, string siteId, double cost) in entries)
        {
            if (pointId is null || siteId is null)
                throw Argument.Invalid(nameof(entries), "An id is null; give every point and site one.");
            if (!Require.IsAmount(cost) && !double.IsPositiveInfinity(cost))
                throw Argument.NotAnAmount(nameof(entries), $"The cost from '{pointId}' to '{siteId}'", cost);

            int point = Points.Add(pointId);
            if (point == entriesByPoint.Count)
                entriesByPoint.Add([]);
            entriesByPoint[point].Add((Sites.Add(siteId), cost));
        }

        return entriesByPoint;
    }

    /// <summary>One point's entries without those that are infinite or repeated.</summary>
    /// <param name="point">The point.</param>
    /// <param name="entries">Its entries.</param>
    /// <param name="latestOfSite">For each site, the last entry seen for it, by which a repeated pair shows.</param>
    /// <param name="parameter">The parameter to blame for a pair with two costs.</param>
    private (int[] Sites, double[] Costs) ToRow(
        int point,
        List<(int Site, double Cost)> entries,
        (int Point, double Cost)[] latestOfSite,
        string parameter
    )
    {
        var sites = new List<int>();
        var costs = new List<double>();
        foreach ((int site, double cost) in entries)
        {
            bool isRepeated = latestOfSite[site].Point == point;
            if (isRepeated && latestOfSite[site].Cost != cost)
            {
                throw Argument.Invalid(
                    parameter,
                    $"The matrix gives both {latestOfSite[site].Cost} and {cost} "
                        + $"from '{Points.Ids[point]}' to '{Sites.Ids[site]}'; keep one.",
                    ErrorCode.Ambiguous
                );
            }

            if (!isRepeated && double.IsFinite(cost))
            {
                sites.Add(site);
                costs.Add(cost);
            }

            latestOfSite[site] = (point, cost);
        }

        return ([.. sites], [.. costs]);
    }
}
