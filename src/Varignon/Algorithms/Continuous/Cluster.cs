using System.Runtime.CompilerServices;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>One site with the points that are nearest to it, as blocks of a <see cref="Frame"/>. Unused lanes have weight 0.</summary>
internal sealed class Cluster(int dims, int stride)
{
    public Floats[] Blocks = new Floats[4 * stride];
    public int Count;
    public bool IsOpen;

    /// <summary>Where the site stood when the figures below were measured.</summary>
    public readonly float[] Centre = new float[dims];

    /// <summary>A better position for the site, and about how much it would save.</summary>
    public readonly float[] Target = new float[dims];
    public float Gain;

    public double Cost;

    /// <summary>No point is farther from <see cref="Centre"/>.</summary>
    public float Radius;

    /// <summary>What closing the site would cost if no other moved; NaN until asked for.</summary>
    public float Loss = float.NaN;

    public int BlockCount => (Count + 7) >> 3;

    public ref float this[int point, int channel] => ref Lanes.At(Blocks, stride, point, channel);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Floats[] source, int point)
    {
        if ((Count & 7) == 0)
            StartBlock();
        Copy(ref Lanes.At(source, stride, point, 0), ref this[Count++, 0]);
    }

    /// <summary>The last point takes the removed one's place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int point)
    {
        Copy(ref this[--Count, 0], ref this[point, 0]);
        this[Count, dims] = 0;
    }

    public void CopyFrom(Cluster other)
    {
        int used = other.BlockCount * stride;
        if (Blocks.Length < used)
            Blocks = new Floats[other.Blocks.Length];
        other.Blocks.AsSpan(0, used).CopyTo(Blocks);
        for (int axis = 0; axis < Centre.Length; axis++)
            Centre[axis] = other.Centre[axis];
        (Count, IsOpen, Cost, Radius, Loss) = (other.Count, other.IsOpen, other.Cost, other.Radius, other.Loss);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Copy(ref float from, ref float to)
    {
        for (int offset = 0, end = 8 * stride; offset < end; offset += 8)
            Unsafe.Add(ref to, offset) = Unsafe.Add(ref from, offset);
    }

    private void StartBlock()
    {
        int used = (Count >> 3) * stride;
        if (used + stride > Blocks.Length)
            Array.Resize(ref Blocks, (Count / 8 * 3 / 2 + 1) * stride);
        Blocks.AsSpan(used, stride).Clear();
    }
}
