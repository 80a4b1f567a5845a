using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Varignon.Distances;

/// <summary>
/// Single-precision distances from one site to a <em>block</em>: eight points stored as one vector per axis.
/// Keys and lengths mean what they do in <see cref="Geometry"/>. Nothing here checks its indices.
/// </summary>
internal static class Kernel<TMetric>
    where TMetric : struct, IMetric
{
    /// <summary>The key of about 900 km on the Earth. Below it, three terms of the arc's series are enough.</summary>
    private const float ShortArcKey = 0.02f;

    /// <summary>
    /// The last coefficient of the arcsine's series. It is larger than Taylor's 231/13312, to stand in for the terms
    /// that are left out.
    /// </summary>
    private const float LastArcsineCoefficient = 0.0260f;

    /// <summary>The keys of a block's points.</summary>
    /// <param name="block">The block's first vector.</param>
    /// <param name="site">The site's first coordinate.</param>
    /// <param name="dims">The number of axes. It is read only if the metric does not fix it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Key(ref Floats block, ref float site, int dims)
    {
        Floats difference = block - Vector256.Create(site);
        Floats key = TMetric.Kind == DistanceKind.Manhattan ? Vector256.Abs(difference) : difference * difference;
        if (TMetric.Dims == AnyDims.Unknown)
        {
            for (int axis = 1; axis < dims; axis++)
                key = AddAxis(key, ref block, ref site, axis);
            return key;
        }

        key = AddAxis(key, ref block, ref site, axis: 1);
        return TMetric.Dims == Geometry.SphereDims ? AddAxis(key, ref block, ref site, axis: 2) : key;
    }

    /// <summary>The lengths that keys stand for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Length(Floats key) =>
        TMetric.Kind switch
        {
            DistanceKind.Euclidean => Vector256.Sqrt(key),
            DistanceKind.GreatCircle => Arc(key, Vector256.Sqrt(key)),
            _ => key,
        };

    /// <summary>Turns a key into a radius, which obeys the triangle inequality.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float ToRadius(float key) => TMetric.Kind == DistanceKind.Manhattan ? key : MathF.Sqrt(key);

    /// <summary>Turns a radius back into a key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float FromRadius(float radius) => TMetric.Kind == DistanceKind.Manhattan ? radius : radius * radius;

    /// <summary>The great-circle arcs of chords, whose squares are <paramref name="key"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Arc(Floats key, Floats chord) =>
        Vector256.LessThanAll(key, Vector256.Create(ShortArcKey)) ? ShortArc(key, chord) : LongArc(key, chord);

    /// <summary>Finds the nearest of some sites for each point of a block, and returns their keys.</summary>
    /// <param name="block">The block's first vector.</param>
    /// <param name="sites">The first coordinate of site 0. The sites' positions lie one after the other.</param>
    /// <param name="listed">The sites to consider. Ties go to the first of them.</param>
    /// <param name="dims">The number of axes. It is read only if the metric does not fix it.</param>
    /// <param name="nearest">The nearest site of each point.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Nearest(
        ref Floats block,
        ref float sites,
        ReadOnlySpan<int> listed,
        int dims,
        out Vector256<int> nearest
    )
    {
        Floats bestKey = Vector256.Create(float.MaxValue);
        Vector256<int> bestSite = Vector256<int>.Zero;
        int siteStride = TMetric.Dims == AnyDims.Unknown ? dims : TMetric.Dims;
        foreach (int site in listed)
        {
            Floats key = Key(ref block, ref Unsafe.Add(ref sites, site * siteStride), dims);
            Vector256<int> isNearer = Vector256.LessThan(key, bestKey).AsInt32();
            bestSite = Vector256.ConditionalSelect(isNearer, Vector256.Create(site), bestSite);
            bestKey = Vector256.MinNative(key, bestKey);
        }

        nearest = bestSite;
        return bestKey;
    }

    /// <summary>
    /// Finds the nearest of some sites for every point in a run of blocks, each <paramref name="stride"/> vectors long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Nearest(
        ReadOnlySpan<Floats> blocks,
        int stride,
        ReadOnlySpan<float> sites,
        ReadOnlySpan<int> listed,
        int dims,
        Span<int> nearest
    )
    {
        ref float firstSite = ref MemoryMarshal.GetReference(sites);
        for (int block = 0; block * stride < blocks.Length; block++)
        {
            ref Floats firstVector = ref Unsafe.AsRef(in blocks[block * stride]);
            Nearest(ref firstVector, ref firstSite, listed, dims, out Vector256<int> found);
            found.CopyTo(nearest[(Lanes.Count * block)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats AddAxis(Floats key, ref Floats block, ref float site, int axis)
    {
        Floats difference = Unsafe.Add(ref block, axis) - Vector256.Create(Unsafe.Add(ref site, axis));
        return TMetric.Kind == DistanceKind.Manhattan
            ? key + Vector256.Abs(difference)
            : Vector256.MultiplyAddEstimate(difference, difference, key);
    }

    /// <summary>The Taylor series of 2 asin(chord / 2): chord (1 + key / 24 + 3 key² / 640).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats ShortArc(Floats key, Floats chord)
    {
        Floats series = Vector256.MultiplyAddEstimate(key, Vector256.Create(3f / 640), Vector256.Create(1f / 24));
        return chord * Vector256.MultiplyAddEstimate(key, series, Floats.One);
    }

    /// <summary>
    /// Computes 4 asin(sin(arc / 4)). Halving the angle once more brings the arcsine's Taylor series within 1e-4 at
    /// the antipode, and within 1e-7 up to a right angle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats LongArc(Floats key, Floats chord)
    {
        // With h = arc / 2: sin h = chord / 2, 2 cos h = sqrt(4 - key), and sin(h / 2) = sin h / sqrt(2 + 2 cos h).
        Floats two = Vector256.Create(2f);
        Floats halfSine = Vector256.MinNative(chord, two) * 0.5f;
        Floats twiceHalfCosine = Vector256.Sqrt(Vector256.MaxNative(Floats.Zero, two + two - key));
        Floats quarterSine = halfSine / Vector256.Sqrt(two + twiceHalfCosine);

        Floats square = quarterSine * quarterSine;
        Floats series = Vector256.Create(LastArcsineCoefficient);
        series = Vector256.MultiplyAddEstimate(series, square, Vector256.Create(63f / 2816));
        series = Vector256.MultiplyAddEstimate(series, square, Vector256.Create(35f / 1152));
        series = Vector256.MultiplyAddEstimate(series, square, Vector256.Create(5f / 112));
        series = Vector256.MultiplyAddEstimate(series, square, Vector256.Create(3f / 40));
        series = Vector256.MultiplyAddEstimate(series, square, Vector256.Create(1f / 6));
        series = Vector256.MultiplyAddEstimate(series, square, Floats.One);
        return quarterSine * series * 4f;
    }
}
