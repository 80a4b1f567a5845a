using System.Numerics;

namespace Varignon.Distances;

/// <summary>Finds equal positions.</summary>
internal static class DistinctPositions
{
    /// <summary>For each position, the index of the first one equal to it.</summary>
    public static int[] FirstOfEach(double[] positions, int dims)
    {
        int count = positions.Length / dims;
        var first = new int[count];
        var table = new int[BitOperations.RoundUpToPowerOf2((uint)(count + count / 2 + 2))];
        int mask = table.Length - 1;
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> position = positions.AsSpan(i * dims, dims);
            ulong hash = 0;
            foreach (double value in position)
            {
                hash = (hash ^ BitConverter.DoubleToUInt64Bits(value == 0 ? 0 : value)) * 0x9E3779B97F4A7C15;
                hash ^= hash >> 32;
            }

            // A slot holds an index plus one; 0 is free.
            int slot = (int)(hash * 0xBF58476D1CE4E5B9 >> 33) & mask;
            while (table[slot] != 0 && !Equal(position, positions.AsSpan((table[slot] - 1) * dims, dims)))
                slot = (slot + 1) & mask;
            if (table[slot] == 0)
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
}
