using System.Runtime.CompilerServices;

namespace Varignon.Distances;

/// <summary>Sites with their distances from one point. Reused from query to query.</summary>
internal sealed class NearList
{
    private int[] _sites = new int[64];
    private double[] _distances = new double[64];

    public int Count { get; set; }

    public Span<int> Sites => _sites.AsSpan(0, Count);

    public Span<double> Distances => _distances.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int site, double distance)
    {
        if (Count == _sites.Length)
        {
            Array.Resize(ref _sites, 2 * Count);
            Array.Resize(ref _distances, 2 * Count);
        }

        (_sites[Count], _distances[Count++]) = (site, distance);
    }

    public void Append(NearList other)
    {
        if (Count + other.Count > _sites.Length)
        {
            Array.Resize(ref _sites, 2 * (Count + other.Count));
            Array.Resize(ref _distances, _sites.Length);
        }

        other.Sites.CopyTo(_sites.AsSpan(Count));
        other.Distances.CopyTo(_distances.AsSpan(Count));
        Count += other.Count;
    }

    public void Sort() => Selection.SortShort(Distances, Sites);

    /// <summary>Of a sorted list, keeps those within the radius, but at least and at most so many. Returns the first distance left out, if any.</summary>
    public double? Trim(double radius, int least, int most)
    {
        int kept = Math.Min(Count, most);
        while (kept > least && _distances[kept - 1] > radius)
            kept--;
        double? next = kept < Count ? _distances[kept] : null;
        Count = kept;
        return next;
    }
}

/// <summary>Finds the sites near a point. For one thread.</summary>
internal abstract class NearFinder
{
    /// <summary>Fills the list, in any order, with every site within the radius and perhaps a few just beyond, which may be unreachable.</summary>
    public abstract void Within(int point, double radius, NearList list);

    /// <summary>Fills the list with the nearest so many sites, or all that are reachable, in ascending order.</summary>
    public abstract void Nearest(int point, int count, NearList list);

    /// <summary>One row of <see cref="Space.Near"/>. Returns a distance that no site left out is below.</summary>
    public virtual double Sorted(int point, double radius, int least, int most, NearList list)
    {
        Nearest(point, radius < 0 ? least + 1 : most + 1, list);
        return list.Trim(radius, least, most) ?? double.PositiveInfinity;
    }
}
