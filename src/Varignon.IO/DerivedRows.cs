using System.Globalization;
using Varignon.IO.Geography;

namespace Varignon.IO;

/// <summary>Points and sites that are made from the rows of a table, but are not one to a row.</summary>
internal static class DerivedRows
{
    /// <summary>The points of a grid, which share their row's weight and load. They are named like Boston:12.</summary>
    public static Demand Spread(Demand rows, PolygonGrid grid, out int[] rowOfPoint)
    {
        int[] ends = grid.Ends;
        int[] rowOf = new int[ends[^1]];
        int StartOf(int row) => row == 0 ? 0 : ends[row - 1];
        for (int row = 0; row < ends.Length; row++)
            Array.Fill(rowOf, row, StartOf(row), ends[row] - StartOf(row));

        double[] Shared(double[] amounts) => Array.ConvertAll(rowOf, row => amounts[row] / (ends[row] - StartOf(row)));
        string IdOf(int point)
        {
            int row = rowOf[point];
            return string.Create(CultureInfo.InvariantCulture, $"{rows.Ids[row]}:{point - StartOf(row) + 1}");
        }

        rowOfPoint = rowOf;
        double[]? loads = rows.LoadArray == rows.WeightArray ? null : Shared(rows.LoadArray);
        return new Demand(Shared(rows.WeightArray), loads, grid.Places, new ComputedList<string>(rowOf.Length, IdOf));
    }

    /// <summary>Some of the demand's points as sites, each with the terms of its row.</summary>
    /// <param name="demand">The points.</param>
    /// <param name="terms">A site for each row of the table.</param>
    /// <param name="rowOfPoint">The row that each point came from.</param>
    /// <param name="isCandidate">For each row, whether its points are among the sites.</param>
    public static SiteList Sites(Demand demand, SiteList terms, int[] rowOfPoint, Func<int, bool> isCandidate)
    {
        int[] points = Arrays.Where(demand.Count, point => isCandidate(rowOfPoint[point]));
        double[]? Pick(IReadOnlyList<double>? byRow) =>
            byRow is null ? null : Array.ConvertAll(points, point => byRow[rowOfPoint[point]]);

        var ids = new ComputedList<string>(points.Length, site => demand.Ids[points[site]]);
        Places? places = demand.Places?.Pick(points);
        return new SiteList(places, ids, Pick(terms.Costs), Pick(terms.Capacities), Pick(terms.MinLoads));
    }
}
