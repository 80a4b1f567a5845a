using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Varignon.Distances;

/// <summary>Reductions across the lanes of a vector, and access to a single lane.</summary>
internal static class Lanes
{
    /// <summary>The number of floats in a vector, and so of points in a block.</summary>
    public const int Count = 1 << Log2Count;

    private const int Log2Count = 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Max(Floats vector)
    {
        // Each step halves the lanes that are left: it compares halves, then pairs, then neighbours.
        Vector128<float> max = Vector128.MaxNative(vector.GetLower(), vector.GetUpper());
        max = Vector128.MaxNative(max, Vector128.Shuffle(max, Vector128.Create(2, 3, 0, 1)));
        max = Vector128.MaxNative(max, Vector128.Shuffle(max, Vector128.Create(1, 0, 3, 2)));
        return max.ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Min(Floats vector) => -Max(-vector);

    /// <summary>One value of one point in a run of blocks.</summary>
    /// <param name="blocks">The blocks, one after the other.</param>
    /// <param name="stride">The number of vectors in a block.</param>
    /// <param name="point">The point, counted across all blocks.</param>
    /// <param name="channel">The vector within the point's block, such as an axis or the weights.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref float At(Floats[] blocks, int stride, int point, int channel)
    {
        int block = point >> Log2Count;
        int lane = point & (Count - 1);
        ref float firstLane = ref Unsafe.As<Floats, float>(ref blocks[block * stride + channel]);
        return ref Unsafe.Add(ref firstLane, lane);
    }
}
