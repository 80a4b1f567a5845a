using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>
/// Distances that are looked up in a table, which holds each point's reachable sites in ascending order of distance.
/// </summary>
internal sealed class MatrixSpace : Space
{
    /// <summary>Reading a pair from a sorted row takes less effort than finding it in a k-d tree.</summary>
    private const double LookupPairCost = 0.3;

    private readonly NearRows _rows;
    private readonly Lazy<SiteColumn[]> _columns;

    /// <summary>The rows must be complete: a site that a row leaves out is unreachable from that point.</summary>
    public MatrixSpace(NearRows rows, int sites)
        : base(rows.Beyond.Length, sites)
    {
        _rows = rows;
        _columns = new Lazy<SiteColumn[]>(Transpose);
        IsComplete = rows.Size == (long)Points * sites;
        IsIntegral = true;
        foreach (double distance in rows.Distance.AsSpan(0, rows.Size))
        {
            IsIntegral = IsIntegral && double.IsInteger(distance);
            Longest = double.MaxNative(Longest, distance);
        }
    }

    public override bool IsComplete { get; }

    public override bool IsIntegral { get; }

    public override double Longest { get; }

    public override double PairCost => LookupPairCost;

    /// <summary>Chosen rows and columns of a user's matrix. A row may be chosen more than once.</summary>
    public static MatrixSpace Of(CostMatrix matrix, int[] rows, int[] columns, Ruler ruler, SearchContext context)
    {
        int[] chosenIndexOf = Arrays.IndexOfEach(columns, matrix.Sites.Count);
        return new MatrixSpace(NearRows.Build(rows.Length, context, () => FillRow), columns.Length);

        double FillRow(int row, NearList list)
        {
            (int[] sites, double[] costs) = matrix.Rows[rows[row]];
            list.Count = 0;
            for (int k = 0; k < sites.Length; k++)
            {
                int index = chosenIndexOf[sites[k]];
                if (index < 0)
                    continue;
                double distance = ruler.Measure(costs[k]);
                if (double.IsFinite(distance))
                    list.Add(index, distance);
            }

            list.Sort();
            return double.PositiveInfinity;
        }
    }

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        int[] openIndexOf = Arrays.IndexOfEach(open, Sites);
        int[] nearest = Arrays.Filled(Points, -1);
        double[] distances = Arrays.Filled(Points, double.PositiveInfinity);
        for (int point = 0; point < Points; point++)
        {
            // After the first open site, the scan goes on only through the sites that tie with it.
            int end = _rows.Start[point + 1];
            for (int k = _rows.Start[point]; k < end && _rows.Distance[k] <= distances[point]; k++)
            {
                int index = openIndexOf[_rows.Site[k]];
                if (index >= 0 && (nearest[point] < 0 || index < nearest[point]))
                {
                    nearest[point] = index;
                    distances[point] = _rows.Distance[k];
                }
            }
        }

        return (nearest, distances);
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances)
    {
        SiteColumn column = _columns.Value[site];
        bool isDense = column.Points.Length == Points;
        for (int k = 0; k < from.Length; k++)
        {
            int entry = isDense ? from[k] : Array.BinarySearch(column.Points, from[k]);
            distances[k] = entry < 0 ? double.PositiveInfinity : column.Distances[entry];
        }
    }

    public override Func<NearFinder> Finders(int[] among)
    {
        // This finder has no state of its own, so the threads can share it.
        var finder = new Finder(_rows, Arrays.IndexOfEach(among, Sites));
        return () => finder;
    }

    public override int[] NearestPoints() => Array.ConvertAll(_columns.Value, column => column.NearestPoint());

    private SiteColumn[] Transpose()
    {
        var unfilled = new int[Sites];
        foreach (int site in _rows.Site.AsSpan(0, _rows.Size))
            unfilled[site]++;
        SiteColumn[] columns = Array.ConvertAll(unfilled, count => new SiteColumn(new int[count], new double[count]));

        // Each column is filled from its end, so the points are taken in descending order.
        for (int point = Points - 1; point >= 0; point--)
        {
            for (int k = _rows.Start[point]; k < _rows.Start[point + 1]; k++)
            {
                int site = _rows.Site[k];
                unfilled[site]--;
                int entry = unfilled[site];
                columns[site].Points[entry] = point;
                columns[site].Distances[entry] = _rows.Distance[k];
            }
        }

        return columns;
    }

    /// <summary>The points that reach one site, in ascending order of their index, with their distances.</summary>
    private readonly record struct SiteColumn(int[] Points, double[] Distances)
    {
        public int NearestPoint() => Points.Length == 0 ? -1 : Points[Array.IndexOf(Distances, Distances.Min())];
    }

    /// <summary>Scans a point's row, and skips the sites whose index is negative.</summary>
    private sealed class Finder(NearRows rows, int[] indexOfSite) : NearFinder
    {
        public override void Within(int point, double radius, NearList list) =>
            Sorted(point, radius, least: 0, most: int.MaxValue, list);

        public override void Nearest(int point, int count, NearList list) =>
            Sorted(point, NoRadius, least: count, most: count, list);

        public override double Sorted(int point, double radius, int least, int most, NearList list)
        {
            list.Count = 0;
            for (int k = rows.Start[point]; k < rows.Start[point + 1]; k++)
            {
                int index = indexOfSite[rows.Site[k]];
                if (index < 0)
                    continue;
                double distance = rows.Distance[k];
                if (list.Count >= most || (list.Count >= least && distance > radius))
                    return distance;
                list.Add(index, distance);
            }

            return double.PositiveInfinity;
        }
    }
}
