using System.Runtime.CompilerServices;

namespace Varignon;

/// <summary>Sorting and order statistics of keys that are never NaN. Each method reorders its spans together.</summary>
internal static class Selection
{
    /// <summary>Up to this many keys, insertion sort alone is quickest.</summary>
    private const int MaxInsertionSortLength = 12;

    /// <summary>Limits the stack that a bucket sort takes to about 8 KB.</summary>
    private const int MaxBucketSortLength = 512;

    // If the largest key lies between these two, the scale from keys to buckets neither overflows nor underflows.
    private const double MinScalableKey = 1e-200;
    private const double MaxScalableKey = 1e200;

    /// <summary>
    /// Sorts the short rows of near sites, of which there are millions. The keys must not be negative. A bucket sort
    /// and then an insertion sort are several times quicker than a comparison sort when the keys are spread evenly.
    /// </summary>
    public static void SortShort(Span<double> keys, Span<int> items)
    {
        if (keys.Length > MaxInsertionSortLength)
        {
            double largest = 0;
            foreach (double key in keys)
                largest = double.MaxNative(largest, key);
            bool isScalable = largest is > MinScalableKey and < MaxScalableKey;
            if (keys.Length > MaxBucketSortLength || !isScalable)
            {
                keys.Sort(items);
                return;
            }

            SortIntoBuckets(keys, items, largest);
        }

        for (int k = 1; k < keys.Length; k++)
            Insert(keys, items, gap: k, keys[k], items[k]);
    }

    /// <summary>
    /// Hoare's quickselect. It puts the key of this rank in its sorted place, with none larger before it and none
    /// smaller after it.
    /// </summary>
    public static void Partition<T>(Span<double> keys, Span<T> items, int rank)
    {
        int low = 0;
        int high = keys.Length - 1;
        while (low < high)
        {
            double pivot = MedianOfThree(keys[low], keys[(low + high) / 2], keys[high]);
            int left = low;
            int right = high;
            while (left <= right)
            {
                while (keys[left] < pivot)
                    left++;
                while (keys[right] > pivot)
                    right--;
                if (left > right)
                    break;
                (keys[left], keys[right]) = (keys[right], keys[left]);
                (items[left], items[right]) = (items[right], items[left]);
                left++;
                right--;
            }

            // The two have crossed, and any key between them equals the pivot.
            if (rank <= right)
                high = right;
            else if (rank >= left)
                low = left;
            else
                return;
        }
    }

    /// <summary>
    /// Offers an item to a sorted list of the few smallest keys, of which <paramref name="count"/> slots are in use.
    /// A full list drops its largest key to make room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void KeepLeast(Span<double> keys, Span<int> items, ref int count, double key, int item)
    {
        if (count < keys.Length)
            count++;
        else if (key >= keys[count - 1])
            return;
        Insert(keys, items, gap: count - 1, key, item);
    }

    /// <summary>A value with at most half of the weight on either side of it.</summary>
    public static double WeightedMedian(Span<double> values, Span<double> weights)
    {
        double half = 0;
        foreach (double weight in weights)
            half += weight / 2;
        return WeightedQuantile(values, weights, half);
    }

    /// <summary>
    /// The smallest value up to which the weights add up to <paramref name="wanted"/>, or the largest value if they
    /// never do. It takes linear time on average.
    /// </summary>
    public static double WeightedQuantile(Span<double> values, Span<double> weights, double wanted)
    {
        while (values.Length > 1)
        {
            int middle = values.Length / 2;
            Partition(values, weights, middle);
            double weightBelow = 0;
            foreach (double weight in weights[..middle])
                weightBelow += weight;

            if (weightBelow >= wanted)
            {
                values = values[..middle];
                weights = weights[..middle];
            }
            else
            {
                wanted -= weightBelow;
                values = values[middle..];
                weights = weights[middle..];
            }
        }

        return values[0];
    }

    /// <summary>A stable counting sort into about as many buckets of equal width as there are keys.</summary>
    [SkipLocalsInit]
    private static void SortIntoBuckets(Span<double> keys, Span<int> items, double largest)
    {
        // The largest key may fall into a bucket of its own, and the counts are stored one entry up.
        Span<int> nextSlot = stackalloc int[MaxBucketSortLength + 2];
        Span<int> oldItems = stackalloc int[MaxBucketSortLength];
        Span<double> oldKeys = stackalloc double[MaxBucketSortLength];
        nextSlot[..(keys.Length + 2)].Clear();
        keys.CopyTo(oldKeys);
        items.CopyTo(oldItems);

        double scale = keys.Length / largest;
        foreach (double key in keys)
            nextSlot[BucketOf(key, scale) + 1]++;
        for (int bucket = 0; bucket < keys.Length; bucket++)
            nextSlot[bucket + 1] += nextSlot[bucket];

        for (int k = 0; k < keys.Length; k++)
        {
            int bucket = BucketOf(oldKeys[k], scale);
            int slot = nextSlot[bucket];
            nextSlot[bucket] = slot + 1;
            keys[slot] = oldKeys[k];
            items[slot] = oldItems[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BucketOf(double key, double scale) => double.ConvertToIntegerNative<int>(key * scale);

    /// <summary>
    /// Inserts an item into the sorted keys before <paramref name="gap"/>, after those equal to it. What was at the
    /// gap is overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(Span<double> keys, Span<int> items, int gap, double key, int item)
    {
        while (gap > 0 && keys[gap - 1] > key)
        {
            keys[gap] = keys[gap - 1];
            items[gap] = items[gap - 1];
            gap--;
        }

        keys[gap] = key;
        items[gap] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MedianOfThree(double a, double b, double c)
    {
        double smaller = double.MinNative(a, b);
        double larger = double.MaxNative(a, b);
        return double.MaxNative(smaller, double.MinNative(larger, c));
    }
}
