namespace Varignon;

/// <summary>Distances, times or costs from points to sites, both known by id. It may be asymmetric and sparse, and need not be a metric. Immutable.</summary>
public sealed class CostMatrix
{
    /// <summary>Copies and checks the entries. A pair that is absent or infinite is unreachable.</summary>
    /// <exception cref="InvalidInputException">There is no entry, a cost is negative, or a pair has two different costs.</exception>
    public CostMatrix(IEnumerable<(string Point, string Site, double Cost)> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        var rows = new List<List<(int Site, double Cost)>>();
        foreach ((string point, string site, double cost) in entries)
        {
            if (cost is not ((>= 0 and <= Require.Largest) or double.PositiveInfinity))
                Require.NotNegative(cost, $"The cost from '{point}' to '{site}'");
            int row = Points.Add(point);
            if (row == rows.Count)
                rows.Add([]);
            rows[row].Add((Sites.Add(site), cost));
        }

        Require.That(rows.Count > 0, "The matrix has no entries; give at least one.");
        Rows = new (int[], double[])[rows.Count];
        var lastRow = Arrays.Filled(Sites.Count, (Row: -1, Cost: 0.0));
        for (int row = 0; row < rows.Count; row++)
        {
            var (sites, costs) = (new List<int>(), new List<double>());
            foreach ((int site, double cost) in rows[row])
            {
                if (lastRow[site].Row == row && lastRow[site].Cost != cost)
                    throw new InvalidInputException(
                        $"The matrix gives both {lastRow[site].Cost} and {cost} from '{Points.Ids[row]}' to '{Sites.Ids[site]}'; keep one."
                    );
                if (lastRow[site].Row != row && double.IsFinite(cost))
                {
                    sites.Add(site);
                    costs.Add(cost);
                }

                lastRow[site] = (row, cost);
            }

            (Rows[row], rows[row]) = (([.. sites], [.. costs]), []);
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
}
