using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Varignon.Distances;

/// <summary>
/// Single-precision distances from one site to a <em>block</em>: eight points stored as one vector per axis.
/// Keys mean what they do in <see cref="Geometry"/>. Nothing here checks its indices.
/// </summary>
internal static class Kernel<TMetric>
    where TMetric : struct, IMetric
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Key(ref Floats block, ref float site, int dims)
    {
        Floats first = block - Vector256.Create(site);
        Floats key = TMetric.Kind == DistanceKind.Manhattan ? Vector256.Abs(first) : first * first;
        if (TMetric.Dims == 0)
        {
            for (int axis = 1; axis < dims; axis++)
                key = AddAxis(key, ref block, ref site, axis);
            return key;
        }

        key = AddAxis(key, ref block, ref site, 1);
        return TMetric.Dims == 3 ? AddAxis(key, ref block, ref site, 2) : key;
    }

    /// <summary>The distance that a key stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Length(Floats key) =>
        TMetric.Kind switch
        {
            DistanceKind.Euclidean => Vector256.Sqrt(key),
            DistanceKind.GreatCircle => Arc(key, Vector256.Sqrt(key)),
            _ => key,
        };

    /// <summary>A key as a number that obeys the triangle inequality.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float ToRadius(float key) => TMetric.Kind == DistanceKind.Manhattan ? key : MathF.Sqrt(key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float FromRadius(float radius) => TMetric.Kind == DistanceKind.Manhattan ? radius : radius * radius;

    /// <summary>The arc of a chord whose square is <paramref name="key"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Arc(Floats key, Floats chord) =>
        Vector256.LessThanAll(key, Vector256.Create(0.02f))
            ? chord
                * Vector256.MultiplyAddEstimate(
                    key,
                    Vector256.MultiplyAddEstimate(key, Vector256.Create(3f / 640), Vector256.Create(1f / 24)),
                    Floats.One
                )
            : LongArc(key, chord);

    /// <summary>For each point of a block, the nearest of the listed sites, the first among equals, and its key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Nearest(
        ref Floats block,
        ref float sites,
        ReadOnlySpan<int> listed,
        int dims,
        out Vector256<int> nearest
    )
    {
        Floats best = Vector256.Create(float.MaxValue);
        Vector256<int> index = Vector256<int>.Zero;
        int stride = TMetric.Dims == 0 ? dims : TMetric.Dims;
        foreach (int site in listed)
        {
            Floats key = Key(ref block, ref Unsafe.Add(ref sites, site * stride), dims);
            index = Vector256.ConditionalSelect(Vector256.LessThan(key, best).AsInt32(), Vector256.Create(site), index);
            best = Vector256.MinNative(key, best);
        }

        nearest = index;
        return best;
    }

    /// <summary>The nearest site of every point in a run of blocks, each <paramref name="stride"/> vectors long.</summary>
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
        for (int b = 0; b * stride < blocks.Length; b++)
        {
            Nearest(
                ref Unsafe.AsRef(in blocks[b * stride]),
                ref MemoryMarshal.GetReference(sites),
                listed,
                dims,
                out Vector256<int> index
            );
            index.CopyTo(nearest[(8 * b)..]);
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

    /// <summary>Halves the angle first, which brings the arcsine's series within 1e-4 at the antipode and 1e-7 up to a right angle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats LongArc(Floats key, Floats chord)
    {
        Floats two = Vector256.Create(2f);
        Floats sine =
            Vector256.MinNative(chord, two)
            * 0.5f
            / Vector256.Sqrt(two + Vector256.Sqrt(Vector256.MaxNative(Floats.Zero, two + two - key)));
        Floats s = sine * sine,
            series = Vector256.Create(0.0260f);
        series = Vector256.MultiplyAddEstimate(series, s, Vector256.Create(63f / 2816));
        series = Vector256.MultiplyAddEstimate(series, s, Vector256.Create(35f / 1152));
        series = Vector256.MultiplyAddEstimate(series, s, Vector256.Create(5f / 112));
        series = Vector256.MultiplyAddEstimate(series, s, Vector256.Create(3f / 40));
        series = Vector256.MultiplyAddEstimate(series, s, Vector256.Create(1f / 6));
        return sine * Vector256.MultiplyAddEstimate(series, s, Floats.One) * 4f;
    }
}

/// <summary>Reductions across a vector's lanes.</summary>
internal static class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Max(Floats vector)
    {
        Vector128<float> max = Vector128.MaxNative(vector.GetLower(), vector.GetUpper());
        max = Vector128.MaxNative(max, Vector128.Shuffle(max, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(max, Vector128.Shuffle(max, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Min(Floats vector) => -Max(-vector);

    /// <summary>One value of a run of blocks, each <paramref name="stride"/> vectors long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref float At(Floats[] blocks, int stride, int point, int channel) =>
        ref Unsafe.Add(ref Unsafe.As<Floats, float>(ref blocks[(point >> 3) * stride + channel]), point & 7);
}
