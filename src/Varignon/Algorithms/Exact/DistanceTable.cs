using Varignon.Modeling;

namespace Varignon.Algorithms.Exact;

/// <summary>All distances of a small discrete model, a column for each site.</summary>
internal sealed class DistanceTable(FacilityTable table)
{
    public FacilityTable Table => table;

    public double[][] Columns => field ??= Array.ConvertAll(Arrays.Range(table.Count), ColumnOf);

    /// <summary>A stand-in for the distance between two sites: that from the first one's nearest point.</summary>
    public double Between(int first, int second) => first == second ? 0 : Columns[second][NearestPoints[first]];

    private int[] NearestPoints => field ??= Array.ConvertAll(Columns, column => Array.IndexOf(column, column.Min()));

    /// <summary>Null unless the model is discrete, and has at most this many pairs of a point and a site.</summary>
    public static DistanceTable? Of(LocationModel model, double mostPairs) =>
        model.Sites is DiscreteDomain domain && (double)domain.Points * domain.Table.Count <= mostPairs
            ? new DistanceTable(domain.Table)
            : null;

    private double[] ColumnOf(int site)
    {
        var column = new double[table.Space.Points];
        table.Space.Column(site, Arrays.Range(column.Length), column);
        return column;
    }
}
