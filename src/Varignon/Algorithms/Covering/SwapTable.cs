using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// What prices every swap of the <see cref="RowWeightingSearch"/>, for one block of sets. To put a set into a slot
/// covers the set's <see cref="Gains"/>, and loses what only that slot covers, less the part that the set keeps. Only
/// the few slots of which some set keeps anything are listed.
/// </summary>
internal struct SwapTable()
{
    private const int NoSlot = -1;

    /// <summary>For each set, the uncovered weight that it contains.</summary>
    public Vector256<int> Gains;

    /// <summary>The number of slots that are listed.</summary>
    public int Count;

    /// <summary>The listed slots, padded with <see cref="NoSlot"/> to a whole number of vectors.</summary>
    public int[] Slots = [];

    /// <summary>For each listed slot and each set, the weight in the set that only the slot covers.</summary>
    public Vector256<int>[] Kept = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddKept(int slot, Vector256<int> change)
    {
        int index = IndexOf(slot);
        Vector256<int> sum = Kept[index] + change;
        Kept[index] = sum;
        if (sum == Vector256<int>.Zero)
            RemoveAt(index);
    }

    /// <summary>Where a slot is listed. If it was not, it is now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int slot)
    {
        var wanted = Vector256.Create(slot);
        for (int from = 0; from < Count; from += Vector256<int>.Count)
        {
            uint matches = Vector256.Equals(Vector256.Create(Slots, from), wanted).ExtractMostSignificantBits();
            if (matches != 0)
                return from + (int)uint.TrailingZeroCount(matches);
        }

        if (Count == Slots.Length)
            Grow();
        Slots[Count] = slot;
        return Count++;
    }

    private void Grow()
    {
        int capacity = Math.Max(Vector256<int>.Count, 2 * Count);
        Array.Resize(ref Slots, capacity);
        Array.Resize(ref Kept, capacity);
        Slots.AsSpan(Count).Fill(NoSlot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemoveAt(int index)
    {
        Count--;
        Slots[index] = Slots[Count];
        Kept[index] = Kept[Count];
        Slots[Count] = NoSlot;
        Kept[Count] = Vector256<int>.Zero;
    }
}
