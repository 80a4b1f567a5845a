using System.Numerics;

namespace Varignon;

/// <summary>Operations on arrays that the base library lacks.</summary>
internal static class Arrays
{
    private const int Log2BitsPerWord = 6;
    private const int BitsPerWord = 1 << Log2BitsPerWord;

    /// <summary>A new array that holds the same value throughout.</summary>
    public static T[] Filled<T>(int length, T value)
    {
        var array = new T[length];
        Array.Fill(array, value);
        return array;
    }

    /// <summary>The numbers 0, 1, ..., length - 1.</summary>
    public static int[] Range(int length)
    {
        var array = new int[length];
        for (int i = 0; i < length; i++)
            array[i] = i;
        return array;
    }

    /// <summary>The values at these indices, in the order of the indices.</summary>
    public static T[] Pick<T>(T[] values, ReadOnlySpan<int> indices)
    {
        var picked = new T[indices.Length];
        for (int i = 0; i < picked.Length; i++)
            picked[i] = values[indices[i]];
        return picked;
    }

    /// <summary>
    /// The indices below <paramref name="length"/> that pass the test, in ascending order. Each is tested once.
    /// </summary>
    public static int[] Where(int length, Func<int, bool> test)
    {
        // The answers are first kept as bits, so that a result of millions is allocated only once.
        var words = new ulong[(length + BitsPerWord - 1) / BitsPerWord];
        int count = 0;
        for (int i = 0; i < length; i++)
        {
            if (test(i))
            {
                words[i >> Log2BitsPerWord] |= 1UL << (i & (BitsPerWord - 1));
                count++;
            }
        }

        return IndicesOfSetBits(words, count);
    }

    /// <summary>
    /// For each group, the indices that belong to it, in ascending order. An index whose group is negative belongs to
    /// none.
    /// </summary>
    public static int[][] Group(int[] groupOf, int groups)
    {
        var unfilled = new int[groups];
        foreach (int group in groupOf)
        {
            if (group >= 0)
                unfilled[group]++;
        }

        var members = new int[groups][];
        for (int group = 0; group < groups; group++)
            members[group] = new int[unfilled[group]];

        // Each group is filled from its end, so the indices are taken in descending order.
        for (int i = groupOf.Length - 1; i >= 0; i--)
        {
            int group = groupOf[i];
            if (group < 0)
                continue;
            unfilled[group]--;
            members[group][unfilled[group]] = i;
        }

        return members;
    }

    private static int[] IndicesOfSetBits(ulong[] words, int count)
    {
        var indices = new int[count];
        int found = 0;
        for (int word = 0; found < count; word++)
        {
            ulong bits = words[word];
            while (bits != 0)
            {
                indices[found] = BitsPerWord * word + BitOperations.TrailingZeroCount(bits);
                found++;

                // This clears the lowest bit that is set.
                bits &= bits - 1;
            }
        }

        return indices;
    }

    /// <summary>
    /// For each number below <paramref name="all"/>, its first index in <paramref name="some"/>, or -1.
    /// </summary>
    public static int[] IndexOfEach(int[] some, int all)
    {
        int[] indices = Filled(all, -1);
        for (int index = some.Length - 1; index >= 0; index--)
            indices[some[index]] = index;
        return indices;
    }
}
