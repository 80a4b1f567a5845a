using System.Runtime.CompilerServices;

namespace Varignon;

/// <summary>Order statistics of keys that are never NaN. Each method reorders its spans together.</summary>
internal static class Selection
{
    /// <summary>
    /// Sorts the short rows of near sites, of which there are millions. Keys are dealt into as many buckets as there are
    /// keys and then tidied by insertion, which is several times quicker than comparing when keys are spread evenly.
    /// </summary>
    [SkipLocalsInit]
    public static void SortShort(Span<double> keys, Span<int> items)
    {
        const int Longest = 512;
        if (keys.Length > 12)
        {
            double most = 0;
            foreach (double key in keys)
                most = double.MaxNative(most, key);
            if (keys.Length > Longest || most is not (> 1e-200 and < 1e200))
            {
                keys.Sort(items);
                return;
            }

            Span<int> starts = stackalloc int[Longest + 2],
                oldItems = stackalloc int[Longest];
            Span<double> oldKeys = stackalloc double[Longest];
            double scale = keys.Length / most;
            starts[..(keys.Length + 2)].Clear();
            keys.CopyTo(oldKeys);
            items.CopyTo(oldItems);
            foreach (double key in keys)
                starts[double.ConvertToIntegerNative<int>(key * scale) + 1]++;
            for (int bucket = 0; bucket < keys.Length; bucket++)
                starts[bucket + 1] += starts[bucket];
            for (int k = 0; k < keys.Length; k++)
            {
                int at = starts[double.ConvertToIntegerNative<int>(oldKeys[k] * scale)]++;
                (keys[at], items[at]) = (oldKeys[k], oldItems[k]);
            }
        }

        for (int k = 1; k < keys.Length; k++)
        {
            (double key, int item, int at) = (keys[k], items[k], k);
            for (; at > 0 && keys[at - 1] > key; at--)
                (keys[at], items[at]) = (keys[at - 1], items[at - 1]);
            (keys[at], items[at]) = (key, item);
        }
    }

    /// <summary>Puts the key of this rank in its sorted place, with none larger before it and none smaller after it.</summary>
    public static void Partition<T>(Span<double> keys, Span<T> items, int rank)
    {
        for (int low = 0, high = keys.Length - 1; low < high; )
        {
            double a = keys[low],
                b = keys[(low + high) / 2],
                c = keys[high];
            double pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            int i = low,
                j = high;
            while (i <= j)
            {
                while (keys[i] < pivot)
                    i++;
                while (keys[j] > pivot)
                    j--;
                if (i > j)
                    break;
                (keys[i], keys[j]) = (keys[j], keys[i]);
                (items[i], items[j]) = (items[j], items[i]);
                i++;
                j--;
            }

            if (rank <= j)
                high = j;
            else if (rank >= i)
                low = i;
            else
                return;
        }
    }

    /// <summary>Offers an item to a sorted list of the few least, of which <paramref name="count"/> places are taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void KeepLeast(Span<double> keys, Span<int> items, ref int count, double key, int item)
    {
        if (count == keys.Length && key >= keys[count - 1])
            return;
        int at = count < keys.Length ? count++ : count - 1;
        for (; at > 0 && keys[at - 1] > key; at--)
            (keys[at], items[at]) = (keys[at - 1], items[at - 1]);
        (keys[at], items[at]) = (key, item);
    }

    /// <summary>A value with at most half of the weight on either side of it.</summary>
    public static double WeightedMedian(Span<double> values, Span<double> weights)
    {
        double half = 0;
        foreach (double weight in weights)
            half += weight / 2;
        return WeightedQuantile(values, weights, half);
    }

    /// <summary>The least value up to which the weights add up to <paramref name="wanted"/>; the largest if they never do.</summary>
    public static double WeightedQuantile(Span<double> values, Span<double> weights, double wanted)
    {
        while (values.Length > 1)
        {
            int middle = values.Length / 2;
            Partition(values, weights, middle);
            double below = 0;
            foreach (double weight in weights[..middle])
                below += weight;
            Range kept = below >= wanted ? ..middle : middle..;
            if (below < wanted)
                wanted -= below;
            values = values[kept];
            weights = weights[kept];
        }

        return values[0];
    }
}
