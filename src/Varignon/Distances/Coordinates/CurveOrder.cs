namespace Varignon.Distances;

/// <summary>Orders places along a Z-shaped curve, so that neighbours in memory are near on the map, and a pass over them stays in the cache.</summary>
internal static class CurveOrder
{
    /// <summary>Fewer rows fit the processor's cache in any order.</summary>
    private const int FewestRows = 20_000;

    /// <summary>
    /// The curve is run so many times, each taking every so-manieth place. An ascent that meets all of a site's points in a
    /// row leaves their whole correction to the first few, and ends with several times the gap.
    /// </summary>
    private const int Laps = 89,
        LapStep = 55;

    /// <summary>Reorders some rows of the places, by their first and last coordinates.</summary>
    public static void Sort(int[] rows, Places places)
    {
        if (rows.Length < FewestRows)
            return;
        var keys = new uint[rows.Length];
        foreach (double[] column in (double[][])[places.Columns[0], places.Columns[^1]])
        {
            (double least, double scale) = (column.Min(), 65535 / Math.Max(1e-300, column.Max() - column.Min()));
            for (int k = 0; k < keys.Length; k++)
                keys[k] = keys[k] << 1 | Spread((uint)((column[rows[k]] - least) * scale));
        }

        (uint[] otherKeys, int[] otherRows) = (new uint[keys.Length], new int[keys.Length]);
        for (int shift = 0; shift < 32; shift += 16)
        {
            Deal(keys, rows, otherKeys, otherRows, shift);
            Deal(otherKeys, otherRows, keys, rows, shift + 8);
        }

        rows.CopyTo(otherRows, 0);
        for (int lap = 0, at = 0; lap < Laps; lap++)
        {
            for (int k = lap * LapStep % Laps; k < rows.Length; k += Laps)
                rows[at++] = otherRows[k];
        }
    }

    /// <summary>Puts a zero before each of sixteen bits.</summary>
    private static uint Spread(uint bits)
    {
        bits = (bits | bits << 8) & 0x00FF00FF;
        bits = (bits | bits << 4) & 0x0F0F0F0F;
        bits = (bits | bits << 2) & 0x33333333;
        return (bits | bits << 1) & 0x55555555;
    }

    /// <summary>One stable pass of a radix sort.</summary>
    private static void Deal(uint[] keys, int[] rows, uint[] toKeys, int[] toRows, int shift)
    {
        var next = new int[257];
        foreach (uint key in keys)
            next[(key >> shift & 255) + 1]++;
        for (int digit = 0; digit < 256; digit++)
            next[digit + 1] += next[digit];
        for (int k = 0; k < keys.Length; k++)
        {
            int at = next[keys[k] >> shift & 255]++;
            (toKeys[at], toRows[at]) = (keys[k], rows[k]);
        }
    }
}
