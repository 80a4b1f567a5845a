using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// One site with the points that are nearest to it, stored as blocks of a <see cref="Frame"/>. A block has one vector
/// per channel: the axes, the weight and, with existing sites, the cap. Unused lanes have weight 0.
/// </summary>
/// <param name="dims">The number of axes, which is also the channel of the weight.</param>
/// <param name="stride">The number of vectors in a block.</param>
internal sealed class Cluster(int dims, int stride)
{
    /// <summary>The points in a block, one for each lane of a vector.</summary>
    public const int BlockSize = 1 << BlockShift;

    /// <summary>Shifting a point's index right by this gives its block, faster than a signed division.</summary>
    public const int BlockShift = 3;

    /// <summary>Masking a point's index with this gives its lane.</summary>
    public const int LaneMask = BlockSize - 1;

    /// <summary>The blocks that a new cluster has room for. The array grows by half whenever it is full.</summary>
    private const int InitialBlocks = 4;

    public Floats[] Blocks = new Floats[InitialBlocks * stride];

    /// <summary>The number of points.</summary>
    public int Count;

    public bool IsOpen;

    /// <summary>Where the site stood when the figures below were measured.</summary>
    public readonly float[] Centre = new float[dims];

    /// <summary>A better position for the site.</summary>
    public readonly float[] Target = new float[dims];

    /// <summary>An estimate of what moving the site to <see cref="Target"/> would save.</summary>
    public float Gain;

    /// <summary>The sum of weight times distance over the points.</summary>
    public double Cost;

    /// <summary>No point is farther than this from <see cref="Centre"/>.</summary>
    public float Radius;

    /// <summary>The rise in cost if the site closed and no other moved. It is NaN until it is asked for.</summary>
    public float Loss = float.NaN;

    public int BlockCount => BlocksFor(Count);

    public ref float this[int point, int channel] => ref Lanes.At(Blocks, stride, point, channel);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BlocksFor(int points) => (points + LaneMask) >> BlockShift;

    /// <summary>A mask that selects one lane of a block, or none if there is no such lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats OnlyLane(int lane) =>
        Vector256.Equals(Vector256<int>.Indices, Vector256.Create(lane)).AsSingle();

    /// <summary>Appends a copy of one point of the <paramref name="source"/> blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Floats[] source, int point)
    {
        if ((Count & LaneMask) == 0)
            StartBlock();
        CopyPoint(ref Lanes.At(source, stride, point, 0), ref this[Count, 0]);
        Count++;
    }

    /// <summary>Removes a point. The last point takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int point)
    {
        Count--;
        CopyPoint(ref this[Count, 0], ref this[point, 0]);
        this[Count, dims] = 0;
    }

    /// <summary>Copies all but the target and its gain, which are only read straight after they are measured.</summary>
    public void CopyFrom(Cluster other)
    {
        int used = other.BlockCount * stride;
        if (Blocks.Length < used)
            Blocks = new Floats[other.Blocks.Length];
        other.Blocks.AsSpan(0, used).CopyTo(Blocks);
        for (int axis = 0; axis < Centre.Length; axis++)
            Centre[axis] = other.Centre[axis];

        Count = other.Count;
        IsOpen = other.IsOpen;
        Cost = other.Cost;
        Radius = other.Radius;
        Loss = other.Loss;
    }

    /// <summary>Copies every channel of a point, given references to its first channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyPoint(ref float from, ref float to)
    {
        int end = BlockSize * stride;
        for (int offset = 0; offset < end; offset += BlockSize)
            Unsafe.Add(ref to, offset) = Unsafe.Add(ref from, offset);
    }

    private void StartBlock()
    {
        int fullBlocks = Count >> BlockShift;
        int used = fullBlocks * stride;
        if (used + stride > Blocks.Length)
            Array.Resize(ref Blocks, (fullBlocks + fullBlocks / 2 + 1) * stride);
        Blocks.AsSpan(used, stride).Clear();
    }
}
