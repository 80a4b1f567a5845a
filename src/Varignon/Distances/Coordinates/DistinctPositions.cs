using System.Numerics;
using System.Runtime.CompilerServices;

namespace Varignon.Distances;

/// <summary>Finds equal positions with a hash table that uses linear probing.</summary>
internal static class DistinctPositions
{
    // The two multipliers are those of SplitMix64, which spread similar inputs well.
    private const ulong AxisMultiplier = 0x9E3779B97F4A7C15;
    private const ulong FinalMultiplier = 0xBF58476D1CE4E5B9;

    /// <summary>Brings the high half of a product, which is the better mixed one, down to the low half.</summary>
    private const int FoldShift = 32;

    /// <summary>Leaves the top 31 bits, which make a non-negative integer.</summary>
    private const int FinalShift = 33;

    /// <summary>A slot holds the index of a position plus one, so that a new table is all free.</summary>
    private const int FreeSlot = 0;

    /// <summary>For each position, the index of the first one that is equal to it.</summary>
    public static int[] FirstOfEach(double[] positions, int dims)
    {
        int count = positions.Length / dims;
        var first = new int[count];

        // The table is at most two thirds full, which keeps the probes short.
        var table = new int[BitOperations.RoundUpToPowerOf2((uint)(count + count / 2 + 2))];
        int mask = table.Length - 1;
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> position = positions.AsSpan(i * dims, dims);
            int slot = Hash(position) & mask;
            while (table[slot] != FreeSlot)
            {
                int occupant = table[slot] - 1;
                if (Equal(position, positions.AsSpan(occupant * dims, dims)))
                    break;
                slot = (slot + 1) & mask;
            }

            if (table[slot] == FreeSlot)
                table[slot] = i + 1;
            first[i] = table[slot] - 1;
        }

        return first;
    }

    public static bool Equal(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int axis = 0; axis < a.Length; axis++)
        {
            if (a[axis] != b[axis])
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(ReadOnlySpan<double> position)
    {
        ulong hash = 0;
        foreach (double value in position)
        {
            // Negative zero equals zero, so it must have the same hash.
            ulong bits = BitConverter.DoubleToUInt64Bits(value == 0 ? 0 : value);
            hash = (hash ^ bits) * AxisMultiplier;
            hash ^= hash >> FoldShift;
        }

        return (int)((hash * FinalMultiplier) >> FinalShift);
    }
}
