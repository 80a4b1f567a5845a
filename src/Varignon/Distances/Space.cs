using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>
/// The distances from every demand point to a fixed list of sites, in the user's unit, with circuity and rounding
/// applied. Infinity means unreachable. Safe to use from several threads.
/// </summary>
internal abstract class Space(int points, int sites)
{
    /// <summary>The number of demand points.</summary>
    public int Points => points;

    /// <summary>The number of sites.</summary>
    public int Sites => sites;

    /// <summary>Whether every point reaches every site.</summary>
    public abstract bool IsComplete { get; }

    /// <summary>Whether every distance is an integer.</summary>
    public abstract bool IsIntegral { get; }

    /// <summary>An upper bound on the finite distances.</summary>
    public abstract double Longest { get; }

    /// <summary>The rough effort of finding one near pair, as a multiple of that effort in coordinates.</summary>
    public virtual double PairCost => 1;

    /// <summary>
    /// For each point, the index in <paramref name="open"/> of its nearest site and the distance to it. Ties go to
    /// the lowest index. A point that reaches no site gets -1 and infinity.
    /// </summary>
    public abstract (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context);

    /// <summary>Writes the distances from the given points to one site.</summary>
    public abstract void Column(int site, ReadOnlySpan<int> from, Span<double> distances);

    /// <summary>
    /// Indexes some of the sites. Each call of the result gives a finder for one thread, which names sites by their
    /// index in <paramref name="among"/>.
    /// </summary>
    public abstract Func<NearFinder> Finders(int[] among);

    /// <summary>The distances to some of the sites, which are numbered anew from 0.</summary>
    public virtual Space RestrictedTo(int[] some)
    {
        int[] allPoints = Arrays.Range(Points);
        NearRows rows = Near(allPoints, some, radii: null, least: some.Length, most: some.Length, SearchContext.Serial);
        return new MatrixSpace(rows, some.Length);
    }

    /// <summary>For each site, the nearest point, or -1 if no point reaches it. Ties go to the lowest index.</summary>
    public abstract int[] NearestPoints();

    /// <summary>The given points in an order that keeps neighbours together, if the space has such an order.</summary>
    public virtual int[] OrderPoints(int[] some) => some;

    /// <summary>The given sites in an order that keeps neighbours together, if the space has such an order.</summary>
    public virtual int[] OrderSites(int[] some) => some;

    /// <summary>For each of some points, its nearest sites in ascending order of distance.</summary>
    /// <param name="from">The points, one for each row.</param>
    /// <param name="among">The sites to consider. A row names them by their index in this array.</param>
    /// <param name="radii">For each row, the distance within which all sites are wanted; null for none.</param>
    /// <param name="least">The number of sites that a row holds even if they lie beyond its radius.</param>
    /// <param name="most">The number of sites at which a row ends even if more lie within its radius.</param>
    /// <param name="context">The threads to use.</param>
    public virtual NearRows Near(int[] from, int[] among, double[]? radii, int least, int most, SearchContext context)
    {
        Func<NearFinder> createFinder = Finders(among);
        return NearRows.Build(from.Length, context, CreateFiller);

        Func<int, NearList, double> CreateFiller()
        {
            NearFinder finder = createFinder();
            return (row, list) => finder.Sorted(from[row], radii?[row] ?? NearFinder.NoRadius, least, most, list);
        }
    }
}
