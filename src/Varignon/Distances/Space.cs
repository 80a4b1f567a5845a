using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>
/// The distances from every demand point to a fixed list of sites, in the user's unit, with circuity and rounding applied.
/// Infinity means unreachable. Safe to use from several threads.
/// </summary>
internal abstract class Space(int points, int sites)
{
    public int Points => points;

    public int Sites => sites;

    /// <summary>Whether every point reaches every site.</summary>
    public abstract bool IsComplete { get; }

    /// <summary>Whether every distance is a whole number.</summary>
    public abstract bool IsIntegral { get; }

    /// <summary>No finite distance is longer.</summary>
    public abstract double Longest { get; }

    /// <summary>About how many times dearer than in coordinates it is to find one near pair.</summary>
    public virtual double PairCost => 1;

    /// <summary>
    /// For each point, the place in <paramref name="open"/> of its nearest site, the first among equals, and the distance;
    /// -1 and infinity if it reaches none.
    /// </summary>
    public abstract (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context);

    /// <summary>The distances from these points to one site.</summary>
    public abstract void Column(int site, ReadOnlySpan<int> from, Span<double> distances);

    /// <summary>Indexes some of the sites. Each call of the result gives a finder for one thread.</summary>
    public abstract Func<NearFinder> Finders(int[] among);

    /// <summary>The distances to some of the sites, numbered from 0.</summary>
    public virtual Space Only(int[] some) =>
        new MatrixSpace(
            Near(Arrays.Range(Points), some, null, some.Length, some.Length, SearchContext.Serial),
            some.Length
        );

    /// <summary>For each site, the point nearest to it, the first among equals; -1 if none reaches it.</summary>
    public abstract int[] Homes();

    /// <summary>These points in an order that keeps neighbours together, where that has a meaning.</summary>
    public virtual int[] OrderPoints(int[] some) => some;

    /// <summary>Likewise for sites.</summary>
    public virtual int[] OrderSites(int[] some) => some;

    /// <summary>
    /// For each point, its nearest sites in ascending order: those within its radius, but at least and at most so many.
    /// A row's sites are places in <paramref name="among"/>.
    /// </summary>
    public virtual NearRows Near(int[] from, int[] among, double[]? radii, int least, int most, SearchContext context)
    {
        Func<NearFinder> finders = Finders(among);
        return NearRows.Build(from.Length, context, () =>
        {
            NearFinder finder = finders();
            return (row, list) => finder.Sorted(from[row], radii?[row] ?? -1, least, most, list);
        });
    }
}

/// <summary>Turns a raw length into the distance that the user sees, which beyond the limit is infinite.</summary>
internal readonly record struct Ruler(double Scale, Rounding? Round, double Limit = double.PositiveInfinity)
{
    public static Ruler Raw => new(1, null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Measure(double length)
    {
        double distance = Round is null
            ? length * Scale
            : Math.Floor(length * Scale + (Round == Rounding.Floor ? 0 : 0.5));
        return distance <= Limit ? distance : double.PositiveInfinity;
    }

    /// <summary>A raw length that nothing measured at most <paramref name="distance"/> exceeds.</summary>
    public double Reach(double distance) =>
        (1 + 1e-12) / Scale * (Round is null ? Math.Min(distance, Limit) : Math.Floor(Math.Min(distance, Limit)) + 1);

    public bool IsLimited => double.IsFinite(Limit);

    public Ruler Unlimited => this with { Limit = double.PositiveInfinity };
}
