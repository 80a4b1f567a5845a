using System.Diagnostics;

namespace Varignon.Distances;

/// <summary>
/// Orders places along a Z-order (Morton) curve. Neighbours in memory are then near each other on the map, so a pass
/// over them stays in the cache.
/// </summary>
internal static class CurveOrder
{
    /// <summary>A key interleaves two coordinates of 16 bits each.</summary>
    private const int KeyBits = 32;

    private const double LargestCell = ushort.MaxValue;

    /// <summary>The radix sort takes a byte at a time.</summary>
    private const int DigitBits = 8;

    private const int Radix = 1 << DigitBits;

    /// <summary>Guards against division by zero where all places share a coordinate.</summary>
    private const double MinExtent = 1e-300;

    /// <summary>Reorders some rows of the places in place, by their first and last coordinates.</summary>
    public static void Sort(int[] rows, Places places)
    {
        CurveOrderParameters parameters = CurveOrderParameters.Default;
        if (rows.Length < parameters.MinRows)
            return;

        var keys = new uint[rows.Length];
        InterleaveAxis(keys, rows, places.Columns[0]);
        InterleaveAxis(keys, rows, places.Columns[^1]);

        var scratch = new int[rows.Length];
        RadixSort(keys, rows, scratch);
        rows.CopyTo(scratch, 0);
        DealIntoLaps(sorted: scratch, rows, parameters);
    }

    /// <summary>Shifts the keys up by one bit, and puts one coordinate into their even bits.</summary>
    private static void InterleaveAxis(uint[] keys, int[] rows, double[] column)
    {
        double low = column.Min();
        double scale = LargestCell / Math.Max(MinExtent, column.Max() - low);
        for (int k = 0; k < keys.Length; k++)
        {
            uint cell = (uint)((column[rows[k]] - low) * scale);
            keys[k] = (keys[k] << 1) | SpreadBits(cell);
        }
    }

    /// <summary>Puts a zero before each of sixteen bits.</summary>
    private static uint SpreadBits(uint bits)
    {
        bits = (bits | (bits << 8)) & 0x00FF00FF;
        bits = (bits | (bits << 4)) & 0x0F0F0F0F;
        bits = (bits | (bits << 2)) & 0x33333333;
        return (bits | (bits << 1)) & 0x55555555;
    }

    /// <summary>Sorts the rows by their keys. The passes go to the scratch arrays and back in pairs.</summary>
    private static void RadixSort(uint[] keys, int[] rows, int[] scratchRows)
    {
        var scratchKeys = new uint[keys.Length];
        for (int shift = 0; shift < KeyBits; shift += 2 * DigitBits)
        {
            SortByDigit(keys, rows, scratchKeys, scratchRows, shift);
            SortByDigit(scratchKeys, scratchRows, keys, rows, shift + DigitBits);
        }
    }

    /// <summary>A stable counting sort by one digit of the keys.</summary>
    private static void SortByDigit(uint[] keys, int[] rows, uint[] sortedKeys, int[] sortedRows, int shift)
    {
        const uint DigitMask = Radix - 1;
        var nextSlot = new int[Radix + 1];
        foreach (uint key in keys)
        {
            uint digit = (key >> shift) & DigitMask;
            nextSlot[digit + 1]++;
        }

        for (int digit = 0; digit < Radix; digit++)
            nextSlot[digit + 1] += nextSlot[digit];

        for (int k = 0; k < keys.Length; k++)
        {
            uint digit = (keys[k] >> shift) & DigitMask;
            int slot = nextSlot[digit];
            nextSlot[digit] = slot + 1;
            sortedKeys[slot] = keys[k];
            sortedRows[slot] = rows[k];
        }
    }

    private static void DealIntoLaps(int[] sorted, int[] rows, CurveOrderParameters parameters)
    {
        int laps = parameters.Laps;
        int written = 0;
        for (int lap = 0; lap < laps; lap++)
        {
            int first = lap * parameters.LapOffset % laps;
            for (int k = first; k < sorted.Length; k += laps)
            {
                rows[written] = sorted[k];
                written++;
            }
        }

        Debug.Assert(written == rows.Length, "The laps must take every row once.");
    }
}
