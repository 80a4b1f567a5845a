using System.Runtime.CompilerServices;

namespace Varignon.Distances;

/// <summary>Sites with their distances from one point. A list is reused from query to query.</summary>
internal sealed class NearList
{
    /// <summary>Room for a typical row. The arrays double when they are full.</summary>
    private const int InitialCapacity = 64;

    private int[] _sites = new int[InitialCapacity];
    private double[] _distances = new double[InitialCapacity];

    /// <summary>The number of sites. Lowering it drops those at the end.</summary>
    public int Count { get; set; }

    public Span<int> Sites => _sites.AsSpan(0, Count);

    public Span<double> Distances => _distances.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int site, double distance)
    {
        int count = Count;
        if (count == _sites.Length)
            Resize(2 * count);
        _sites[count] = site;
        _distances[count] = distance;
        Count = count + 1;
    }

    public void Append(NearList other)
    {
        int total = Count + other.Count;
        if (total > _sites.Length)
            Resize(2 * total);
        other.Sites.CopyTo(_sites.AsSpan(Count));
        other.Distances.CopyTo(_distances.AsSpan(Count));
        Count = total;
    }

    /// <summary>Sorts the sites in ascending order of distance.</summary>
    public void Sort() => Selection.SortShort(Distances, Sites);

    /// <summary>
    /// Cuts a sorted list down to the sites within the radius, but to no fewer than <paramref name="least"/> and no
    /// more than <paramref name="most"/>.
    /// </summary>
    /// <returns>The first distance that was cut off; null if all were kept.</returns>
    public double? Trim(double radius, int least, int most)
    {
        int kept = Math.Min(Count, most);
        while (kept > least && _distances[kept - 1] > radius)
            kept--;
        double? firstDropped = kept < Count ? _distances[kept] : null;
        Count = kept;
        return firstDropped;
    }

    private void Resize(int capacity)
    {
        Array.Resize(ref _sites, capacity);
        Array.Resize(ref _distances, capacity);
    }
}
