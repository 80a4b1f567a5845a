using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>Distances looked up in a table, kept as each point's reachable sites in ascending order.</summary>
internal sealed class MatrixSpace : Space
{
    private readonly NearRows _rows;
    private readonly Lazy<(int[] Points, double[] Distances)[]> _columns;

    /// <summary>The rows must be whole: a site that is left out is unreachable.</summary>
    public MatrixSpace(NearRows rows, int sites)
        : base(rows.Beyond.Length, sites)
    {
        _rows = rows;
        (IsComplete, IsIntegral) = (rows.Size == (long)Points * sites, true);
        foreach (double distance in rows.Distance.AsSpan(0, rows.Size))
            (IsIntegral, Longest) = (IsIntegral && double.IsInteger(distance), double.MaxNative(Longest, distance));
        _columns = new(Transpose);
    }

    public override bool IsComplete { get; }

    public override bool IsIntegral { get; }

    public override double Longest { get; }

    public override double PairCost => 0.3;

    /// <summary>Chosen rows and columns of a user's matrix. A row may be chosen more than once.</summary>
    public static MatrixSpace Of(CostMatrix matrix, int[] rows, int[] columns, Ruler ruler, SearchContext context)
    {
        int[] placeOf = PlacesOf(columns, matrix.Sites.Count);
        return new(NearRows.Build(rows.Length, context, () => (row, list) =>
                {
                    (int[] sites, double[] costs) = matrix.Rows[rows[row]];
                    list.Count = 0;
                    for (int k = 0; k < sites.Length; k++)
                    {
                        if (
                            placeOf[sites[k]] >= 0
                            && ruler.Measure(costs[k]) is var distance
                            && double.IsFinite(distance)
                        )
                            list.Add(placeOf[sites[k]], distance);
                    }

                    list.Sort();
                    return double.PositiveInfinity;
                }), columns.Length);
    }

    /// <summary>For each number below <paramref name="all"/>, its first place in <paramref name="some"/>, or -1.</summary>
    public static int[] PlacesOf(int[] some, int all)
    {
        int[] places = Arrays.Filled(all, -1);
        for (int k = some.Length - 1; k >= 0; k--)
            places[some[k]] = k;
        return places;
    }

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        int[] placeOf = PlacesOf(open, Sites),
            nearest = Arrays.Filled(Points, -1);
        double[] distances = Arrays.Filled(Points, double.PositiveInfinity);
        for (int i = 0; i < Points; i++)
        {
            for (int k = _rows.Start[i]; k < _rows.Start[i + 1] && _rows.Distance[k] <= distances[i]; k++)
            {
                int place = placeOf[_rows.Site[k]];
                if (place >= 0 && (nearest[i] < 0 || place < nearest[i]))
                    (nearest[i], distances[i]) = (place, _rows.Distance[k]);
            }
        }

        return (nearest, distances);
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances)
    {
        (int[] points, double[] values) = _columns.Value[site];
        for (int k = 0; k < from.Length; k++)
        {
            int at = points.Length == Points ? from[k] : Array.BinarySearch(points, from[k]);
            distances[k] = at < 0 ? double.PositiveInfinity : values[at];
        }
    }

    public override Func<NearFinder> Finders(int[] among)
    {
        var finder = new Finder(_rows, PlacesOf(among, Sites));
        return () => finder;
    }

    public override int[] Homes() =>
        Array.ConvertAll(_columns.Value, column =>
            column.Points.Length == 0 ? -1 : column.Points[Array.IndexOf(column.Distances, column.Distances.Min())]
        );

    private (int[] Points, double[] Distances)[] Transpose()
    {
        var counts = new int[Sites];
        foreach (int site in _rows.Site.AsSpan(0, _rows.Size))
            counts[site]++;
        (int[] Points, double[] Distances)[] columns = Array.ConvertAll(counts, count =>
            (new int[count], new double[count])
        );
        for (int i = Points - 1; i >= 0; i--)
        {
            for (int k = _rows.Start[i]; k < _rows.Start[i + 1]; k++)
            {
                int site = _rows.Site[k],
                    at = --counts[site];
                (columns[site].Points[at], columns[site].Distances[at]) = (i, _rows.Distance[k]);
            }
        }

        return columns;
    }

    private sealed class Finder(NearRows rows, int[] placeOf) : NearFinder
    {
        public override void Within(int point, double radius, NearList list) =>
            Sorted(point, radius, 0, int.MaxValue, list);

        public override void Nearest(int point, int count, NearList list) => Sorted(point, -1, count, count, list);

        public override double Sorted(int point, double radius, int least, int most, NearList list)
        {
            list.Count = 0;
            for (int k = rows.Start[point]; k < rows.Start[point + 1]; k++)
            {
                int place = placeOf[rows.Site[k]];
                if (place < 0)
                    continue;
                if (list.Count >= most || (list.Count >= least && rows.Distance[k] > radius))
                    return rows.Distance[k];
                list.Add(place, rows.Distance[k]);
            }

            return double.PositiveInfinity;
        }
    }
}
