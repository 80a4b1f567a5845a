namespace Varignon;

/// <summary>Array chores that the base library lacks.</summary>
internal static class Arrays
{
    public static T[] Filled<T>(int length, T value)
    {
        var array = new T[length];
        Array.Fill(array, value);
        return array;
    }

    /// <summary>0, 1, ..., length - 1.</summary>
    public static int[] Range(int length)
    {
        var array = new int[length];
        for (int i = 0; i < length; i++)
            array[i] = i;
        return array;
    }

    public static T[] Pick<T>(T[] values, ReadOnlySpan<int> indices)
    {
        var picked = new T[indices.Length];
        for (int i = 0; i < picked.Length; i++)
            picked[i] = values[indices[i]];
        return picked;
    }

    /// <summary>The indices below <paramref name="length"/> that pass the test, ascending.</summary>
    public static int[] Where(int length, Func<int, bool> test)
    {
        // A bit for each index, so that a result of millions is allocated once.
        (ulong[] bits, int count) = (new ulong[(length + 63) / 64], 0);
        for (int i = 0; i < length; i++)
        {
            if (test(i))
                (bits[i >> 6], count) = (bits[i >> 6] | 1ul << i, count + 1);
        }

        var passed = new int[count];
        for (int word = 0, at = 0; at < count; word++)
        {
            for (ulong left = bits[word]; left != 0; left &= left - 1)
                passed[at++] = 64 * word + System.Numerics.BitOperations.TrailingZeroCount(left);
        }

        return passed;
    }

    /// <summary>For each group, the ascending indices that belong to it. A negative group is no group.</summary>
    public static int[][] Group(int[] groupOf, int groups)
    {
        var counts = new int[groups];
        foreach (int group in groupOf)
        {
            if (group >= 0)
                counts[group]++;
        }

        var members = new int[groups][];
        for (int group = 0; group < groups; group++)
            members[group] = new int[counts[group]];
        for (int i = groupOf.Length - 1; i >= 0; i--)
        {
            if (groupOf[i] >= 0)
                members[groupOf[i]][--counts[groupOf[i]]] = i;
        }

        return members;
    }
}

/// <summary>A compensated sum (Neumaier): its error does not grow with the number of terms.</summary>
internal struct Sum
{
    private double _sum,
        _lost;

    public readonly double Value => double.IsFinite(_sum) ? _sum + _lost : _sum;

    public void Add(double term)
    {
        double next = _sum + term;
        _lost += Math.Abs(_sum) >= Math.Abs(term) ? _sum - next + term : term - next + _sum;
        _sum = next;
    }

    public static double Of(ReadOnlySpan<double> terms)
    {
        var sum = default(Sum);
        foreach (double term in terms)
            sum.Add(term);
        return sum.Value;
    }
}
