using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>For each of some sites, the points that may be profitable to it, with their costs there.</summary>
/// <param name="Sites">Each column's site in the table, the existing ones first.</param>
/// <param name="Start">Column j is the range from Start[j] up to Start[j + 1].</param>
/// <param name="Entries">The entries of all columns.</param>
/// <param name="Ceilings">
/// For each point, the multiplier above which a pair that is left out, or an existing site without limits, would
/// profit. </param>
internal sealed record CapacitatedColumns(int[] Sites, int[] Start, ColumnEntry[] Entries, double[] Ceilings)
{
    private static DiscreteCapacitatedBoundParameters Parameters => DiscreteCapacitatedBoundParameters.Default;

    public ReadOnlySpan<ColumnEntry> this[int column] =>
        Entries.AsSpan(Start[column], Start[column + 1] - Start[column]);

    /// <summary>The pairs that cost no more than a multiple of their point's multiplier.</summary>
    /// <param name="level">The demand.</param>
    /// <param name="sites">The sites that become the columns.</param>
    /// <param name="multipliers">One for each point.</param>
    /// <param name="reach">That multiple.</param>
    /// <param name="openSites">About how many sites a solution has.</param>
    /// <param name="context">The threads.</param>
    public static CapacitatedColumns Of(
        DiscreteLevel level,
        int[] sites,
        double[] multipliers,
        double reach,
        int openSites,
        SearchContext context
    )
    {
        int[] points = Arrays.Range(level.Points);
        double[] toUnlimited = level.Unlimited.Distances;
        double RadiusOf(int point)
        {
            // Where the way out is far beyond all other sites, the multiplier has to jump past them all at once.
            if (!level.Space.IsComplete && double.IsFinite(toUnlimited[point]))
                return toUnlimited[point];
            if (level.Weights[point] == 0)
                return level.Loads[point] > 0 ? double.PositiveInfinity : 0;
            return Math.Max(0, reach * multipliers[point] / level.Weights[point]);
        }

        int most = Parameters.ExtraEntriesPerRow + Parameters.MaximumEntries / points.Length;
        int least = Math.Min(most, LeastRowLength(level.Table, sites.Length, openSites));
        NearRows rows = level.Space.Near(points, sites, Array.ConvertAll(points, RadiusOf), least, most, context);
        double CeilingOf(int point)
        {
            double distance = Math.Min(rows.Beyond[point], toUnlimited[point]);
            return double.IsFinite(distance) ? level.Weights[point] * distance : level.BigM;
        }

        return Transposed(level, sites, rows, Array.ConvertAll(points, CeilingOf));
    }

    /// <summary>A site with a minimum load may want points at a loss, so then rows reach much farther.</summary>
    private static int LeastRowLength(FacilityTable table, int sites, int openSites) =>
        table.Data.Any(site => site.MinLoad > 0)
            ? Math.Min(sites, Parameters.MinLoadRowLength + Parameters.MinLoadRowTerritories * sites / openSites)
            : Parameters.MinimumRowLength;

    private static CapacitatedColumns Transposed(DiscreteLevel level, int[] sites, NearRows rows, double[] ceilings)
    {
        double[] largestLoads = Array.ConvertAll(sites, site =>
            KnapsackScores.LargestLoad(level.Model, level.Table.Data[site])
        );
        bool IsPossible(int point, int k) =>
            double.IsFinite(rows.Distance[k]) && level.Loads[point] <= largestLoads[rows.Site[k]];

        var start = new int[sites.Length + 1];
        for (int point = 0; point < level.Points; point++)
        {
            for (int k = rows.Start[point]; k < rows.Start[point + 1]; k++)
                start[rows.Site[k] + 1] += IsPossible(point, k) ? 1 : 0;
        }

        for (int column = 0; column < sites.Length; column++)
            start[column + 1] += start[column];

        int[] next = [.. start];
        var entries = new ColumnEntry[start[^1]];
        for (int point = 0; point < level.Points; point++)
        {
            for (int k = rows.Start[point]; k < rows.Start[point + 1]; k++)
            {
                if (IsPossible(point, k))
                    entries[next[rows.Site[k]]++] = new ColumnEntry(point, level.Weights[point] * rows.Distance[k]);
            }
        }

        return new CapacitatedColumns(sites, start, entries, ceilings);
    }
}

/// <summary>A point, and its cost at the site of a column.</summary>
[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 4)]
internal readonly record struct ColumnEntry(int Point, double Cost);
